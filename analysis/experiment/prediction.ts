import { InputError } from "../quantities/input-error.ts";
import { studentCritical } from "../statistics/distributions.ts";
import { dot } from "../statistics/least-squares.ts";
import type { Level } from "./factor.ts";
import { actualLevel, codedLevel, type Factor, isText } from "./factor.ts";
import type { Fit } from "./fit-result.ts";
import { isInEquation, type Model } from "./model.ts";
import { valueOfTerm } from "./terms.ts";

/** The model that the conclusion rests on. */
export const finalModel = ({ full, reduced }: Fit): Model => reduced ?? full;

export const inResponseUnits = ({ log }: Fit, value: number): number => (log ? Math.exp(value) : value);

/** Each term's value at a coded setting. Curvature and blocks are no part of the equation, so theirs is zero. */
export function termValues({ terms }: Model, coded: number[]): number[] {
  return terms.map((term) => (isInEquation(term) ? valueOfTerm(term.powers, coded) : 0));
}

export function equationAt({ terms }: Model, coded: number[]): number {
  return terms.reduce(
    (sum, term) => sum + (isInEquation(term) ? term.coefficient * valueOfTerm(term.powers, coded) : 0),
    0,
  );
}

export function usesFactor({ terms }: Model, factor: number): boolean {
  return terms.some(({ powers, coefficient }) => powers[factor] > 0 && coefficient !== 0);
}

/** In the response's own units, even for a logged fit. */
export interface Prediction {
  /** By factor; null where the equation does not depend on it. */
  levels: (Level | null)[];
  value: number;
  /** 95% intervals: for the mean at this setting, and for one new measurement. */
  confidence: [number, number] | null;
  prediction: [number, number] | null;
  /** The names of the factors that are set outside their tested range. */
  outside: string[];
}

/** The final equation at a setting, given by factor name. */
export function predictAt(fit: Fit, setting: Record<string, Level | undefined>): Prediction {
  const levels = fit.factors.map((factor, index) => {
    const level = setting[factor.name];
    const field = `at.${factor.name}`;
    if (level === undefined) {
      if (!usesFactor(finalModel(fit), index)) return null;
      throw new InputError(`The equation needs a level of "${factor.name}". Give one.`, { field });
    }
    if (
      isText(factor)
        ? ![factor.low, factor.high].includes(String(level))
        : !(typeof level === "number" && Math.abs(codedLevel(factor, level)) <= 1e6)
    ) {
      const allowed = isText(factor)
        ? `"${factor.low}" or "${factor.high}"`
        : `a number near ${factor.low} to ${factor.high}`;
      throw new InputError(`"${factor.name}" cannot be "${level}". Give ${allowed}.`, { field });
    }
    return isText(factor) ? String(level) : level;
  });
  return predictionOf(fit, levels);
}

function predictionOf(fit: Fit, levels: (Level | null)[]): Prediction {
  const model = finalModel(fit);
  const coded = levels.map((level, index) => (level === null ? 0 : codedLevel(fit.factors[index], level)));
  const values = termValues(model, coded);
  const value = equationAt(model, coded);
  const share = dot(
    values,
    model.unscaledCovariance.map((row) => dot(row, values)),
  );
  const interval = (variances: number): [number, number] | null => {
    if (!model.residual) return null;
    const half = studentCritical(model.residualDf) * Math.sqrt(model.residual.variance * variances);
    return [inResponseUnits(fit, value - half), inResponseUnits(fit, value + half)];
  };
  const isTested = (index: number): boolean =>
    fit.rows.some((row) => row.coded[index] <= coded[index]) &&
    fit.rows.some((row) => row.coded[index] >= coded[index]);
  return {
    levels,
    value: inResponseUnits(fit, value),
    confidence: interval(share),
    prediction: interval(share + 1),
    outside: fit.factors.filter((_, index) => levels[index] !== null && !isTested(index)).map(({ name }) => name),
  };
}

const MOST_STARTS = 2048;
const POLISHED_STARTS = 12;

/** The setting within the factors' levels where the final equation is lowest or highest. Null if it is flat. */
export function bestSetting(fit: Fit, goal: "lowest" | "highest"): Prediction | null {
  const model = finalModel(fit);
  const used = [...fit.factors.keys()].filter((index) => usesFactor(model, index));
  if (used.length === 0) return null;
  const costOf = (coded: number[]): number => (goal === "lowest" ? 1 : -1) * equationAt(model, coded);
  const bends = (index: number): boolean => model.terms.some(({ powers }) => powers[index] > 1);
  const choices = fit.factors.map((factor, index) => (bends(index) ? gridOf(factor) : [-1, 1]));

  let starts = [fit.factors.map(() => -1)];
  for (const index of used) {
    if (starts.length * choices[index].length > MOST_STARTS) continue;
    starts = starts.flatMap((start) => choices[index].map((value) => start.with(index, value)));
  }
  const ranked = (settings: number[][]): number[][] =>
    settings
      .map((coded) => ({ coded, cost: costOf(coded) }))
      .sort((first, second) => first.cost - second.cost)
      .map(({ coded }) => coded);
  const polish = (start: number[]): number[] => {
    let best = start;
    for (let step = 0.25, sweeps = 0; step > 1e-7 && sweeps < 500; sweeps++) {
      const before = best;
      for (const index of used) {
        const slides = bends(index) && fit.factors[index].role !== "lands";
        const tried = slides ? [Math.max(-1, best[index] - step), Math.min(1, best[index] + step)] : choices[index];
        [best] = ranked([best, ...tried.map((value) => best.with(index, value))]);
      }
      if (best === before) step = used.some(bends) ? step / 4 : 0;
    }
    return best;
  };
  const [best] = ranked(ranked(starts).slice(0, POLISHED_STARTS).map(polish));
  return predictionOf(
    fit,
    fit.factors.map((factor, index) => (used.includes(index) ? actualLevel(factor, best[index]) : null)),
  );
}

/** The coded levels from which to search. A die has a whole number of lands. */
function gridOf(factor: Factor): number[] {
  const steps = factor.role === "lands" ? Number(factor.high) - Number(factor.low) : isText(factor) ? 1 : 8;
  return Array.from({ length: steps + 1 }, (_, step) => (2 * step) / steps - 1);
}
