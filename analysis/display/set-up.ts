import { significant } from "../quantities/numbers.ts";
import type { Calibration } from "../signal/calibration.ts";
import { cutoffHz, type RcFilter } from "../signal/rc-filter.ts";

const SOURCES = { serial: "Serial port", replay: "Replay of", import: "Imported from" };
const ORIGINS = { weights: "From hung weights", typed: "Typed in", unit: "From the readings' unit" };

interface RunSource {
  kind: keyof typeof SOURCES | "simulator";
  name: string;
  simulated: boolean;
}

export function describeSource({ kind, name, simulated }: RunSource): string {
  return kind === "simulator" ? "Simulator" : `${SOURCES[kind]} ${name}${simulated ? " (simulated)" : ""}`;
}

export function lineEquation(slope: number, intercept: number): string {
  return `M = ${significant(slope, 6)} · reading ${intercept < 0 ? "−" : "+"} ${significant(Math.abs(intercept), 6)} N·m`;
}

export function describeCalibration(calibration: Calibration | null): string {
  if (!calibration) return "None";
  const { origin, id, scale, offset, rangeNm, uncertaintyNm } = calibration;
  return [
    `${ORIGINS[origin]}${id ? ` (${id})` : ""}: ${lineEquation(scale, offset)}`,
    rangeNm && `valid from ${significant(rangeNm[0])} to ${significant(rangeNm[1])} N·m`,
    uncertaintyNm !== null && `standard uncertainty ${significant(uncertaintyNm, 2)} N·m`,
  ]
    .filter(Boolean)
    .join("; ");
}

export function describeFilter(filter: RcFilter): string {
  return `Cutoff ${significant(cutoffHz(filter))} Hz (${significant(filter.resistanceOhm / 1000)} kΩ, ${significant(filter.capacitanceF * 1e6)} µF)`;
}
