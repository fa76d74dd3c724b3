import { peaksOf, spectrumOf, strongestHz } from "../../signal/spectrum.ts";
import { joinBatches } from "../../signal/trace.ts";
import type { Cut } from "../model/cut.ts";
import { levelStretches } from "../model/cut.ts";
import { type ChannelTrace, samplesBetween, valueAt } from "./bins.ts";

const PARTS = { longestPart: 2 ** 14, mostParts: 3 };
const MOST_LINES = 500;

/** With the spectrum of its level, up to `highestHz`, and the frequency that stands out in it. */
export function withSpectrum(cut: Cut, samples: ChannelTrace, highestHz?: number): Cut {
  const { curve, pulsation, sign, driftPerS } = cut;
  if (!curve || !pulsation) return cut;
  const fitted = { timeS: curve.timeS, values: curve.fitted };
  const stretches = levelStretches(cut).map(([fromS, toS]) => {
    const { timeS, values } = samplesBetween(samples, fromS, toS);
    // The fitted level is a straight line, and what is left about it has no steps where the stretches meet.
    const [from, to] = [fromS, toS].map((atS) => sign * valueAt(fitted, atS) + driftPerS * (atS - cut.fromS));
    const slope = (to - from) / (toS - fromS);
    const left = new Float64Array(values.length);
    for (let at = 0; at < left.length; at++) left[at] = values[at] - from - slope * (timeS[at] - fromS);
    return { timeS, columns: [left] };
  });
  const { timeS, columns } = joinBatches(stretches);
  const spectrum = spectrumOf({ timeS, values: columns[0] }, { ...PARTS, highestHz });
  if (!spectrum) return cut;
  return {
    ...cut,
    spectrum: peaksOf(spectrum, MOST_LINES),
    pulsation: { ...pulsation, frequencyHz: strongestHz(spectrum) },
  };
}
