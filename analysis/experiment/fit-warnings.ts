import { type Notice, notice } from "../quantities/notice.ts";
import { counted, significant } from "../quantities/numbers.ts";
import { listed } from "../quantities/wording.ts";
import type { Fit } from "./fit-result.ts";
import { equationFit, finalModel } from "./prediction.ts";
import { byChance, rowWarnings } from "./row-warnings.ts";
import { shapeWarnings } from "./shape-warnings.ts";
import { factorsIn, orderOf } from "./terms.ts";

const HIGH_VIF = 10;

/** What a reader must know before trusting the fit, each with its remedy. */
export function fitWarnings(fit: Fit): Notice[] {
  const { full, response, rows } = fit;
  const model = finalModel(equationFit(fit));
  const warnings = [...runInWarnings(fit), ...confoundingWarnings(fit), ...inestimableWarnings(fit)];
  if (full.totalSs === 0) {
    return [
      ...warnings,
      notice(
        "response-constant",
        `${response.label} is constant: it is ${significant(rows[0].measured, 6)} in every row, so no factor has an effect and nothing can be tested. Check that this is the right column.`,
      ),
    ];
  }
  if (full.residualDf === 0) {
    warnings.push(
      notice(
        "no-residual",
        fit.lenth
          ? "The model leaves no residual degrees of freedom, so there are no standard errors or p-values; Lenth's method judges the terms instead. Repeat some runs for a firmer test."
          : "The model leaves no residual degrees of freedom, so there are no standard errors or p-values, and all terms are kept. Repeat some runs to test them.",
      ),
    );
  } else if (fit.pureError?.variance === 0) {
    warnings.push(
      notice(
        "no-pure-error",
        "The pure error is zero: all repeats are exactly equal, so the tests that divide by it are undefined. Check that they are separate measurements, and not copied or coarsely rounded.",
      ),
    );
  } else if (full.residualSs === 0) {
    warnings.push(
      notice("exact-fit", "The model fits every row exactly, so there is no error to test its terms against."),
    );
  }
  if (fit.against && !fit.against.drift) {
    warnings.push(
      notice(
        "drift-untold",
        "In this order of cutting, wear or drift cannot be told from the levels, so any that there was is in the differences. Cut the reference first, last and between.",
      ),
    );
  }
  // A comparison prints no equation.
  warnings.push(...(fit.against ? [] : shapeWarnings(equationFit(fit))), ...rowWarnings(fit));
  const effectCount = fit.anova.length;
  const hasHighOrder = model.terms.some(({ powers }) => factorsIn(powers).length > 2);
  if (fit.reduced && hasHighOrder && byChance(effectCount)) {
    warnings.push(
      notice(
        "high-interactions",
        `The reduced model keeps interactions of three or more factors.${byChance(effectCount)} If they make no physical sense, choose the terms by hand.`,
      ),
    );
  }
  // The powers of one factor always resemble each other, which is no fault of a crossed plan.
  const isBalanced = fit.reduced && (fit.layout === "crossed" || fit.layout === "array");
  const tangled = model.terms.filter(({ vif }) => !isBalanced && (vif ?? 0) > HIGH_VIF).map(({ term }) => term);
  if (tangled.length > 0) {
    warnings.push(
      notice(
        "collinear",
        `The rows hardly separate ${listed(tangled)} from the other terms (VIF above ${HIGH_VIF}). Trust the equation as a whole more than any one coefficient.`,
      ),
    );
  }
  const unasked = model.natural
    .filter(({ term }) => !model.terms.some((each) => each.term === term) && !fit.reduced)
    .map(({ term }) => term);
  if (unasked.length > 0) {
    warnings.push(
      notice(
        "parents-missing",
        `The terms are fitted in coded units and lack some of their parents, so the natural equation also has ${listed(unasked)}. Add the parents to fit them freely.`,
      ),
    );
  }
  return warnings;
}

function runInWarnings({ runIn, rowNoun }: Fit): Notice[] {
  const labels = listed(
    runIn.map(({ label }) => label),
    12,
  );
  return runIn.length > 0
    ? [notice("run-in", `Left out as run-in: ${counted(runIn.length, rowNoun)} (${labels}).`)]
    : [];
}

function confoundingWarnings({ confounded, factors }: Fit): Notice[] {
  return confounded.map(({ factor, factors: others, blocks }) => {
    const { name } = factors[factor];
    return notice(
      "confounded",
      blocks
        ? `"${name}" is confounded with the blocks: it changes only when the block does, so its effect cannot be told apart from theirs. Cut each of its levels in every block.`
        : `"${name}" is confounded with ${listed(others.map((other) => `"${factors[other].name}"`))}: they change together, so their effects cannot be told apart. Add runs in which only one of them changes.`,
    );
  });
}

function inestimableWarnings({ full, confounded }: Fit): Notice[] {
  const lost = full.inestimable.filter(
    ({ powers }) => orderOf(powers) !== 1 || !confounded.some(({ factor }) => powers[factor] > 0),
  );
  const aliased = lost.filter((each) => each.with.length === 1);
  const others = lost.filter((each) => !aliased.includes(each)).map(({ term }) => term);
  const pairs = aliased.map((each) => `${each.term} with ${each.with[0]}`);
  return [
    ...(pairs.length > 0
      ? [
          notice(
            "aliased",
            `Aliased, so not estimable apart: ${listed(pairs, 4, "; ")}. In each pair the second term's coefficient stands for both.`,
          ),
        ]
      : []),
    ...(others.length > 0
      ? [
          notice(
            "inestimable",
            `These rows cannot estimate ${others.length > 6 ? `${counted(others.length, "term")}: ` : ""}${listed(others)}, which the model therefore leaves out.`,
          ),
        ]
      : []),
  ];
}
