import { type Notice, notice } from "../quantities/notice.ts";
import { listed, pText } from "../quantities/wording.ts";
import { ALPHA, fisherTest } from "../statistics/distributions.ts";
import { isCategory, isNumbered } from "./factor.ts";
import type { Fit } from "./fit-result.ts";
import { modelOf } from "./fitting.ts";
import { finalModel, missesCurve } from "./prediction.ts";
import type { ModelTerm } from "./regressors.ts";
import { nestedRanges } from "./search.ts";
import { factorialTerms, termName } from "./terms.ts";

/** Where the equation does not describe the response, or says more than the rows do. */
export function shapeWarnings(fit: Fit): Notice[] {
  const { factors, curvature } = fit;
  const model = finalModel(fit);
  const adequacy = model.lackOfFit?.test;
  const numbered = factors.filter(
    (factor, at) =>
      !factor.role &&
      fit.layout !== "quadratic" &&
      isNumbered(factor, fit.levels[at]) &&
      model.terms.some(({ powers }) => powers[at] > 1),
  );
  const warnings = [
    curvature?.test &&
      missesCurve(fit) &&
      notice(
        "curvature",
        `Curvature is significant (${pText(curvature.test.p)}), and the equation leaves it out, so it holds only near the corners. ${factors.some(isCategory) ? "To fit the curve, make a plan with three levels of each quantity." : "Add star points to fit the curve."}`,
      ),
    adequacy &&
      adequacy.p < ALPHA &&
      notice(
        "not-adequate",
        `The model is not adequate (${pText(adequacy.p)}): it misses by more than the repeats scatter. ${fit.log ? "Try another form of equation." : "Try more terms, or the logged response."}`,
      ),
    numbered.length > 0 &&
      notice(
        "numbered-levels",
        `The levels 1, 2, 3 of ${listed(numbered.map(({ name }) => `"${name}"`))} are fitted as amounts, with a curve between them. Where they are only names, make the factor a category.`,
      ),
    ...nestedRanges(fit, [model]).map(({ category, quantity }) =>
      notice(
        "nested",
        `The levels of "${factors[category].name}" were cut in separate ranges of "${factors[quantity].name}". Comparing them takes the equation beyond those ranges, so cut them at one "${factors[quantity].name}" to be sure.`,
      ),
    ),
    fit.layout === "array" &&
      fit.reduced &&
      notice(
        "array",
        "The plan is an orthogonal array, which has only some combinations of the levels. Its conclusions take most interactions to be small, since a large one would pass for a factor's effect or for scatter. Confirm the best setting with a cut.",
      ),
  ];
  return warnings.flatMap((warning) => warning || []);
}

const LEAST_ERROR_DF = 4;

/** A plan too small for all interactions is tested by its factors alone. What that leaves may yet follow one. */
export function missedInteractions(fit: Fit, terms: ModelTerm[]): Notice[] {
  const { factors, full, anova } = fit;
  if (anova.some((source) => source.factors.length > 1) || full.residualDf <= LEAST_ERROR_DF) return [];
  const pairs = factorialTerms(factors.length, Math.min(2, factors.length)).slice(factors.length);
  const found = pairs.filter((powers) => {
    const { residualSs, residualDf, residual } = modelOf(fit, [...terms, powers]);
    const test = fisherTest(Math.max(0, full.residualSs - residualSs), full.residualDf - residualDf, residual);
    return test && test.p < ALPHA / pairs.length;
  });
  const names = factors.map(({ name }) => name);
  const text = `The plan's model has no interactions, and what it leaves follows ${listed(found.map((powers) => termName(powers, names)))}, which may hide an effect. Choose the terms by hand to fit that, and confirm it with new cuts.`;
  return found.length > 0 ? [notice("interaction-missed", text)] : [];
}
