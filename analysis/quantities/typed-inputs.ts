import type * as z from "zod";
import { msg } from "../wording/message.ts";
import { refuseAt } from "./input-error.ts";
import { checkedInputs, type Field, fieldsOf, type Range } from "./inputs.ts";
import { parseTyped } from "./wording.ts";

/** Inputs as a person types them into flags, a form or an address. */
export type TypedInputs = Record<string, string>;

/** An empty text leaves its input out. */
export function readTypedInputs(calculator: { inputs: z.ZodObject }, typed: TypedInputs): Record<string, unknown> {
  const given = fieldsOf(calculator.inputs).filter(({ key }) => typed[key]?.trim());
  return Object.fromEntries(given.map((field) => [field.key, read(field, typed[field.key].trim())]));
}

export function checkedTyped<Inputs extends z.ZodObject>(inputs: Inputs, typed: TypedInputs): z.output<Inputs> {
  return checkedInputs(inputs, readTypedInputs({ inputs }, typed));
}

export function asTyped(values: object): TypedInputs {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value].flat().join(" ")]));
}

/** What cannot be read stays text, for the schema to refuse in its own words. */
function read(field: Field, text: string): unknown {
  switch (field.kind) {
    case "number":
      return parseTyped(text) ?? text;
    case "numbers":
      return splitNumbers(field, text).map((item) => parseTyped(item) ?? item);
    case "choice":
      return Object.keys(field.choices).find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text;
    case "switch":
      return text === "true" || text === "false" ? text === "true" : text;
    case "text":
      return text;
  }
}

/** A comma may be a decimal sign, so it separates only where nothing else does. */
function splitNumbers({ key, label, fractional }: Field & Range, text: string): string[] {
  if (/[\s;]/.test(text)) return text.split(/,?[\s;]+|,$/).filter(Boolean);
  const parts = text.split(",").filter(Boolean);
  if (text.includes(".") || parts.length < 2 || (parts.length > 2 && !fractional)) return parts;
  if (fractional && parts.length === 2) return [parts.join(".")];
  const message = fractional
    ? msg`${label}: the commas of "${text}" could be decimal signs. Put a space between the numbers.`
    : msg`${label}: "${text}" could be one number or two. Write ${parts.join(".")} or ${parts.join(" ")}.`;
  refuseAt(key, message);
}
