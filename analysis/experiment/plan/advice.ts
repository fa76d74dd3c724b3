import { unlessRefused } from "../../quantities/input-error.ts";
import { detectableShift } from "../../statistics/distributions.ts";
import { fitExperiment } from "../fit/fit.ts";
import { levelDifferences } from "../fit/level-means.ts";
import { hasTwoLevels } from "./designs.ts";
import { makePlan, type Plan, planTable } from "./plan.ts";
import { isPlanCategory, plannedLevels } from "./plan-factor.ts";
import { DESIGNS, type PlanFactor } from "./plan-options.ts";

/** About a day's work at the lathe. */
const AFFORDABLE_RUNS = 18;
const LEAST_ERROR_DF = 2;

/** The plans that these factors allow, unrepeated. */
export function possiblePlans(factors: PlanFactor[]): Plan[] {
  const choices = [...DESIGNS.map((design) => ({ design })), ...[1, 2, 3, 4].map((fraction) => ({ fraction }))];
  return choices.flatMap((choice) => unlessRefused(() => makePlan({ factors, ...choice })) ?? []);
}

/** Every combination while that is affordable; else the smallest plan that still leaves something to test against. */
export function suggestedPlan(factors: PlanFactor[], possible: Plan[] = possiblePlans(factors)): Plan | undefined {
  const isTwoLevel = factors.every(hasTwoLevels);
  const spare = ({ runs }: Plan): number =>
    runs.length - 1 - factors.reduce((sum, factor) => sum + plannedLevels(factor).length - 1, 0);
  const sound = possible
    .filter(({ options }) => !isTwoLevel || options.design === (factors.length > 7 ? "L16" : "full"))
    .toSorted((first, second) => first.runs.length - second.runs.length);
  const having = (design: string): Plan | undefined =>
    sound.find(({ options }) => options.design === design && options.fraction === 0);
  const full = having("full");
  if (full && full.runs.length <= AFFORDABLE_RUNS) return full;
  return (
    (factors.length <= 4 && !factors.some(hasTwoLevels) ? having("box-behnken") : undefined) ??
    sound.find((plan) => isTwoLevel && (plan.resolution ?? 0) >= (factors.length === 5 ? 5 : 4)) ??
    sound.find((plan) => spare(plan) >= LEAST_ERROR_DF) ??
    sound.at(-1)
  );
}

const POWER = 0.8;

/**
 * The smallest change between two levels of a factor that the fit will find four times in five, in standard
 * deviations of one measurement. With no error df it is a rough figure for Lenth's method. Null if it cannot be fitted.
 */
export function detectableEffect(plan: Plan): { deviations: number; errorDf: number } | null {
  const { factors } = plan.options;
  const named = {
    factors: factors.map(({ name }) => name),
    categories: factors.filter(isPlanCategory).map(({ name }) => name),
  };
  // Which terms a fit has, and how well it knows them, does not depend on the values.
  const fit = unlessRefused(() => fitExperiment(planTable(plan, "kc", Array(plan.runs.length).fill(1)), named));
  if (!fit) return null;
  const points = plan.runs.filter(({ kind }) => kind !== "centre" && kind !== "star");
  const shares = fit.factors.flatMap(({ name }, factor) => {
    const own = new Set(points.map(({ levels }) => levels[name]));
    return levelDifferences(fit, factor).flatMap(({ a, b, share }) => (own.has(a) && own.has(b) ? share : []));
  });
  const shift = detectableShift(Math.max(1, fit.lenth?.df ?? fit.full.residualDf), POWER);
  return { deviations: Math.sqrt(Math.max(...shares)) * shift, errorDf: fit.full.residualDf };
}
