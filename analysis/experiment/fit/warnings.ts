import { type Notice, notice } from "../../quantities/notice.ts";
import { counted, significant } from "../../quantities/numbers.ts";
import { listed, pText } from "../../quantities/wording.ts";
import { ALPHA, fisherTest, studentP } from "../../statistics/distributions.ts";
import { isCategory, isNumbered } from "../model/factor.ts";
import { type ModelTerm, modelOf } from "../model/fitting.ts";
import { repeatsOf } from "../model/rows.ts";
import { factorialTerms, factorsIn, orderOf, termName } from "../model/terms.ts";
import type { Fit } from "./fit-result.ts";
import { equationFit, finalModel, missesCurve } from "./prediction.ts";
import { nestedRanges } from "./search.ts";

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

/** Every fit is searched for a wild row and a drift, so only the plain ones are warned of. */
const PLAIN_ALPHA = 0.002;
const LEAST_ERROR_DF = 4;

/** Measurements that do not go with the others. */
export function rowWarnings(fit: Fit): Notice[] {
  const { cochran, grubbs, drift, response } = fit;
  const repeats = repeatsOf(fit.rows);
  const outliers = grubbs.filter(({ flagged }) => flagged).map(({ row }) => row);
  // Cochran's and Grubbs' tests see only the rows that are repeated.
  const wild = (finalModel(equationFit(fit)).residualDf < LEAST_ERROR_DF ? [] : farRows(equationFit(fit))).filter(
    (row) => repeats.some((group) => group.length === 1 && group[0] === row),
  );
  const warnings = [
    cochran &&
      cochran.p < ALPHA &&
      notice(
        "unequal-scatter",
        `The repeats of ${rowsText(fit, [cochran.row])} scatter more than the others (Cochran's test), so the other tests are approximate. Check those measurements.`,
      ),
    outliers.length > 0 &&
      notice(
        "outlier",
        `Grubbs' test flags ${rowsText(fit, outliers)} as far from the other repeats.${byChance(grubbs.length)} Nothing was removed; exclude a value only if you find a cause.`,
      ),
    wild.length > 0 &&
      notice(
        "wild-row",
        `The equation misses ${rowsText(fit, wild)} by far more than the others, and one such value can hide every effect. Look for a typing slip, or cut that setting again. Nothing was removed.`,
      ),
    drift &&
      fit.full.residualDf > LEAST_ERROR_DF &&
      drift.p < PLAIN_ALPHA &&
      notice(
        "drift",
        `Beside what the factors do, ${fit.log ? `ln ${response.label}` : response.label} changes by ${significant(drift.change, 3)} from the first run to the last (${pText(drift.p)}). Such a drift can hide an effect or pass for one. Look for wear or warming.`,
      ),
  ];
  return warnings.flatMap((warning) => warning || []);
}

/** The places of the rows whose deleted residual passes Student's test, for all rows together. */
function farRows(fit: Fit): number[] {
  const { rows, residualDf } = finalModel(fit);
  return rows.flatMap(({ deleted }, place) =>
    deleted !== null && studentP(deleted, residualDf - 1) < PLAIN_ALPHA / rows.length ? [place] : [],
  );
}

/** "row 4", or "runs 2 and 7". */
export function rowsText({ rows, rowNoun }: Fit, places: number[]): string {
  const labels = places.toSorted((first, second) => first - second).map((place) => rows[place].label);
  return `${rowNoun}${labels.length > 1 ? "s" : ""} ${listed(labels)}`;
}

/** Among twenty tests or more, some pass by chance alone. */
export function byChance(tests: number): string {
  return tests * ALPHA < 1
    ? ""
    : ` Of ${tests} such tests, about ${Math.round(tests * ALPHA)} would stand out by chance.`;
}
