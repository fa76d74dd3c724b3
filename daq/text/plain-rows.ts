const [TAB, NEWLINE, RETURN, SPACE, QUOTE, PLUS, MINUS, ZERO, LETTER_E] = Buffer.from('\t\n\r "+-0e');
const LOWER_CASE = 0x20;
const SPLITTER = 2 ** 27 + 1;
const MOST_DIGITS = 19;

/** Any whole number of this many digits is exact in a double. */
const EXACT_DIGITS = 15;
/** The powers of ten that are exact in a double. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The engine optimises a function that is called again better than a loop that is already running. */
const ROWS_AT_ONCE = 4096;

/** For a line of a file or of a device. */
export const MAX_LINE_BYTES = 4096;

export type CellReader = (bytes: Buffer, start: number, end: number) => number | undefined;

export interface RowShape {
  /** One character. A space stands for any run of spaces and tabs. */
  separator: string;
  /** Null lets only whole numbers pass. */
  decimalMark: string | null;
  /** A row may stop short of the last columns, but has at least this many cells. */
  fewestCells: number;
  /** For a table so wide that its lines pass the usual limit. */
  longestLine?: number;
  /** For a column that holds no plain numbers: the value of the cell between two offsets, or undefined to stop there. */
  cellReaders?: (CellReader | undefined)[];
}

/** The next byte to read, and the next row of the columns to fill. */
export interface Position {
  at: number;
  row: number;
}

export function grown<Values extends Float64Array | Uint32Array>(old: Values, larger: Values): Values {
  larger.set(old);
  return larger;
}

/**
 * Reads rows of nothing but numbers and empty cells (NaN) straight from the bytes, and moves `position` past them.
 * Stops before any other line, at `end`, which must follow a line break, when the columns are full, or after some
 * thousands of rows: call it again until it reads none.
 */
export function readPlainRows(
  bytes: Buffer,
  end: number,
  shape: RowShape,
  columns: Float64Array[],
  position: Position,
): void {
  const from = position.row;
  if (!shape.cellReaders) readBareRows(bytes, end, shape, columns, position);
  if (position.row === from + ROWS_AT_ONCE) return;
  const separator = shape.separator.charCodeAt(0);
  const mark = shape.decimalMark?.charCodeAt(0) ?? -1;
  const padding = separator === TAB ? SPACE : TAB;
  const { fewestCells, cellReaders, longestLine = MAX_LINE_BYTES } = shape;
  const width = columns.length;
  const capacity = Math.min(columns[0].length, position.row + ROWS_AT_ONCE);
  let { at, row } = position;
  let lineStart = at;
  rows: while (at < end && row < capacity) {
    let cells = 0;
    let numbers = 0;
    let byte = bytes[at];
    for (;;) {
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      const quoted = byte === QUOTE;
      if (quoted) byte = bytes[++at];
      const start = at;
      const readCell = cellReaders?.[cells];
      if (readCell) {
        const stop = separator === SPACE ? TAB : separator;
        while (byte !== separator && byte !== stop && byte !== QUOTE && byte !== NEWLINE && byte !== RETURN)
          byte = bytes[++at];
        const value = readCell(bytes, start, at);
        if (value === undefined) break rows;
        columns[cells++][row] = value;
      } else {
        const negative = byte === MINUS;
        if (negative || byte === PLUS) byte = bytes[++at];
        const first = at;
        let value = 0;
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
        let digits = at - first;
        let power = 0;
        if (byte === mark && (quoted || mark !== separator)) {
          const fraction = ++at;
          for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
          if (at === fraction) break rows;
          power = fraction - at;
          digits -= power;
        }
        if (digits > 0) {
          if ((byte | LOWER_CASE) === LETTER_E) {
            byte = bytes[++at];
            const sign = byte === MINUS ? -1 : 1;
            if (byte === MINUS || byte === PLUS) byte = bytes[++at];
            const exponentStart = at;
            let exponent = 0;
            for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) exponent = exponent * 10 + (byte - ZERO);
            if (at === exponentStart) break rows;
            power += sign * exponent;
          }
          // Up to 15 digits and their power of ten are both exact, so one operation gives the same bits as Number().
          if (digits <= EXACT_DIGITS && power >= -22 && power <= 22) {
            value = power < 0 ? value / POWERS_OF_TEN[-power] : value * POWERS_OF_TEN[power];
          } else {
            value =
              longNumber(bytes, first, digits, power) || Number(bytes.toString("latin1", first, at).replace(",", "."));
            if (value === Number.POSITIVE_INFINITY) break rows;
          }
          if (cells >= width) break rows;
          columns[cells++][row] = negative ? -value : value;
          numbers++;
        } else if (at > start) break rows;
        else if (cells < width) columns[cells++][row] = Number.NaN;
      }
      if (quoted) {
        if (byte !== QUOTE) break rows;
        byte = bytes[++at];
      }
      const stop = at;
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      if (byte === NEWLINE || byte === RETURN) break;
      if (byte === separator) byte = bytes[++at];
      else if (separator !== SPACE || at === stop) break rows;
    }
    if (numbers === 0 || cells < fewestCells || at - lineStart > longestLine) break;
    while (cells < width) columns[cells++][row] = Number.NaN;
    at++;
    if (byte === RETURN && at < end && bytes[at] === NEWLINE) at++;
    lineStart = at;
    row++;
  }
  position.at = lineStart;
  position.row = row;
}

