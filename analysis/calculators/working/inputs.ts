import type * as z from "zod";
import { numberInput, type Wording } from "../../quantities/inputs.ts";
import type { Words } from "../../wording/message.ts";

/** Most of the calculators' inputs are lengths. */
export function mmInput(label: Words, min: number, max: number, more: Partial<Wording> = {}): z.ZodNumber {
  return numberInput({ label, unit: "mm", min, max, ...more });
}
