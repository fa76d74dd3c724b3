import { cochran, outliersAmong } from "../statistics/replicates.ts";
import type { Fit } from "./fit-result.ts";
import { type Row, repeatsOf } from "./observations.ts";

/** Cochran's and Grubbs' tests of the repeats. `values` go by row. */
export function scatterTests(rows: Row[], values: number[]): Pick<Fit, "cochran" | "grubbs"> {
  const repeats = repeatsOf(rows);
  const groups = repeats.map((places) => places.map((place) => values[place]));
  const scatter = cochran(groups);
  return {
    cochran: scatter && { ...scatter, row: repeats[scatter.group][0] },
    grubbs: outliersAmong(groups).map(({ group, ...test }) => ({ ...test, row: repeats[group][test.index] })),
  };
}
