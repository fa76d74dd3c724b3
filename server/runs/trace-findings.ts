import type { AnalysedCuts } from "../../analysis/cut/analyse-cuts.ts";
import { figure, type Section } from "../../analysis/display/blocks.ts";
import { type CutContext, cutSections } from "../../analysis/display/cut/sections.ts";
import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import { distinctNotices, type Notice, notice } from "../../analysis/quantities/notice.ts";
import {
  isThreading,
  LOAD_UNITS,
  type Load,
  loadUnit,
  needsCalibration,
  OPERATIONS,
  operationIn,
} from "../../analysis/quantities/operations.ts";
import { toTorqueNm } from "../../analysis/signal/calibration.ts";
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
  const { trace, conditions, calibration, run } = opened;
  const { timeS, gaps } = trace;
  const { name: column, unit: ownUnit } = trace.channels[0];
  const torqueNm = toTorqueNm(trace.columns[0], opened);
  const spread = spreadOf(torqueNm);
  if (!spread) throw new InputError(`${opened.name} has no samples.`);

  const stated = loadUnit(conditions, calibration, ownUnit);
  const assumed = stated === null ? assumedLoad(opened) : null;
  const unit = assumed ? LOAD_UNITS[assumed] : stated;
  const found = cutsOfRun({ timeS, torqueNm, gaps }, unit, { ...(run ?? opened.carried), ...opened }, opened.doubts);
  const peakNm = found.results.reduce((peak, cut) => Math.max(peak, cut.peakTorqueNm ?? 0), 0);
  const ofFile = found.cuts.length > 0 ? warningsOnUnit(opened, assumed) : [];
  const warnings = run ? flagsOf({ ...run, conditions }, peakNm).filter(({ code }) => code !== "simulated") : ofFile;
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
function assumedLoad({ trace, conditions, run }: OpenedTrace): Load | null {
  const [channel] = trace.channels;
  if (run) return null;
  if (isThreading(conditions))
    return mayBeTorque(channel) && (conditions.thread ?? conditions.areaMm2) !== undefined ? "torque" : null;
  if (conditions.feedMmRev === undefined || conditions.operation === "steady") return null;
  if (mentions("force", channel.name)) return "force";
  if (!mayBeTorque(channel)) return null;
  return OPERATIONS[operationIn(conditions)].formulas.force && !mentions("torque", channel.name) ? "force" : "torque";
}

function warningsOnUnit({ trace, conditions, calibration }: OpenedTrace, assumed: Load | null): Notice[] {
  const [{ name, unit }] = trace.channels;
  if (assumed) {
    const text = `"${name}" names no unit, so it is taken to be in ${LOAD_UNITS[assumed]}. If it is not, k_c is wrong: give --unit.`;
    return [notice("unit-assumed", text)];
  }
  if (calibration || !needsCalibration(conditions, unit) || mayBeTorque({ name, unit })) return [];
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
  return [{ heading: "Trace", blocks: [{ kind: "facts", facts }] }, ...cutSections(findings, context)];
}
