import { distinctNotices, type Notice, notice } from "../quantities/notice.ts";
import { DEFAULT_FILTER, type RcFilter } from "../signal/rc-filter.ts";
import { withoutSpikes } from "../signal/spikes.ts";
import { msg } from "../wording/message.ts";
import { english } from "../wording/word.ts";
import { withHandwork } from "./by-hand.ts";
import { type ChannelTrace, samplesBetween, withoutCrowding } from "./curve/bins.ts";
import { CLIPPED, channelClipped, isClipped, isZeroHidden, ZERO_HIDDEN } from "./curve/clipping.ts";
import type { Survey } from "./curve/loads.ts";
import type { Findings } from "./curve/staging.ts";
import { figureCut } from "./figure-cut.ts";
import { type NamedValues, withChannels, withSpectrum } from "./measure-channels.ts";
import type { Cut, StagedCut } from "./model/cut.ts";
import type { Reading, StageCorrection } from "./model/reading.ts";
import { type Span, sharedS } from "./model/span.ts";
import type { CutBasis } from "./operations/operation.ts";
import { operationFor, relevantConditions } from "./operations/operations.ts";
import { wholeRecording } from "./steady/stage-loads.ts";

interface AnalysisOptions extends CutBasis {
  /** Only a die's peak depends on it. */
  filter?: RcFilter;
  stageCorrections?: StageCorrection[];
  readings?: Reading[];
  /** Where the user has struck a cut out. */
  struckOut?: Span[];
  /** All of the recording is one steady cut. */
  isWhole?: boolean;
  /** The leading channel's name, and the channels after it. */
  name?: string;
  further?: NamedValues[];
  /** The gauge is known to read exactly zero under no load. */
  holdsZero?: boolean;
  /** What is wrong with the whole recording, and so with each of its cuts. */
  doubts?: Notice[];
}

export interface AnalysedCuts {
  /** Those that were found, in order of time, and then those that were only read by hand. */
  results: Cut[];
  /** Those that were struck out. They count nowhere. */
  struck: Cut[];
  /** Includes the doubts of every cut. */
  warnings: Notice[];
}

const FEWEST_SAMPLES = 12;

const NO_CUT = notice(
  "no-cut",
  msg`No cut was found: the readings never stand clear of a level at which they rest. If the whole recording lies within a cut, take all of it as one (--whole).`,
);

/** Every cut of a trace, in the steps of docs/architecture.md. It never throws. */
export function analyseCuts(read: ChannelTrace, options: AnalysisOptions): AnalysedCuts {
  const { filter = DEFAULT_FILTER, stageCorrections = [], readings = [], doubts = [] } = options;
  const { struckOut = [], name = "torque_Nm", further = [] } = options;
  // A die's two levels cannot be told from one mean.
  const isOfDie = options.isWhole && operationFor(options.conditions).staging.levels[0] !== "steadyLevel";
  const conditions = relevantConditions({ ...options.conditions, ...(isOfDie && { operation: "steady" }) });
  const basis = { ...options, conditions };
  const { staging } = operationFor(conditions);

  const { values, warnings: ofSpikes } = withoutSpikes(read.values, staging.mayPulse);
  const samples = { ...read, values };
  const trace = withoutCrowding(samples, conditions.rpm);

  const hasSamples = trace.timeS.length >= FEWEST_SAMPLES && trace.timeS[0] !== trace.timeS.at(-1);
  const surveys = hasSamples && !options.isWhole ? staging.surveys(trace, conditions) : [];

  const { found, warnings: ofLoads } =
    hasSamples && options.isWhole
      ? wholeRecording(samples)
      : clearest(surveys, (survey) => staging.stage({ samples, trace, survey, conditions, filter }));

  const figured = (staged: StagedCut, span: Span): Cut => {
    const clipping = isClipped(samplesBetween(samples, staged.fromS, staged.toS).values, staged.sign);
    const hiding = !options.holdsZero && isZeroHidden(samples, staged);
    const ofRange = [...(clipping ? [CLIPPED] : []), ...(hiding ? [ZERO_HIDDEN] : [])];
    return figureCut({ ...staged, doubts: [...doubts, ...ofRange, ...staged.doubts] }, span, basis, clipping);
  };

  const corrections = stageCorrections.filter((each) => each.staging === staging.id);
  const { results: all, warnings: ofHand } = withHandwork(
    found,
    { corrections, readings, levels: staging.levels },
    samples,
    figured,
  );

  const channels = [{ name, unit: options.unit, values: samples.values }, ...further];
  const measured = all.map((cut) => {
    const spectral = withSpectrum(cut, samples, staging.highestHz?.(conditions));
    return withChannels(spectral, samples.timeS, channels, staging.mayPulse);
  });
  // Most of a cut must lie there, so that a long one never goes with a small load that it has taken in.
  const struck = measured.filter(({ span }) => struckOut.some((out) => sharedS(out, span) > (span[1] - span[0]) / 2));
  const results = measured.filter((cut) => !struck.includes(cut));

  const isNone = found.length === 0 && !ofLoads.some(({ code }) => code.startsWith("not-a-cut"));
  const warnings = [
    ...ofSpikes,
    ...doubtsOfAll(results),
    ...warningsOnChannels(results),
    ...(isNone ? [NO_CUT] : []),
    ...ofLoads,
    ...ofHand,
  ];
  return { results, struck, warnings: distinctNotices([...doubts, ...warnings]) };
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

/** They put no doubt on the cut, whose own figures do not rest on them. */
function warningsOnChannels(cuts: Cut[]): Notice[] {
  return cuts.flatMap(({ channels }) =>
    channels.slice(1).flatMap((each) => (each.isClipped ? channelClipped(each) : [])),
  );
}

/** A doubt that all cuts share is said once. */
function doubtsOfAll(cuts: Cut[]): Notice[] {
  const isShared = ({ text }: Notice): boolean =>
    cuts.every(({ doubts }) => doubts.some((other) => english(other.text) === english(text)));
  return cuts.flatMap(({ doubts }, index) =>
    doubts.map((doubt) => (isShared(doubt) ? doubt : notice(doubt.code, msg`Cut ${index + 1}: ${doubt.text}`))),
  );
}
