import { type Notice, notice } from "../../quantities/notice.ts";
import { counted, fixed } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { listed } from "../../quantities/wording.ts";
import { binned, samplesBetween, type TorqueTrace } from "../curve/bins.ts";
import type { StageCorrection } from "../threading/cut.ts";
import { doubtsOnFigures, doubtsOnShape } from "./doubts.ts";
import { type LoadedStretch, type Survey, surveyLoads } from "./loaded-stretches.ts";
import { measureSteadyCut, type Placing } from "./measure-steady-cut.ts";
import { type Outline, outlineOf, zeroLine } from "./outline.ts";
import type { SteadyCut } from "./steady-cut.ts";

const FEWEST_SAMPLES = 12;
const FEWEST_TURNS = 10;
const BINS_IN_CUT = 1000;
/** A load this much lower or briefer than the largest is a cut only if it has a cut's shape. */
const SMALL = 0.3;

interface SteadyOptions {
  unit: string | null;
  stageCorrections?: StageCorrection[];
}

interface FoundSteadyCuts {
  cuts: SteadyCut[];
  /** Without the cuts' own doubts. */
  warnings: Notice[];
}

/** Every steady cut in a trace, in order of time. */
export function findSteadyCuts(trace: TorqueTrace, conditions: Conditions, options: SteadyOptions): FoundSteadyCuts {
  // A mean over whole revolutions is best for slow teeth, but a speed left over from another cut would smear this one.
  const free = findOver(null, trace, conditions, options);
  const faults = ({ cuts, warnings }: FoundSteadyCuts): number =>
    warnings.length + cuts.filter(({ doubts }) => doubts.length > 0).length;
  if (conditions.rpm === undefined) return free;
  const byTurns = findOver(60 / conditions.rpm, trace, conditions, options);
  const isTooCoarse = free.cuts.some(
    ({ steady, doubts }) =>
      doubts.length === 0 && (steady.toS - steady.fromS) * (conditions.rpm ?? 0) < 60 * FEWEST_TURNS,
  );
  return faults(byTurns) < faults(free) || (faults(byTurns) === faults(free) && !isTooCoarse) ? byTurns : free;
}

function findOver(
  revolutionS: number | null,
  trace: TorqueTrace,
  conditions: Conditions,
  { unit, stageCorrections = [] }: SteadyOptions,
): FoundSteadyCuts {
  const { timeS } = trace;
  const noCut = notice(
    "no-cut",
    "No cut was found: the readings never stand clear of their idle level. If the whole recording lies within a cut, read its level by hand.",
  );
  if (timeS.length < FEWEST_SAMPLES || timeS[0] === timeS[timeS.length - 1]) return { cuts: [], warnings: [noCut] };
  const survey = surveyLoads(trace, revolutionS);
  const { stretches } = survey;
  if (stretches.length === 0) return { cuts: [], warnings: [noCut] };
  const area = ({ height, fromS, toS }: LoadedStretch): number => height * (toS - fromS);
  const largest = stretches.reduce((most, stretch) => (area(stretch) > area(most) ? stretch : most));

  const cuts: SteadyCut[] = [];
  const warnings: Notice[] = [];
  const passedOver: LoadedStretch[] = [];
  for (const [index, stretch] of stretches.entries()) {
    const placed = place(trace, survey, index);
    const found = placed && measureSteadyCut(trace, placed.placing, conditions, unit);
    const shapeDoubts = found ? doubtsOnShape(found) : [];
    const isSmall = area(stretch) < SMALL * area(largest);
    const isClean = placed?.outline.before && placed.outline.after && shapeDoubts.length === 0;
    if (!found || (isSmall && (!isClean || isIncidental(stretch, largest, cuts.at(-1))))) {
      passedOver.push(stretch);
      continue;
    }
    const correction = stageCorrections.findLast(({ cut }) => cut === cuts.length);
    const corrected = correction && movedTo(correction.boundariesS, placed.placing);
    const moved = corrected && measureSteadyCut(trace, corrected, conditions, unit);
    if (correction && !moved) {
      const text = `The correction of cut ${cuts.length + 1} by hand is not used. Its level part holds no load.`;
      warnings.push(notice("correction-unused", text));
    }
    const cut = moved || found;
    const doubts = [...(moved ? [] : shapeDoubts), ...doubtsOnFigures(cut, placed.outline, trace)];
    cuts.push({ ...cut, corrected: Boolean(moved), doubts });
  }
  const clean = cuts.filter(({ doubts }) => doubts.length === 0);
  if (cuts.length >= 5 && clean.length < cuts.length / 3) {
    const text =
      "Most loads of this recording have no cut's shape, so this one may be noise or a single tooth. If the cutter is slow, give the spindle speed.";
    for (const { doubts } of clean) doubts.push(notice("among-noise", text));
  }
  if (passedOver.length > 0) {
    const times = listed(passedOver.map(({ fromS }) => fixed(fromS, 1)));
    const text = `Not taken as cuts, being shapeless or slight beside the others: ${counted(passedOver.length, "load")}, at ${times} s. Any of them can be read by hand.`;
    warnings.push(notice("not-a-cut/no-level", text));
  }
  return { cuts, warnings };
}

