import { distinctNotices, type Notice, notice } from "../quantities/notice.ts";
import { isThreading, relevantConditions } from "../quantities/operations.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { withReadings } from "./by-hand.ts";
import { samplesBetween, type TorqueTrace } from "./curve/bins.ts";
import type { CutResult } from "./cut-result.ts";
import { figuresIn, resultOfCut } from "./figures.ts";
import { findCuts } from "./find-cuts.ts";
import type { Reading } from "./reading.ts";
import { findSteadyCuts } from "./steady/find-steady-cuts.ts";
import { withoutLoneSpikes } from "./steady/lone-spikes.ts";
import type { AnyCut, SteadyCut } from "./steady/steady-cut.ts";
import type { CutOptions } from "./threading/cut.ts";

export interface AnalysisOptions extends Omit<CutOptions, "calibrated"> {
  /** Of the trace's values. */
  unit: string | null;
  readings?: Reading[];
  /** What is wrong with the whole recording, and so with each of its cuts. */
  doubts?: Notice[];
}

export interface AnalysedCuts {
  /** Those that were found, in order of time. */
  cuts: (AnyCut & Pick<CutResult, "byHand" | "automatic">)[];
  /** The figures of each of those, then of each cut that was only read by hand. A cut's number is its index here. */
  results: CutResult[];
  /** Includes the doubts of every cut. */
  warnings: Notice[];
}

/** The die's fit is slow, and one run has one tool. */
const MOST_TRIED_AS_DIE = 4;
/** A die's sizing turns add at least this much to its cutting teeth's torque. */
const LEAST_TORQUE_RATIO = 1.04;
/** A longer cut is spared the fit. */
const MOST_DIE_TURNS = 80;

/** Every cut of a trace by its operation, with what the user has read or corrected by hand. */
export function analyseCuts(trace: TorqueTrace, given: Conditions, options: AnalysisOptions): AnalysedCuts {
  const { unit, readings = [], doubts = [], calibrationUncertaintyNm = null } = options;
  const conditions = relevantConditions(given);
  const setting = { conditions, unit, calibrationUncertaintyNm };
  const found = findByOperation(trace, conditions, options);
  const cuts = found.cuts.map((cut) => ({ ...cut, doubts: [...doubts, ...cut.doubts] }));
  const unmoved = cuts.some(({ corrected }) => corrected)
    ? findByOperation(trace, conditions, { ...options, stageCorrections: [] }).cuts
    : [];
  const automatic = cuts.map((cut, index) => ({
    ...resultOfCut(cut, setting),
    automatic: cut.corrected && unmoved[index] ? figuresIn(resultOfCut(unmoved[index], setting)) : null,
  }));
  const read =
    readings.length > 0
      ? withReadings(automatic, readings, withoutLoneSpikes(trace).trace, setting)
      : { results: automatic, warnings: [] };
  const results = read.results.map((result) => ({ ...result, doubts: distinctNotices([...doubts, ...result.doubts]) }));
  const ofReadings = read.results.flatMap((result, index) => result.doubts.slice(cuts[index]?.doubts.length ?? 0));
  return {
    cuts: cuts.map((cut, index) => ({ ...cut, byHand: results[index].byHand, automatic: results[index].automatic })),
    results,
    warnings: distinctNotices([...doubts, ...found.warnings, ...read.warnings, ...ofReadings]),
  };
}

function findByOperation(
  trace: TorqueTrace,
  conditions: Conditions,
  options: AnalysisOptions,
): { cuts: AnyCut[]; warnings: Notice[] } {
  if (isThreading(conditions)) return findCuts(trace, conditions, { ...options, calibrated: options.unit === "N·m" });
  const cleaned = withoutLoneSpikes(trace);
  const { cuts, warnings } = findSteadyCuts(cleaned.trace, conditions, options);
  if (cuts.length > 0 && hasDieShape(cuts.slice(0, MOST_TRIED_AS_DIE), cleaned.trace, conditions)) {
    const text =
      "This curve has the stages of a threading die's, whose level includes the sizing turns' friction. If it is one, choose the operation threading.";
    for (const cut of cuts) cut.doubts.unshift(notice("die-shape", text));
  }
  const doubts = cuts.flatMap((cut, index) =>
    cut.doubts.map(({ code, text }) =>
      notice(code, cuts.length > 1 && code !== "die-shape" ? `Cut ${index + 1}: ${text}` : text),
    ),
  );
  return { cuts, warnings: distinctNotices([...cleaned.warnings, ...doubts, ...warnings]) };
}

/** The cuts are tried together, since a die that is backed off looks like several. */
function hasDieShape(cuts: SteadyCut[], trace: TorqueTrace, { rpm }: Conditions): boolean {
  const [fromS, toS] = [cuts[0].stages[0].fromS, cuts[cuts.length - 1].stages[2].toS];
  if (rpm !== undefined && (cuts[0].stages[2].toS - fromS) * rpm > 60 * MOST_DIE_TURNS) return false;
  const around = samplesBetween(trace, fromS - (toS - fromS) / 3, toS + (toS - fromS));
  return findCuts(around, { rpm }, { calibrated: false }).cuts.some(({ doubts, ending, stages, torqueRatio }) => {
    const [, sizingS = 0, wholeS = 0] = stages.map((stage) => stage.toS - stage.fromS);
    // With no exit to go by, only a flat stage 3 tells a die at a shoulder from a hole that fills with chips.
    const isTelling = ending === "exit" || wholeS > sizingS / 3;
    return isTelling && torqueRatio >= LEAST_TORQUE_RATIO && doubts.every(({ code }) => code === "no-level");
  });
}
