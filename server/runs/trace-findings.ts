import { findCuts } from "../../analysis/cut/find-cuts.ts";
import type { FoundCuts } from "../../analysis/cut/threading/cut.ts";
import type { Material } from "../../analysis/die/materials.ts";
import { figure, type Section } from "../../analysis/display/blocks.ts";
import { cutSections } from "../../analysis/display/cut/sections.ts";
import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { toTorqueNm } from "../../analysis/signal/calibration.ts";
import type { OpenedTrace } from "./open-trace.ts";
import { flagsOf } from "./run-flags.ts";
import { type Spread, spreadOf } from "./run-samples.ts";

/** What `trace` prints and a report holds. The spread is of the unfiltered values, in `unit`. */
export interface TraceFindings extends Spread, FoundCuts {
  samples: number;
  durationS: number;
  column: string;
  /** What the column itself is in. */
  columnUnit: string | null;
  unit: string | null;
}

export function findingsOf(opened: OpenedTrace): TraceFindings {
  const { trace, conditions, calibration, filter, run } = opened;
  const { timeS, gaps } = trace;
  const { name: column, unit: ownUnit } = trace.channels[0];
  const torqueNm = toTorqueNm(trace.columns[0], opened);
  const spread = spreadOf(torqueNm);
  if (!spread) throw new InputError(`${opened.name} has no samples.`);

  // A run can be given a calibration. A file cannot, so one that names no unit is taken at its word.
  const isAssumed =
    !calibration && mayBeTorque(trace.channels[0]) && !run && (conditions.thread ?? conditions.areaMm2) !== undefined;
  const calibrated = calibration !== null || isAssumed;
  const found = findCuts({ timeS, torqueNm, gaps }, conditions, {
    stageCorrections: run?.stageCorrections,
    calibrationUncertaintyNm: calibration?.uncertaintyNm,
    calibrated,
    filter,
  });
  const warnings = [...opened.warnings];
  if (run) {
    const peakNm = found.cuts.reduce((peak, cut) => Math.max(peak, cut.peakTorqueNm), 0);
    warnings.push(...flagsOf(run, peakNm).filter(({ code }) => code !== "simulated"));
  } else if (found.cuts.length > 0 && isAssumed) {
    warnings.push(
      notice(
        "unit-assumed",
        `"${column}" names no unit, so it is taken to be in N·m. If it is not, k_c is wrong: give --unit.`,
      ),
    );
  } else if (found.cuts.length > 0 && !ownUnit && !mayBeTorque(trace.channels[0])) {
    warnings.push(
      notice(
        "not-a-torque",
        `"${column}" is not named as a torque, so there is no k_c. If it is one, give --unit; else import the file on the Runs page and give it a calibration.`,
      ),
    );
  } else if (found.cuts.length > 0 && ownUnit && !calibrated) {
    warnings.push(
      notice(
        "not-a-torque",
        `"${column}" is in ${ownUnit}, so there is no k_c. Import the file on the Runs page and give it a calibration.`,
      ),
    );
  }
  return {
    samples: timeS.length,
    durationS: timeS[timeS.length - 1] - timeS[0],
    column,
    columnUnit: ownUnit,
    unit: calibrated ? "N·m" : ownUnit,
    ...spread,
    cuts: found.cuts,
    warnings: [...warnings, ...found.warnings],
  };
}

/** The samples' summary, then each cut. */
export function findingSections(opened: OpenedTrace, findings: TraceFindings, materials: Material[]): Section[] {
  const { samples, durationS, column, columnUnit, unit, cuts } = findings;
  const reading = (label: string, value: number) => ({ label, cell: figure(value), unit: unit ?? undefined });
  const facts = [
    { label: "Column", cell: column },
    { label: "Column's unit", cell: columnUnit ?? "not stated" },
    { label: opened.simulated ? "Simulated samples" : "Samples", cell: figure(samples, 0) },
    { label: "Duration", cell: figure(durationS), unit: "s" },
    reading("Minimum", findings.min),
    reading("Maximum", findings.max),
    reading("Mean", findings.mean),
    { label: "Cuts", cell: figure(cuts.length, 0) },
  ];
  return [
    { heading: "Trace", blocks: [{ kind: "facts", facts }] },
    ...cutSections(cuts, { conditions: opened.conditions, unit, materials }),
  ];
}
