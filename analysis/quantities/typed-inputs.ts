import type * as z from "zod";
import { InputError } from "./input-error.ts";
import { type Field, fieldsOf } from "./inputs.ts";
import { parseTyped } from "./numbers.ts";

/** Inputs as a person types them into flags, a form or an address. */
export type TypedInputs = Record<string, string>;

/** An empty text leaves its input out. */
export function readTypedInputs(calculator: { inputs: z.ZodObject }, typed: TypedInputs): Record<string, unknown> {
  const given = fieldsOf(calculator.inputs).filter(({ key }) => typed[key]?.trim());
  return Object.fromEntries(given.map((field) => [field.key, read(field, typed[field.key].trim())]));
}

export function typedExample({ example }: { example: object }): TypedInputs {
  return Object.fromEntries(Object.entries(example).map(([key, value]) => [key, [value].flat().join(" ")]));
}

/** What cannot be read stays text, for the schema to refuse in its own words. */
function read(field: Field, text: string): unknown {
  switch (field.kind) {
    case "number":
      return parseTyped(text) ?? text;
    case "numbers":
      return splitList(field, text).map((item) => parseTyped(item) ?? item);
    case "choice":
      return Object.keys(field.choices).find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text;
    case "switch":
      return text === "true" || text === "false" ? text === "true" : text;
    case "text":
      return text;
  }
}

/** A comma may be a decimal sign, so it separates only where nothing else does. */
function splitList({ key, label }: Field, text: string): string[] {
  if (/[\s;]/.test(text)) return text.split(/,?[\s;]+|,$/).filter(Boolean);
  if (/^[^.,]+,[^.,]+$/.test(text)) {
    const readings = `${text.replace(",", ".")} or ${text.replace(",", " ")}`;
    throw new InputError(`${label}: "${text}" could be one number or two. Write ${readings}.`, { field: key });
  }
  return text.split(",").filter(Boolean);
}
