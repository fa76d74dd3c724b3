import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";

/** A typed value that must be there and above zero. The message appears at the field. */
export function positive(value: number | undefined): number {
  if (value === undefined || value <= 0) throw new InputError(msg`Give a number above zero.`);
  return value;
}
