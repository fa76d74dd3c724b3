// The equation that is printed. It is chosen after the tests, among forms that hold only what they showed.

import { mean, sum } from "simple-statistics";
import { type Notice, notice } from "../../quantities/notice.ts";
import { listColumns } from "../../quantities/table.ts";
import { ALPHA } from "../../statistics/distributions.ts";
import { evenlySpaced } from "../../statistics/evenly-spaced.ts";
import { dot } from "../../statistics/least-squares.ts";
import { sumOfSquares } from "../../statistics/replicates.ts";
import { joined, msg } from "../../wording/message.ts";
import { type Factor, isCategory, isNumbered, rising } from "../model/factor.ts";
import { equationAt, fitModel, isInEquation, lackOfFitOf, type Model, testOfGain } from "../model/model.ts";
import { distinctTerms, type ModelTerm } from "../model/regressors.ts";
import { blockCount, isPositive, recoded, responseOf, scatterOf, settingsOf } from "../model/rows.ts";
import { keptTerms } from "../model/significance.ts";
import { columnCount, factorialTerms, factorsIn, MOST_TERMS, type Powers } from "../model/terms.ts";
import { type Fit, finalModel, usesFactor } from "./fit-result.ts";
import { codedSetting, equationsBest, isImpossible } from "./prediction.ts";

/** How the equation, which has no blocks and no curvature term, meets all rows. A power law's R² is of the plain values. */
export function equationFigures(fit: Fit): Fit["equation"] {
  const { rows, pureError: error } = fit;
  const [model, response, isPower] = [finalModel(fit), responseOf(fit), fit.layout === "power"];
  const coefficients = model.terms.filter(isInEquation).length;
  if (coefficients === model.terms.length && !isPower) return { r2: model.r2, lackOfFit: model.lackOfFit };
  const values = rows.map(({ coded }) => equationAt(model, coded));
  const missed = (actual: number[], predicted: number[]): number =>
    sum(actual.map((value, row) => (value - predicted[row]) ** 2));
  const [actual, predicted] = isPower
    ? [rows.map(({ measured }) => measured), values.map(Math.exp)]
    : [response, values];
  return {
    r2: model.totalSs === 0 ? null : 1 - missed(actual, predicted) / sumOfSquares(actual),
    lackOfFit: error && lackOfFitOf(missed(response, values), rows.length - coefficients, error),
  };
}

/** The same rows with other terms, and perhaps on other scales. */
function refitted(fit: Fit, terms: ModelTerm[], form: Partial<Fit> = {}): Fit {
  const { factors = fit.factors } = form;
  const rows = recoded(fit.rows, factors);
  const other = { ...fit, ...form, rows };
  const scaled = { ...other, ...(form.log && scatterOf(other)) };
  const reduced = fitModel(scaled, terms);
  const fitted = { ...scaled, reduced, ...(form.factors && { full: reduced }) };
  return { ...fitted, equation: equationFigures(fitted) };
}

/**
 * What a form leaves of the rows, on the scale of the tests. A logged form misses by `plain`; where the scatter grows with
 * the response, it is fairer to bring its logarithms to that scale by the geometric mean, as Box and Cox do.
 */
function missOf(fit: Fit, form: Fit): { ss: number; plain: number; df: number } {
  const { terms, rows, residualSs, residualDf } = finalModel(form);
  const curvature = terms.find(({ kind }) => kind === "curvature");
  const [ss, df] = [residualSs + (curvature?.adjustedSs ?? 0), residualDf + Number(Boolean(curvature))];
  if (form.log === fit.log) return { ss, plain: ss, df };
  const misses = rows.map(({ fitted }, row) => fit.rows[row].measured - Math.exp(fitted));
  const plain = dot(misses, misses);
  return { ss: Math.min(plain, ss * Math.exp(2 * mean(responseOf(form)))), plain, df };
}

/** By the scatter of repeats; where there are none, by the full model's residual. */
function isAdequate(fit: Fit, form: Fit): boolean {
  const { ss, df } = missOf(fit, form);
  const test = finalModel(form).lackOfFit?.test ?? testOfGain({ residualSs: ss, residualDf: df }, fit.full);
  return test ? test.p >= ALPHA : ss <= missOf(fit, fit).ss;
}

