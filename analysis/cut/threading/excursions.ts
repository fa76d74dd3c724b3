import type { Conditions } from "../../quantities/quantity.ts";
import type { Bins, ChannelTrace } from "../curve/bins.ts";
import type { Load, Survey } from "../curve/loads.ts";
import { surveyLoads } from "../curve/loads.ts";

/** A load, with what it suggests of a die's pace. */
export interface Excursion extends Load {
  /** A little before it begins to rise. */
  footS: number;
  /** A guess at the spindle's period, good to a factor of two. */
  likelyRevolutionS: number;
}

const BINS_IN_REV = 12;
/** Where the speed is unknown. */
const BIN_S = 0.2;
const FEWEST_BINS = 200;
const SPIKE_REACH = 4;
/** Lower than this, a sizing turn's step would stand out as a load. */
const LOW_SHARE = 0.25;

export function surveyForDie(trace: ChannelTrace, { rpm }: Conditions): Survey {
  const durationS = trace.timeS[trace.timeS.length - 1] - trace.timeS[0];
  const binS = Math.min(rpm ? 60 / rpm / BINS_IN_REV : BIN_S, durationS / FEWEST_BINS);
  return surveyLoads(trace, { binS, reach: SPIKE_REACH, edge: 1 / 3, lowShare: LOW_SHARE, signalToNoise: 8 });
}

export function excursionsIn({ loads, timeS, heights }: Survey): Excursion[] {
  return loads.map((load) => {
    const signed = heights.slice(load.first, load.last + 1).map((height) => load.sign * height - load.base);
    const likelyRevolutionS = likelyRevolution(
      { timeS: timeS.slice(load.first, load.last + 1), values: signed },
      load.height,
    );
    return { ...load, footS: load.fromS - likelyRevolutionS, likelyRevolutionS };
  });
}

/** The torque usually stands high for about nine revolutions. On a long blank, its flanks tell better. */
function likelyRevolution({ timeS, values }: Bins, height: number): number {
  const last = timeS.length - 1;
  let [risen, falling] = [0, last];
  while (risen < last && values[risen] < 0.7 * height) risen++;
  while (falling > 0 && values[falling] < 0.7 * height) falling--;
  const flankS = Math.max(timeS[risen] - timeS[0], timeS[last] - timeS[falling]);
  const lengthS = timeS[last] - timeS[0];
  return Math.min(lengthS / 9, Math.max(2 * flankS, lengthS / 30));
}
