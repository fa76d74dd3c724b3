import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { msg } from "../../../analysis/wording/message.ts";
import { Cursor, Damage, knownType, NUMBERS, type NumberType } from "./bytes.ts";

// The layout follows National Instruments' "TDMS File Format Internal Structure".

const LEAD_IN_BYTES = 28;
const [HAS_METADATA, NEW_OBJECT_LIST, HAS_DATA, INTERLEAVED, BIG_ENDIAN] = [2, 4, 8, 32, 64];
const [NO_DATA, SAME_INDEX, DAQMX_ANALOGUE] = [0xffffffff, 0, 0x1269];
const DAQMX_DIGITAL = [0x126a, 0x1369];
const STRING = 0x20;
const LONGEST_TEXT_BYTES = 2000;
const TIMING = ["wf_start_time", "wf_start_offset", "wf_increment", "wf_xunit_string"];
export const SECONDS_1904_TO_1970 = 2_082_844_800;

const { int8, int16, int32, int64, uint8, uint16, uint32, uint64, float32, float64 } = NUMBERS;

/** Read as a Unix time. */
export const TIMESTAMP: NumberType = {
  size: 16,
  isWhole: false,
  at: (view, at, little) =>
    int64.at(view, at + (little ? 8 : 0), little) -
    SECONDS_1904_TO_1970 +
    uint64.at(view, at + (little ? 0 : 8), little) / 2 ** 64,
};
const unread = (size: number): NumberType => ({ size, isWhole: false, at: () => Number.NaN });

// biome-ignore format: a table
const TYPES = new Map<number, NumberType>([
  [0, unread(0)], [1, int8], [2, int16], [3, int32], [4, int64], [5, uint8], [6, uint16], [7, uint32], [8, uint64],
  [9, float32], [10, float64], [0x19, float32], [0x1a, float64], [0x21, uint8], [0x44, TIMESTAMP],
  // Extended and complex numbers.
  [11, unread(16)], [0x1b, unread(16)], [0x08000c, unread(8)], [0x10000d, unread(16)],
]);
const DAQMX_TYPES = [uint8, int8, uint16, int16, uint32, int32, uint64, int64, float32, float64];

/** A chunk is a series of buffers, each of rows of one width. An object has a place in each row of one of them. */
interface ChunkSlot {
  buffer: number;
  offset: number;
  widths: number[];
}

/** How an object's values lie in each chunk of a segment. */
interface Index {
  /** Undefined for texts and digital lines, which are passed over. */
  type?: NumberType;
  count: number;
  /** Of one value. Texts differ, and count as one value. */
  size: number;
  /** DAQmx states its buffers. */
  daqmx?: ChunkSlot;
}

/** `count` values, `stride` bytes apart, in each of `chunks` chunks. */
interface Piece {
  type: NumberType;
  littleEndian: boolean;
  at: number;
  count: number;
  stride: number;
  chunks: number;
  chunkBytes: number;
}

export type Properties = Map<string, string | number>;

export interface TdmsObject {
  path: string;
  /** Each as it was last set. */
  properties: Properties;
  /** The waveform's properties, for its values from a row on. Any segment may set them anew. */
  timings: { fromRow: number; properties: Properties }[];
  pieces: Piece[];
  /** How many values the pieces hold. */
  length: number;
  index?: Index;
}

