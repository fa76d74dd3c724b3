import FFT from "fft.js";
import { median, quantile } from "simple-statistics";

export interface Spectrum {
  frequencyHz: number[];
  /** A steady sine shows with its amplitude. */
  amplitude: number[];
}

interface SpectrumLimits {
  /** Nothing above it is wanted. */
  highestHz?: number;
  /** Longer samples are taken in at most `mostParts` parts of this length, whose spectra are averaged. */
  longestPart: number;
  mostParts: number;
}

type Samples = { timeS: Float64Array; values: Float64Array };

const FEWEST_SAMPLES = 16;
/** Zero padding, so that a peak between two lines loses little height. */
const PADDING = 2;
/** In steps. A longer gap is closed up, and not bridged. */
const LONGEST_GAP = 100;
/** At this many steps a period, halving the rate lets through under 0.2% of what would fold onto it. */
const STEPS_IN_PERIOD = 8;
/** Of tens of thousands of lines of plain noise, the highest is under four times the median. */
const ABOVE_NOISE = 4.5;

/**
 * The amplitude spectrum under a Hann window, without the mean and the slope. Null if the samples are too few. They are never
 * averaged down, which would show a fast vibration as a slow one.
 */
export function spectrumOf(
  samples: Samples,
  { highestHz = Infinity, longestPart, mostParts }: SpectrumLimits,
): Spectrum | null {
  if (samples.timeS.length < FEWEST_SAMPLES) return null;
  const ownStepS = stepOf(samples.timeS);
  let thinning = 1;
  while (
    2 * thinning * ownStepS * highestHz * STEPS_IN_PERIOD < 1 &&
    samples.timeS.length > 4 * FEWEST_SAMPLES * thinning
  )
    thinning *= 2;
  const [stepS, wanted] = [thinning * ownStepS, thinning * longestPart];
  const spare = Math.max(0, samples.timeS.length - wanted);
  const count = Math.min(mostParts, 1 + Math.ceil((2 * spare) / wanted));
  const parts = Array.from({ length: count }, (_, part) => {
    let values = atEvenSteps(samples, Math.floor((part * spare) / Math.max(1, count - 1)), ownStepS, wanted);
    for (let left = thinning; left > 1 && values.length > FEWEST_SAMPLES; left /= 2) values = atHalfTheRate(values);
    return values;
  });
  const length = Math.min(...parts.map((values) => values.length));
  if (length < FEWEST_SAMPLES) return null;

  const size = 2 ** Math.ceil(Math.log2(PADDING * length));
  const window = new Float64Array(length).map((_, index) => Math.sin((Math.PI * (index + 0.5)) / length) ** 2);
  const [fft, padded, transform] = [new FFT(size), new Float64Array(size), new Float64Array(2 * size)];
  const power = new Float64Array(Math.min(size / 2, 1 + Math.floor(highestHz * size * stepS)));
  for (const values of parts) {
    const [mean, slope] = lineUnder(window, values);
    for (let at = 0; at < length; at++) padded[at] = window[at] * (values[at] - mean - slope * (at - (length - 1) / 2));
    fft.realTransform(transform, padded);
    for (let line = 0; line < power.length; line++)
      power[line] += transform[2 * line] ** 2 + transform[2 * line + 1] ** 2;
  }
  return {
    frequencyHz: Array.from(power, (_, line) => line / (size * stepS)),
    amplitude: Array.from(power, (sum) => (4 * Math.sqrt(sum / count)) / length),
  };
}

/** The weighted least-squares line: its value at the window's middle, and its slope. */
function lineUnder(window: Float64Array, values: Float64Array): [number, number] {
  let [sum, products, squares] = [0, 0, 0];
  for (let at = 0; at < window.length; at++) {
    const off = at - (window.length - 1) / 2;
    sum += window[at] * values[at];
    products += window[at] * off * values[at];
    squares += window[at] * off * off;
  }
  return [(2 * sum) / window.length, products / squares];
}

/** Of the fastest rate that the samples keep up. */
function stepOf(timeS: Float64Array): number {
  // Over many samples, since their times may be rounded or come in bursts.
  const lag = Math.ceil(timeS.length / 50);
  const stepsS = Array.from({ length: timeS.length / lag - 1 }, (_, at) => timeS[(at + 1) * lag] - timeS[at * lag]);
  const [fastestS, usualS] = quantile(stepsS, [0.1, 0.5]);
  return (fastestS > usualS / 2 || fastestS === 0 ? usualS : fastestS) / lag;
}

/** At most so many values from a sample on, on the lines between the samples. */
function atEvenSteps({ timeS, values }: Samples, first: number, stepS: number, most: number): Float64Array {
  if (keepsStep(timeS.subarray(first, first + most), stepS)) return values.subarray(first, first + most);
  const even = new Float64Array(stepS > 0 ? Math.min(most, 16 * timeS.length) : 0);
  let count = 0;
  for (let atS = timeS[first], next = first + 1; count < even.length; atS += stepS) {
    while (timeS[next] <= atS) next++;
    if (next >= timeS.length) break;
    const apartS = timeS[next] - timeS[next - 1];
    if (apartS > LONGEST_GAP * stepS) atS = timeS[next];
    even[count++] = values[next] - ((timeS[next] - atS) / apartS) * (values[next] - values[next - 1]);
  }
  return even.subarray(0, count);
}

/** Whether hundreds of times, all along, lie within a fraction of a step of where they are due. */
function keepsStep(timeS: Float64Array, stepS: number): boolean {
  const lag = Math.floor(timeS.length / 500) | 1;
  for (let at = lag; at < timeS.length; at += lag)
    if (!(Math.abs(timeS[at] - timeS[at - lag] - lag * stepS) < stepS / 8)) return false;
  return true;
}

/** Through a binomial low-pass filter. */
function atHalfTheRate(values: Float64Array): Float64Array {
  const halved = new Float64Array((values.length - 3) >> 1);
  for (let index = 0, at = 0; index < halved.length; index++, at += 2)
    halved[index] = (values[at] + values[at + 4] + 4 * (values[at + 1] + values[at + 3]) + 6 * values[at + 2]) / 16;
  return halved;
}

/** Null where the highest line does not stand out from those around it, as in noise. */
export function strongestHz({ frequencyHz, amplitude }: Spectrum): number | null {
  const top = amplitude.reduce((best, height, line) => (height > amplitude[best] ? line : best), 0);
  const around = amplitude.slice(Math.max(0, top - 200), top + 200);
  return top > 0 && amplitude[top] > ABOVE_NOISE * median(around) ? frequencyHz[top] : null;
}

/** Few enough lines to store and draw: the highest of each group. */
export function peaksOf({ frequencyHz, amplitude }: Spectrum, mostLines: number): Spectrum {
  const groupSize = Math.ceil(amplitude.length / mostLines);
  const lines = Array.from({ length: Math.ceil(amplitude.length / groupSize) }, (_, group) => {
    const heights = amplitude.slice(group * groupSize, (group + 1) * groupSize);
    return group * groupSize + heights.indexOf(Math.max(...heights));
  });
  return { frequencyHz: lines.map((line) => frequencyHz[line]), amplitude: lines.map((line) => amplitude[line]) };
}
