import { join } from "node:path";
import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { calibrationSchema } from "../../analysis/signal/calibration.ts";
import { DEFAULT_FILTER, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { DEFAULT_TRIGGER, triggerSchema } from "../../analysis/signal/trigger.ts";
import { DEFAULT_LINE_SETTINGS, lineSettingsSchema } from "../../daq/lines/line-settings.ts";
import { readJsonFile, updateJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** `rig.json`. The calibration and the tare are the real device's: simulated and replayed samples never use them. */
const rigSchema = z.object({
  port: z.object({ path: z.string(), usbId: z.string().nullable() }).nullable().default(null),
  line: lineSettingsSchema
    .partial()
    .prefault({})
    .transform((line) => ({ ...DEFAULT_LINE_SETTINGS, ...line })),
  filter: rcFilterSchema.default(DEFAULT_FILTER),
  trigger: triggerSchema.default(DEFAULT_TRIGGER),
  calibration: calibrationSchema.nullable().default(null),
  tareRaw: z.number().nullable().default(null),
  /** They carry over from run to run. */
  conditions: conditionsSchema.default({}),
});

export type Rig = z.infer<typeof rigSchema>;

export async function readRig(workspace: Workspace): Promise<Rig> {
  return (await readJsonFile(join(workspace, "rig.json"), rigSchema)) ?? rigSchema.parse({});
}

export function updateRig(workspace: Workspace, change: Partial<Rig>): Promise<Rig> {
  return updateJsonFile(join(workspace, "rig.json"), rigSchema, (rig = rigSchema.parse({})) => ({ ...rig, ...change }));
}
