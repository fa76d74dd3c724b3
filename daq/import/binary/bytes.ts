import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Notice } from "../../../analysis/quantities/notice.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { columnsUnder, type FileColumn, type FileHeading, type FileTable } from "../table/file-table.ts";

/** How numbers of one type are stored. */
export interface NumberType {
  size: number;
  isWhole: boolean;
  at: (view: DataView, offset: number, littleEndian: boolean) => number;
}

const whole = (size: number, at: NumberType["at"]): NumberType => ({ size, isWhole: true, at });

export const NUMBERS = {
  int8: whole(1, (view, at) => view.getInt8(at)),
  uint8: whole(1, (view, at) => view.getUint8(at)),
  int16: whole(2, (view, at, little) => view.getInt16(at, little)),
  uint16: whole(2, (view, at, little) => view.getUint16(at, little)),
  int32: whole(4, (view, at, little) => view.getInt32(at, little)),
  uint32: whole(4, (view, at, little) => view.getUint32(at, little)),
  int64: whole(8, (view, at, little) => Number(view.getBigInt64(at, little))),
  uint64: whole(8, (view, at, little) => Number(view.getBigUint64(at, little))),
  float32: { size: 4, isWhole: false, at: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, isWhole: false, at: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, NumberType>;

/** Bytes that are not what their format says. */
export class Damage extends InputError {
  constructor(cause: Words) {
    super(msg`This file is damaged: ${cause}. Copy it again from where it was saved, or export it as CSV.`);
  }
}

export function knownType(type: NumberType | undefined, code: number): NumberType {
  if (!type) throw new Damage(msg`it has an unknown type of data, ${code}`);
  return type;
}

/** Reads on through some bytes. No count in a file is trusted: whatever would pass their end is Damage. */
export class Cursor {
  readonly bytes: Buffer;
  readonly view: DataView;
  littleEndian: boolean;
  at = 0;

  constructor(bytes: Buffer, littleEndian: boolean = true) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = littleEndian;
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Moves past so many bytes, and gives the place where they begin. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.left)) throw new Damage(msg`it ends in the middle of its data`);
    this.at += length;
    return this.at - length;
  }

  number(type: NumberType): number {
    return type.at(this.view, this.skip(type.size), this.littleEndian);
  }

  uint32(): number {
    return this.number(NUMBERS.uint32);
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  numbers(type: NumberType, count: number): Float64Array {
    const start = this.skip(count * type.size);
    checkValueCount(count);
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++)
      values[index] = type.at(this.view, start + index * type.size, this.littleEndian);
    return values;
  }
}

/** Half a gigabyte, once they are read. */
const MAX_VALUES = 2 ** 26;

export function checkValueCount(count: number): void {
  if (count <= MAX_VALUES) return;
  throw new InputError(
    msg`It holds more than the limit of ${MAX_VALUES} values at once. Save fewer channels, or a shorter stretch.`,
  );
}

export type ArrayColumn = FileHeading & Pick<FileColumn, "values"> & Partial<FileColumn>;

/** A binary file's arrays as a table. Shorter ones end in empty cells. */
export function tableOfArrays(arrays: ArrayColumn[], settings: Setting[], warnings: Notice[]): FileTable {
  const rows = arrays.reduce((most, { values }) => Math.max(most, values.length), 0);
  checkValueCount(rows * arrays.length);
  const columns = columnsUnder(arrays).map((column, place) => {
    const { values: own, texts = [], isClock = false } = arrays[place];
    const values = own.length === rows ? own : new Float64Array(rows).fill(Number.NaN, own.length);
    if (values !== own) values.set(own);
    for (let row = 0; row < rows; row++)
      if (Math.abs(values[row]) === Infinity) [texts[row], values[row]] = ["Inf", Number.NaN];
    return { ...column, values, texts, isClock };
  });
  const rowNumbers = new Uint32Array(rows);
  for (let row = 0; row < rows; row++) rowNumbers[row] = row + 1;
  return { columns, rowNumbers, settings, simulated: false, warnings };
}

export const typedSetting = (key: string, value: string | number): Setting =>
  typeof value === "number" ? { key, values: [String(value)], number: value } : { key, values: [value] };
