import { InputError } from "../../quantities/input-error.ts";
import { detectableShift } from "../../statistics/distributions.ts";
import { fitExperiment } from "../fit/fit.ts";
import type { Fit } from "../fit/fit-result.ts";
import type { Level } from "../model/factor.ts";
import { hasTwoLevels } from "./designs.ts";
import { makePlan, type Plan, planTable } from "./plan.ts";
import { isPlanCategory, levelsOf } from "./plan-factor.ts";
import { DESIGNS, type PlanFactor, type PlanRequest } from "./plan-options.ts";

/** About a day's work at the lathe. */
const AFFORDABLE_RUNS = 18;
const LEAST_ERROR_DF = 2;

function attempt(request: PlanRequest): Plan[] {
  try {
    return [makePlan(request)];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The plans that these factors allow, unrepeated. */
export function possiblePlans(factors: PlanFactor[]): Plan[] {
  return [
    ...DESIGNS.flatMap((design) => attempt({ factors, design })),
    ...[1, 2, 3, 4].flatMap((fraction) => attempt({ factors, fraction })),
  ];
}

/** Every combination while that is affordable; else the smallest plan that still leaves something to test against. */
export function suggestedPlan(factors: PlanFactor[], possible: Plan[] = possiblePlans(factors)): Plan | undefined {
  const isTwoLevel = factors.every(hasTwoLevels);
  const spare = ({ runs }: Plan): number =>
    runs.length - 1 - factors.reduce((sum, factor) => sum + levelsOf(factor).length - 1, 0);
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
  const fit = emptyFit(plan);
  if (!fit) return null;
  const { full, lenth } = fit;
  const variances = plan.options.factors.map(({ name }) => {
    const at = full.terms.findIndex(({ term }) => term === name);
    const isTwoLevel = at >= 0 && plan.runs.some(({ kind }) => kind === "corner");
    return isTwoLevel ? 4 * full.unscaledCovariance[at][at] : varianceOfDifference(plan, name);
  });
  const shift = detectableShift(Math.max(1, lenth?.df ?? full.residualDf), POWER);
  return { deviations: Math.sqrt(Math.max(...variances)) * shift, errorDf: full.residualDf };
}

function emptyFit(plan: Plan): Fit | null {
  const { factors } = plan.options;
  try {
    return fitExperiment(
      planTable(
        plan,
        "kc",
        plan.runs.map(() => 1),
      ),
      {
        factors: factors.map(({ name }) => name),
        categories: factors.filter(isPlanCategory).map(({ name }) => name),
      },
    );
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Of the means at a factor's two rarest levels. The other factors cancel, since the plan is balanced. */
function varianceOfDifference({ runs }: Plan, factor: string): number {
  const counts = new Map<Level, number>();
  for (const { levels, kind } of runs) {
    if (kind !== "centre") counts.set(levels[factor], (counts.get(levels[factor]) ?? 0) + 1);
  }
  const [rarest, next] = [...counts.values()].sort((first, second) => first - second);
  return 1 / rarest + 1 / next;
}
