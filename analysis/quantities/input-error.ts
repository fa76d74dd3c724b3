import type { z } from "zod";
import { msg, type Words } from "../wording/message.ts";
import { english } from "../wording/word.ts";
import { schemaWords } from "./schema-words.ts";

export interface InputErrorDetails {
  /** The input at fault, so that a form can show the message beside it. */
  field?: string;
  /** A shorter message for that place, where the field need not be named. */
  atField?: Words;
  /** Values that the field would accept, for a form to offer. */
  choices?: string[];
  kind?: "invalid" | "missing" | "conflict" | "forbidden";
}

/** Anything that the user can put right. Its message gives the place, the value and the way out. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** Unworded; `message` is this in English. */
  readonly text: Words;
  readonly details: InputErrorDetails;

  constructor(text: Words, details: InputErrorDetails = {}) {
    super(english(text));
    this.text = text;
    this.details = details;
  }
}

/** Refuses the input `field`. `choices` are values that it would accept. */
export function refuseAt(field: string | undefined, text: Words, choices?: string[]): never {
  throw new InputError(text, { field, choices });
}

/** Checks a value against a schema, and words the first fault as an InputError. */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value, { error: schemaWords });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const field = path.join(".");
  throw new InputError(field ? msg`${field}: ${message}` : message, { field, atField: message });
}

export function messageOf(error: unknown): Words {
  if (error instanceof InputError) return error.text;
  return error instanceof Error ? error.message : String(error);
}

export interface Attempt<Value> {
  value?: Value;
  refusal?: InputError;
}

/** The result, or else why its input was refused. */
export function attempt<Value>(work: () => Value): Attempt<Value> {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error };
    throw error;
  }
}

/** Null where the input is refused. */
export function unlessRefused<Value>(read: () => Value): Value | null {
  return attempt(read).value ?? null;
}
