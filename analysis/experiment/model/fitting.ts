import { InputError } from "../../quantities/input-error.ts";
import {
  type Cochran,
  cochran,
  type Grubbs,
  outliersAmong,
  pureError,
  type Variance,
} from "../../statistics/replicates.ts";
import { errorOfBlocks } from "./drift.ts";
import { fitModel, type Model, type Regressor } from "./model.ts";
import { type Observations, type Row, repeatsOf } from "./rows.ts";
import { columnCount, MOST_TERMS, type Powers, productName, productsIn, valueOfTerm } from "./terms.ts";

/** Rows on the scale that they are fitted on. */
type Scaled = { rows: Row[]; log: boolean };

/** How the repeats scatter. A `row` is a place in the rows: one of the most scattered repeats, or the value that was tested. */
export interface Scatter {
  pureError: Variance | null;
  cochran: (Cochran & { row: number }) | null;
  grubbs: (Grubbs & { row: number; flagged: boolean })[];
}

export const responseOf = ({ rows, log }: Scaled): number[] =>
  rows.map(({ measured }) => (log ? Math.log(measured) : measured));

export function modelOf(fitted: Observations & Scaled & Pick<Scatter, "pureError">, terms: ModelTerm[]): Model {
  const { rows, factors, reference } = fitted;
  const [regressors, response] = [regressorsOf(fitted, terms), responseOf(fitted)];
  const columns = regressors.map(({ column }) => column);
  const widen = (own: Variance): Variance | null => reference && errorOfBlocks(rows, columns, response, own);
  return fitModel(regressors, response, factors, fitted.pureError, widen);
}

/** Less a `drift` from the first cut to the last. */
export function scatterOf(fit: Scaled, drift = 0): Scatter {
  const [repeats, response] = [repeatsOf(fit.rows), responseOf(fit)];
  const groups = repeats.map((places) => places.map((place) => response[place] - drift * fit.rows[place].time));
  const scatter = cochran(groups);
  return {
    pureError: pureError(groups),
    cochran: scatter && { ...scatter, row: repeats[scatter.group][0] },
    grubbs: outliersAmong(groups).map(({ group, ...test }) => ({ ...test, row: repeats[group][test.index] })),
  };
}

export type ModelTerm = Powers | "curvature" | "drift";

/** The intercept, the blocks, and these terms. Blocks sum to zero, so that the intercept is their average. */
export function regressorsOf({ factors, rows, block }: Observations, terms: ModelTerm[]): Regressor[] {
  const none = { powers: factors.map(() => 0), contrasts: factors.map(() => 0) };
  const [firstBlock, ...blocks] = [...new Set(rows.map((row) => row.block))].sort(
    (first, second) => Number(first) - Number(second) || (first < second ? -1 : 1),
  );
  const effects = terms.filter((term) => typeof term !== "string");
  const count = blocks.length + columnCount(effects, factors);
  if (count > MOST_TERMS) {
    throw new InputError(
      `The model has ${count} terms${blocks.length > 0 ? " with its blocks" : ""}, and a fit takes ${MOST_TERMS} at most. Choose fewer.`,
      { field: "terms" },
    );
  }
  return [
    { term: "intercept", kind: "intercept", ...none, column: rows.map(() => 1) },
    ...blocks.map(
      (level): Regressor => ({
        term: `${block}[${level}]`,
        kind: "block",
        ...none,
        column: rows.map((row) => Number(row.block === level) - Number(row.block === firstBlock)),
      }),
    ),
    ...terms.flatMap((powers): Regressor[] =>
      powers === "curvature"
        ? [{ term: powers, kind: powers, ...none, column: rows.map(({ kind }) => Number(kind === "centre")) }]
        : powers === "drift"
          ? [{ term: "order of cutting", kind: powers, ...none, column: rows.map(({ time }) => time - 0.5) }]
          : productsIn(powers, factors).map((product) => ({
              term: productName(product, factors),
              kind: "effect",
              ...product,
              column: rows.map(({ coded }) => valueOfTerm(product, coded)),
            })),
    ),
  ];
}
