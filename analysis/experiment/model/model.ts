import { ALPHA, type FisherTest, fisherTest, studentCritical, studentP } from "../../statistics/distributions.ts";
import { dot, leastSquares } from "../../statistics/least-squares.ts";
import { type Scatter, sumOfSquares, type Variance } from "../../statistics/replicates.ts";
import { errorOfBlocks } from "./drift.ts";
import { type Monomial, naturalEquation } from "./natural.ts";
import { columnsOf, type ModelTerm, type Regressor, regressorsOf } from "./regressors.ts";
import { type Observations, responseOf } from "./rows.ts";
import { valueOfTerm } from "./terms.ts";

/** In coded units. What cannot be computed is null. Its p is no verdict: that is its effect's, in the full model. */
export interface Term extends Regressor {
  coefficient: number;
  standardError: number | null;
  t: number | null;
  p: number | null;
  /** The variance inflation factor: 1 if the term is independent of the others. */
  vif: number | null;
  /** What it explains after the terms before it, and after all others. */
  sequentialSs: number;
  adjustedSs: number;
}

interface RowFit {
  fitted: number;
  residual: number;
  leverage: number;
  /** The residual over its standard error; `deleted` takes the error from the other rows alone. */
  studentised: number | null;
  deleted: number | null;
  cook: number | null;
}

export interface Model {
  terms: Term[];
  /** The equation in the factors' own units. It leaves out curvature and blocks. */
  natural: Monomial[];
  /** The terms that the rows cannot tell from earlier ones. */
  inestimable: (Regressor & { with: string[] })[];
  residualDf: number;
  residualSs: number;
  /** What its terms are tested against: the residual's variance, or else the wider one of blocks of cuts. */
  residual: Variance | null;
  isWidened: boolean;
  totalSs: number;
  r2: number | null;
  adjustedR2: number | null;
  /** Null when a row has a leverage of 1, and so cannot be predicted from the others. */
  predictedR2: number | null;
  /** The residual less the pure error, and Fisher's adequacy test of it. Null if nothing is repeated. */
  lackOfFit: { ss: number; df: number; test: FisherTest | null } | null;
  rows: RowFit[];
  /** By term. */
  unscaledCovariance: number[][];
}

/** Anything smaller than this share of the response is rounding, and counts as zero. */
const ROUNDING = 1e-14;

const ratio = (top: number, bottom: number): number | null => (Number.isFinite(top / bottom) ? top / bottom : null);
const complement = (share: number | null): number | null => (share === null ? null : 1 - share);

export const isInEquation = ({ kind }: Pick<Term, "kind">): boolean => kind === "intercept" || kind === "effect";

/** Each term's value at a coded setting. Curvature and blocks are no part of the equation, so theirs is zero. */
export function termValues({ terms }: Model, coded: number[]): number[] {
  return terms.map((term) => (isInEquation(term) ? valueOfTerm(term, coded) : 0));
}

export function equationAt({ terms }: Model, coded: number[]): number {
  return terms.reduce((sum, term) => sum + (isInEquation(term) ? term.coefficient * valueOfTerm(term, coded) : 0), 0);
}

/** A weighted sum of the coefficients. */
export interface Estimate {
  value: number;
  /** Its variance, as a share of one measurement's. */
  share: number;
}

export function estimateOf({ terms, unscaledCovariance }: Model, weights: number[]): Estimate {
  const pulls = unscaledCovariance.map((row, term) => (weights[term] === 0 ? 0 : dot(row, weights)));
  return {
    value: terms.reduce((sum, { coefficient }, term) => sum + coefficient * weights[term], 0),
    share: Math.max(0, dot(weights, pulls)),
  };
}

export type Interval = [low: number, high: number];

/** Student's interval, null without an error. `back` turns its ends from the scale of the fit. */
export function intervalOf(
  { value, share }: Estimate,
  error: Variance | null,
  back: (value: number) => number,
  alpha: number = ALPHA,
): Interval | null {
  const half = error && studentCritical(error.df, alpha) * Math.sqrt(error.variance * share);
  return half === null ? null : [back(value - half), back(value + half)];
}

