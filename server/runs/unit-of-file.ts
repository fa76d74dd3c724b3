import { needsCalibration, operationFor, specificForceOf } from "../../analysis/cut/operations/operations.ts";
import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { LOAD_UNITS } from "../../analysis/quantities/units.ts";
import { lineOf } from "../../analysis/signal/channel.ts";
import { type OpenedTrace, withGauge } from "./open-trace.ts";

/** A file with the unit that its column is taken in, and what to say of that if it holds a cut. */
export function withUnitOfFile(opened: OpenedTrace): { opened: OpenedTrace; warnings: Notice[] } {
  if (opened.run) return { opened, warnings: [] };
  const load = lineOf(opened.trace.channels[0]).unit === null ? assumedLoad(opened) : undefined;
  return { opened: withGauge(opened, { load }), warnings: warningsOnUnit(opened, load) };
}

/** A run can be given a calibration. A file cannot, so one that names no unit is taken at its word where k_c is wanted. */
function assumedLoad({ trace, conditions }: OpenedTrace): LoadKind | undefined {
  const [channel] = trace.channels;
  const { loads } = operationFor(conditions);
  const isWanted = loads.some((load) => specificForceOf(1, 0, { conditions, unit: LOAD_UNITS[load] }).kc !== null);
  if (!isWanted) return undefined;
  if (mentions("force", channel.name)) return loads.includes("force") ? "force" : undefined;
  if (mayBeTorque(channel)) return mentions("torque", channel.name) ? "torque" : loads[0];
}

function warningsOnUnit({ trace, conditions }: OpenedTrace, assumed: LoadKind | undefined): Notice[] {
  const [{ name, unit }] = trace.channels;
  if (assumed) {
    const text = `"${name}" names no unit, so it is taken to be in ${LOAD_UNITS[assumed]}. If it is not, k_c is wrong: give --unit.`;
    return [notice("unit-assumed", text)];
  }
  if (!needsCalibration(conditions, lineOf(trace.channels[0]).unit) || mayBeTorque({ name, unit })) return [];
  const text = unit
    ? `"${name}" is in ${unit}, so there is no k_c. Import the file on the Runs page and give it a calibration.`
    : `"${name}" is not named as a torque, so there is no k_c. If it is one, give --unit; else import the file on the Runs page and give it a calibration.`;
  return [notice("not-a-torque", text)];
}
