import * as z from "zod";
import { sizeIn } from "../quantities/units.ts";

/** The line from a raw reading to torque: scale · raw + offset. */
export const calibrationSchema = z.object({
  /** Hung weights, figures that the user typed, or the unit that the device or file states. */
  origin: z.enum(["weights", "typed", "unit"]),
  scale: z.number().refine((scale) => scale !== 0, "A scale of zero would turn every reading into the same torque."),
  offset: z.number(),
  /** The workspace's record of the weighing. */
  id: z.string().max(64).nullable().default(null),
  rangeNm: z.tuple([z.number(), z.number()]).nullable().default(null),
  uncertaintyNm: z.number().nonnegative().nullable().default(null),
});

export type Calibration = z.infer<typeof calibrationSchema>;

/** The D35 dynamometer's full scale. */
export const RIG_LIMIT_NM = 35;

export function typedCalibration(scale: number, offset: number): Calibration {
  return { origin: "typed", scale, offset, id: null, rangeNm: null, uncertaintyNm: null };
}

/** Null where the unit is not one of torque: such readings are uncalibrated. */
export function calibrationOfUnit(unit: string | null): Calibration | null {
  const scale = sizeIn("torque", unit);
  return scale === undefined ? null : { ...typedCalibration(scale, 0), origin: "unit" };
}

export interface Conversion {
  /** Null leaves the readings in their own unit. */
  calibration: Calibration | null;
  /** The raw reading at no load. Kept raw, so that it outlives a new calibration; it takes the offset's place. */
  tareRaw: number | null;
}

export function toTorqueNm(raw: Float64Array, { calibration, tareRaw }: Conversion): Float64Array {
  const scale = calibration?.scale ?? 1;
  const offset = tareRaw === null ? (calibration?.offset ?? 0) : -scale * tareRaw;
  if (scale === 1 && offset === 0) return raw;
  const torqueNm = new Float64Array(raw.length);
  for (let index = 0; index < raw.length; index++) torqueNm[index] = scale * raw[index] + offset;
  return torqueNm;
}
