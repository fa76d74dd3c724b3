import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { counted, significant } from "../quantities/numbers.ts";
import { listed, pText } from "../quantities/wording.ts";
import { ALPHA } from "../statistics/distributions.ts";
import type { Fit } from "./fit-result.ts";
import { orderOf } from "./terms.ts";

const HIGH_VIF = 10;

/** What a reader must know before trusting the fit, each with its remedy. */
export function fitWarnings(fit: Omit<Fit, "warnings">): Notice[] {
  const { full, response, rows, rowNoun, curvature } = fit;
  const model = fit.reduced ?? full;
  const warnings = inestimableWarnings(fit);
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
          : "The model leaves no residual degrees of freedom, so there are no standard errors or p-values; with so few terms, all are kept untested. Repeat some runs for a firmer test.",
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
  if (curvature?.test && curvature.test.p < ALPHA) {
    warnings.push(
      notice(
        "curvature",
        `Curvature is significant (${pText(curvature.test.p)}), and the equation leaves it out, so it holds only near the corners. Add star points to fit the curve.`,
      ),
    );
  }
  const adequacy = model.lackOfFit?.test;
  if (adequacy && adequacy.p < ALPHA) {
    warnings.push(
      notice(
        "not-adequate",
        `The model is not adequate (${pText(adequacy.p)}): it misses by more than the repeats scatter. Try more terms, or the logged response.`,
      ),
    );
  }
  if (fit.cochran && fit.cochran.p < ALPHA) {
    warnings.push(
      notice(
        "unequal-scatter",
        `The repeats of ${rowNoun} ${rows[fit.cochran.row].label} scatter more than the others (Cochran's test), so the other tests are approximate. Check those measurements.`,
      ),
    );
  }
  const flagged = fit.grubbs
    .filter(({ g, critical }) => g > critical)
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
  const effectCount = full.terms.filter(({ kind }) => kind === "effect").length;
  const hasHighOrder = model.terms.some(({ powers }) => orderOf(powers) > 2);
  if (fit.reduced && hasHighOrder && byChance(effectCount)) {
    warnings.push(
      notice(
        "high-interactions",
        `The reduced model keeps interactions of three or more factors.${byChance(effectCount)} If they make no physical sense, choose the terms by hand.`,
      ),
    );
  }
  const tangled = model.terms.filter(({ vif }) => (vif ?? 0) > HIGH_VIF).map(({ term }) => term);
  if (tangled.length > 0) {
    warnings.push(
      notice(
        "collinear",
        `The rows hardly separate ${listed(tangled)} from the other terms (VIF above ${HIGH_VIF}). Trust the equation as a whole more than any one coefficient.`,
      ),
    );
  }
  const unasked = model.natural
    .filter(({ term }) => !model.terms.some((each) => each.term === term))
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

function inestimableWarnings({ full }: Omit<Fit, "warnings">): Notice[] {
  const aliased = full.inestimable.filter((each) => each.with.length === 1);
  const others = full.inestimable.filter((each) => !aliased.includes(each)).map(({ term }) => term);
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