/** Precise repeats fail a form that is near enough for any use: one that explains this much of what the tests showed. */
const NEAR_SHARE = 0.95;
const isNear = (fit: Fit, form: Fit): boolean => (finalModel(form).r2 ?? 0) >= NEAR_SHARE * (finalModel(fit).r2 ?? 0);

/** It misses by less than half as much. */
function isFarBetter(fit: Fit, form: Fit, than: Fit): boolean {
  const [own, other] = [missOf(fit, form), missOf(fit, than)];
  return own.df > 2 && own.plain / own.df < other.plain / other.df / 4;
}

/** Shorter and still adequate, or adequate where the other is not; and the likelier of the two by Schwarz's criterion. */
function servesBetter(fit: Fit, law: Fit, polynomial: Fit): boolean {
  const [own, other, { length }] = [missOf(fit, law), missOf(fit, polynomial), fit.rows];
  const saved = finalModel(polynomial).terms.length - finalModel(law).terms.length;
  const isLikelier = length * Math.log(own.ss / other.ss) < (own.df - other.df) * Math.log(length);
  const isWanted = saved > Number(fit.curvature !== null) || (polynomial.equation.lackOfFit?.test?.p ?? 1) < ALPHA;
  return isFarBetter(fit, law, polynomial) || (isWanted && isLikelier && isAdequate(fit, law));
}

function fallsToZero(fit: Fit): boolean {
  const lowest = isImpossible(fit, 0) && equationsBest(fit, "lowest");
  return Boolean(lowest && isImpossible(fit, equationAt(finalModel(fit), codedSetting(fit, lowest))));
}

const HIGHEST_DEGREE = 3;
/** Of the range of the rows. A parabola through three even levels passes them by an eighth at most. */
const MOST_OVERSHOOT = 0.25;
const STEPS = 8;
const MOST_PATHS = 64;

/** Whether the curve along a factor is of too high a degree, turns twice, or goes far beyond its values at the levels. */
function swingsAlong({ rows }: Fit, model: Model, factor: number): boolean {
  const degree = Math.max(...model.terms.map(({ powers }) => powers[factor]));
  if (degree < 2 || degree > HIGHEST_DEGREE) return degree > HIGHEST_DEGREE;
  const values = rising(rows.map(({ coded }) => coded[factor]));
  const stops = values.filter((_, at) => at % Math.ceil(values.length / MOST_PATHS) === 0);
  const fitted = model.rows.map((row) => row.fitted);
  const allowed = MOST_OVERSHOOT * (Math.max(...fitted) - Math.min(...fitted));
  return settingsOf(rows)
    .slice(0, MOST_PATHS)
    .some(([{ coded }]) => {
      const along = (value: number): number => equationAt(model, coded.with(factor, value));
      const spans = stops.slice(1).map((to, at) => evenlySpaced(stops[at], to, STEPS).map(along));
      const signs = spans.flatMap((span) => span.slice(1).map((value, step) => value > span[step]));
      const overshoots = (span: number[]): boolean =>
        Math.max(...span) - Math.min(...span) - Math.abs(span[STEPS] - span[0]) > allowed;
      return spans.some(overshoots) || signs.filter((sign, at) => at > 0 && sign !== signs[at - 1]).length > 1;
    });
}

/** The polynomial of the lowest degree that is adequate, else the nearest, among those that do not swing. */
function smoothPolynomial(fit: Fit, planned: Powers[]): Fit | undefined {
  const isSmooth = (form: Fit): boolean => !fit.factors.some((_, factor) => swingsAlong(fit, finalModel(form), factor));
  const degree = Math.max(...finalModel(fit).terms.flatMap(({ powers }) => powers));
  if (degree <= 2 && isSmooth(fit)) return fit;
  const centre = fit.curvature ? (["curvature"] as const) : [];
  const kept = keptTerms(planned, fit.anova);
  const forms = [1, 2, HIGHEST_DEGREE]
    .map((most) => refitted(fit, [...centre, ...kept.filter((powers) => Math.max(...powers) <= most)]))
    .filter(isSmooth);
  return forms.find((form) => isAdequate(fit, form)) ?? forms.findLast((form) => isNear(fit, form));
}

