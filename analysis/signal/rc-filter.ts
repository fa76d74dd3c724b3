import * as z from "zod";

export const rcFilterSchema = z.object({
  resistanceOhm: z.number().positive(),
  capacitanceF: z.number().positive(),
});

export type RcFilter = z.infer<typeof rcFilterSchema>;

export const DEFAULT_FILTER: RcFilter = { resistanceOhm: 24_000, capacitanceF: 4.7e-6 };

const E24 = [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91, 100];

export function timeConstantS({ resistanceOhm, capacitanceF }: RcFilter): number {
  return resistanceOhm * capacitanceF;
}

export function cutoffHz(filter: RcFilter): number {
  return 1 / (2 * Math.PI * timeConstantS(filter));
}

export function filterWithCutoff(frequencyHz: number, capacitanceF: number = DEFAULT_FILTER.capacitanceF): RcFilter {
  return { resistanceOhm: 1 / (2 * Math.PI * frequencyHz * capacitanceF), capacitanceF };
}

/** The share of a sine's amplitude that passes. */
export function gainAt(filter: RcFilter, frequencyHz: number): number {
  return 1 / Math.hypot(1, frequencyHz / cutoffHz(filter));
}

/** Nearest by ratio, since the series is geometric. */
export function nearestE24Ohm(resistanceOhm: number): number {
  const decade = 10 ** (Math.floor(Math.log10(resistanceOhm)) - 1);
  const distance = (step: number): number => Math.abs(Math.log((step * decade) / resistanceOhm));
  return E24.reduce((best, step) => (distance(step) < distance(best) ? step : best)) * decade;
}

/** The filter's last output, from which a later batch goes on. */
export interface FilterState {
  timeS: number;
  value: number;
}

/** A first-order low-pass with each sample's own time step. Without `from`, it starts at the first sample. */
export function lowPass(
  timeS: ArrayLike<number>,
  values: ArrayLike<number>,
  filter: RcFilter = DEFAULT_FILTER,
  from: FilterState = { timeS: timeS[0], value: values[0] },
): Float64Array {
  const tauS = timeConstantS(filter);
  const filtered = new Float64Array(values.length);
  let { timeS: previousS, value } = from;
  let stepS = 0;
  let weight = 0;
  for (let index = 0; index < values.length; index++) {
    const nextStepS = timeS[index] - previousS;
    // Even steps differ in their last bits.
    if (!(Math.abs(nextStepS - stepS) <= 1e-9 * stepS)) {
      stepS = nextStepS;
      weight = -Math.expm1(-stepS / tauS);
    }
    previousS = timeS[index];
    value += weight * (values[index] - value);
    filtered[index] = value;
  }
  return filtered;
}