/** Whether a low load is a ripple of the zero, or the tool being drawn back. */
function isIncidental(
  { sign, height, fromS, toS }: LoadedStretch,
  largest: LoadedStretch,
  previous?: SteadyCut,
): boolean {
  const briefS = (largest.toS - largest.fromS) / 5;
  const followsAtOnce = previous && fromS - previous.stages[2].toS < briefS && height < SMALL * previous.steady.mean;
  return height < SMALL * largest.height && Boolean(sign !== largest.sign || toS - fromS < briefS || followsAtOnce);
}

/** The boundaries and the zero of one stretch, from the samples that its neighbours leave it. */
function place(
  trace: TorqueTrace,
  { stretches, smoothS, idleAt }: Survey,
  index: number,
): { outline: Outline; placing: Placing } | null {
  const { sign, fromS, toS, height } = stretches[index];
  const lengthS = toS - fromS;
  // A ripple on this cut's own flank is no neighbour.
  const isNeighbour = (other: LoadedStretch): boolean =>
    other.height > height / 4 || other.toS - other.fromS > lengthS / 4;
  const earlier = stretches.findLast((other, at) => at < index && isNeighbour(other));
  const later = stretches.find((other, at) => at > index && isNeighbour(other));
  const window = samplesBetween(
    trace,
    Math.max(fromS - lengthS, ((earlier?.toS ?? -Infinity) + fromS) / 2),
    Math.min(toS + lengthS, ((later?.fromS ?? Infinity) + toS) / 2),
  );
  const { timeS, values } = binned(window, smoothS * Math.ceil(lengthS / BINS_IN_CUT / smoothS) * (1 - 1e-9));
  const idle = idleAt(fromS);
  const outline = outlineOf({ timeS, values: values.map((value) => sign * (value - idle)) }, [fromS, toS]);
  if (!outline) return null;
  const { boundariesS } = outline;
  const { zero, drift, uncertainty } = zeroLine(outline, boundariesS[0]);
  const endsLoaded = sign * (trace.torqueNm[trace.torqueNm.length - 1] - idle) > height / 10;
  const isCutOff = !outline.after && endsLoaded && !later;
  const placing: Placing = {
    boundariesS,
    sign,
    zeroNm: idle + sign * zero,
    driftNmPerS: drift && sign * drift,
    zeroUncertainty: uncertainty,
    smoothS,
    ending: isCutOff ? "cut-off" : "exit",
  };
  return { outline, placing };
}

/** The zero line stays where it was. Null for boundaries that are not a steady cut's. */
function movedTo(boundariesS: number[], placing: Placing): Placing | null {
  if (boundariesS.length !== 4 || boundariesS.some((atS, index) => atS < boundariesS[index - 1])) return null;
  const zeroNm = placing.zeroNm + placing.driftNmPerS * (boundariesS[0] - placing.boundariesS[0]);
  return { ...placing, boundariesS, zeroNm };
}
