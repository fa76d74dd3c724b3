import { peaksOf, spectrumOf, strongestHz } from "../../signal/spectrum.ts";
import { joinBatches } from "../../signal/trace.ts";
import type { Cut } from "../model/cut.ts";
import { levelStretches } from "../model/cut.ts";
import { type ChannelTrace, samplesBetween } from "./bins.ts";

const PARTS = { longestPart: 2 ** 14, mostParts: 2 };
const MOST_LINES = 500;

/** With the spectrum of its level, up to `highestHz`, and the frequency that stands out in it. */
export function withSpectrum(cut: Cut, samples: ChannelTrace, highestHz?: number): Cut {
  const { pulsation } = cut;
  if (!pulsation) return cut;
  const stretches = levelStretches(cut)
    .map((stretch) => samplesBetween(samples, ...stretch))
    .map(({ timeS, values }) => ({ timeS, columns: [values] }));
  const { timeS, columns } = joinBatches(stretches);
  const spectrum = spectrumOf({ timeS, values: columns[0] }, { ...PARTS, highestHz });
  if (!spectrum) return cut;
  return {
    ...cut,
    spectrum: peaksOf(spectrum, MOST_LINES),
    pulsation: { ...pulsation, frequencyHz: strongestHz(spectrum) },
  };
}
