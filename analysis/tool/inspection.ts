import * as z from "zod";
import { threadOrNull } from "../die/thread.ts";
import { withoutDefaults } from "../quantities/change-schema.ts";
import { refuseAt } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { refusedAs } from "../quantities/schema-words.ts";
import { fixed, withUnit } from "../quantities/wording.ts";
import { msg } from "../wording/message.ts";

/** What is measured on a finished thread. Each can be an experiment's response. */
export const INSPECTED = {
  pitchDiameterMm: { label: msg`Pitch diameter`, symbol: "d_2", unit: "mm" },
  roughnessUm: { label: msg`Roughness`, symbol: "R_a", unit: "µm" },
} as const;

type InspectedKey = keyof typeof INSPECTED;
export const INSPECTED_KEYS = Object.keys(INSPECTED) as InspectedKey[];

/** A thread is good if the GO ring screws on and the NO-GO ring does not. */
export const GAUGE_VERDICTS = {
  passed: msg`Passed`,
  oversize: msg`GO does not screw on`,
  undersize: msg`NO-GO screws on`,
} as const;

const sizeUpTo = (most: number, unit: string): z.ZodNumber => {
  const error = msg`Give a number above 0 and up to ${withUnit(most, unit)}.`;
  return z.number(refusedAs(error)).gt(0).max(most);
};

export const inspectionSchema = z.strictObject({
  pitchDiameterMm: sizeUpTo(1000, "mm").nullable().default(null),
  gauge: z.enum(["passed", "oversize", "undersize"]).nullable().default(null),
  roughnessUm: sizeUpTo(200, "µm").nullable().default(null),
  note: z.string().trim().max(1000).default(""),
});

export const inspectionChangeSchema = withoutDefaults(inspectionSchema);

export type Inspection = z.output<typeof inspectionSchema>;

/** A pitch diameter that is a whole pitch off the thread's own is a slip of the keys, and would wreck a fit. */
export function refuseImpossible({ pitchDiameterMm }: Inspection, conditions: Conditions): void {
  const thread = threadOrNull(conditions.thread ?? "");
  if (!thread || pitchDiameterMm === null || Math.abs(pitchDiameterMm - thread.pitchDiameterMm) < thread.pitchMm)
    return;
  const text = msg`${thread.name} has a pitch diameter of about ${fixed(thread.pitchDiameterMm, 3)} mm, so ${pitchDiameterMm} mm cannot be right. Check it, or the run's thread.`;
  refuseAt("pitchDiameterMm", text);
}
