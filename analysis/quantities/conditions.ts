import * as z from "zod";
import { CONDITION_IDS, type ConditionId, type Conditions, quantity } from "./quantity.ts";
import type { QuantityId } from "./registry.ts";

function schemaOf(id: QuantityId): z.ZodType {
  const { letters, choices, range: { min, above, max, below, whole } = {} } = quantity(id);
  if (choices) return z.enum(choices);
  if (letters) return z.string().max(letters);
  let schema = whole ? z.number().int() : z.number();
  if (min !== undefined) schema = schema.min(min);
  if (above !== undefined) schema = schema.gt(above);
  if (max !== undefined) schema = schema.max(max);
  return below === undefined ? schema : schema.lt(below);
}

type Shape = {
  [Id in ConditionId]: z.ZodOptional<z.ZodType<NonNullable<Conditions[Id]>, NonNullable<Conditions[Id]>>>;
};

const shape = Object.fromEntries(CONDITION_IDS.map((id) => [id, schemaOf(id).optional()])) as Shape;

/** Whether a condition can have this value, in its own unit. */
export const isPossible = (id: ConditionId, value: number | string): boolean => shape[id].safeParse(value).success;

export const conditionsSchema = z.strictObject({ ...shape, toolId: z.string().max(64).optional() });

type Clearable = { [Key in keyof Conditions]-?: z.ZodOptional<z.ZodNullable<(typeof conditionsSchema.shape)[Key]>> };

/** Some conditions to set; null clears one. */
export const conditionsChangeSchema = z.strictObject(
  Object.fromEntries(
    Object.entries(conditionsSchema.shape).map(([key, schema]) => [key, schema.nullish()]),
  ) as Clearable,
);

export type ConditionsChange = z.infer<typeof conditionsChangeSchema>;

export function changedConditions(conditions: Conditions, change: ConditionsChange): Conditions {
  // Another name is another tool, whose id is yet to be looked up.
  const stale = change.tool === undefined ? {} : { toolId: null };
  return Object.fromEntries(
    Object.entries({ ...conditions, ...stale, ...change }).filter(([, value]) => value != null),
  );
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
