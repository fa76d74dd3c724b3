import { InputError } from "../quantities/input-error.ts";
import type { ChosenColumns } from "./choose-columns.ts";
import type { Regressor } from "./model.ts";
import type { Observations } from "./observations.ts";
import { MOST_TERMS, type Powers, termName, valueOfTerm } from "./terms.ts";

/** The intercept, the blocks, and these terms. Blocks sum to zero, so that the intercept is their average. */
export function regressorsOf({ factors, rows, block }: Observations, terms: (Powers | "curvature")[]): Regressor[] {
  const names = factors.map(({ name }) => name);
  const none = factors.map(() => 0);
  const [firstBlock, ...blocks] = [...new Set(rows.map((row) => row.block))].sort(
    (first, second) => Number(first) - Number(second) || (first < second ? -1 : 1),
  );
  const count = blocks.length + terms.filter((term) => term !== "curvature").length;
  if (count > MOST_TERMS) {
    throw new InputError(
      `The model has ${count} terms${blocks.length > 0 ? " with its blocks" : ""}, and a fit takes ${MOST_TERMS} at most. Choose fewer.`,
      { field: "terms" },
    );
  }
  return [
    { term: "intercept", kind: "intercept", powers: none, column: rows.map(() => 1) },
    ...blocks.map(
      (level): Regressor => ({
        term: `${block}[${level}]`,
        kind: "block",
        powers: none,
        column: rows.map((row) => Number(row.block === level) - Number(row.block === firstBlock)),
      }),
    ),
    ...terms.map(
      (powers): Regressor =>
        powers === "curvature"
          ? { term: powers, kind: powers, powers: none, column: rows.map(({ kind }) => Number(kind === "centre")) }
          : {
              term: termName(powers, names),
              kind: "effect",
              powers,
              column: rows.map(({ coded }) => valueOfTerm(powers, coded)),
            },
    ),
  ];
}

/** The terms that the user asked for, each once. */
export function askedTerms({ terms = [], factors }: ChosenColumns): (Powers | "curvature")[] {
  const asked = terms.map((parts) =>
    parts === "curvature"
      ? parts
      : factors.map((factor) => parts.reduce((sum, { column, power }) => sum + (column === factor ? power : 0), 0)),
  );
  return [...new Map(asked.map((term) => [String(term), term])).values()];
}
