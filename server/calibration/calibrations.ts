import * as z from "zod";
import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import { type Weighing, weighingSchema } from "../../analysis/calibration/weighing.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import {
  type Calibration,
  calibrationSchema,
  typedCalibration,
  type typedLineSchema,
} from "../../analysis/signal/channel.ts";
import { msg } from "../../analysis/wording/message.ts";
import { Collection, newId, type Stored } from "../workspace/collection.ts";
import { withMigration } from "../workspace/json-file.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { weighingOfVersion2 } from "./version-2.ts";

const recordSchema = z.object({
  savedAt: z.iso.datetime(),
  softwareVersion: z.string(),
  /** Ready to be the rig's or a run's. */
  calibration: calibrationSchema,
  ...weighingSchema.shape,
});

export type StoredCalibration = Stored<z.infer<typeof recordSchema>>;

export const calibrations = new Collection(
  "calibration",
  msg`calibration`,
  withMigration(recordSchema, weighingOfVersion2),
);

/** The only way that a calibration is written: runs cite it by id, so it is never changed or deleted. */
export function saveCalibration(workspace: Workspace, weighing: Weighing): Promise<StoredCalibration> {
  const { gives, slope, intercept, range, uncertainty } = fitCalibration(weighing.points, weighing.gives);
  const id = newId();
  const calibration: Calibration = {
    origin: "weights",
    gives,
    scale: slope,
    offset: intercept,
    id,
    range,
    uncertainty,
  };
  const record = { savedAt: new Date().toISOString(), softwareVersion: SOFTWARE_VERSION, calibration, ...weighing };
  return calibrations.create(workspace, record, id);
}

export function refuseSimulated({ simulated }: Weighing): void {
  if (simulated)
    throw new InputError(
      msg`This weighing is simulated, so it cannot be put to use. Calibrate with the readings of the real device.`,
    );
}

/** A stored calibration by its id, or a typed one. That gives what the one `before` it gave, unless it says otherwise. */
export async function chosenCalibration(
  workspace: Workspace,
  chosen: string | z.infer<typeof typedLineSchema>,
  before?: Calibration | null,
): Promise<Calibration> {
  if (typeof chosen !== "string") return typedCalibration(chosen.scale, chosen.offset, chosen.gives ?? before?.gives);
  const stored = await calibrations.read(workspace, chosen);
  refuseSimulated(stored);
  return stored.calibration;
}
