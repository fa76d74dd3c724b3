import * as z from "zod";
import { describeReading, READ_AS } from "../../analysis/cut/model/reading.ts";
import type { Span } from "../../analysis/cut/model/span.ts";
import type { ConditionsChange } from "../../analysis/quantities/conditions.ts";
import { changedConditions, conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { CONDITION_IDS, quantityWords } from "../../analysis/quantities/quantity.ts";
import { unitNamed } from "../../analysis/quantities/units.ts";
import { withUnit } from "../../analysis/quantities/wording.ts";
import { typedLineSchema } from "../../analysis/signal/calibration.ts";
import type { Gauge } from "../../analysis/signal/channel.ts";
import { gaugeSchema } from "../../analysis/signal/channel.ts";
import { cutoffHz, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { capitalised, joined, msg, type Words } from "../../analysis/wording/message.ts";
import { chosenCalibration } from "../calibration/calibrations.ts";
import type { Stored } from "../workspace/collection.ts";
import { DiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { handChangeSchema, handEdit } from "./edit-by-hand.ts";
import { runJobs } from "./jobs.ts";
import { withFormerSpans } from "./linked-cut.ts";
import type { Run } from "./run-schema.ts";
import { isSameGauge } from "./run-schema.ts";
import { runs } from "./runs.ts";

export const runChangeSchema = z
  .strictObject({
    name: z.string().trim().min(1, msg`A run needs a name.`).max(300),
    conditions: conditionsChangeSchema,
    filter: rcFilterSchema,
    channel: z
      .int()
      .nonnegative()
      .describe("Whose unit, tare or calibration is changed, from 0. The first if left out"),
    unit: z.string().refine(unitNamed, msg`This is no known unit.`).nullable(),
    tareRaw: z.number().nullable(),
    /** One of the workspace's calibrations by its id, a typed one, or none. */
    calibration: z.union([z.string(), typedLineSchema]).nullable(),
    ...handChangeSchema.shape,
    isWhole: z.boolean(),
    ...gaugeSchema.shape,
    confirmedCut: z
      .int()
      .nonnegative()
      .describe("A link's `formerCut`, once the user has seen that it is the right cut"),
  })
  .partial();

export type RunChange = z.infer<typeof runChangeSchema>;

/** Refuses a run that cannot be changed now, and conditions that cannot be. */
export function checkChange({ status, conditions }: Run, change: ConditionsChange = {}): void {
  if (status === "recording")
    throw new InputError(msg`This run is still being recorded. Change it once it has ended.`, { kind: "conflict" });
  checkTypedConditions(conditions, change);
}

/** Changes what is derived from a run, never its samples. Each change goes into its history, with the old value. */
export async function editRun(
  workspace: Workspace,
  id: string,
  change: RunChange & Pick<Run, "order">,
): Promise<Stored<Run>> {
  const { conditions = {}, channel = 0, calibration: chosen, confirmedCut } = change;
  const run = await runs.read(workspace, id);
  checkChange(run, conditions);
  if (!run.channels[channel])
    throw new InputError(msg`This run has no channel ${channel}. Its first is 0.`, { field: "channel" });
  // The change may give the cuts other numbers. A run whose samples cannot be read can still be given a note.
  await withFormerSpans(workspace, run, async () => (await runJobs.analyseRun(workspace, id)).results).catch(
    (error: unknown) => {
      if (error instanceof DiskError) throw error;
    },
  );
  const calibration =
    chosen == null ? chosen : await chosenCalibration(workspace, chosen, run.channels[channel].calibration);
  const ofChannel = givenParts({ ...change, calibration }, ["unit", "tareRaw", "calibration", "holdsZero", "shownIn"]);
  const byHand = await handEdit(workspace, run, change);

  await runs.update(workspace, id, (before) => {
    const { formerCuts } = before;
    const spans =
      formerCuts?.spans?.map((each, number) => (number === confirmedCut ? { ...each, isSure: true } : each)) ?? null;
    const after: Run = {
      ...before,
      ...givenParts(change, ["name", "filter", "isWhole", "order"]),
      ...byHand?.(before),
      conditions: changedConditions(before.conditions, conditions),
      channels: before.channels.with(channel, { ...before.channels[channel], ...ofChannel }),
      formerCuts: formerCuts && { ...formerCuts, spans },
    };
    const at = new Date().toISOString();
    return {
      ...after,
      history: [...before.history, ...changesBetween(before, after).map((change) => ({ at, change }))],
    };
  });
  return runs.read(workspace, id);
}

function givenParts<Change>(change: Change, keys: (keyof Change)[]): object {
  return Object.fromEntries(keys.flatMap((key) => (change[key] === undefined ? [] : [[key, change[key]]])));
}

function changesBetween(before: Run, after: Run): Words[] {
  const [old, now] = [before, after].map(settingsInWords);
  const changed = [...new Set([...old.keys(), ...now.keys()])].filter(
    (subject) => old.get(subject) !== now.get(subject),
  );
  return [
    ...changed.map((subject) => `${subject}: ${old.get(subject) ?? "automatic"} → ${now.get(subject) ?? "automatic"}`),
    ...(before.order === after.order ? [] : [msg`Its place in the order of cutting was corrected.`]),
  ];
}

/** All that can be changed of a run, by what its history calls it. */
function settingsInWords(run: Run): Map<string, string> {
  const { name, conditions, channels, filter, stageCorrections, readings, struckOut } = run;
  const cutAt = ([fromS]: Span): Words => msg`the cut at ${fixed(fromS, 1)} s`;
  const parts = msg`${significant(filter.resistanceOhm / 1e3)} kΩ, ${significant(filter.capacitanceF * 1e6)} µF`;
  const entries = [
    [msg`Name`, name],
    ...CONDITION_IDS.map((id) => {
      const { label, unit } = quantityWords(id);
      return [label, conditions[id] === undefined ? "none" : withUnit(String(conditions[id]), unit)];
    }),
    ...channels.flatMap(({ name, unit, calibration: line, tareRaw }, index) => {
      const of = index === 0 ? "" : msg` of "${name}"`;
      const calibration =
        line && msg`scale ${line.scale}, offset ${line.offset} (${line.id ?? line.origin}, a ${line.gives})`;
      return [
        [msg`Unit${of}`, unit ?? "none"],
        [msg`Calibration${of}`, calibration ?? "none"],
        [msg`Tare${of}`, String(tareRaw ?? "none")],
      ];
    }),
    [msg`Filter`, msg`${significant(cutoffHz(filter))} Hz (${parts})`],
    [msg`The gauge holds its zero`, channels[0].holdsZero ? "yes" : "no"],
    [msg`All of it is one cut`, run.isWhole ? "yes" : "no"],
    ...struckOut.map((span) => [capitalised(cutAt(span)), msg`struck out`]),
    ...stageCorrections.map(({ span, boundariesS }) => [
      msg`Stages of ${cutAt(span)}`,
      msg`${joined(
        boundariesS.map((atS) => fixed(atS, 3)),
        ", ",
      )} s`,
    ]),
    ...readings.map((reading) => [
      msg`${capitalised(READ_AS[reading.as])} of ${cutAt(reading.span)}`,
      describeReading(reading),
    ]),
  ];
  return new Map(entries as [string, string][]);
}

/** What is said of one run's gauge holds for every run of that gauge, so that it need be said only once. */
export async function declareGauge(workspace: Workspace, id: string, gauge: Gauge): Promise<{ runs: number }> {
  const run = await runs.read(workspace, id);
  const { items } = await runs.list(workspace);
  const alike = items.filter((other) => other.status !== "recording" && isSameGauge(run, other));
  for (const other of alike) await editRun(workspace, other.id, gauge);
  return { runs: alike.length };
}
