import { InputError } from "../../quantities/input-error.ts";
import type { Sentence } from "../../wording/message.ts";

/** Throws the first of these faults that applies, as one of the input `field`. */
export function refuseAt(field: string, ...faults: Sentence[]): void {
  const fault = faults.find(Boolean);
  if (fault) throw new InputError(fault, { field });
}
