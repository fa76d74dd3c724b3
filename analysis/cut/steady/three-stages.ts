import { type Notice, notice, refusal } from "../../quantities/notice.ts";
import { counted, fixed } from "../../quantities/numbers.ts";
import { listed } from "../../quantities/wording.ts";
import { binned, type ChannelTrace, samplesBetween } from "../curve/bins.ts";
import type { Load, Survey } from "../curve/loads.ts";
import type { Findings, FoundCut, Staging, StagingInput } from "../curve/staging.ts";
import type { StagedCut } from "../model/cut.ts";
import { surveysForSteadyCut } from "./averaging.ts";
import { DIE_SHAPE, hasDieShape } from "./die-shape.ts";
import { doubtsOnFigures, doubtsOnShape } from "./doubts.ts";
import { measureSteadyCut, type Placing } from "./measure-steady-cut.ts";
import { type Outline, outlineOf, zeroLine } from "./outline.ts";

const BINS_IN_CUT = 1000;
/** A load this much lower or briefer than the largest is a cut only if it has a cut's shape. */
const SMALL = 0.3;

/** A drilled or reamed hole, or a pass of turning or milling: its entry, its level part and its exit. */
export const THREE_STAGES: Staging = {
  id: "steady",
  levels: ["steadyLevel"],
  mayPulse: true,
  surveys: surveysForSteadyCut,
  stage,
  words: {
    heading: "Steady level",
    chart: "Entry, level part and exit",
    peak: "Peak",
    method:
      "Each cut is divided into its entry, its level part and its exit. The level is the mean of the unfiltered samples of the level part, above the zero just before the cut; a drift of that zero is taken out where the idle readings on both sides show one. The peak is the highest unfiltered load, and the pulsation is the scatter about a straight line through the level part.",
  },
};

function stage({ samples, trace, survey, conditions }: StagingInput): Findings {
  const stretches = survey.loads;
  if (stretches.length === 0) return { found: [], warnings: [] };
  const area = ({ height, fromS, toS }: Load): number => height * (toS - fromS);
  const largest = stretches.reduce((most, stretch) => (area(stretch) > area(most) ? stretch : most));

  const found: FoundCut[] = [];
  const warnings: Notice[] = [];
  const passedOver: Load[] = [];
  for (const [index, stretch] of stretches.entries()) {
    const placed = place(trace, survey, index);
    const cut = placed && measureSteadyCut(samples, placed.placing);
    const shapeDoubts = cut ? doubtsOnShape(cut) : [];
    const isSmall = area(stretch) < SMALL * area(largest);
    const isClean = placed?.outline.before && placed.outline.after && shapeDoubts.length === 0;
    if (!cut || (isSmall && (!isClean || isIncidental(stretch, largest, found.at(-1)?.staged)))) {
      passedOver.push(stretch);
      continue;
    }
    found.push({
      staged: { ...cut, doubts: [...shapeDoubts, ...doubtsOnFigures(cut, placed.outline, samples)] },
      movedTo(boundariesS) {
        // The zero line stays where it was.
        const zero = cut.zero + cut.driftPerS * (boundariesS[0] - cut.fromS);
        const moved = measureSteadyCut(samples, { ...placed.placing, boundariesS, zero });
        if (!moved) return refusal("correction-unused", "Its level part holds no load.");
        return { kind: "moved", ...moved, doubts: doubtsOnFigures(moved, placed.outline, samples) };
      },
    });
  }
  const cuts = found.map(({ staged }) => staged);
  const clean = cuts.filter(({ doubts }) => doubts.length === 0);
  if (cuts.length >= 5 && clean.length < cuts.length / 3) {
    const text =
      "Most loads of this recording have no cut's shape, so this one may be noise or a single tooth. If the cutter is slow, give the spindle speed.";
    for (const { doubts } of clean) doubts.push(notice("among-noise", text));
  }
  if (cuts.length > 0 && hasDieShape(cuts, trace, conditions)) for (const { doubts } of cuts) doubts.unshift(DIE_SHAPE);
  if (passedOver.length > 0) {
    const times = listed(passedOver.map(({ fromS }) => fixed(fromS, 1)));
    const text = `Not taken as cuts, being shapeless or slight beside the others: ${counted(passedOver.length, "load")}, at ${times} s. Any of them can be read by hand.`;
    warnings.push(notice("not-a-cut/no-level", text));
  }
  return { found, warnings };
}

/** Whether a low load is a ripple of the zero, or the tool being drawn back. */
function isIncidental({ sign, height, fromS, toS }: Load, largest: Load, previous?: StagedCut): boolean {
  const briefS = (largest.toS - largest.fromS) / 5;
  const followsAtOnce = previous && fromS - previous.toS < briefS && height < SMALL * Number(previous.steadyLevel);
  return height < SMALL * largest.height && Boolean(sign !== largest.sign || toS - fromS < briefS || followsAtOnce);
}

/** The boundaries and the zero of one stretch, from the samples that its neighbours leave it. */
function place(
  trace: ChannelTrace,
  { loads: stretches, binS: smoothS, idleAt }: Survey,
  index: number,
): { outline: Outline; placing: Placing } | null {
  const { sign, fromS, toS, height } = stretches[index];
  const lengthS = toS - fromS;
  // A ripple on this cut's own flank is no neighbour.
  const isNeighbour = (other: Load): boolean => other.height > height / 4 || other.toS - other.fromS > lengthS / 4;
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
  const endsLoaded = sign * (trace.values[trace.values.length - 1] - idle) > height / 10;
  const isCutOff = !outline.after && endsLoaded && !later;
  const placing: Placing = {
    boundariesS,
    sign,
    zero: idle + sign * zero,
    driftPerS: drift && sign * drift,
    zeroUncertainty: uncertainty,
    smoothS,
    ending: isCutOff ? "cut-off" : "exit",
  };
  return { outline, placing };
}
