import { type Notice, notice, refusal } from "../../quantities/notice.ts";
import { fixed } from "../../quantities/wording.ts";
import { spreadOf } from "../../signal/scan.ts";
import { counted, listed, msg } from "../../wording/message.ts";
import type { ChannelTrace } from "../curve/bins.ts";
import type { Load } from "../curve/loads.ts";
import { clockTimeS, type Halt } from "../curve/spindle-time.ts";
import type { Findings, FoundCut, StagingInput } from "../curve/staging.ts";
import type { StagedCut } from "../model/cut.ts";
import { doubtsOnFigures } from "./doubts.ts";
import { type LevelCut, measureSteadyCut } from "./measure-steady-cut.ts";
import { outlineAround, type Placing, placedBy } from "./outline.ts";

/** A load this much lower or briefer than the largest is a cut only if it has a cut's shape. */
const SMALL = 0.3;

/** One load as a cut. Its doubts are those on its shape. */
export interface Shaped {
  placing: Placing;
  cut: LevelCut;
}

const area = ({ height, fromS, toS }: Load): number => height * (toS - fromS);

export const largestOf = (loads: Load[]): Load => loads.reduce((most, load) => (area(load) > area(most) ? load : most));

/** Tells the loads that are cuts from those that are not. `halts` have been taken out of the samples' time. */
export function stageLoads(
  input: StagingInput,
  shape: (input: StagingInput, placing: Placing, load: Load) => Shaped | null,
  halts: Halt[] = [],
): Findings {
  const { samples, trace, survey } = input;
  const { loads } = survey;
  if (loads.length === 0) return { found: [], warnings: [] };
  const largest = largestOf(loads);
  const found: FoundCut[] = [];
  const passedOver: Load[] = [];
  for (const load of loads) {
    const outline = outlineAround(trace, survey, load);
    const shaped = outline && shape(input, placedBy(outline, trace, survey, load), load);
    // A broken drill's stub goes on rubbing.
    const isRestless =
      shaped && shaped.cut.doubts.length > 0 && !shaped.placing.after && load.height < largest.height / 2;
    const isSmall = isRestless || area(load) < SMALL * area(largest);
    const isClean = shaped?.placing.before && shaped.placing.after && shaped.cut.doubts.length === 0;
    if (!shaped || (isSmall && (!isClean || isIncidental(load, largest, found.at(-1)?.staged)))) passedOver.push(load);
    else found.push(foundCut(shaped, samples));
  }
  const clean = found.filter(({ staged }) => staged.doubts.length === 0);
  if (found.length >= 5 && clean.length < found.length / 3) {
    const text = msg`Most loads of this recording have no cut's shape, so this one may be noise or a single tooth. If the cutter is slow, give the spindle speed.`;
    for (const { staged } of found) staged.doubts.push(notice("among-noise", text));
  }
  return {
    found,
    warnings: passedOver.length > 0 ? [notTaken(passedOver.map(({ fromS }) => clockTimeS(halts, fromS)))] : [],
  };
}

function foundCut({ cut, placing }: Shaped, samples: ChannelTrace): FoundCut {
  return {
    staged: { ...cut, doubts: [...cut.doubts, ...doubtsOnFigures(cut, placing, samples)] },
    movedTo(boundariesS) {
      // The zero line stays where it was.
      const zero = cut.zero + cut.driftPerS * (boundariesS[0] - cut.fromS);
      const moved = measureSteadyCut(samples, { ...placing, boundariesS, zero });
      if (!moved) return refusal("correction-unused", msg`Its level part holds no load.`);
      return { kind: "moved", ...moved, doubts: doubtsOnFigures(moved, placing, samples) };
    },
  };
}

/** Whether a low load is a ripple of the zero, or the tool being drawn back. */
function isIncidental({ sign, height, fromS, toS }: Load, largest: Load, previous?: StagedCut): boolean {
  const briefS = (largest.toS - largest.fromS) / 5;
  const followsAtOnce = previous && fromS - previous.toS < briefS && height < SMALL * Number(previous.steadyLevel);
  return height < SMALL * largest.height && Boolean(sign !== largest.sign || toS - fromS < briefS || followsAtOnce);
}

function notTaken(timesS: number[]): Notice {
  const times = listed(timesS.map((atS) => fixed(atS, 1)));
  const text = msg`Not taken as cuts, being shapeless or slight beside the others: ${counted(timesS.length, "load")}, at ${times} s. Any of them can be read by hand.`;
  return notice("not-a-cut/no-level", text);
}

/** All of a recording as one steady cut, above the readings' own zero. */
export function wholeRecording(samples: ChannelTrace): Findings {
  const { timeS, values } = samples;
  const [fromS, toS] = [timeS[0], timeS[timeS.length - 1]];
  const placing: Placing = {
    boundariesS: [fromS, fromS, toS, toS],
    sign: spreadOf(values).mean < 0 ? -1 : 1,
    ...{ before: null, after: null, zero: 0, driftPerS: 0, zeroUncertainty: 0, smoothS: 0, ending: "cut-off" },
    isWhole: true,
  };
  const cut = measureSteadyCut(samples, placing);
  return { found: cut ? [foundCut({ cut, placing }, samples)] : [], warnings: [] };
}
