import * as z from "zod";
import { describeReading, READ_AS } from "../../analysis/cut/model/reading.ts";
import { conditionValue } from "../../analysis/display/tool/name-conditions.ts";
import {
  type ConditionsChange,
  changedConditions,
  conditionsChangeSchema,
} from "../../analysis/quantities/conditions.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { CONDITION_IDS, quantityWords } from "../../analysis/quantities/quantity.ts";
import { refusedAs } from "../../analysis/quantities/schema-words.ts";
import { unitNamed } from "../../analysis/quantities/units.ts";
import { fixed, significant, unitText, withUnit } from "../../analysis/quantities/wording.ts";
import { type Calibration, type Gauge, gaugeSchema, typedLineSchema } from "../../analysis/signal/channel.ts";
import { cutoffHz, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { capitalised, joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { chosenCalibration } from "../calibration/calibrations.ts";
import type { Stored } from "../workspace/collection.ts";
import { unlessDiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { handChangeSchema, handEdit } from "./edit-by-hand.ts";
import { runJobs } from "./jobs.ts";
import { withFormerSpans } from "./linked-cut.ts";
import { isSameGauge, type Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

export const runChangeSchema = z
  .strictObject({
    name: z.string().trim().min(1, refusedAs(msg`A run needs a name.`)).max(300),
    conditions: conditionsChangeSchema,
    filter: rcFilterSchema,
    channel: z
      .int()
      .nonnegative()
      .describe("Whose unit, tare or calibration is changed, from 0. The first if left out"),
    unit: z.string().refine(unitNamed, refusedAs(msg`This is no known unit.`)).nullable(),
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
  if (!run.channels[channel]) refuseAt("channel", msg`This run has no channel ${channel}. Its first is 0.`);
  // The change may give the cuts other numbers. A run whose samples cannot be read can still be given a note.
  await withFormerSpans(workspace, run, async () => (await runJobs.analyseRun(workspace, id)).results).catch(
    unlessDiskError,
  );
  const calibration =
    chosen == null ? chosen : await chosenCalibration(workspace, chosen, run.channels[channel].calibration);
  const ofChannel = givenParts({ ...change, calibration }, ["unit", "tareRaw", "calibration", "holdsZero", "shownIn"]);

  await runs.update(workspace, id, async (before) => {
    const { formerCuts } = before;
    const spans =
      formerCuts?.spans?.map((each, number) => (number === confirmedCut ? { ...each, isSure: true } : each)) ?? null;
    const after: Run = {
      ...before,
      ...givenParts(change, ["name", "filter", "isWhole", "order"]),
      ...(await handEdit(workspace, { ...before, id, status: run.status }, change)),
      conditions: changedConditions(before.conditions, conditions),
      channels: before.channels.with(channel, { ...before.channels[channel], ...ofChannel }),
      formerCuts: formerCuts && { ...formerCuts, spans },
    };
    const at = new Date().toISOString();
    const changes = changesBetween(before, after).map((change) => ({ at, change }));
    return { ...after, history: [...before.history, ...changes] };
  });
  return runs.read(workspace, id);
}

function givenParts<Change>(change: Change, keys: (keyof Change)[]): object {
  return Object.fromEntries(keys.flatMap((key) => (change[key] === undefined ? [] : [[key, change[key]]])));
}

function changesBetween(before: Run, after: Run): Words[] {
  const [old, now] = [before, after].map(settingsInWords);
  const changes = [...new Map([...old, ...now])].flatMap(([key, [subject]]) => {
    const [from, to] = [old, now].map((settings) => settings.get(key)?.[1] ?? msg`automatic @@ as found`);
    return english(from) === english(to) ? [] : msg`${subject}: ${from} → ${to}`;
  });
  return before.order === after.order ? changes : [...changes, msg`Its place in the order of cutting was corrected.`];
}

type NamedSetting = [subject: Words, value: Words];

/** All that can be changed of a run, by what its history calls it in English. */
function settingsInWords(run: Run): Map<string, NamedSetting> {
  const { name, conditions, channels, filter, stageCorrections, readings, struckOut } = run;
  const [none, yes, no] = [msg`none`, msg`yes`, msg`no`];
  const parts = msg`${significant(filter.resistanceOhm / 1e3)} kΩ, ${significant(filter.capacitanceF * 1e6)} µF`;
  const settings: NamedSetting[] = [
    [msg`Name`, name],
    ...CONDITION_IDS.map((id): NamedSetting => [quantityWords(id).label, conditionValue(id, conditions[id])]),
    ...channels.flatMap(({ name, unit, calibration: line, tareRaw }, index): NamedSetting[] => {
      const of = (subject: Words): Words => (index === 0 ? subject : msg`${subject} of "${name}" @@ a channel`);
      return [
        [of(msg`Unit`), unit ? unitText(unit) : none],
        [of(msg`Calibration`), line ? calibrationInWords(line) : none],
        [of(msg`Tare @@ the zero`), tareRaw === null ? none : msg`${tareRaw}`],
      ];
    }),
    [msg`Filter`, msg`${significant(cutoffHz(filter))} Hz (${parts})`],
    [msg`The gauge holds its zero`, channels[0].holdsZero ? yes : no],
    [msg`All of it is one cut`, run.isWhole ? yes : no],
    ...struckOut.map(([fromS]): NamedSetting => [msg`The cut at ${fixed(fromS, 1)} s`, msg`struck out`]),
    ...stageCorrections.map(({ span, boundariesS }): NamedSetting => {
      const times = boundariesS.map((atS) => fixed(atS, 3));
      return [msg`Stages of the cut at ${fixed(span[0], 1)} s`, withUnit(joined(times, "; "), "s")];
    }),
    ...readings.map(({ as, span, ...spans }): NamedSetting => {
      return [msg`${capitalised(READ_AS[as])} of the cut at ${fixed(span[0], 1)} s`, describeReading(spans)];
    }),
  ];
  return new Map(settings.map((setting) => [english(setting[0]), setting]));
}

function calibrationInWords({ scale, offset, id, origin, gives }: Calibration): Words {
  const load = gives === "torque" ? msg`a torque` : msg`a force`;
  return msg`scale ${scale}, offset ${offset} (${id ?? (origin === "typed" ? msg`typed @@ a calibration` : msg`weights`)}, ${load})`;
}

/** What is said of one run's gauge holds for every run of that gauge, so that it need be said only once. */
export async function declareGauge(workspace: Workspace, id: string, gauge: Gauge): Promise<{ runs: number }> {
  const run = await runs.read(workspace, id);
  const { items } = await runs.list(workspace);
  const alike = items.filter((other) => other.status !== "recording" && isSameGauge(run, other));
  for (const other of alike) await editRun(workspace, other.id, gauge);
  return { runs: alike.length };
}