/** The intercept, any blocks, and these terms. Where terms cannot be told apart, the earlier one is kept. */
export function fitModel(observations: Observations & Pick<Scatter, "pureError">, asked: ModelTerm[]): Model {
  const { factors, reference, pureError } = observations;
  const [regressors, response] = [regressorsOf(observations, asked), responseOf(observations)];
  const columns = columnsOf(regressors, observations.rows);
  const solved = leastSquares(columns, response);
  const { residualDf } = solved;
  const noiseSs = ROUNDING ** 2 * dot(response, response);
  const residualSs = solved.residualSs <= noiseSs || residualDf === 0 ? 0 : solved.residualSs;
  const residual = residualDf > 0 ? { variance: residualSs / residualDf, df: residualDf } : null;
  const error = (residual && reference && errorOfBlocks(observations.rows, columns, response, residual)) ?? residual;
  const totalSs = sumOfSquares(response);

  const dropped = new Set(solved.dependent.map(({ column }) => column));
  const last = (index: number): number => Number(!isInEquation(regressors[index]));
  const kept = [...regressors.keys()]
    .filter((index) => !dropped.has(index))
    .sort((first, second) => last(first) - last(second));
  const terms = kept.map((index): Term => {
    const unscaled = solved.unscaledCovariance[index][index];
    const coefficient = solved.coefficients[index] ** 2 / unscaled <= noiseSs ? 0 : solved.coefficients[index];
    const standardError = error && Math.sqrt(error.variance * unscaled);
    const t = ratio(coefficient, standardError ?? 0);
    return {
      ...regressors[index],
      coefficient,
      standardError,
      t,
      p: t === null || !error ? null : studentP(t, error.df),
      vif: index === 0 ? null : unscaled * sumOfSquares(columns[index]),
      sequentialSs: solved.sequentialSs[index] <= noiseSs ? 0 : solved.sequentialSs[index],
      adjustedSs: coefficient ** 2 / unscaled,
    };
  });

  const rows = response.map((value, row): RowFit => {
    const leverage = solved.leverages[row] > 1 - 1e-9 ? 1 : solved.leverages[row];
    const miss = leverage === 1 || solved.residuals[row] ** 2 <= noiseSs ? 0 : solved.residuals[row];
    const studentised = ratio(miss, Math.sqrt((residual?.variance ?? 0) * (1 - leverage)));
    const restDf = residualDf - (studentised ?? 0) ** 2;
    return {
      fitted: value - miss,
      residual: miss,
      leverage,
      studentised,
      deleted:
        studentised === null || restDf < 1e-9 || residualDf < 2
          ? null
          : studentised * Math.sqrt((residualDf - 1) / restDf),
      cook: studentised === null ? null : (studentised ** 2 * leverage) / ((1 - leverage) * terms.length),
    };
  });
  const press = rows.reduce((sum, { residual: miss, leverage }) => sum + (miss / (1 - leverage)) ** 2, 0);

  return {
    terms,
    natural: naturalEquation(terms.filter(isInEquation), factors),
    inestimable: solved.dependent.map(({ column, on }) => ({
      ...regressors[column],
      with: on.map((other) => regressors[other].term),
    })),
    residualDf,
    residualSs,
    residual: error,
    isWidened: error !== residual,
    totalSs,
    r2: complement(ratio(Math.min(residualSs, totalSs), totalSs)),
    adjustedR2: complement(ratio(residualSs / residualDf, totalSs / (response.length - 1))),
    predictedR2: complement(ratio(press, totalSs)),
    lackOfFit: pureError && lackOfFitOf(residualSs, residualDf, pureError),
    rows,
    unscaledCovariance: kept.map((first) => kept.map((second) => solved.unscaledCovariance[first][second])),
  };
}

export function lackOfFitOf(residualSs: number, residualDf: number, pureError: Variance): Model["lackOfFit"] {
  const df = residualDf - pureError.df;
  const ss = df > 0 ? Math.max(0, residualSs - pureError.variance * pureError.df) : 0;
  return { ss, df, test: fisherTest(ss, df, pureError) };
}

/** Fisher's test of what the `richer` model explains beyond the `simpler` one. */
export function testOfGain(simpler: Pick<Model, "residualSs" | "residualDf">, richer: Model): FisherTest | null {
  const ss = Math.max(0, simpler.residualSs - richer.residualSs);
  return fisherTest(ss, simpler.residualDf - richer.residualDf, richer.residual);
}
