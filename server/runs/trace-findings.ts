import type { AnalysedCuts } from "../../analysis/cut/analyse-cuts.ts";
import { needsCalibration, operationFor, specificForceOf } from "../../analysis/cut/operations/operations.ts";
import { figure, type Section } from "../../analysis/display/blocks.ts";
import { type CutContext, cutSections } from "../../analysis/display/cut/sections.ts";
import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import { distinctNotices, type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { LOAD_UNITS } from "../../analysis/quantities/units.ts";
import { asLoad, channelSchema, lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import { cutsOfRun } from "./cuts-of-run.ts";
import type { OpenedTrace } from "./open-trace.ts";
import { flagsOf } from "./run-flags.ts";
import { type Spread, spreadOf } from "./run-samples.ts";

/** What `trace` prints and a report holds. The spread is of the unfiltered values, in `unit`. */
export interface TraceFindings extends Spread, AnalysedCuts {
  samples: number;
  durationS: number;
  column: string;
  /** What the column itself is in. */
  columnUnit: string | null;
  unit: string | null;
}

export function findingsOf(opened: OpenedTrace): TraceFindings {
  const { trace, conditions, run } = opened;
  const { timeS } = trace;
  const { name: column, unit: ownUnit } = trace.channels[0];
  const assumed = lineOf(trace.channels[0]).unit === null ? assumedLoad(opened) : undefined;
  const channel = asLoad(trace.channels[0], assumed);
  const values = valuesOf(trace.columns[0], channel);
  const spread = spreadOf(values);
  if (!spread) throw new InputError(`${opened.name} has no samples.`);

  const { unit } = lineOf(channel);
  const found = cutsOfRun(
    { ...trace, channels: trace.channels.with(0, channel) },
    { ...(run ?? opened.carried), ...opened },
    opened.doubts,
  );
  const peak = found.results.reduce((most, cut) => Math.max(most, cut.peak ?? 0), 0);
  const ofFile = found.results.length > 0 ? warningsOnUnit(opened, assumed) : [];
  const warnings = run
    ? flagsOf({ ...run, conditions, channels: [channelSchema.parse(channel)] }, peak).filter(
        ({ code }) => code !== "simulated",
      )
    : ofFile;
  return {
    samples: timeS.length,
    durationS: timeS[timeS.length - 1] - timeS[0],
    column,
    columnUnit: ownUnit,
    unit,
    ...spread,
    ...found,
    warnings: distinctNotices([...opened.warnings, ...warnings, ...found.warnings]),
  };
}

/** A run can be given a calibration. A file cannot, so one that names no unit is taken at its word where k_c is wanted. */
function assumedLoad({ trace, conditions, run }: OpenedTrace): LoadKind | undefined {
  const [channel] = trace.channels;
  const { loads } = operationFor(conditions);
  const isWanted = loads.some((load) => specificForceOf(1, 0, { conditions, unit: LOAD_UNITS[load] }).kc !== null);
  if (run || !isWanted) return undefined;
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

/** The samples' summary, then each cut. */
export function findingSections(opened: OpenedTrace, findings: TraceFindings, context: CutContext): Section[] {
  const { samples, durationS, column, columnUnit, unit, results } = findings;
  const reading = (label: string, value: number) => ({ label, cell: figure(value), unit: unit ?? undefined });
  const facts = [
    { label: "Column", cell: column },
    { label: "Column's unit", cell: columnUnit ?? "not stated" },
    { label: opened.simulated ? "Simulated samples" : "Samples", cell: figure(samples, 0) },
    { label: "Duration", cell: figure(durationS), unit: "s" },
    reading("Minimum", findings.min),
    reading("Maximum", findings.max),
    reading("Mean", findings.mean),
    { label: "Cuts", cell: figure(results.length, 0) },
  ];
  return [{ heading: "Trace", blocks: [{ kind: "facts", facts }] }, ...cutSections(results, context)];
}
