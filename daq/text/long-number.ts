const ZERO = 0x30;
const SPLITTER = 2 ** 27 + 1;
const MOST_DIGITS = 19;

/** Any whole number of this many digits is exact in a double. */
export const EXACT_DIGITS = 15;
/** The powers of ten that are exact in a double. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * The digits from `start` times 10^power, with the same bits as Number() gives, or NaN where that is not certain.
 * Programs print doubles with 17 to 19 digits, and making a string of each would take most of a file's time.
 */
export function longNumber(bytes: Buffer, start: number, digits: number, power: number): number {
  if (power > 0 || power <= -POWERS_OF_TEN.length) return Number.NaN;
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  for (let at = start, left = digits; left > 0; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    left--;
    if (high < POWERS_OF_TEN[EXACT_DIGITS - 1]) high = high * 10 + digit;
    else if (++lowDigits > MOST_DIGITS - EXACT_DIGITS) return Number.NaN;
    else low = low * 10 + digit;
  }
  const shift = POWERS_OF_TEN[lowDigits];
  const divisor = POWERS_OF_TEN[-power];
  const quotient = (high * shift + low) / divisor;
  const remainder =
    high * shift - quotient * divisor + productError(high, shift) + low - productError(quotient, divisor);
  const correction = remainder / divisor;
  const value = quotient + correction * (1 + 1e-9);
  return value === quotient + correction * (1 - 1e-9) ? value : Number.NaN;
}

/** Exactly what rounding takes from a · b (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
