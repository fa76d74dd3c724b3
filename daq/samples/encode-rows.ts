export { csvText } from "../../analysis/quantities/csv-text.ts";

const BLOCK_BYTES = 1 << 18;
const LONGEST_NUMBER = 26;
const MOST_DECIMALS = 9;
const POWERS_OF_TEN = Array.from({ length: MOST_DECIMALS + 1 }, (_, power) => 10 ** power);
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
  let at = 0;
  for (let row = start; row < end; row++) {
    for (let column = 0; column < columns.length; column++) {
      at = writeNumber(bytes, at, columns[column][row]);
      bytes[at++] = COMMA;
    }
    bytes[at - 1] = NEWLINE;
  }
  return at;
}

/** Readings are short decimals, and writing their digits directly is several times faster than String(). */
function writeNumber(bytes: Buffer, start: number, value: number): number {
  if (Number.isNaN(value)) return start;
  const size = Math.abs(value);
  if (size < 1e6) {
    for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
      const power = POWERS_OF_TEN[decimals];
      const scaled = Math.floor(size * power + 0.5);
      if (scaled / power !== size) continue;
      let at = start;
      if (value < 0) bytes[at++] = MINUS;
      const whole = size | 0;
      let digits = 1;
      while (whole >= POWERS_OF_TEN[digits]) digits++;
      at = writeDigits(bytes, at, whole, digits);
      if (decimals === 0) return at;
      bytes[at++] = POINT;
      return writeDigits(bytes, at, (scaled - whole * power) | 0, decimals);
    }
  }
  return start + bytes.write(String(value), start, "latin1");
}

function writeDigits(bytes: Buffer, start: number, value: number, digits: number): number {
  for (let at = start + digits - 1, rest = value; at >= start; at--) {
    const next = (rest / 10) | 0;
    bytes[at] = ZERO + rest - next * 10;
    rest = next;
  }
  return start + digits;
}
