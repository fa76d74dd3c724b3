export { csvText } from "../../analysis/quantities/csv-text.ts";

const BLOCK_BYTES = 1 << 18;
const LONGEST_NUMBER = 26;
const MOST_DECIMALS = 9;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DECIMALS + 1 }, (_, power) => 10 ** power);
const [COMMA, NEWLINE, MINUS, POINT, ZERO] = Buffer.from(",\n-.0");

/** Columns as CSV rows that read back to the same bits, in blocks. NaN is an empty cell. */
export function* encodeRows(columns: Float64Array[]): Generator<Uint8Array> {
  const rows = columns[0].length;
  const rowBytes = columns.length * LONGEST_NUMBER;
  const rowsPerBlock = Math.ceil(BLOCK_BYTES / rowBytes);
  for (let start = 0; start < rows; start += rowsPerBlock) {
    const end = Math.min(rows, start + rowsPerBlock);
    const bytes = Buffer.allocUnsafe((end - start) * rowBytes);
    yield bytes.subarray(0, writeRows(bytes, columns, start, end));
  }
}

function writeRows(bytes: Buffer, columns: Float64Array[], start: number, end: number): number {
  const decimals = new Int32Array(columns.length);
  let at = 0;
  for (let row = start; row < end; row++) {
    for (let column = 0; column < columns.length; column++) {
      const value = columns[column][row];
      const size = Math.abs(value);
      // A column mostly needs the decimals that it needed before, so the search starts there.
      let tried = decimals[column];
      while (tried <= MOST_DECIMALS && Math.floor(size * POWERS_OF_TEN[tried] + 0.5) / POWERS_OF_TEN[tried] !== size)
        tried++;
      if (size < 1e6 && tried <= MOST_DECIMALS) {
        decimals[column] = tried;
        if (value < 0) bytes[at++] = MINUS;
        at = writeDecimal(bytes, at, size, tried);
      } else if (!Number.isNaN(value)) at += bytes.write(String(value), at, "latin1");
      bytes[at++] = COMMA;
    }
    bytes[at - 1] = NEWLINE;
  }
  return at;
}

/** Readings are short decimals, and writing their digits directly is several times faster than String(). */
function writeDecimal(bytes: Buffer, start: number, size: number, decimals: number): number {
  const whole = size | 0;
  const digits = whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1e4 ? (whole < 1e3 ? 3 : 4) : whole < 1e5 ? 5 : 6;
  let at = writeDigits(bytes, start, whole, digits);
  if (whole === size) return at;
  const power = POWERS_OF_TEN[decimals];
  bytes[at++] = POINT;
  at = writeDigits(bytes, at, (Math.floor(size * power + 0.5) - whole * power) | 0, decimals);
  while (bytes[at - 1] === ZERO) at--;
  return at;
}

function writeDigits(bytes: Buffer, start: number, value: number, digits: number): number {
  for (let at = start + digits - 1, rest = value; at >= start; at--) {
    const next = (rest / 10) | 0;
    bytes[at] = ZERO + rest - next * 10;
    rest = next;
  }
  return start + digits;
}
