import * as z from "zod";
import { isMessage, joined, msg, type Words } from "../wording/message.ts";
import { english } from "../wording/word.ts";
import { refuseAt } from "./input-error.ts";
import { quantity, quantityWords } from "./quantity.ts";
import type { QuantityId } from "./registry.ts";
import { refusing, schemaWords } from "./schema-words.ts";
import { withUnit } from "./wording.ts";

/**
 * The kinds of input that a calculator can have. Each is a zod schema, so `.default(x)` and `.optional()` apply.
 * Its key names it everywhere: `holeLength` in JSON and in the page's address, `--hole-length` as a flag.
 */
export interface Wording {
  /** May hold symbols: "Chamfer κ_r". */
  label: Words;
  unit?: Words;
  hint?: Words;
  /** What an optional input means when left out: "from table 1". */
  otherwise?: Words;
  /** Inputs with the same group are folded away together in the form. */
  group?: Words;
}

export interface Range {
  min: number;
  max: number;
  whole?: boolean;
  /** Seldom a whole number, so that in a list `15,85` is one value and not two. */
  fractional?: boolean;
}

type FieldKind =
  | ({ kind: "number" | "numbers" } & Range)
  | { kind: "choice"; choices: Record<string, Words> }
  | { kind: "text" | "switch" };

export type Field = Wording & FieldKind & { key: string; required: boolean; fallback?: unknown };

const LONGEST_LIST = 1000;
const DESCRIBED = new WeakMap<object, Wording & FieldKind>();

function described<Schema extends z.ZodType>(schema: Schema, field: Wording & FieldKind): Schema {
  const description = joined([field.unit, field.hint, field.otherwise && msg`If left out: ${field.otherwise}`], ". ");
  const documented = schema.meta({ title: english(field.label), description: english(description) || undefined });
  DESCRIBED.set(documented, field);
  return documented;
}

function refusalWords(label: Words, advice: Words): { error: (issue: { input?: unknown }) => { message: string } } {
  const fault = (input: unknown): Words =>
    input === undefined ? msg`${label} is missing.` : msg`${label} cannot be ${JSON.stringify(input).slice(0, 60)}.`;
  return { error: ({ input }) => refusing(joined([fault(input), advice])) };
}

export const rangeText = ({ min, max, unit }: Range & { unit?: Words }): Words => msg`${min} to ${withUnit(max, unit)}`;

function boundedNumber(field: Wording & Range): z.ZodNumber {
  const [min, max] = [field.min, withUnit(field.max, field.unit)];
  const advice = field.whole
    ? msg`Give a whole number from ${min} to ${max}.`
    : msg`Give a number from ${min} to ${max}.`;
  const schema = z.number(refusalWords(field.label, advice));
  return (field.whole ? schema.int() : schema).min(field.min).max(field.max);
}

/** Past its range a number is refused. Choose the range so that no value in it overflows or divides by zero. */
export function numberInput(field: Wording & Range): z.ZodNumber {
  return described(boundedNumber(field), { ...field, kind: "number" });
}

export function numbersInput(field: Wording & Range): z.ZodArray<z.ZodNumber> {
  const list = z.array(boundedNumber(field), refusalWords(field.label, msg`Give 1 to ${LONGEST_LIST} numbers.`));
  return described(list.min(1).max(LONGEST_LIST), { ...field, kind: "numbers" });
}

/** `choices` lists the values, or maps each to its name in the form, or to a table's row that has a `name`. */
export function choiceInput<Value extends string>(
  field: Wording & { choices: readonly Value[] | Record<Value, Words | { name: Words }> },
): z.ZodEnum<{ [Key in Value]: Key }> {
  const rows = Object.entries<Words | { name: Words }>(field.choices).map(([key, row]) => {
    const name = typeof row === "string" || isMessage(row) ? row : row.name;
    return [Array.isArray(field.choices) ? name : key, name];
  });
  const [values, choices] = [rows.map(([value]) => value as Value), Object.fromEntries(rows)];
  const schema = z.enum(values, refusalWords(field.label, msg`Give one of ${values.join(", ")}.`));
  return described(schema, { ...field, kind: "choice", choices });
}

export function textInput(field: Wording): z.ZodString {
  const schema = z.string(refusalWords(field.label, msg`Give 1 to 200 characters.`));
  return described(schema.min(1).max(200), { ...field, kind: "text" });
}

/** A checkbox, and a flag without a value. It is off unless given. */
export function switchInput(field: Wording): z.ZodDefault<z.ZodBoolean> {
  const schema = z.boolean(refusalWords(field.label, msg`Give true or false.`));
  return described(schema, { ...field, kind: "switch" }).default(false);
}

/** What the flags and the form are made from. */
export function fieldsOf(inputs: z.ZodObject): Field[] {
  return Object.entries(inputs.shape).map(([key, schema]) => {
    const wrapped = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional;
    const field = DESCRIBED.get(wrapped ? schema.unwrap() : schema);
    if (!field) throw new Error(`The input "${key}" must be made by one of the functions of inputs.ts.`);
    return { ...field, key, required: !wrapped, fallback: schema.safeParse(undefined).data };
  });
}

/** Inputs word their own refusals, label and all. */
export function checkedInputs<Inputs extends z.ZodObject>(schema: Inputs, given: unknown): z.output<Inputs> {
  const { data, error } = schema.safeParse(given, { error: schemaWords });
  if (error) refuseAt(error.issues[0].path[0]?.toString(), error.issues[0].message);
  return data;
}

/** A quantity of the registry as an input. `more` adds to its wording, or narrows its range to what a model can take. */
export function quantityInput(id: QuantityId, more: Partial<Wording & Range> = {}): z.ZodNumber {
  const { min, above = -Infinity, max, below = Infinity, whole } = quantity(id).range ?? {};
  return numberInput({ ...quantityWords(id), min: min ?? above, max: max ?? below, whole, ...more });
}
