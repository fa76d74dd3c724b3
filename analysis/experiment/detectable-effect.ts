import { InputError } from "../quantities/input-error.ts";
import { detectableShift } from "../statistics/distributions.ts";
import type { Level } from "./factor.ts";
import { fitExperiment } from "./fit.ts";
import type { Fit } from "./fit-result.ts";
import { type Plan, planTable } from "./plan.ts";
import { isCategory } from "./plan-factor.ts";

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
        categories: factors.filter(isCategory).map(({ name }) => name),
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
