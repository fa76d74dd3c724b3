import * as z from "zod";

const command = z.string().max(200);

/** How to talk to a device and read its lines. What is null or "auto" is detected. */
export const lineSettingsSchema = z.strictObject({
  baud: z.int().min(50).max(12_000_000),
  dataBits: z.literal([7, 8]),
  parity: z.enum(["none", "even", "odd"]),
  startCommand: command,
  pollCommand: command,
  stopCommand: command,
  /** The sample rate of a device without a clock, or how often a polled one is asked. */
  rateHz: z.number().positive().max(10_000_000).nullable(),
  decimalMark: z.enum(["auto", "point", "comma"]),
  /** Names for the columns, in place of the device's own header. */
  header: z.string().max(1000).nullable(),
  /** The torque's column: its name, or its number from 1. */
  column: z.string().max(200).nullable(),
  /** The torque's unit. It overrules a header, but not a torque unit that each line prints. */
  unit: z.string().max(20).nullable(),
  /** The unit of the device's clock, or that it has none. */
  clock: z.enum(["auto", "none", "s", "ms", "us"]),
  /** The ends of the converter's range, in raw readings. */
  lowestRaw: z.number().nullable(),
  highestRaw: z.number().nullable(),
});

export type LineSettings = z.infer<typeof lineSettingsSchema>;

export const DEFAULT_LINE_SETTINGS: LineSettings = {
  baud: 115_200,
  dataBits: 8,
  parity: "none",
  startCommand: "",
  pollCommand: "",
  stopCommand: "",
  rateHz: null,
  decimalMark: "auto",
  header: null,
  column: null,
  unit: null,
  clock: "auto",
  lowestRaw: null,
  highestRaw: null,
};
