import { significant } from "../quantities/numbers.ts";
import { LOAD_UNITS, loadIn } from "../quantities/units.ts";
import type { Calibration } from "../signal/calibration.ts";
import type { Channel } from "../signal/channel.ts";
import { cutoffHz, type RcFilter } from "../signal/rc-filter.ts";

const SOURCES = { serial: "Serial port", replay: "Replay of", import: "Imported from" };
const ORIGINS = { weights: "From hung weights", typed: "Typed in" };

interface RunSource {
  kind: keyof typeof SOURCES | "simulator";
  name: string;
  simulated: boolean;
}

export function describeSource({ kind, name, simulated }: RunSource): string {
  return kind === "simulator" ? "Simulator" : `${SOURCES[kind]} ${name}${simulated ? " (simulated)" : ""}`;
}

export function lineEquation({ gives, scale, offset }: Pick<Calibration, "gives" | "scale" | "offset">): string {
  const rest = `${offset < 0 ? "−" : "+"} ${significant(Math.abs(offset), 6)} ${LOAD_UNITS[gives]}`;
  return `${gives === "torque" ? "M" : "F"} = ${significant(scale, 6)} · reading ${rest}`;
}

export function describeCalibration({ calibration, unit }: Channel): string {
  if (!calibration) return loadIn(unit) ? `From the readings' unit, ${unit}` : "None";
  const { origin, gives, id, range, uncertainty } = calibration;
  return [
    `${ORIGINS[origin]}${id ? ` (${id})` : ""}: ${lineEquation(calibration)}`,
    range && `valid from ${significant(range[0])} to ${significant(range[1])} ${LOAD_UNITS[gives]}`,
    uncertainty !== null && `standard uncertainty ${significant(uncertainty, 2)} ${LOAD_UNITS[gives]}`,
  ]
    .filter(Boolean)
    .join("; ");
}

export function describeFilter(filter: RcFilter): string {
  return `Cutoff ${significant(cutoffHz(filter))} Hz (${significant(filter.resistanceOhm / 1000)} kΩ, ${significant(filter.capacitanceF * 1e6)} µF)`;
}
