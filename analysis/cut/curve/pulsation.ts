import { rootMeanSquare } from "simple-statistics";
import { type Spectrum, spectrumOf, strongestHz } from "../../signal/spectrum.ts";
import { type Bins, binned, medianOf, robustSpread, valueAt } from "../curve/bins.ts";
import type { StagedCut } from "../model/cut.ts";

const MOST_LINES = 500;
const MOST_STEPS = 2 ** 14;
const STEPS_IN_PERIOD = 8;
const SPIKE = 5;

/** From the load less the fitted curve. The spectrum is kept up to `highestHz`. */
export function pulsationOf(
  residuals: Bins,
  level: number,
  highestHz: number,
): Pick<StagedCut, "pulsation" | "spectrum"> {
  const { timeS } = residuals;
  if (timeS.length < 2) return { pulsation: { rms: 0, percent: 0, frequencyHz: null }, spectrum: null };
  // A chip jam is no pulsation, and would raise the whole spectrum.
  const limit = SPIKE * robustSpread(residuals.values);
  const values = residuals.values.map((value) => (Math.abs(value) > limit ? 0 : value));
  const rms = rootMeanSquare(values);

  const lengthS = timeS[timeS.length - 1] - timeS[0];
  const ownStepS = medianOf(timeS.slice(1, 200).map((atS, bin) => atS - timeS[bin]));
  const stepS = Math.max(ownStepS, lengthS / MOST_STEPS, 1 / highestHz / STEPS_IN_PERIOD);
  // Means, since what is too fast for the steps would show as a slow line.
  const means = binned({ timeS: new Float64Array(timeS), values: new Float64Array(values), gaps: [] }, 0.99 * stepS);
  const even = Array.from({ length: Math.round(lengthS / stepS) + 1 }, (_, step) =>
    valueAt(means, timeS[0] + step * stepS),
  );
  const whole = spectrumOf(even, stepS);
  const spectrum = whole && peaksUpTo(whole, highestHz);
  return {
    pulsation: { rms, percent: (100 * rms) / level, frequencyHz: spectrum && strongestHz(spectrum) },
    spectrum,
  };
}

/** Few enough lines to store and draw: the highest of each group. */
function peaksUpTo({ frequencyHz, amplitude }: Spectrum, highestHz: number): Spectrum {
  const count = 1 + frequencyHz.findLastIndex((lineHz) => lineHz <= highestHz);
  const groupSize = Math.ceil(count / MOST_LINES);
  const lines = Array.from({ length: Math.ceil(count / groupSize) }, (_, group) => {
    const heights = amplitude.slice(group * groupSize, (group + 1) * groupSize);
    return group * groupSize + heights.indexOf(Math.max(...heights));
  });
  return { frequencyHz: lines.map((line) => frequencyHz[line]), amplitude: lines.map((line) => amplitude[line]) };
}
