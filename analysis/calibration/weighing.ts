import * as z from "zod";
import { STANDARD_GRAVITY_M_S2 } from "../quantities/registry.ts";
import { loadKindSchema } from "../signal/channel.ts";

export const MAX_POINTS = 10_000;

const pointSchema = z.object({
  /** In N·m or N. */
  load: z.number(),
  raw: z.number(),
  /** All that hung there, where the load came from weights. */
  massKg: z.number().nullable().default(null),
});

/** Known loads and what the rig read under each, in the order in which they were applied. */
export const weighingSchema = z.object({
  gives: loadKindSchema.default("torque"),
  points: z.array(pointSchema).max(MAX_POINTS),
  /** Null for a force, and where the torques were given or the arm changed. */
  armMm: z.number().positive().nullable().default(null),
  simulated: z.boolean(),
  /** The port or the file that the readings came from. */
  source: z.string().max(500).default(""),
  instrument: z.string().max(200).default(""),
  operator: z.string().max(200).default(""),
  notes: z.string().max(2000).default(""),
});

export type Weighing = z.infer<typeof weighingSchema>;
export type WeighingPoint = z.infer<typeof pointSchema>;

/** A weight's torque in N·m; or with no arm, its force in N. */
export function loadOfWeight(massKg: number, armMm: number | null): number {
  return massKg * STANDARD_GRAVITY_M_S2 * (armMm === null ? 1 : armMm / 1000);
}
