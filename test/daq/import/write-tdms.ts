// Writes TDMS as National Instruments' "TDMS File Format Internal Structure" lays it out.

const TYPES = { Int16: [2, 2], Int32: [3, 4], Float32: [9, 4], Float64: [10, 8] };

/**
 * One segment. An object is {path, properties, type, values}; `index: "same"` repeats its last layout, and `daqmx: true`
 * stores all of them as raw rows of one buffer. Each object's values are parted evenly among `chunks`.
 */
export function tdmsSegment(
  objects,
  { bigEndian = false, interleaved = false, daqmx = false, metadata = true, newList = true, chunks = 1 } = {},
) {
  const number = (kind, size, value) => {
    const view = new DataView(new ArrayBuffer(size));
    view[`set${kind}`](0, value, !bigEndian);
    return Buffer.from(view.buffer);
  };
  const u32 = (value) => number("Uint32", 4, value);
  const u64 = (value) => number("BigUint64", 8, BigInt(value));
  const text = (value) => [u32(Buffer.byteLength(value)), Buffer.from(value)];
  const channels = objects.filter(({ values }) => values).map((object) => ({ type: "Float64", ...object }));
  const indexOf = ({ type = "Float64", values, index, path }) => {
    if (!values || index === "same") return [u32(values ? 0 : 0xffffffff)];
    const count = u64(values.length / chunks);
    if (!daqmx) return [u32(20), u32(TYPES[type][0]), u32(1), count];
    const scaler = [3, 0, 2 * channels.findIndex((each) => each.path === path), 0, 0].map(u32);
    return [u32(0x1269), u32(0xffffffff), u32(1), count, u32(1), ...scaler, u32(1), u32(2 * channels.length)];
  };
  const timestamp = (date) => {
    const ms = BigInt(date.getTime() - Date.UTC(1904, 0, 1));
    const parts = [u64(((ms % 1000n) << 64n) / 1000n), u64(ms / 1000n)];
    return bigEndian ? parts.reverse() : parts;
  };
  const property = ([name, value]) => [
    ...text(name),
    ...(typeof value === "string"
      ? [u32(0x20), ...text(value)]
      : value instanceof Date
        ? [u32(0x44), ...timestamp(value)]
        : Number.isInteger(value)
          ? [u32(7), u32(value)]
          : [u32(10), number("Float64", 8, value)]),
  ];
  const described = objects.flatMap((object) => {
    const properties = Object.entries(object.properties ?? {});
    return [...text(object.path), ...indexOf(object), u32(properties.length), ...properties.flatMap(property)];
  });
  const head = Buffer.concat(metadata ? [u32(objects.length), ...described] : []);

  const data = Buffer.alloc(channels.reduce((sum, { type, values }) => sum + TYPES[type][1] * values.length, 0));
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const pieces = interleaved || daqmx ? (channels[0]?.values.length ?? 0) : chunks;
  for (let piece = 0, at = 0; piece < pieces; piece++) {
    for (const { type, values } of channels) {
      for (let index = (piece * values.length) / pieces; index < ((piece + 1) * values.length) / pieces; index++) {
        view[`set${type}`](at, values[index], !bigEndian);
        at += TYPES[type][1];
      }
    }
  }
  const contents = Buffer.alloc(4);
  const flags = [false, metadata, metadata && newList, data.length > 0, false, interleaved, bigEndian, daqmx];
  contents.writeUInt32LE(flags.reduce((sum, flag, bit) => sum + (flag ? 2 ** bit : 0), 0));
  return Buffer.concat([
    Buffer.from("TDSm"),
    contents,
    u32(4713),
    u64(head.length + data.length),
    u64(head.length),
    head,
    data,
  ]);
}
