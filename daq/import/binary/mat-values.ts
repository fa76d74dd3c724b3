import { constants, inflateSync } from "node:zlib";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { Cursor, Damage, knownType, NUMBERS, type NumberType } from "./bytes.ts";

// The layout follows MathWorks' "MAT-File Format".

export type MatValue =
  /** Column by column. The numbers are decoded only when they are wanted. */
  | { kind: "numbers"; rows: number; columns: number; isWhole: boolean; values: () => Float64Array }
  | { kind: "texts"; texts: string[] }
  | { kind: "struct"; fields: MatVariable[] }
  | { kind: "other"; what: Words };

export type MatVariable = [name: string, value: MatValue];

const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
const MAX_DEPTH = 16;
const MAX_ARRAYS = 200_000;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL, STRUCT, CHAR, SPARSE, INT8_CLASS, UINT32_CLASS, LAST_NUMBER_CLASS] = [1, 2, 4, 5, 8, 13, 15];
const COMPLEX = 0x800;

const { int8, int16, int32, int64, uint8, uint16, uint32, uint64, float32, float64 } = NUMBERS;
// biome-ignore format: a table
const TYPES: Record<number, NumberType | undefined> = {
  1: int8, 2: uint8, 3: int16, 4: uint16, 5: int32, 6: uint32, 7: float32, 9: float64, 12: int64, 13: uint64, 16: uint8, 17: uint16, 18: uint32,
};
const VERSION_4_TYPES = [float64, float32, int32, int16, uint16, uint8];

/** The variables of a MAT file, of version 4 to 7. */
export function readVariables(bytes: Buffer): MatVariable[] {
  if (bytes[1] === 0) return version4Variables(new Cursor(bytes));
  const file = new Cursor(bytes, bytes.toString("latin1", 126, 128) !== "MI");
  file.skip(128);
  const variables: MatVariable[] = [];
  const budget = { bytes: MAX_UNPACKED_BYTES, arrays: MAX_ARRAYS };
  while (file.left > 0) {
    let element = elementAt(file);
    if (element.code === COMPRESSED)
      element = elementAt(new Cursor(unpacked(element.data.bytes, budget), file.littleEndian));
    if (element.code !== MATRIX) throw new Damage(msg`it holds something that is no variable`);
    const variable = arrayIn(element.data, 0, budget);
    // The one with no name holds the insides of objects.
    if (variable[0]) variables.push(variable);
  }
  return variables;
}

/** What the rest of a file may still hold. */
interface Budget {
  bytes: number;
  arrays: number;
}

/** The first bytes tell the size, so a variable that is too large is refused before it is unpacked. */
function unpacked(packed: Buffer, budget: Budget): Buffer {
  const inflate = (bytes: Buffer, options: object): Buffer => {
    try {
      return inflateSync(bytes, options);
    } catch {
      throw new Damage(msg`a compressed variable cannot be unpacked`);
    }
  };
  const tag = new Cursor(inflate(packed.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH }));
  tag.littleEndian = tag.uint32() === MATRIX;
  const size = 8 + tag.uint32();
  // Deflate packs about a thousandfold at most.
  if (size > 1100 * packed.length) throw new Damage(msg`a compressed variable is shorter than it says`);
  budget.bytes -= size;
  if (budget.bytes < 0)
    throw new InputError(msg`It unpacks to more than the limit of 512 MiB. Save only the variables that are needed.`);
  return inflate(packed, { maxOutputLength: size + 8, chunkSize: size + 64 });
}

interface Element {
  code: number;
  data: Cursor;
}

function elementAt(cursor: Cursor): Element {
  const tag = cursor.uint32();
  // Up to four bytes of data share their tag's eight.
  const shortLength = tag >>> 16;
  if (shortLength > 4) throw new Damage(msg`an element has no proper tag`);
  const length = shortLength || cursor.uint32();
  const data = new Cursor(cursor.take(length), cursor.littleEndian);
  if (tag !== COMPRESSED) cursor.skip(Math.min(cursor.left, shortLength ? 4 - length : -length & 7));
  return { code: tag & 0xffff, data };
}

const typeOf = ({ code }: Element): NumberType => knownType(TYPES[code], code);

function numbersIn(element: Element): Float64Array {
  const [type, { bytes, littleEndian }] = [typeOf(element), element.data];
  return new Cursor(bytes, littleEndian).numbers(type, Math.floor(bytes.length / type.size));
}

const other = (name: string, what: Words): MatVariable => [name, { kind: "other", what }];
const nameIn = (bytes: Buffer): string => bytes.toString("utf8", 0, 200).split("\0")[0];

