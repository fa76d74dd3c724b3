import { InputError } from "../quantities/input-error.ts";
import { makePlan, type Plan } from "./plan.ts";
import { hasTwoLevels } from "./plan-designs.ts";
import { levelsOf } from "./plan-factor.ts";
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
