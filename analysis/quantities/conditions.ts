import * as z from "zod";

const text = z.string().max(200);

/** What was cut, with what, and how. Each part may be unknown. */
export const conditionsSchema = z
  .strictObject({
    thread: text,
    lands: z.int().min(2).max(24),
    chamferDeg: z.number().gt(0).lt(90),
    rakeDeg: z.number().min(-30).max(60),
    /** An id of the material library, or any other name. */
    material: text,
    hardnessHB: z.number().positive().max(1000),
    blankMm: z.number().positive().max(1000),
    blankLengthMm: z.number().positive().max(10_000),
    /** The angle to the axis of a chamfer on the blank's end, where it is not square. */
    blankChamferDeg: z.number().min(1).max(90),
    /** The groove's area f, where it was measured and not computed. */
    areaMm2: z.number().positive().max(1000),
    rpm: z.number().positive().max(100_000),
    fluid: text,
    /** What the fluid multiplies k_c by. */
    fluidFactor: z.number().min(0.1).max(2),
    operator: text,
    notes: z.string().max(10_000),
  })
  .partial();

export type Conditions = z.infer<typeof conditionsSchema>;

type Clearable = { [Key in keyof Conditions]-?: z.ZodOptional<z.ZodNullable<(typeof conditionsSchema.shape)[Key]>> };

/** Some conditions to set; null clears one. */
export const conditionsChangeSchema = z.strictObject(
  Object.fromEntries(
    Object.entries(conditionsSchema.shape).map(([key, schema]) => [key, schema.nullish()]),
  ) as Clearable,
);

export type ConditionsChange = z.infer<typeof conditionsChangeSchema>;

export function changedConditions(conditions: Conditions, change: ConditionsChange): Conditions {
  return Object.fromEntries(Object.entries({ ...conditions, ...change }).filter(([, value]) => value != null));
}

/** The centre die of the published experiment. The simulator cuts with these where a run's conditions are silent. */
export const EXAMPLE_CONDITIONS = {
  thread: "M32x1.5",
  lands: 6,
  chamferDeg: 20,
  rakeDeg: 10,
  material: "D16T",
  blankLengthMm: 15,
  rpm: 22.5,
} satisfies Conditions;

/** The rake that a prediction takes where none is given: that of the published reference die. */
export const DEFAULT_RAKE_DEG = 20;
