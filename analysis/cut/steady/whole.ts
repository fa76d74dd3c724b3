import { tallyOf } from "../../signal/scan.ts";
import type { ChannelTrace } from "../curve/bins.ts";
import type { Findings } from "../curve/staging.ts";
import { measureSteadyCut, type Placing } from "./measure-steady-cut.ts";
import { foundCut } from "./stage-loads.ts";

/** All of a recording as one steady cut, above the readings' own zero. */
export function wholeRecording(samples: ChannelTrace): Findings {
  const { timeS, values } = samples;
  const [fromS, toS] = [timeS[0], timeS[timeS.length - 1]];
  const placing: Placing = {
    boundariesS: [fromS, fromS, toS, toS],
    sign: tallyOf(values).sum < 0 ? -1 : 1,
    ...{ zero: 0, driftPerS: 0, zeroUncertainty: 0, smoothS: 0, ending: "cut-off" },
  };
  const cut = measureSteadyCut(samples, placing);
  return { found: cut ? [foundCut({ cut, placing, outline: null }, samples)] : [], warnings: [] };
}