/** Every object, with where its values lie. If the file is cut off or damaged, those that can be found, and the cause. */
export function readSegments(bytes: Buffer, encoding?: string): { objects: TdmsObject[]; damage?: Damage } {
  const objects = new Map<string, TdmsObject>();
  /** The objects of the current segment, in order, and whether each has data in it. */
  const listed = new Map<TdmsObject, boolean>();
  let active: TdmsObject[] = [];
  let damage: Damage | undefined;
  const file = new Cursor(bytes);
  try {
    while (file.left > 0) {
      const start = file.at;
      if (file.take(4).toString("latin1") !== "TDSm") throw new Damage(msg`no segment begins at byte ${start}`);
      const contents = bytes.readUInt32LE(file.skip(4));
      file.littleEndian = !(contents & BIG_ENDIAN);
      file.skip(4);
      const [length, metadataBytes] = [file.number(uint64), file.number(uint64)];
      if (metadataBytes > length) throw new Damage(msg`the segment at byte ${start} is shorter than its own header`);
      const metadata = new Cursor(file.take(metadataBytes), file.littleEndian);
      if (contents & HAS_METADATA) {
        if (contents & NEW_OBJECT_LIST) listed.clear();
        readMetadata(metadata, objects, listed, encoding);
        active = [...listed.keys()].filter((object) => listed.get(object) && object.index?.count);
      }
      // After a crash the length is all ones, or promises more than was written.
      const isCut = start + LEAD_IN_BYTES + length > bytes.length;
      const size = isCut ? file.left : length - metadataBytes;
      const isWhole = !(contents & HAS_DATA) || placeData(active, file, size, Boolean(contents & INTERLEAVED), isCut);
      if (isCut) throw new Damage(msg`it was cut off before it was closed`);
      if (!isWhole) damage ??= new Damage(msg`the data of the segment at byte ${start} does not fit its channels`);
      file.skip(size);
    }
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    damage = error;
  }
  for (const { timings, length } of objects.values()) {
    // What is set after the last values is about them, as is what DAQmx sets after the first.
    if (timings.length > 1 && timings[timings.length - 1].fromRow === length)
      timings[timings.length - 2].properties = timings.splice(-1)[0].properties;
    if (timings.length > 0) timings[0].fromRow = 0;
  }
  return { objects: [...objects.values()], damage };
}

const bytesIn = (cursor: Cursor): Buffer => cursor.take(cursor.uint32()).subarray(0, LONGEST_TEXT_BYTES);

function readMetadata(
  cursor: Cursor,
  objects: Map<string, TdmsObject>,
  listed: Map<TdmsObject, boolean>,
  encoding?: string,
): void {
  const nextText = (): string => legacyHookDecode(bytesIn(cursor), encoding);
  for (let left = cursor.uint32(); left > 0; left--) {
    const name = bytesIn(cursor);
    // Two names that do not decode may look alike, so an object is known by its bytes.
    const [key, path] = [name.toString("base64"), legacyHookDecode(name, encoding)];
    const object: TdmsObject = objects.get(key) ?? { path, properties: new Map(), timings: [], pieces: [], length: 0 };
    objects.set(key, object);
    const header = cursor.uint32();
    if (header === SAME_INDEX && !object.index)
      throw new Damage(msg`${path.slice(0, 60)} repeats a layout that it never had`);
    if (header !== NO_DATA && header !== SAME_INDEX) object.index = readIndex(cursor, header);
    listed.set(object, header !== NO_DATA);
    for (let properties = cursor.uint32(); properties > 0; properties--) {
      const [property, code] = [nextText(), cursor.uint32()];
      setProperty(object, property, code === STRING ? nextText() : cursor.number(knownType(TYPES.get(code), code)));
    }
  }
}

function setProperty({ properties, timings, length }: TdmsObject, name: string, value: string | number): void {
  if (TIMING.includes(name) && properties.get(name) !== value) {
    const last = timings.at(-1);
    if (last?.fromRow !== length) timings.push({ fromRow: length, properties: new Map(last?.properties) });
    timings[timings.length - 1].properties.set(name, value);
  }
  properties.set(name, value);
}

