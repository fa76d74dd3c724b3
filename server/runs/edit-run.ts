import * as z from "zod";
import { changedConditions, conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { type Calibration, calibrationSchema } from "../../analysis/signal/calibration.ts";
import { cutoffHz, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { chosenCalibration } from "../calibration/calibrations.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { runJobs } from "./jobs.ts";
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
    /** Null boundaries give the cut back to the automatic fit. */
    stageCorrection: z.strictObject({ cut: z.int().nonnegative(), boundariesS: z.array(z.number()).max(6).nullable() }),
  })
  .partial();

export type RunChange = z.infer<typeof runChangeSchema>;

/** Changes what is derived from a run, never its samples. Each change goes into its history, with the old value. */
export async function editRun(workspace: Workspace, id: string, change: RunChange): Promise<Stored<Run>> {
  if ((await runs.read(workspace, id)).status === "recording") {
    throw new InputError("This run is still being recorded. Change it once it has ended.", { kind: "conflict" });
  }
  const { conditions = {}, calibration: chosen, stageCorrection, ...settings } = change;
  const calibration = chosen == null ? chosen : await chosenCalibration(workspace, chosen);
  if (stageCorrection?.boundariesS) {
    await checkBoundaries(workspace, id, stageCorrection.cut, stageCorrection.boundariesS);
  }
  await runs.update(workspace, id, (before) => {
    const after: Run = {
      ...before,
      ...settings,
      conditions: changedConditions(before.conditions, conditions),
      calibration: calibration === undefined ? before.calibration : calibration,
      stageCorrections: corrected(before.stageCorrections, stageCorrection),
    };
    const at = new Date().toISOString();
    return {
      ...after,
      history: [...before.history, ...changesBetween(before, after).map((change) => ({ at, change }))],
    };
  });
  return runs.read(workspace, id);
}

async function checkBoundaries(workspace: Workspace, id: string, cut: number, boundariesS: number[]): Promise<void> {
  const { cuts, startS, durationS } = await runJobs.analyseRun(workspace, id);
  const refusal = (message: string): InputError => new InputError(message, { field: "stageCorrection" });
  if (!cuts[cut]) throw refusal(`This run has no cut with the index ${cut}. Its first cut is 0.`);
  const count = cuts[cut].stages.length + 1;
  if (boundariesS.length !== count) throw refusal(`This cut has ${count} stage boundaries. Give all of them.`);
  // The fit may itself put a boundary a little outside the samples.
  const fromS = Math.min(startS, cuts[cut].stages[0].fromS);
  const toS = Math.max(startS + durationS, cuts[cut].stages[count - 2].toS);
  if (boundariesS.some((atS, index) => atS < (boundariesS[index - 1] ?? fromS) || atS > toS)) {
    throw refusal(`The stage boundaries must be in order, from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s.`);
  }
}

function corrected(all: Run["stageCorrections"], change: RunChange["stageCorrection"]): Run["stageCorrections"] {
  if (!change) return all;
  const { cut, boundariesS } = change;
  return [...all.filter((other) => other.cut !== cut), ...(boundariesS ? [{ cut, boundariesS }] : [])];
}

function changesBetween(before: Run, after: Run): string[] {
  const changed = (subject: string, describe: (run: Run) => string): string[] =>
    describe(before) === describe(after) ? [] : [`${subject}: ${describe(before)} → ${describe(after)}`];
  const conditions = Object.keys({ ...before.conditions, ...after.conditions }) as (keyof Conditions)[];
  const cuts = new Set([...before.stageCorrections, ...after.stageCorrections].map(({ cut }) => cut));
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
