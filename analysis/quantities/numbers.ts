import { numeral, type Words } from "../wording/message.ts";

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
