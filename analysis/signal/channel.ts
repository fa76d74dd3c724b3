import * as z from "zod";
import type { Heading } from "../quantities/headings.ts";
import { InputError } from "../quantities/input-error.ts";
import { mentions } from "../quantities/meaning.ts";
import { quantity } from "../quantities/quantity.ts";
import { refusedAs } from "../quantities/schema-words.ts";
import { LOAD_UNITS, type LoadKind, loadIn } from "../quantities/units.ts";
import { msg, type Words } from "../wording/message.ts";

export const loadKindSchema = z.enum(["torque", "force"]);

/** The line from a raw reading to a load: scale · raw + offset, in N·m or N. */
export const calibrationSchema = z.object({
  /** Hung weights, or figures that the user typed. */
  origin: z.enum(["weights", "typed"]),
  gives: loadKindSchema.default("torque"),
  scale: z
    .number()
    .refine((scale) => scale !== 0, refusedAs(msg`A scale of zero would turn every reading into the same load.`)),
  offset: z.number(),
  /** The workspace's record of the weighing. */
  id: z.string().max(64).nullable().default(null),
  range: z.tuple([z.number(), z.number()]).nullable().default(null),
  uncertainty: z.number().nonnegative().nullable().default(null),
});

export type Calibration = z.infer<typeof calibrationSchema>;

export const typedLineSchema = calibrationSchema
  .pick({ scale: true, offset: true })
  .extend({ gives: loadKindSchema.optional() });

/** The D35 dynamometer's full scale. */
export const RIG_LIMIT_NM = 35;

export function typedCalibration(scale: number, offset: number, gives: LoadKind = "torque"): Calibration {
  return { origin: "typed", gives, scale, offset, id: null, range: null, uncertainty: null };
}

/** What the user has said of the leading channel's gauge. */
export const gaugeSchema = z.object({
  /** It reads exactly zero under no load by design, and not because its range ends there. */
  holdsZero: z.boolean().optional(),
  /** For its torques on a page and in a report. */
  shownIn: z.enum(["N·m", "N·cm"]).optional(),
});

export type Gauge = z.infer<typeof gaugeSchema>;

export const conversionSchema = z.object({
  /** Without one, the readings are what their unit says. */
  calibration: calibrationSchema.nullable().default(null),
  /** The raw reading at no load. Kept raw, so that it outlives a new calibration; it takes the offset's place. */
  tareRaw: z.number().nullable().default(null),
});

export type Conversion = z.infer<typeof conversionSchema>;

export const channelSchema = gaugeSchema.extend({
  name: z.string(),
  unit: z.string().nullable(),
  ...conversionSchema.shape,
});

/** One column of raw readings. `unit` is theirs. */
export type Channel = Pick<Heading, "name" | "unit"> & Partial<Conversion> & Gauge;

/** What a channel measures, and the line from its readings to its values. A torque is in N·m, and all else as it came. */
export function lineOf({ unit, calibration, tareRaw }: Omit<Channel, "name">): {
  quantity: LoadKind | null;
  unit: string | null;
  scale: number;
  offset: number;
} {
  const stated = loadIn(unit);
  const quantity = calibration?.gives ?? stated?.load ?? null;
  const scale = calibration?.scale ?? (stated?.load === "torque" ? stated.size : 1);
  return {
    quantity,
    unit: quantity && (calibration || quantity === "torque") ? LOAD_UNITS[quantity] : unit,
    scale,
    offset: tareRaw == null ? (calibration?.offset ?? 0) : -scale * tareRaw,
  };
}

/** Its name, with the unit of its values in place of its readings'. */
export const valueHeading = (channel: Channel): Heading => ({ name: channel.name, unit: lineOf(channel).unit });

/** The unit in which a channel's values are shown, and the factor to it. */
export function shownLine(channel: Omit<Channel, "name">): { unit: string | null; factor: number } {
  const { quantity, unit } = lineOf(channel);
  return quantity === "torque" && channel.shownIn === "N·cm" ? { unit: "N·cm", factor: 100 } : { unit, factor: 1 };
}

export function valuesOf(raw: Float64Array, channel: Channel): Float64Array {
  const { scale, offset } = lineOf(channel);
  if (scale === 1 && offset === 0) return raw;
  const values = new Float64Array(raw.length);
  for (let index = 0; index < raw.length; index++) values[index] = scale * raw[index] + offset;
  return values;
}

/** The user's word that a channel measures this load. It settles readings with no unit, and changes no calibration. */
export function asLoad(channel: Channel, load: LoadKind | undefined): Channel {
  const gives = channel.calibration?.gives;
  if (load && gives && gives !== load)
    throw new InputError(
      load === "force"
        ? msg`The calibration gives a torque, so it cannot give a force. Calibrate for a force.`
        : msg`The calibration gives a force, so it cannot give a torque. Calibrate for a torque.`,
    );
  return load && !gives && channel.unit === null ? { ...channel, unit: LOAD_UNITS[load] } : channel;
}

/** What a new calibration of a channel would give, unless the user says otherwise. */
export function likelyLoad(channel: Channel, otherwise: LoadKind = "torque"): LoadKind {
  return channel.calibration?.gives ?? (mentions("torque", channel.name) ? "torque" : otherwise);
}

export const loadName = (unit: string | null): Words => quantity(loadIn(unit)?.load ?? "reading").label;
