import { groupedBy } from "../../quantities/grouped.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { msg, type Words } from "../../wording/message.ts";
import type { Observations, Row } from "./rows.ts";
import { columnCount, MOST_TERMS, type Powers, type Product, productName, productsIn, valueOfTerm } from "./terms.ts";

export type ModelTerm = Powers | "curvature" | "drift";

export const distinctTerms = <Each extends ModelTerm>(terms: Each[]): Each[] =>
  groupedBy(terms, String).map(([term]) => term);

/** One column of a model. */
export interface Regressor extends Product {
  /** "intercept", "A", "A*B", "A^2", "curvature", or a category's level or a block as "day[2]". */
  term: string;
  /** Only an effect has powers. */
  kind: "intercept" | "effect" | "curvature" | "block" | "drift";
  /** A block's term is +1 in the first of these and −1 in the second, so that the intercept is the average of all. */
  blocks?: [string, string];
}

const OWN_TERMS = [msg`intercept`, msg`curvature`, msg`order of cutting`];

/** A term's name as it is shown. One that is made of the columns' names stays as it is. */
export const termWords = (term: string): Words => OWN_TERMS.find(({ $msg }) => $msg === term) ?? term;

/** The intercept, the blocks, and these terms. */
export function regressorsOf({ factors, rows, block }: Observations, terms: ModelTerm[]): Regressor[] {
  const none = { powers: factors.map(() => 0), contrasts: factors.map(() => 0) };
  const [first, ...blocks] = [...new Set(rows.map((row) => row.block))].sort(
    (one, other) => Number(one) - Number(other) || (one < other ? -1 : 1),
  );
  const effects = terms.filter((term) => typeof term !== "string");
  const count = blocks.length + columnCount(effects, factors);
  if (count > MOST_TERMS) {
    const text = msg`The model has ${count} terms, with any blocks, and a fit takes ${MOST_TERMS} at most. Choose fewer.`;
    refuseAt("terms", text);
  }
  return [
    { term: "intercept", kind: "intercept", ...none },
    ...blocks.map((own): Regressor => ({ term: `${block}[${own}]`, kind: "block", ...none, blocks: [own, first] })),
    ...terms.flatMap((term): Regressor[] =>
      typeof term === "string"
        ? [{ term: term === "drift" ? "order of cutting" : term, kind: term, ...none }]
        : productsIn(term, factors).map((each) => ({ term: productName(each, factors), kind: "effect", ...each })),
    ),
  ];
}

export function valueInRow(regressor: Regressor, row: Row): number {
  const { kind, blocks } = regressor;
  if (blocks) return Number(row.block === blocks[0]) - Number(row.block === blocks[1]);
  if (kind === "curvature") return Number(row.kind === "centre");
  return kind === "drift" ? row.time - 0.5 : valueOfTerm(regressor, row.coded);
}

export const columnsOf = (regressors: Regressor[], rows: Row[]): number[][] =>
  regressors.map((regressor) => rows.map((row) => valueInRow(regressor, row)));
