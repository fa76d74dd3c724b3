import { detectableShift } from "../statistics/distributions.ts";
import { fitExperiment } from "./fit.ts";
import { type Plan, planTable } from "./plan.ts";

const POWER = 0.8;

/**
 * The smallest change from a factor's low to its high level that the fit will find four times in five, in standard
 * deviations of one measurement. With no error df it is a rough figure for Lenth's method.
 */
export function detectableEffect(plan: Plan): { deviations: number; errorDf: number } {
  const { full, lenth } = fitExperiment(
    planTable(
      plan,
      "kc",
      plan.runs.map(() => 1),
    ),
    { factors: plan.options.factors.map(({ name }) => name) },
  );
  const variances = plan.options.factors
    .map(({ name }) => full.terms.findIndex(({ term }) => term === name))
    .map((at) => full.unscaledCovariance[at][at]);
  const shift = detectableShift(lenth?.df ?? full.residualDf, POWER);
  return { deviations: 2 * Math.sqrt(Math.max(...variances)) * shift, errorDf: full.residualDf };
}
