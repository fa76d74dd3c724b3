import { InputError } from "../quantities/input-error.ts";
import type { ChosenColumns } from "./choose-columns.ts";
import { type Factor, isCategory } from "./factor.ts";
import type { Regressor } from "./model.ts";
import type { Observations } from "./observations.ts";
import { columnCount, MOST_TERMS, orderOf, type Powers, productName, productsIn, valueOfTerm } from "./terms.ts";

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

/** The terms that the user asked for, each once. */
export function askedTerms(chosen: ChosenColumns, factors: Factor[]): (Powers | "curvature")[] {
  const asked = (chosen.terms ?? []).map((parts) =>
    parts === "curvature"
      ? parts
      : chosen.factors.map((factor) =>
          parts.reduce((sum, { column, power }) => sum + (column === factor ? power : 0), 0),
        ),
  );
  const raised = factors.find(
    (factor, index) => isCategory(factor) && asked.some((term) => term !== "curvature" && term[index] > 1),
  );
  if (raised) {
    throw new InputError(`"${raised.name}" is a category, so it has no square or higher power. Leave that term out.`, {
      field: "terms",
    });
  }
  if (chosen.power && asked.some((term) => term === "curvature" || orderOf(term) > 1)) {
    throw new InputError("A power law has one exponent for each factor, and no other terms. List only factors.", {
      field: "terms",
    });
  }
  return [...new Map(asked.map((term) => [String(term), term])).values()];
}