function arrayIn(cursor: Cursor, depth: number, budget: Budget): MatVariable {
  if (depth > MAX_DEPTH || --budget.arrays < 0)
    throw new InputError(
      msg`It holds more than ${MAX_ARRAYS} arrays, or arrays over ${MAX_DEPTH} deep. Save only the variables that are needed.`,
    );
  if (cursor.left === 0) return ["", { kind: "texts", texts: [] }];
  const flags = elementAt(cursor).data.uint32();
  const kind = flags & 0xff;
  if (kind === 17) return other(nameIn(elementAt(cursor).data.bytes), msg`an object, such as a table or a timeseries`);
  const sizes = numbersIn(elementAt(cursor));
  const name = nameIn(elementAt(cursor).data.bytes);
  const count = sizes.reduce((product, size) => product * size, 1);
  if (sizes.length < 2 || !sizes.every((size) => size >= 0 && Number.isInteger(size)))
    throw new Damage(msg`"${name}" has no proper size`);
  const [rows = count, columns = 1, ...further] = sizes.length > 2 ? sizes.filter((size) => size !== 1) : sizes;
  const inner = (): MatValue => arrayIn(elementAt(cursor).data, depth + 1, budget)[1];

  if (kind === CELL) return [name, cellsAsValue(repeated(count, inner))];
  if (kind === STRUCT) {
    const width = elementAt(cursor).data.uint32();
    const names = elementAt(cursor).data;
    const keys = repeated(width ? Math.floor(names.left / width) : 0, () => nameIn(names.take(width)));
    const struct = (): MatValue => ({ kind: "struct", fields: keys.map((key) => [key, inner()]) });
    const fields = repeated(keys.length > 0 ? count : 0, struct).map(
      (value, at): MatVariable => [`(${at + 1})`, value],
    );
    return [name, fields.length === 1 ? fields[0][1] : { kind: "struct", fields }];
  }
  if (kind < CHAR || kind === SPARSE || kind > LAST_NUMBER_CLASS) return other(name, msg`an object or a sparse matrix`);
  if (flags & COMPLEX) return other(name, msg`complex @@ an array`);
  if (further.length > 0) return other(name, msg`an array of over two dimensions`);
  const element = elementAt(cursor);
  if (kind === CHAR) {
    if (element.data.left > 2 ** 20) return other(name, msg`a long text`);
    const letters = (): number[] => Array.from(element.data.bytes.toString(), (letter) => letter.charCodeAt(0));
    return [name, textsOf(element.code === UTF8 ? letters() : numbersIn(element), rows)];
  }
  if (element.data.left !== count * typeOf(element).size)
    throw new Damage(msg`"${name}" does not hold as many numbers as it says`);
  const isWhole = kind >= INT8_CLASS && kind <= UINT32_CLASS;
  return [name, { kind: "numbers", rows, columns, isWhole, values: () => numbersIn(element) }];
}

/** One by one, since `make` fails when the data ends, long before a false count is reached. */
function repeated<Item>(count: number, make: () => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(make());
  return items;
}

function cellsAsValue(cells: MatValue[]): MatValue {
  if (cells.every((cell) => cell.kind === "texts"))
    return { kind: "texts", texts: cells.map(({ texts }) => texts[0] ?? "") };
  return { kind: "struct", fields: cells.map((value, index) => [`{${index + 1}}`, value]) };
}

/** A matrix of letters holds a text in each row. */
function textsOf(codes: ArrayLike<number>, rows: number): MatValue {
  const texts = Array.from({ length: Math.min(rows, codes.length) }, () => "");
  for (let index = 0; index < codes.length && rows > 0; index++)
    texts[index % rows] += String.fromCharCode(codes[index]);
  return { kind: "texts", texts: texts.map((text) => text.trim()) };
}

/** As PicoScope still writes. */
function version4Variables(file: Cursor): MatVariable[] {
  const variables: MatVariable[] = [];
  while (file.left > 0 && variables.length < MAX_ARRAYS) {
    const [code, rows, columns, imaginary, nameBytes] = file.numbers(uint32, 5);
    const type = knownType(imaginary > 1 ? undefined : VERSION_4_TYPES[Math.floor(code / 10)], code);
    const name = nameIn(file.take(nameBytes));
    const data = file.take(rows * columns * type.size * (1 + imaginary));
    const values = (): Float64Array => new Cursor(data).numbers(type, rows * columns);
    if (imaginary || code % 10 > 1) variables.push(other(name, msg`complex or sparse`));
    else if (code % 10 === 1) variables.push([name, textsOf(data.length > 2 ** 20 ? [] : values(), rows)]);
    else variables.push([name, { kind: "numbers", rows, columns, isWhole: type.isWhole, values }]);
  }
  return variables;
}
