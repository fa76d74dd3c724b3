import { join } from "node:path";
import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { calibrationSchema } from "../../analysis/signal/calibration.ts";
import { DEFAULT_FILTER, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { DEFAULT_TRIGGER, triggerSchema } from "../../analysis/signal/trigger.ts";
import { DEFAULT_LINE_SETTINGS, lineSettingsSchema } from "../../daq/lines/line-settings.ts";
import { readJsonFile, updateJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { sensorSchema } from "./own-calibration.ts";

/** `rig.json`. The calibration and the tare are the real device's: simulated and replayed samples never use them. */
const rigSchema = z.object({
  port: z
    .object({ path: z.string(), usbId: z.string().nullable(), alike: z.array(z.string()).optional() })
    .nullable()
    .default(null),
  line: lineSettingsSchema
    .partial()
    .prefault({})
    .transform((line) => ({ ...DEFAULT_LINE_SETTINGS, ...line })),
  filter: rcFilterSchema.default(DEFAULT_FILTER),
  trigger: triggerSchema.default(DEFAULT_TRIGGER),
  calibration: calibrationSchema.nullable().default(null),
  tareRaw: z.number().nullable().default(null),
  /** What the calibration and the tare belong to. Null until they are first used. */
  sensor: sensorSchema.nullable().default(null),
  /** The same for each stored calibration that has been in force, by its id. */
  sensors: z.record(z.string(), sensorSchema).default({}),
  armed: z.boolean().default(false),
  /** They carry over from run to run, but for the notes. */
  conditions: conditionsSchema.default({}),
});

export type Rig = z.infer<typeof rigSchema>;

export function readStoredRig(workspace: Workspace): Promise<Rig | undefined> {
  return readJsonFile(join(workspace, "rig.json"), rigSchema);
}

export async function readRig(workspace: Workspace): Promise<Rig> {
  return (await readStoredRig(workspace)) ?? rigSchema.parse({});
}

/** `ifMissing` stands for a file that is not there, so that its absence costs no setting. */
export function updateRig(workspace: Workspace, change: Partial<Rig>, ifMissing?: Rig): Promise<Rig> {
  return updateJsonFile(join(workspace, "rig.json"), rigSchema, (stored = ifMissing ?? rigSchema.parse({})) => {
    const rig = { ...stored, ...("calibration" in change && { sensor: null }), ...change };
    const id = rig.calibration?.id;
    return id && rig.sensor ? { ...rig, sensors: { ...rig.sensors, [id]: rig.sensor } } : rig;
  });
}
