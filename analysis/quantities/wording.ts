import { counted, fixed, significant } from "./numbers.ts";

/** "a, b and c", or "a, b and 7 more". */
export function listed(items: string[], most: number = 6, separator: string = ", "): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  const and = separator === ", " ? " and " : `${separator}and `;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(separator)}${and}${shown.at(-1)}`;
}

const inDigits =
  (digits: string) =>
  (value: number): string =>
    String(value).replace(/\d/g, (digit) => digits[Number(digit)]);

export const subscript = inDigits("₀₁₂₃₄₅₆₇₈₉");
export const superscript = inDigits("⁰¹²³⁴⁵⁶⁷⁸⁹");

/** For an axis or a column: "k_c, N/mm²". */
export function labelWithUnit(label: string, unit?: string | null): string {
  return unit ? `${label}, ${unit}` : label;
}

/** Two digits, and a third where they would hide on which side of 0.05 it lies. */
export function pFigure(p: number): string {
  return p < 0.0001 ? "< 0.0001" : significant(p, Math.abs(p - 0.05) < 0.0005 ? 3 : 2);
}

export function pText(p: number): string {
  return p < 0.0001 ? `p ${pFigure(p)}` : `p = ${pFigure(p)}`;
}

export function percentText(share: number): string {
  return `${fixed(100 * share, 1)}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function withUnit(text: string, unit?: string | null): string {
  return unit ? `${text}${unit === "°" ? "" : " "}${unit}` : text;
}

/** A further sentence for a notice that names only the first row at fault. */
export function sameFor(moreRows: number): string {
  return moreRows > 0 ? ` The same goes for ${counted(moreRows, "more row")}.` : "";
}
