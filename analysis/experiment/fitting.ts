import { cochran, outliersAmong, pureError, type Variance } from "../statistics/replicates.ts";
import { errorOfBlocks } from "./drift.ts";
import type { Fit } from "./fit-result.ts";
import { fitModel, type Model } from "./model.ts";
import { type Observations, repeatsOf } from "./observations.ts";
import { type ModelTerm, regressorsOf } from "./regressors.ts";

type Fitted = Observations & Pick<Fit, "log" | "pureError">;

export const responseOf = ({ rows, log }: Pick<Fit, "rows" | "log">): number[] =>
  rows.map(({ measured }) => (log ? Math.log(measured) : measured));

export function modelOf(fitted: Fitted, terms: ModelTerm[]): Model {
  const { rows, factors, reference } = fitted;
  const [regressors, response] = [regressorsOf(fitted, terms), responseOf(fitted)];
  const columns = regressors.map(({ column }) => column);
  const widen = (own: Variance): Variance | null => reference && errorOfBlocks(rows, columns, response, own);
  return fitModel(regressors, response, factors, fitted.pureError, widen);
}

/** How the repeats scatter, less a `drift` from the first cut to the last. */
export function scatterOf(fit: Pick<Fit, "rows" | "log">, drift = 0): Pick<Fit, "pureError" | "cochran" | "grubbs"> {
  const [repeats, response] = [repeatsOf(fit.rows), responseOf(fit)];
  const groups = repeats.map((places) => places.map((place) => response[place] - drift * fit.rows[place].time));
  const scatter = cochran(groups);
  return {
    pureError: pureError(groups),
    cochran: scatter && { ...scatter, row: repeats[scatter.group][0] },
    grubbs: outliersAmong(groups).map(({ group, ...test }) => ({ ...test, row: repeats[group][test.index] })),
  };
}
