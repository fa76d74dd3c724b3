import { depthWindowIn, tapFeedMmS } from "../../die/tap.ts";
import { unlessRefused } from "../../quantities/input-error.ts";
import { notice } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { fixed } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { type ChannelTrace, noiseOf, runningMedian } from "../curve/bins.ts";
import type { Load, Survey } from "../curve/loads.ts";
import type { Staging, StagingInput } from "../curve/staging.ts";
import { surveysForSteadyCut } from "./averaging.ts";
import { doubtsOnShape } from "./doubts.ts";
import { measureSteadyCut } from "./measure-steady-cut.ts";
import { curveBeside, neighboursOf, type Outline, placedBy } from "./outline.ts";
import { largestOf, type Shaped, stageLoads } from "./stage-loads.ts";

/** A hand tap may rest this long before it is screwed back. */
const LONGEST_DWELL_S = 120;
/** Of the torque on the way in. Less is a wandering zero. */
const LEAST_REVERSAL = 0.015;
const BINS_IN_REVERSAL = 60;
const WINDOW_NAMES = [msg`Before the window`, msg`Window`, msg`After the window`, msg`Reversal`];

/** A tapped hole: a steady cut, and the tap's way back. */
export const TAP_STAGES: Staging = {
  id: "tap",
  levels: ["steadyLevel"],
  mayPulse: false,
  // Means over whole revolutions would blur first contact, from which depth counts.
  surveys: (trace) => surveysForSteadyCut(trace, {}),
  stage: (input) =>
    stageLoads({ ...input, survey: { ...input.survey, loads: waysIn(input.survey.loads) } }, tappedHole),
  words: {
    heading: msg`Tapping torque`,
    chart: msg`Entry, level part, exit and reversal`,
    peak: msg`Peak`,
    method: msg`Each hole is divided into its entry, its level part, its exit and the tap's reversal. The level is the mean of the unfiltered samples of the level part, or of the depth window if one is given, above the zero just before the hole. Depth is the pitch times the revolutions since first contact. The reversal's mean and peak are magnitudes, over the time in which the torque is reversed.`,
  },
};

/** Without the reversals, and without the rubbing that follows a through hole at once. */
function waysIn(loads: Load[]): Load[] {
  const way = loads.length > 0 && largestOf(loads).sign;
  const forward = loads.filter(({ sign }) => sign === way);
  const rubsAfter = (load: Load, { fromS, toS, height }: Load): boolean =>
    load.height < height / 2 && load.fromS > fromS && load.fromS - toS < (toS - fromS) / 3;
  return forward.filter((load) => !forward.some((hole) => rubsAfter(load, hole)));
}

function tappedHole({ samples, trace, survey, conditions }: StagingInput, wayIn: Outline, load: Load): Shaped | null {
  const placing = placedBy(withReversal(wayIn, trace, survey, load), trace, survey, load);
  const cut = measureSteadyCut(samples, placing);
  if (!cut) return null;
  // Once its chamfer is through, a tap rubs until it stops, so its exit may have any shape.
  const [entry, level] = cut.stages;
  cut.doubts = doubtsOnShape({ ...cut, stages: [entry, level, { ...level, fromS: level.toS }] });
  return conditions.windowMm === undefined ? { placing, cut } : inWindow({ placing, cut }, samples, conditions);
}

/** Adds the deepest dip below the zero before the next hole. The idle readings then lie beyond that. */
function withReversal(outline: Outline, trace: ChannelTrace, survey: Survey, load: Load): Outline {
  const [contactS, fromS, toS, exitS] = outline.boundariesS;
  const lengthS = toS - contactS;
  const { later } = neighboursOf(survey, load);
  const untilS = Math.min(exitS + LONGEST_DWELL_S + 3 * lengthS, later ? later.fromS - lengthS / 10 : Infinity);
  const { timeS, values } = curveBeside(trace, load, [toS, untilS], lengthS / BINS_IN_REVERSAL);
  const zero = placedBy({ ...outline, after: null }, trace, survey, load).zero - load.idleLevel;
  const zeroAt = (atS: number): number => load.sign * (zero + survey.idleAt(atS) - survey.idleAt(contactS));
  const dips = runningMedian(values, 1).map((value, bin) => zeroAt(timeS[bin]) - value);
  const deepest = dips.reduce((most, dip) => Math.max(most, dip), 0);
  if (deepest < Math.max(LEAST_REVERSAL * load.height, 4 * noiseOf(values))) return outline;

  const bottom = dips.indexOf(deepest);
  const first = dips.findLastIndex((dip, bin) => bin < bottom && dip < deepest / 30);
  const end = dips.findIndex((dip, bin) => bin > bottom && dip < deepest / 30);
  const rest = [end + BINS_IN_REVERSAL / 10, end + BINS_IN_REVERSAL / 2];
  const after =
    end < 0 || rest[0] >= dips.length ? null : { timeS: timeS.slice(...rest), values: values.slice(...rest) };
  const turnS = Math.min(exitS, timeS[first + 1]);
  return { ...outline, boundariesS: [contactS, fromS, toS, turnS, timeS.at(end) ?? turnS], after };
}

/** The user has fixed the stretch, so the curve's shape no longer matters, but the hole must be deep enough. */
function inWindow(hole: Shaped, samples: ChannelTrace, conditions: Conditions): Shaped {
  const doubted = (text: Words): Shaped => ({
    ...hole,
    cut: { ...hole.cut, doubts: [...hole.cut.doubts, notice("window-unused", text)] },
  });
  const [depthsMm, feedMmS] = [unlessRefused(() => depthWindowIn(conditions)), tapFeedMmS(conditions)];
  if (!depthsMm || !feedMmS)
    return doubted(
      msg`The whole level part is used, since the window needs two depths, the thread and the spindle speed.`,
    );
  const [contactS, , levelEndS, exitS, ...reversalS] = hole.placing.boundariesS;
  const [fromS, toS] = depthsMm.map((depthMm) => contactS + depthMm / feedMmS);
  // Half a revolution, which is as well as the level's end is known.
  const isWithin = toS <= Math.min(exitS, levelEndS + 30 / Number(conditions.rpm));
  const smoothS = (toS - fromS) / Math.ceil((toS - fromS) / hole.placing.smoothS);
  const boundariesS = [contactS, fromS, toS, exitS, ...reversalS];
  const placing = { ...hole.placing, boundariesS, smoothS, names: WINDOW_NAMES };
  const cut = isWithin && measureSteadyCut(samples, placing);
  if (cut) return { cut, placing };
  return doubted(
    msg`The tap works only to a depth of ${fixed((levelEndS - contactS) * feedMmS, 1)} mm, and the window does not lie within that. The whole level part is used. Check the window and the spindle speed.`,
  );
}
