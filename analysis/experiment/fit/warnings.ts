// What a reader must know before trusting a fit, each with its remedy.

import { doubtsOnKc } from "../../cut/figure-cut.ts";
import { type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { listColumns } from "../../quantities/table.ts";
import { andMoreRows, pText, significant } from "../../quantities/wording.ts";
import { ALPHA, studentP } from "../../statistics/distributions.ts";
import { capitalised, joined, listed, msg, type Sentence } from "../../wording/message.ts";
import { isCategory, isNumbered } from "../model/factor.ts";
import { fitModel, testOfGain } from "../model/model.ts";
import { type ModelTerm, termWords } from "../model/regressors.ts";
import { repeatsOf, rowLabels } from "../model/rows.ts";
import { factorialTerms, factorsIn, orderOf, termName } from "../model/terms.ts";
import type { FitOptions } from "../table/fit-options.ts";
import { equationFit, type Fit, finalModel } from "./fit-result.ts";
import { nestedRanges } from "./search.ts";

const HIGH_VIF = 10;
/** Every fit is searched for a wild row and a drift, so only the plain ones are warned of. */
const PLAIN_ALPHA = 0.002;
const LEAST_ERROR_DF = 4;

/** `terms` are those of the full model. */
export function fitWarnings(fit: Fit, terms: ModelTerm[], options: FitOptions): Notice[] {
  const { full, response, rows } = fit;
  const constant = msg`${response.label} is constant: it is ${significant(rows[0].measured, 6)} in every row, so no factor has an effect and nothing can be tested. Check that this is the right column.`;
  if (full.totalSs === 0) return [...planWarnings(fit), notice("response-constant", constant)];
  return [
    ...kcWarnings(fit, options),
    ...missedInteractions(fit, terms),
    ...planWarnings(fit),
    ...errorWarnings(fit),
    // A comparison prints no equation.
    ...(fit.against ? [] : shapeWarnings(equationFit(fit))),
    ...rowWarnings(fit),
    ...driftWarnings(fit, terms),
    ...termWarnings(fit),
  ];
}

/** The rows that are left out, and the terms that the others cannot estimate. */
function planWarnings({ full, confounded, factors, runIn, rowNoun }: Fit): Notice[] {
  const lost = full.inestimable.filter(
    ({ powers }) => orderOf(powers) !== 1 || !confounded.some(({ factor }) => powers[factor] > 0),
  );
  const pairs = lost
    .filter((each) => each.with.length === 1)
    .map((each) => msg`${termWords(each.term)} with ${termWords(each.with[0])} @@ aliased terms`);
  const others = lost.flatMap((each) => (each.with.length === 1 ? [] : termWords(each.term)));
  return noticesOf({
    "run-in": runIn.length > 0 && msg`Left out as run-in: ${rowLabels(runIn, rowNoun)}.`,
    confounded: confounded.map(({ factor, factors: partners, blocks }) =>
      blocks
        ? msg`"${factors[factor].name}" is confounded with the blocks: it changes only when the block does, so its effect cannot be told apart from theirs. Cut each of its levels in every block.`
        : msg`"${factors[factor].name}" is confounded with ${listColumns(partners.map((at) => factors[at]))}: they change together, so their effects cannot be told apart. Add runs in which only one of them changes.`,
    ),
    aliased:
      pairs.length > 0 &&
      msg`Aliased, so not estimable apart: ${listed(pairs, 4, "; ")}. In each pair the second term's coefficient stands for both.`,
    inestimable:
      others.length > 0 && msg`These rows cannot estimate ${listed(others)}, which the model therefore leaves out.`,
  });
}

/** Why there is nothing to test against. */
function errorWarnings({ full, lenth, pureError }: Fit): Notice[] {
  return noticesOf({
    "no-residual":
      full.residualDf === 0 &&
      (lenth
        ? msg`The model leaves no residual degrees of freedom, so there are no standard errors or p-values; Lenth's method judges the terms instead. Repeat some runs for a firmer test.`
        : msg`The model leaves no residual degrees of freedom, so there are no standard errors or p-values, and all terms are kept. Repeat some runs to test them.`),
    "no-pure-error":
      pureError?.variance === 0 &&
      msg`The pure error is zero: all repeats are exactly equal, so the tests that divide by it are undefined. Check that they are separate measurements, and not copied or coarsely rounded.`,
    "exact-fit":
      full.residualSs === 0 && msg`The model fits every row exactly, so there is no error to test its terms against.`,
  }).slice(0, 1);
}

/** Where the equation does not describe the response, or says more than the rows do. */
function shapeWarnings(fit: Fit): Notice[] {
  const { factors, curvature } = fit;
  const model = finalModel(fit);
  const [bend, adequacy] = [curvature?.test?.p ?? 1, model.lackOfFit?.test?.p ?? 1];
  const numbered = factors.filter(
    (factor, at) =>
      !factor.role && isNumbered(factor, fit.levels[at]) && model.terms.some(({ powers }) => powers[at] > 1),
  );
  return noticesOf({
    curvature:
      bend < ALPHA &&
      msg`Curvature is significant (${pText(bend)}), and the equation leaves it out, so it holds only near the corners. ${factors.some(isCategory) ? msg`To fit the curve, make a plan with three levels of each quantity.` : msg`Add star points to fit the curve.`}`,
    "not-adequate":
      adequacy < ALPHA &&
      msg`The model is not adequate (${pText(adequacy)}): it misses by more than the repeats scatter. ${fit.log ? msg`Try another form of equation.` : msg`Try more terms, or the logged response.`}`,
    "numbered-levels":
      numbered.length > 0 &&
      fit.layout !== "quadratic" &&
      msg`The levels 1, 2, 3 of ${listColumns(numbered)} are fitted as amounts, with a curve between them. Where they are only names, make the factor a category.`,
    nested: nestedRanges(fit, [model]).map(
      ({ category, quantity }) =>
        msg`The levels of "${factors[category].name}" were cut in separate ranges of "${factors[quantity].name}". Comparing them takes the equation beyond those ranges, so cut them at one "${factors[quantity].name}" to be sure.`,
    ),
    array:
      fit.layout === "array" &&
      fit.reduced &&
      msg`The plan is an orthogonal array, which has only some combinations of the levels. Its conclusions take most interactions to be small, since a large one would pass for a factor's effect or for scatter. Confirm the best setting with a cut.`,
  });
}

function termWarnings(fit: Fit): Notice[] {
  const { terms, natural } = finalModel(equationFit(fit));
  const { reduced, anova } = fit;
  // The powers of one factor always resemble each other, which is no fault of a crossed plan.
  const tangled = isBalancedPlan(fit) ? [] : terms.flatMap(({ term, vif }) => ((vif ?? 0) > HIGH_VIF ? term : []));
  const unasked = natural.flatMap(({ term }) => (reduced || terms.some((each) => each.term === term) ? [] : term));
  return noticesOf({
    "high-interactions":
      reduced &&
      anova.length * ALPHA >= 1 &&
      terms.some(({ powers }) => factorsIn(powers).length > 2) &&
      joined([
        msg`The reduced model keeps interactions of three or more factors.`,
        byChance(anova.length),
        msg`If they make no physical sense, choose the terms by hand.`,
      ]),
    collinear:
      tangled.length > 0 &&
      msg`The rows hardly separate ${listed(tangled.map(termWords))} from the other terms (VIF above ${HIGH_VIF}). Trust the equation as a whole more than any one coefficient.`,
    "parents-missing":
      unasked.length > 0 &&
      msg`The terms are fitted in coded units and lack some of their parents, so the natural equation also has ${listed(unasked)}. Add the parents to fit them freely.`,
  });
}

const isBalancedPlan = ({ reduced, layout }: Fit): boolean => reduced !== null && ["crossed", "array"].includes(layout);

/** A plan too small for all interactions is tested by its factors alone. What that leaves may yet follow one. */
function missedInteractions(fit: Fit, terms: ModelTerm[]): Notice[] {
  const { factors, full, anova } = fit;
  if (!isBalancedPlan(fit) || anova.some((each) => each.factors.length > 1) || full.residualDf <= LEAST_ERROR_DF)
    return [];
  const pairs = factorialTerms(factors.length, 2).slice(factors.length);
  const names = factors.map(({ name }) => name);
  const found = pairs
    .filter((pair) => (testOfGain(full, fitModel(fit, [...terms, pair]))?.p ?? 1) < ALPHA / pairs.length)
    .map((pair) => termName(pair, names));
  const text = msg`The plan's model has no interactions, and what it leaves follows ${listed(found)}, which may hide an effect. Choose the terms by hand to fit that, and confirm it with new cuts.`;
  return noticesOf({ "interaction-missed": found.length > 0 && text });
}

/** Measurements that do not go with the others. */
function rowWarnings(fit: Fit): Notice[] {
  const { cochran, grubbs, rows, rowNoun } = fit;
  const outliers = grubbs.flatMap(({ row, flagged }) => (flagged ? rows[row] : []));
  const { rows: misses, residualDf } = finalModel(equationFit(fit));
  const isFar = (place: number): boolean =>
    residualDf >= LEAST_ERROR_DF && studentP(misses[place].deleted ?? 0, residualDf - 1) < PLAIN_ALPHA / rows.length;
  // Cochran's and Grubbs' tests see only the rows that are repeated.
  const wild = repeatsOf(rows).flatMap((own) => (own.length === 1 && isFar(own[0]) ? rows[own[0]] : []));
  return noticesOf({
    "unequal-scatter":
      cochran &&
      cochran.p < ALPHA &&
      msg`The repeats of ${rowLabels([rows[cochran.row]], rowNoun)} scatter more than the others (Cochran's test), so the other tests are approximate. Check those measurements.`,
    outlier:
      outliers.length > 0 &&
      joined([
        msg`Grubbs' test flags ${rowLabels(outliers, rowNoun)} as far from the other repeats.`,
        byChance(grubbs.length),
        msg`Nothing was removed; exclude a value only if you find a cause.`,
      ]),
    "wild-row":
      wild.length > 0 &&
      msg`The equation misses ${rowLabels(wild, rowNoun)} by far more than the others, and one such value can hide every effect. Look for a typing slip, or cut that setting again. Nothing was removed.`,
  });
}

/** Names the first row whose k_c cannot be a metal's. The rows of a stored experiment carry that doubt themselves. */
function kcWarnings({ response, rows, rowNoun }: Fit, { conditions = {}, cuts }: FitOptions): Notice[] {
  const doubted =
    response.role === "kc" && !cuts ? rows.filter((row) => doubtsOnKc(row.measured, conditions).length > 0) : [];
  if (doubted.length === 0) return [];
  const [{ code, text }] = doubtsOnKc(doubted[0].measured, conditions);
  const first = joined([capitalised(rowLabels([doubted[0]], rowNoun)), text], ": ");
  return [notice(code, andMoreRows(first, doubted.length - 1))];
}

/** A drift that the model does not hold is tested as one more term, where the table states the order of cutting. */
function driftWarnings(fit: Fit, terms: ModelTerm[]): Notice[] {
  const { full, response } = fit;
  const isTested = fit.orderedBy !== null && full.residualDf > LEAST_ERROR_DF && !terms.includes("drift");
  const tried = isTested ? fitModel({ ...fit, reference: null }, [...terms, "drift"]).terms : [];
  const { coefficient = 0, p = null } = tried.find(({ kind }) => kind === "drift") ?? {};
  return noticesOf({
    "drift-untold":
      fit.against?.drift === null &&
      msg`In this order of cutting, wear or drift cannot be told from the levels, so any that there was is in the differences. Cut the reference first, last and between.`,
    drift:
      p !== null &&
      p < PLAIN_ALPHA &&
      msg`Beside what the factors do, ${joined([fit.log && "ln", response.label])} changes by ${significant(coefficient, 3)} from the first run to the last (${pText(p)}). Such a drift can hide an effect or pass for one. Look for wear or warming.`,
  });
}

/** Among twenty tests or more, some pass by chance alone. */
const byChance = (tests: number): Sentence =>
  tests * ALPHA >= 1 && msg`Of ${tests} such tests, about ${Math.round(tests * ALPHA)} would stand out by chance.`;
