import { distinctNotices, type Notice, notice } from "../quantities/notice.ts";
import type { RcFilter } from "../signal/rc-filter.ts";
import { DEFAULT_FILTER } from "../signal/rc-filter.ts";
import { withHandwork } from "./by-hand.ts";
import { type ChannelTrace, samplesBetween, withoutCrowding } from "./curve/bins.ts";
import { withoutLoneSpikes } from "./curve/clean.ts";
import { CLIPPED, isClipped } from "./curve/clipping.ts";
import type { Survey } from "./curve/loads.ts";
import type { Findings } from "./curve/staging.ts";
import { figureCut } from "./figure-cut.ts";
import type { Cut, StagedCut } from "./model/cut.ts";
import type { Reading, StageCorrection } from "./model/reading.ts";
import type { Span } from "./model/span.ts";
import type { CutBasis } from "./operations/operation.ts";
import { operationFor, relevantConditions } from "./operations/operations.ts";

export interface AnalysisOptions extends CutBasis {
  /** Only a die's peak depends on it. */
  filter?: RcFilter;
  stageCorrections?: StageCorrection[];
  readings?: Reading[];
  /** What is wrong with the whole recording, and so with each of its cuts. */
  doubts?: Notice[];
}

export interface AnalysedCuts {
  /** Those that were found, in order of time, and then those that were only read by hand. */
  results: Cut[];
  /** Includes the doubts of every cut. */
  warnings: Notice[];
}

const FEWEST_SAMPLES = 12;

const NO_CUT = notice(
  "no-cut",
  "No cut was found: the readings never stand clear of their idle level. If the whole recording lies within a cut, read its level by hand.",
);

/** Every cut of a trace, in the five steps of docs/architecture.md. It never throws. */
export function analyseCuts(read: ChannelTrace, options: AnalysisOptions): AnalysedCuts {
  const { filter = DEFAULT_FILTER, stageCorrections = [], readings = [], doubts = [] } = options;
  const conditions = relevantConditions(options.conditions);
  const basis = { ...options, conditions };
  const { staging } = operationFor(conditions);

  const { trace: samples, warnings: ofSpikes } = withoutLoneSpikes(read, staging.mayPulse);
  const trace = withoutCrowding(samples, conditions.rpm);

  const hasSamples = trace.timeS.length >= FEWEST_SAMPLES && trace.timeS[0] !== trace.timeS.at(-1);
  const surveys = hasSamples ? staging.surveys(trace, conditions) : [];

  const { found, warnings: ofLoads } = clearest(surveys, (survey) =>
    staging.stage({ samples, trace, survey, conditions, filter }),
  );

  const figured = (staged: StagedCut, span: Span): Cut => {
    const clipping =
      staged.stages.length > 0 && isClipped(samplesBetween(trace, staged.fromS, staged.toS).values, staged.sign);
    return figureCut({ ...staged, doubts: [...doubts, ...(clipping ? [CLIPPED] : []), ...staged.doubts] }, span, basis);
  };

  const corrections = stageCorrections.filter((each) => each.staging === staging.id);
  const { results, warnings: ofHand } = withHandwork(
    found,
    { corrections, readings, levels: staging.levels },
    samples,
    figured,
  );

  const isNone = found.length === 0 && !ofLoads.some(({ code }) => code.startsWith("not-a-cut"));
  const warnings = [...ofSpikes, ...doubtsOfAll(results), ...(isNone ? [NO_CUT] : []), ...ofLoads, ...ofHand];
  return { results, warnings: distinctNotices([...doubts, ...warnings]) };
}

/** The findings in the first survey that leaves the fewest faults. */
function clearest(surveys: Survey[], stage: (survey: Survey) => Findings): Findings {
  const faults = ({ found, warnings }: Findings): number =>
    warnings.length + found.filter(({ staged }) => staged.doubts.length > 0).length + Number(found.length === 0);
  let best: Findings | undefined;
  for (const survey of surveys) {
    if (best && faults(best) === 0) break;
    const findings = stage(survey);
    if (!best || faults(findings) < faults(best)) best = findings;
  }
  return best ?? { found: [], warnings: [] };
}

/** A doubt that all cuts share is said once. */
function doubtsOfAll(cuts: Cut[]): Notice[] {
  const isShared = ({ text }: Notice): boolean =>
    cuts.every(({ doubts }) => doubts.some((other) => other.text === text));
  return cuts.flatMap(({ doubts }, index) =>
    doubts.map((doubt) => (isShared(doubt) ? doubt : notice(doubt.code, `Cut ${index + 1}: ${doubt.text}`))),
  );
}
