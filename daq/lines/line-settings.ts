import { normalizeEncoding } from "@exodus/bytes/encoding.js";
import * as z from "zod";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { refusedAs } from "../../analysis/quantities/schema-words.ts";
import { unitsPerSecond } from "../../analysis/quantities/units.ts";
import { msg } from "../../analysis/wording/message.ts";

const CLOCK_UNITS = ["s", "ms", "us"] as const;
const order = z.enum(["high-first", "low-first"]).default("high-first");
const encoding = z.string().refine(normalizeEncoding, refusedAs(msg`Name an encoding, such as utf-8 or windows-1252.`));
const command = z.string().max(200).default("");

/** The register that a Modbus RTU device is asked for. */
export const modbusSchema = z.strictObject({
  /** As it is sent, from 0: a manual's 40001 is holding register 0. */
  register: z.int().min(0).max(65_535),
  unit: z.int().min(1).max(255).default(1),
  type: z.enum(["int16", "uint16", "int32", "uint32", "float32"]).default("int16"),
  table: z.enum(["holding", "input"]).default("holding"),
  wordOrder: order,
  /** Within each word. */
  byteOrder: order,
});

export type ModbusSettings = z.infer<typeof modbusSchema>;

/** How to talk to a device and read its lines. What is null or "auto" is detected. */
export const lineSettingsSchema = z.strictObject({
  baud: z.int().min(50).max(12_000_000).default(115_200),
  dataBits: z.literal([7, 8]).default(8),
  parity: z.enum(["none", "even", "odd"]).default("none"),
  stopBits: z.literal([1, 2]).default(1),
  /** Whether these control lines are held on. Some devices are powered, reset or silenced by them. */
  dtr: z.boolean().default(true),
  rts: z.boolean().default(true),
  /** Null for a device that prints lines. */
  modbus: modbusSchema.nullable().default(null),
  /** Sent when the port is opened, and again while the device is silent. */
  startCommand: command,
  pollCommand: command,
  stopCommand: command,
  /** The sample rate of a device without a clock, or how often a polled one is asked. */
  rateHz: z.number().positive().max(10_000_000).nullable().default(null),
  encoding: encoding.default("utf-8"),
  decimalMark: z.enum(["auto", "point", "comma"]).default("auto"),
  /** Names for the columns, in place of the device's own header. */
  header: z.string().max(1000).nullable().default(null),
  /** The torque's column: its name, or its number from 1. */
  column: z.string().max(200).nullable().default(null),
  /** The torque's unit. It overrules a header, but not a torque unit that each line prints. */
  unit: z.string().max(20).nullable().default(null),
  /** The unit of the device's clock, or that it has none. */
  clock: z.enum(["auto", "none", ...CLOCK_UNITS]).default("auto"),
  /** The ends of the converter's range, in raw readings. */
  lowestRaw: z.number().nullable().default(null),
  highestRaw: z.number().nullable().default(null),
});

export type LineSettings = z.infer<typeof lineSettingsSchema>;

/** The setting for a clock in this unit, however it is spelt. */
export function clockIn(unit: string | undefined): LineSettings["clock"] | undefined {
  const clock = CLOCK_UNITS.find((each) => unitsPerSecond(each) === unitsPerSecond(unit ?? null));
  if (unit && !clock) throw new InputError(msg`A device's clock is read in s, ms or us, and not in ${unit}.`);
  return clock;
}

export const DEFAULT_LINE_SETTINGS: LineSettings = lineSettingsSchema.parse({});
