import * as z from "zod";

const spanSchema = z
  .tuple([z.number(), z.number()])
  .refine(([fromS, toS]) => fromS < toS, "A stretch must begin before it ends.");

/** What a level can be kept as, and what it is then called. */
export const READ_AS = { cuttingTorqueNm: "M_cut", totalTorqueNm: "M_total", steadyLevel: "Steady level" } as const;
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
