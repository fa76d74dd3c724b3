import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { counted, significant } from "../quantities/numbers.ts";
import { listed, pText } from "../quantities/wording.ts";
import { ALPHA } from "../statistics/distributions.ts";
import { isCategory, settingText } from "./factor.ts";
import type { Fit } from "./fit-result.ts";
import { equationAt } from "./model.ts";
import { powerLawFitsBetter } from "./power-law.ts";
import { codedSetting, equationsBest, finalModel, isImpossible, missesCurve } from "./prediction.ts";
import { factorsIn, orderOf } from "./terms.ts";

const HIGH_VIF = 10;

/** What a reader must know before trusting the fit, each with its remedy. */
export function fitWarnings(fit: Fit): Notice[] {
  const { full, response, rows, rowNoun } = fit;
  const model = finalModel(fit);
  const warnings = [...confoundingWarnings(fit), ...inestimableWarnings(fit)];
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
  warnings.push(...shapeWarnings(fit));
  if (fit.cochran && fit.cochran.p < ALPHA) {
    warnings.push(
      notice(
        "unequal-scatter",
        `The repeats of ${rowNoun} ${rows[fit.cochran.row].label} scatter more than the others (Cochran's test), so the other tests are approximate. Check those measurements.`,
      ),
    );
  }
  const flagged = fit.grubbs
    .filter(({ flagged }) => flagged)
    .sort((first, second) => first.row - second.row)
    .map(({ row }) => `${rowNoun} ${rows[row].label}`);
  if (flagged.length > 0) {
    warnings.push(
      notice(
        "outlier",
        `Grubbs' test flags ${listed(flagged)} as far from the other repeats.${byChance(fit.grubbs.length)} Nothing was removed; exclude a value only if you find a cause.`,
      ),
    );
  }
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

/** Among twenty tests or more, some pass by chance alone. */
function byChance(tests: number): string {
  return tests * ALPHA < 1
    ? ""
    : ` Of ${tests} such tests, about ${Math.round(tests * ALPHA)} would stand out by chance.`;
}

/** Where the equation does not describe the response. */
function shapeWarnings(fit: Fit): Notice[] {
  const { factors, response, curvature } = fit;
  const model = finalModel(fit);
  const lowest = fit.log ? null : equationsBest(fit, "lowest");
  const least = lowest && equationAt(model, codedSetting(fit, lowest));
  const takesPower = factors.every(
    (factor, at) => isCategory(factor) || fit.rows.every(({ levels }) => Number(levels[at]) > 0),
  );
  const adequacy = model.lackOfFit?.test;
  const numbered = factors.filter(
    ({ role, unit, labels }, at) =>
      !role &&
      !unit &&
      labels.length === 0 &&
      fit.layout !== "quadratic" &&
      fit.levels[at].every((level, place) => level === place + 1) &&
      model.terms.some(({ powers }) => powers[at] > 1),
  );
  const warnings = [
    curvature?.test &&
      missesCurve(fit) &&
      notice(
        "curvature",
        `Curvature is significant (${pText(curvature.test.p)}), and the equation leaves it out, so it holds only near the corners. ${factors.some(isCategory) ? "To fit the curve, make a plan with three levels of each quantity." : "Add star points to fit the curve."}`,
      ),
    lowest &&
      least !== null &&
      isImpossible(fit, least) &&
      notice(
        takesPower ? "try-power" : "try-log",
        `The equation gives an impossible value, zero or less, near ${settingText(factors, lowest)}, though every measured ${response.label} is above zero. ${takesPower ? "Fit a power law instead, which is always positive." : "Fit the logarithm of the response instead, which keeps it positive."}`,
      ),
    !(least !== null && isImpossible(fit, least)) &&
      takesPower &&
      powerLawFitsBetter(fit) &&
      notice(
        "try-power",
        "A power law would miss these rows by less than half as much as this equation does. Fit one instead.",
      ),
    adequacy &&
      adequacy.p < ALPHA &&
      notice(
        "not-adequate",
        `The model is not adequate (${pText(adequacy.p)}): it misses by more than the repeats scatter. ${fit.log ? "Try another form of equation." : "Try more terms, or the logged response."}`,
      ),
    ...numbered.map(({ name, high }) =>
      notice(
        "numbered-levels",
        `"${name}" runs from 1 to ${high} and is fitted as an amount, with a curve between its levels. If its numbers are only names, make it a category.`,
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