function readIndex(cursor: Cursor, header: number): Index {
  const [code, dimension, count] = [cursor.uint32(), cursor.uint32(), cursor.number(uint64)];
  if (dimension !== 1) throw new Damage(msg`a channel has ${dimension} dimensions`);
  const isDigital = DAQMX_DIGITAL.includes(header);
  if (header !== DAQMX_ANALOGUE && !isDigital) {
    if (code === STRING) return { count: Math.min(count, 1), size: cursor.number(uint64) };
    const type = knownType(TYPES.get(code), code);
    return { type: type.size > 0 ? type : undefined, count, size: type.size };
  }
  const scalers = cursor.uint32();
  const scaler = new Cursor(cursor.take(scalers * (isDigital ? 17 : 20)), cursor.littleEndian);
  const [type, buffer, offset] = [DAQMX_TYPES[scaler.uint32()], scaler.uint32(), scaler.uint32()];
  const widths = Array.from(cursor.numbers(uint32, cursor.uint32()));
  const isRead = !isDigital && scalers === 1 && type !== undefined;
  if (!(widths[buffer] >= (isRead ? offset + type.size : 1)))
    throw new Damage(msg`a DAQmx channel lies outside its buffer`);
  return { type: isRead ? type : undefined, count, size: 0, daqmx: { buffer, offset, widths } };
}

/** Notes where each object's values lie in the `size` bytes at the cursor. False if some belong to none. */
function placeData(objects: TdmsObject[], file: Cursor, size: number, isInterleaved: boolean, isCut: boolean): boolean {
  const indexes = objects.map(({ index }) => index as Index);
  const slots = slotsOf(indexes, isInterleaved);
  /** Places so many chunks of these counts, as far as they end before `end`. Gives the bytes of one. */
  function place(counts: number[], at: number, chunks: number, end: number = Infinity): number {
    const [widths, starts] = [slots[0]?.widths ?? [], [0]];
    const rows = widths.map(() => 0);
    for (const [number, { buffer }] of slots.entries()) rows[buffer] = Math.max(rows[buffer], counts[number]);
    for (const [buffer, width] of widths.entries()) starts.push(starts[buffer] + width * rows[buffer]);
    const [chunkBytes, { littleEndian }] = [starts[widths.length], file];
    for (const [number, { buffer, offset }] of slots.entries()) {
      const [object, { type }, start, stride] = [objects[number], indexes[number], at + starts[buffer], widths[buffer]];
      const count = Math.min(counts[number], Math.floor((end - start) / stride));
      if (!type || !(count > 0 && chunks > 0)) continue;
      object.pieces.push({ type, littleEndian, at: start + offset, count, stride, chunks, chunkBytes });
      object.length += count * chunks;
    }
    return chunkBytes;
  }
  const counts = indexes.map(({ count }) => count);
  const chunkBytes = place(counts, 0, 0);
  if (chunkBytes === 0) return size === 0;
  const [rest, end] = [size % chunkBytes, file.at + size];
  place(counts, file.at, Math.floor(size / chunkBytes));
  if (rest === 0) return true;
  // A chunk that a crash cut off, or DAQmx's last, is laid out as the others and just ends early.
  if (isCut || indexes[0].daqmx) return place(counts, end - rest, 1, end) > 0;
  // A logger that is stopped writes a last chunk with the same share of each channel. Texts have no such share.
  const shares = counts.map((count) => Math.floor((count * rest) / chunkBytes));
  return indexes.every(({ type }) => type) && place(shares, end - rest, 1) === rest;
}

/** Interleaved channels share one buffer, and others have one each. */
function slotsOf(indexes: Index[], isInterleaved: boolean): ChunkSlot[] {
  const stated = indexes.flatMap(({ daqmx }) => daqmx ?? []);
  const agrees = ({ daqmx }: Index): boolean =>
    !!daqmx && daqmx.widths[daqmx.buffer] === stated[0].widths[daqmx.buffer];
  if (stated.length > 0 && !indexes.every(agrees)) throw new Damage(msg`its DAQmx channels disagree on their buffers`);
  if (stated.length > 0) return stated;
  const sizes = indexes.map(({ size }) => size);
  if (!isInterleaved || indexes.length < 2) return sizes.map((_, buffer) => ({ buffer, offset: 0, widths: sizes }));
  if (indexes.some(({ type, count }) => !type || count !== indexes[0].count))
    throw new Damage(msg`its interleaved channels differ in length`);
  const offsets = [0];
  for (const [number, size] of sizes.entries()) offsets.push(offsets[number] + size);
  return sizes.map((_, number) => ({ buffer: 0, offset: offsets[number], widths: [offsets[sizes.length]] }));
}
