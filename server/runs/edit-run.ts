import * as z from "zod";
import { describeReading, READ_AS } from "../../analysis/cut/reading.ts";
import { changedConditions, conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { isThreading } from "../../analysis/quantities/operations.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { capitalised } from "../../analysis/quantities/wording.ts";
import { type Calibration, calibrationSchema } from "../../analysis/signal/calibration.ts";
import { cutoffHz, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { chosenCalibration } from "../calibration/calibrations.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { checkBoundaries, corrected, readingChangeSchema, readingEdit, stageChangeSchema } from "./edit-by-hand.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

export const runChangeSchema = z
  .strictObject({
    name: z.string().trim().min(1, "A run needs a name.").max(300),
    conditions: conditionsChangeSchema,
    filter: rcFilterSchema,
    tareRaw: z.number().nullable(),
    /** One of the workspace's calibrations by its id, a typed one, or none. */
    calibration: z.union([z.string(), calibrationSchema.pick({ scale: true, offset: true })]).nullable(),
    stageCorrection: stageChangeSchema,
    reading: readingChangeSchema,
  })
  .partial();

export type RunChange = z.infer<typeof runChangeSchema>;

/** Changes what is derived from a run, never its samples. Each change goes into its history, with the old value. */
export async function editRun(workspace: Workspace, id: string, change: RunChange): Promise<Stored<Run>> {
  const run = await runs.read(workspace, id);
  if (run.status === "recording") {
    throw new InputError("This run is still being recorded. Change it once it has ended.", { kind: "conflict" });
  }
  const { conditions = {}, calibration: chosen, stageCorrection, reading, ...settings } = change;
  const calibration = chosen == null ? chosen : await chosenCalibration(workspace, chosen);
  if (stageCorrection) await checkBoundaries(workspace, id, stageCorrection);
  const editReadings = reading && (await readingEdit(workspace, run, reading));
  await runs.update(workspace, id, (before) => {
    const after: Run = {
      ...before,
      ...settings,
      conditions: changedConditions(before.conditions, conditions),
      calibration: calibration === undefined ? before.calibration : calibration,
      stageCorrections: corrected(before.stageCorrections, stageCorrection),
      readings: editReadings ? editReadings(before.readings ?? []) : before.readings,
    };
    // A die's stages are not a steady cut's.
    if (isThreading(before.conditions) !== isThreading(after.conditions)) after.stageCorrections = [];
    const at = new Date().toISOString();
    return {
      ...after,
      history: [...before.history, ...changesBetween(before, after).map((change) => ({ at, change }))],
    };
  });
  return runs.read(workspace, id);
}

function changesBetween(before: Run, after: Run): string[] {
  const changed = (subject: string, describe: (run: Run) => string): string[] =>
    describe(before) === describe(after) ? [] : [`${subject}: ${describe(before)} → ${describe(after)}`];
  const conditions = Object.keys({ ...before.conditions, ...after.conditions }) as (keyof Conditions)[];
  const cuts = new Set([...before.stageCorrections, ...after.stageCorrections].map(({ cut }) => cut));
  const readings = new Map(
    [before, after].flatMap((run) => run.readings ?? []).map((each) => [`${each.cut} ${each.as}`, each]),
  );
  return [
    ...changed("Name", ({ name }) => name),
    ...conditions.flatMap((key) => changed(quantityWords(key).label, (run) => describeCondition(run.conditions, key))),
    ...changed("Calibration", ({ calibration }) => describeCalibration(calibration)),
    ...changed("Tare", ({ tareRaw }) => String(tareRaw ?? "none")),
    ...changed("Filter", ({ filter }) => {
      const parts = `${significant(filter.resistanceOhm / 1e3)} kΩ, ${significant(filter.capacitanceF * 1e6)} µF`;
      return `${significant(cutoffHz(filter))} Hz (${parts})`;
    }),
    ...[...cuts].flatMap((cut) =>
      changed(`Stages of cut ${cut + 1}`, ({ stageCorrections }) => {
        const boundariesS = stageCorrections.find((each) => each.cut === cut)?.boundariesS;
        return boundariesS ? `${boundariesS.map((atS) => fixed(atS, 3)).join(", ")} s` : "automatic";
      }),
    ),
    ...[...readings.values()].flatMap(({ cut, as }) =>
      changed(`${capitalised(READ_AS[as])} of cut ${cut + 1}`, (run) => {
        const reading = run.readings?.findLast((each) => each.cut === cut && each.as === as);
        return reading ? describeReading(reading) : "automatic";
      }),
    ),
  ];
}

function describeCondition(conditions: Conditions, key: keyof Conditions): string {
  const { unit } = quantityWords(key);
  if (conditions[key] === undefined) return "none";
  return `${conditions[key]}${unit && unit !== "°" ? " " : ""}${unit ?? ""}`;
}

function describeCalibration(calibration: Calibration | null): string {
  if (!calibration) return "none";
  const { scale, offset, origin, id } = calibration;
  return `scale ${scale}, offset ${offset} (${id ?? origin})`;
}
