import { type Factor, isText, levelText, scaleOf } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { isInEquation, type Model, type Term } from "../../../experiment/model.ts";
import type { Monomial } from "../../../experiment/natural.ts";
import { finalModel } from "../../../experiment/prediction.ts";
import { orderOf, type Powers } from "../../../experiment/terms.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed, subscript, superscript } from "../../../quantities/wording.ts";
import { type Block, type Cell, type Section, textOf } from "../../blocks.ts";
import { cellsLike } from "./cells.ts";

const LONGEST_EQUATION = 32;

const codedSymbol = (index: number): string => `x${subscript(index + 1)}`;

function productText(powers: Powers, symbols: string[], sign: string): string {
  return powers
    .flatMap((power, index) => (power === 0 ? [] : symbols[index] + (power > 1 ? superscript(power) : "")))
    .join(sign);
}

/** "x₁x₂". */
export function codedTermText(powers: Powers): string {
  return productText(
    powers,
    powers.map((_, index) => codedSymbol(index)),
    "",
  );
}

/** "z × κ_r", "intercept" or "curvature". */
export function termText({ factors }: Fit, { term, powers }: Pick<Term, "term" | "powers">): string {
  return (
    productText(
      powers,
      factors.map(({ symbol }) => symbol),
      " × ",
    ) || term
  );
}

/** What was fitted: "k_c" or "ln k_c". */
export function fittedSymbol({ response, log }: Fit): string {
  return `${log ? "ln " : ""}${response.symbol}`;
}

/** Writes coded coefficients and their standard errors, all with the decimals that their precision earns. */
export function coefficientCells({ full }: Fit): (value: number | null) => Cell {
  const size =
    full.terms[0].standardError || Math.sqrt(full.totalSs) / full.rows.length || Math.abs(full.terms[0].coefficient);
  return size >= 1 && size < 100 ? cellsLike(1, 4) : cellsLike(size, 3);
}

function equationText(
  fit: Fit,
  monomials: Monomial[],
  number: (size: number) => string,
  product: (powers: Powers) => string,
): string {
  const shown = monomials.filter(({ coefficient }, index) => index === 0 || coefficient !== 0);
  const parts = shown.slice(0, LONGEST_EQUATION).map(({ coefficient, powers }, index) => {
    const sign = index === 0 ? (coefficient < 0 ? "−" : "") : coefficient < 0 ? "− " : "+ ";
    return `${sign}${number(Math.abs(coefficient))} ${product(powers)}`.trimEnd();
  });
  return `${fittedSymbol(fit)} = ${parts.join(" ")}${shown.length > parts.length ? " + …" : ""}`;
}

function codedEquation(fit: Fit, { terms }: Model): Block {
  const cellOf = coefficientCells(fit);
  const number = (size: number): string => textOf(cellOf(size)).replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
  return { kind: "equation", text: equationText(fit, terms.filter(isInEquation), number, codedTermText) };
}

/** Large terms cancel in a polynomial of high order, or far from zero, and it then needs more digits. */
function naturalDigits(fit: Fit): number {
  const { natural, totalSs, rows } = finalModel(fit);
  const reaches = fit.factors.map(scaleOf).map(({ middle, half }) => Math.abs(middle) + half);
  const largest = natural.reduce(
    (most, { coefficient, powers }) =>
      Math.max(
        most,
        Math.abs(powers.reduce((product, power, index) => product * reaches[index] ** power, coefficient)),
      ),
    0,
  );
  return totalSs === 0
    ? 6
    : Math.min(15, Math.max(6, 4 + Math.ceil(Math.log10(largest / Math.sqrt(totalSs / rows.length)))));
}

export function naturalEquationBlock(fit: Fit): { kind: "equation"; text: string } {
  const symbols = fit.factors.map((factor, index) => (isText(factor) ? codedSymbol(index) : factor.symbol));
  const digits = naturalDigits(fit);
  return {
    kind: "equation",
    text: equationText(
      fit,
      finalModel(fit).natural,
      (size) => significant(size, digits),
      (powers) => productText(powers, symbols, "·"),
    ),
  };
}

