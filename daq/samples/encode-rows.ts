const BLOCK_BYTES = 1 << 18;
const LONGEST_NUMBER = 26;
const [COMMA, NEWLINE, MINUS, POINT, ZERO] = Buffer.from(",\n-.0");

/** The four digits of each number below 10,000, as the bytes of one word. */
const DIGITS = new Int32Array(10_000);
for (let value = 0; value < DIGITS.length; value++) {
  for (let place = 3, rest = value; place >= 0; place--, rest = (rest / 10) | 0)
    DIGITS[value] |= (ZERO + (rest % 10)) << (8 * place);
}

/** For blocks that are used up before the next is asked for. Fresh memory costs as much as filling it. */
let reused: Buffer | undefined;

/** Columns as CSV rows that read back to the same bits, in blocks. NaN is an empty cell. */
export function* encodeRows(columns: Float64Array[], { isKept = true } = {}): Generator<Uint8Array> {
  const rows = columns[0].length;
  const rowBytes = columns.length * LONGEST_NUMBER;
  const rowsPerBlock = Math.ceil(BLOCK_BYTES / rowBytes);
  for (let start = 0; start < rows; start += rowsPerBlock) {
    const end = Math.min(rows, start + rowsPerBlock);
    reused ??= Buffer.allocUnsafe(2 * BLOCK_BYTES);
    const bytes = isKept ? Buffer.allocUnsafe((end - start) * rowBytes) : reused;
    yield bytes.subarray(0, writeRows(bytes, columns, start, end));
  }
}

/** Readings are short decimals, and writing their digits directly is several times faster than String(). */
function writeRows(bytes: Buffer, columns: Float64Array[], start: number, end: number): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (let row = start; row < end; row++) {
    for (let column = 0; column < columns.length; column++) {
      const value = columns[column][row];
      const size = Math.abs(value);
      const whole = size | 0;
      const fraction = size - whole;
      const billionths = (fraction * 1e9 + 0.5) | 0;
      if (fraction === 0 ? size < 1e8 : size < 1e6 && ((size - fraction) * 1e9 + billionths) / 1e9 === size) {
        if (value < 0) bytes[at++] = MINUS;
        at = writeInteger(words, at, whole);
        if (billionths > 0) at = writeFraction(words, at, billionths);
      } else if (!Number.isNaN(value)) at += bytes.write(String(value), at, "latin1");
      bytes[at++] = COMMA;
    }
    bytes[at - 1] = NEWLINE;
  }
  return at;
}

function writeInteger(words: DataView, at: number, whole: number): number {
  const high = (whole / 10_000) | 0;
  const first = high || whole;
  const digits = first < 100 ? (first < 10 ? 1 : 2) : first < 1000 ? 3 : 4;
  words.setInt32(at, DIGITS[first] >> (32 - 8 * digits), true);
  if (high === 0) return at + digits;
  words.setInt32(at + digits, DIGITS[whole - high * 10_000], true);
  return at + digits + 4;
}

function writeFraction(words: DataView, at: number, billionths: number): number {
  const first = (billionths / 100_000) | 0;
  const rest = billionths - first * 100_000;
  let end = at + 5;
  words.setUint8(at, POINT);
  words.setInt32(at + 1, DIGITS[first], true);
  if (rest > 0) {
    words.setInt32(end, DIGITS[(rest / 10) | 0], true);
    words.setUint8(end + 4, ZERO + (rest % 10));
    end += 5;
  }
  while (words.getUint8(end - 1) === ZERO) end--;
  return end;
}