/** The power law of these factors. Undefined unless some are amounts, and all amounts and responses are above zero. */
function lawOf(fit: Fit, mains: Powers[]): Fit | undefined {
  const amounts = mains.flatMap(factorsIn).filter((at) => !isCategory(fit.factors[at]));
  const hasLogarithm = (at: number): boolean =>
    !isNumbered(fit.factors[at], fit.levels[at]) && fit.rows.every(({ levels }) => Number(levels[at]) > 0);
  if (!isPositive(fit) || amounts.length === 0 || !amounts.every(hasLogarithm)) return undefined;
  const factors = fit.factors.map(
    (factor, at): Factor => ({
      ...factor,
      scale: isCategory(factor) ? "category" : amounts.includes(at) ? "log" : "plain",
    }),
  );
  return refitted(fit, mains, { factors, log: true, layout: "power", curvature: null });
}

/** Each factor that swings gets a value for each of its levels, and none between. Undefined if it has too many. */
function byLevels(fit: Fit, swinging: number[]): Fit | undefined {
  const factors = fit.factors.map((factor, at): Factor => {
    const labels = rising(fit.rows.map(({ levels }) => Number(levels[at])));
    return swinging.includes(at) ? { ...factor, scale: "category", labels, curved: false, levelFrom: 1 } : factor;
  });
  const effects = finalModel(fit).terms.filter(({ kind }) => kind === "effect");
  const flat = (powers: Powers): Powers =>
    powers.map((power, at) => (swinging.includes(at) ? Math.min(1, power) : power));
  const terms = distinctTerms(effects.map(({ powers }) => flat(powers)));
  const levels = fit.levels.map((own, at) => (swinging.includes(at) ? factors[at].labels : own));
  const room = Math.min(fit.rows.length, MOST_TERMS - blockCount(fit.rows));
  return columnCount(terms, factors) < room ? refitted(fit, terms, { factors, levels, curvature: null }) : undefined;
}

/** `fit` comes with the significant terms and their parents as its reduced model. `planned` are its full model's terms. */
export function withEquation(fit: Fit, planned: Powers[]): Fit {
  const shown = factorialTerms(fit.factors.length, 1).filter((powers) =>
    usesFactor(finalModel(fit), powers.indexOf(1)),
  );
  const [polynomial, law] = [smoothPolynomial(fit, planned), lawOf(fit, shown)];
  const fails = !polynomial || fallsToZero(polynomial);
  const recast = (form: Fit, ...warnings: Notice[]): Fit => ({
    ...fit,
    recast: form,
    equation: form.equation,
    // Repeats that scatter in proportion to their size scatter alike in the logarithms of a power law.
    cochran: form.cochran,
    warnings: [...fit.warnings, ...warnings],
  });
  if (law && fails && (isAdequate(fit, law) || isNear(fit, law))) return recast(law);
  if (law && polynomial && !fit.log && servesBetter(fit, law, polynomial)) return recast(law);
  if (polynomial) return { ...polynomial, warnings: [...fit.warnings, ...logarithmAdvice(polynomial, fails)] };
  const swinging = [...fit.factors.keys()].filter((factor) => swingsAlong(fit, finalModel(fit), factor));
  const stepped = byLevels(fit, swinging);
  const straight = keptTerms(planned, fit.anova).filter((powers) => swinging.every((at) => powers[at] < 2));
  if (!stepped) return refitted(fit, straight);
  const names = listColumns(swinging.map((at) => fit.factors[at]));
  const text = msg`No smooth curve follows ${names}, so each level has a value of its own, and nothing is predicted between them. If those numbers are only names or codes, make the factor a category.`;
  return recast(stepped, notice("no-smooth-curve", text));
}

/** Where factors multiply, tests of the plain values can miss some of them. Only the user may change the tests' scale. */
function logarithmAdvice(fit: Fit, isNegative: boolean): Notice[] {
  if (fit.log || !isPositive(fit)) return [];
  const mains = factorialTerms(fit.factors.length, 1);
  const law = lawOf(fit, mains);
  const logged = law ?? refitted(fit, mains, { log: true });
  const rivals = [fit, { ...fit, reduced: null }].filter((each) => finalModel(each).residualDf > 0);
  const isBetter = rivals.length > 0 && rivals.every((rival) => isFarBetter(fit, logged, rival));
  const fault = isNegative
    ? msg`The equation falls to zero within the tested levels, though no measurement does.`
    : isBetter &&
      msg`If each factor multiplied the response, an equation would miss these rows by less than half as much.`;
  if (!fault) return [];
  const remedy = law ? msg`Fit a power law instead.` : msg`Fit the logarithm of the response instead.`;
  return [notice(law ? "try-power" : "try-log", joined([fault, remedy]))];
}
