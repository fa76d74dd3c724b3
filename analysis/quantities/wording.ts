import { counted, joined, messageFrom, msg, numeral, type Words } from "../wording/message.ts";
import { unitNamed } from "./units.ts";

const NO_VALUE = "–";

const withMinus = (text: string): Words =>
  numeral(Number(text) === 0 ? text.replace("-", "") : text.replaceAll("-", "−"));

/** A fixed count of decimals, with a true minus sign. What is undefined shows as a dash. */
export function fixed(value: number | null | undefined, decimals: number): Words {
  return value == null || !Number.isFinite(value) ? NO_VALUE : withMinus(value.toFixed(decimals));
}

/** At most this many significant digits, though a whole part is never rounded away. */
export function significant(value: number | null | undefined, digits: number = 4): Words {
  if (value == null || !Number.isFinite(value)) return NO_VALUE;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return withMinus(Number(value.toPrecision(digits)).toExponential());
  return withMinus(size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits))));
}

/** Reads what a person types into a field or a flag: `1.5`, `1,5` or `−2e3`. Undefined for anything else. */
export function parseTyped(text: string): number | undefined {
  const plain = text.trim().replaceAll("−", "-").replace(",", ".");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

const inDigits =
  (digits: string) =>
  (value: number): string =>
    String(value).replace(/\d/g, (digit) => digits[Number(digit)]);

export const subscript = inDigits("₀₁₂₃₄₅₆₇₈₉");
export const superscript = inDigits("⁰¹²³⁴⁵⁶⁷⁸⁹");

/** A unit of the registry as the language writes it, also from a heading's `mm_rev` or `Nm`. Any other is the user's own text. */
export function unitText(unit: Words): Words {
  const symbol = typeof unit === "string" && unitNamed(unit)?.symbol;
  return symbol && ([symbol, symbol.replace("·", "")].includes(unit) || /_|^u[a-zA-Z]/.test(unit))
    ? messageFrom({ $msg: symbol })
    : unit;
}

const SUBSCRIPTED = [msg`M_cut`, msg`M_sizing`, msg`M_total`, msg`M_peak`];

/** A symbol whose subscript is an English word, as the language writes it. Any other stays as it is. */
export const symbolText = (symbol: string): Words => SUBSCRIPTED.find(({ $msg }) => $msg === symbol) ?? symbol;

export const quoted = (text: string | number): Words => msg`"${text}" @@ in quotes`;

/** For an axis or a column: "k_c, N/mm²". */
export function labelWithUnit(label: Words, unit?: Words | null): Words {
  return unit ? msg`${label}, ${unitText(unit)}` : label;
}

/** Two digits, and a third where they would hide on which side of 0.05 it lies. */
export function pFigure(p: number): Words {
  return p < 0.0001 ? msg`< ${0.0001}` : significant(p, Math.abs(p - 0.05) < 0.0005 ? 3 : 2);
}

export function pText(p: number): Words {
  return joined([p < 0.0001 ? "p" : "p =", pFigure(p)]);
}

export function percentText(share: number): Words {
  return msg`${fixed(100 * share, 1)}%`;
}

export function withUnit(text: Words | number, unit?: Words | null): Words {
  return unit === "°" ? msg`${text}°` : joined([msg`${text}`, unit && unitText(unit)]);
}

/** The sentence that names the first row at fault, and one more if there are others. */
export function andMoreRows(first: Words, more: number): Words {
  return joined([first, more > 0 && msg`The same goes for ${counted(more, "more row")}.`]);
}
