import * as z from "zod";
import { fixed } from "../quantities/numbers.ts";

const spanSchema = z
  .tuple([z.number(), z.number()])
  .refine(([fromS, toS]) => fromS < toS, "A stretch must begin before it ends.");

/** What a level can be kept as, and what it is then called. */
export const READ_AS = { cuttingTorqueNm: "M_cut", totalTorqueNm: "M_total", steadyLevel: "steady level" } as const;
export type ReadAs = keyof typeof READ_AS;

/** A level read by hand. Only its times are stored, so that its value follows a new calibration. */
export const readingSchema = z.strictObject({
  /** It belongs to the cut that was found where it lies. If none was, readings with one number make one cut. */
  cut: z.int().nonnegative(),
  as: z.enum(Object.keys(READ_AS) as ReadAs[]),
  /** Null counts from the readings' own zero. */
  zeroS: spanSchema.nullable(),
  levelS: spanSchema,
});

export type Reading = z.infer<typeof readingSchema>;

/** A reading with what the samples give for it. */
export interface ReadLevel extends Reading {
  /** The level's distance from the zero. */
  value: number;
  uncertainty: number;
  sign: 1 | -1;
  zero: number;
  /** The standard deviation of the level's samples. */
  spread: number;
  samples: number;
}

export function describeReading({ zeroS, levelS }: Reading): string {
  const span = ([fromS, toS]: [number, number]): string => `${fixed(fromS, 3)} to ${fixed(toS, 3)} s`;
  return `read by hand from ${span(levelS)}, ${zeroS ? `with the zero from ${span(zeroS)}` : "with no zero"}`;
}