/** The commonest rows, in a loop that is faster for knowing no others: every cell a short decimal, with nothing around it. */
export function readBareRows(
  bytes: Buffer,
  end: number,
  shape: RowShape,
  columns: Float64Array[],
  position: Position,
): void {
  const separator = shape.separator.charCodeAt(0);
  const mark = shape.decimalMark === shape.separator ? -1 : (shape.decimalMark?.charCodeAt(0) ?? -1);
  const last = columns.length - 1;
  const capacity = Math.min(columns[0].length, position.row + ROWS_AT_ONCE);
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // "| 0" keeps the places in integer registers, with no check for overflow.
  let at = position.at | 0;
  let row = position.row | 0;
  let lineStart = at;
  rows: for (; at < end && row < capacity; row++) {
    for (let cell = 0; cell <= last; cell++) {
      let byte = words.getUint8(at);
      let sign = 1;
      if (byte === MINUS) {
        sign = -1;
        at = (at + 1) | 0;
        byte = words.getUint8(at);
      }
      const first = at;
      let value = 0;
      let decimals = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = words.getUint8(at)) {
        value = value * 10 + (byte - ZERO);
        at = (at + 1) | 0;
      }
      if (at === first) break rows;
      if (byte === mark) {
        at = (at + 1) | 0;
        const fraction = at;
        const four = at + 4 < end ? fourDigits(words.getInt32(at, true)) : -1;
        if (four >= 0) {
          value = value * 10_000 + four;
          at = (at + 4) | 0;
        }
        for (byte = words.getUint8(at); (byte - ZERO) >>> 0 < 10; byte = words.getUint8(at)) {
          value = value * 10 + (byte - ZERO);
          at = (at + 1) | 0;
        }
        decimals = (at - fraction) | 0;
        if (decimals === 0) break rows;
      }
      if (at - first > EXACT_DIGITS) break rows;
      columns[cell][row] = value / (sign * POWERS_OF_TEN[decimals]);
      if (cell === last && byte === RETURN && at + 1 < end) byte = words.getUint8(++at);
      if (byte !== (cell === last ? NEWLINE : separator)) break rows;
      at = (at + 1) | 0;
    }
    lineStart = at;
  }
  position.at = lineStart;
  position.row = row;
}

/** The number that four bytes spell, the first in the lowest place, or −1 if one of them is no digit. */
function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  if ((((digits + 0x76767676) | digits) & 0x80808080) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return Math.imul(pairs, (100 << 16) + 1) >>> 16;
}

/**
 * The digits from `start` times 10^power, with the same bits as Number() gives, or NaN where that is not certain.
 * Programs print doubles with 17 to 19 digits, and making a string of each would take most of a file's time.
 */
function longNumber(bytes: Buffer, start: number, digits: number, power: number): number {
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
