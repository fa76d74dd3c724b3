import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { INTERACTIONS_ALPHA } from "../../../experiment/model/significance.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import type { Section } from "../../blocks.ts";
import { paragraphOf } from "./cells.ts";

export function methodSection(fit: Fit): Section {
  const { layout, log, full, reduced, anova, block, against } = fit;
  const isTested = full.residualDf > 0;
  return {
    heading: "Method",
    blocks: paragraphOf(
      layout === "power"
        ? "The logarithm of the response is fitted to the logarithms of the factors by least squares."
        : log
          ? "The natural logarithm of the response is fitted by least squares."
          : "The response is fitted by least squares.",
      block && "Each block has a level of its own, and the equation is their average.",
      fit.curvature &&
        "Curvature is the mean of the centre runs less what the full model of the corners predicts at their actual setting.",
      fit.lenth && "Since the model leaves no residual, its effects are tested by Lenth's method.",
      isTested &&
        "Each factor and each interaction is tested against the residual of the full model, by its Type III sum of squares: adjusted for all others, with every level weighted alike.",
      isTested &&
        anova.some((source) => source.factors.length > 1) &&
        `A factor counts as significant by its own test, or if one of its interactions has a p under ${INTERACTIONS_ALPHA} divided by their number.`,
      against &&
        "The levels are compared by that model, with Šidák's intervals. Where it can be told, the place in the order of cutting is a term too.",
      reduced &&
        !against &&
        (isTested || fit.lenth) &&
        "The equation holds what is significant in the full model, fitted again: a polynomial that does not swing, or a power law where that serves better.",
      isTested || fit.lenth
        ? `Tests are made at α = ${ALPHA}, and every interval holds 95%. A flagged value is never removed.`
        : "No row is left over for an error, so there are no intervals.",
    ),
  };
}