/** "with k_c in N/mm², κ_r in degrees", and what a text factor's symbol stands for. */
export function unitsText({ response, factors }: Fit): string {
  const quantities = [response, ...factors];
  const units = [...new Set(quantities.flatMap(({ unit }) => unit ?? []))].map((unit) => {
    const symbols = quantities.filter((each) => each.unit === unit).map(({ symbol }) => symbol);
    return `${listed(symbols)} in ${unit === "°" ? "degrees" : unit}`;
  });
  const texts = factors.flatMap((factor, index) =>
    isText(factor) ? `${codedSymbol(index)} = −1 for ${factor.low} and +1 for ${factor.high}` : [],
  );
  return units.length + texts.length > 0 ? `, with ${[...units, ...texts].join(", ")}` : "";
}

function codingText(factor: Factor): string {
  if (isText(factor)) return "−1 or +1";
  const { middle, half } = scaleOf(factor);
  const shifted =
    middle === 0 ? factor.symbol : `${factor.symbol} ${middle > 0 ? "−" : "+"} ${significant(Math.abs(middle), 8)}`;
  return half === 1 ? shifted : `${middle === 0 ? shifted : `(${shifted})`}/${significant(half, 8)}`;
}

export function equationsSection(fit: Fit): Section {
  const { factors, rows, full, reduced } = fit;
  const centres = factors.map((factor, index) =>
    [
      ...new Map(
        rows
          .filter(({ kind }) => kind === "centre" && factor.curved)
          .map(({ levels, coded }) => [levels[index], coded[index]]),
      ),
    ].map(([level, coded]) => `${levelText(factor, level)} (${significant(Number(coded.toFixed(4)))})`),
  );
  const hasCentre = fit.curvature !== null;
  const leftOut = [
    ...(full.terms.some(({ kind }) => kind === "curvature") ? ["the curvature term"] : []),
    ...(fit.block ? ["the blocks"] : []),
  ];
  const fullName = !reduced
    ? "The chosen terms, fitted by least squares"
    : {
        factorial: "The full model, with every effect that the plan can estimate",
        quadratic: "The full quadratic model",
        linear: "The linear model",
      }[fit.layout];
  const { natural } = finalModel(fit);
  const blocks: Block[] = [
    {
      kind: "table",
      caption: "Factors and their coding",
      columns: ["Factor", "Low (−1)", ...(hasCentre ? ["Centre (coded)"] : []), "High (+1)", "Coded value"],
      rows: factors.map((factor, index) => [
        factor.label,
        levelText(factor, factor.low),
        ...(hasCentre ? [listed(centres[index], 3) || "–"] : []),
        levelText(factor, factor.high),
        `${codedSymbol(index)} = ${codingText(factor)}`,
      ]),
    },
    { kind: "paragraph", text: `${fullName}, in coded units:` },
    codedEquation(fit, full),
  ];
  if (reduced) {
    blocks.push(
      { kind: "paragraph", text: "The reduced model, with the significant terms and their parents, fitted again:" },
      codedEquation(fit, reduced),
    );
  }
  blocks.push({ kind: "paragraph", text: `The same in natural units${unitsText(fit)}:` }, naturalEquationBlock(fit));
  if (leftOut.length > 0)
    blocks.push({ kind: "paragraph", text: `The fit includes ${listed(leftOut)}; the equations do not.` });
  if (natural.length > LONGEST_EQUATION || natural.some(({ powers }) => orderOf(powers) > 3)) {
    blocks.push({
      kind: "table",
      caption: "Coefficients in natural units",
      columns: ["Term", "Coefficient"],
      rows: natural.map((each) => [
        termText(fit, each),
        { text: significant(each.coefficient, 12), value: each.coefficient },
      ]),
    });
  }
  return { heading: "Equations", blocks };
}
