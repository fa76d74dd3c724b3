import * as z from "zod";
import { MOST_ROWS } from "../../analysis/experiment/model/rows.ts";
import { withoutDefaults } from "../../analysis/quantities/change-schema.ts";
import { changedConditions, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { joined, messageFrom, msg, type Words } from "../../analysis/wording/message.ts";
import {
  cutEntrySchema,
  type Entry,
  type Experiment,
  type ExperimentRow,
  isSameEntry,
  levelSchema,
  reasonSchema,
  type TypedEntry,
  typedEntrySchema,
  valueSchema,
  withHistory,
} from "./experiment-schema.ts";
import { responsesOf } from "./responses.ts";
import { checkLevel } from "./row-levels.ts";

/** With no span, it is the cut that has this number now, from 0. */
const chosenCutSchema = cutEntrySchema.extend({ cut: z.int().nonnegative().optional() });

/** A reason of our own, as a paste gives it. It has no values, and is none of the forms that need some. */
const ownReasonSchema = z.strictObject({ $msg: z.string().regex(/^\w.{0,999}$/) }).transform(messageFrom);

export const rowChangesSchema = z
  .array(
    z.strictObject({
      /** Its number from 1, or its id. */
      row: z.union([z.int().positive(), z.string().max(64)]),
      /** Null opens the row, to be cut again. What it held is kept as an earlier attempt. */
      entry: z.discriminatedUnion("kind", [chosenCutSchema, typedEntrySchema]).nullable().optional(),
      /** Changes one of the two numbers of a typed entry, and leaves the other. */
      typed: withoutDefaults(typedEntrySchema.pick({ value: true, cuttingTorqueNm: true })).optional(),
      /** The row's own conditions, laid over those that it has. */
      conditions: conditionsSchema.optional(),
      /** Values typed beside the entry, by response name. Null clears one. */
      values: z.record(z.string(), valueSchema.nullable()).optional(),
      /** The levels that were really cut, by factor name. */
      levels: z.record(z.string(), levelSchema).optional(),
      /** Why the entry before it is replaced. */
      reason: z.union([reasonSchema, ownReasonSchema]).optional(),
      /** Null includes the row again. */
      exclusion: reasonSchema.nullable().optional(),
    }),
  )
  .max(MOST_ROWS);

export type RowChange = z.output<typeof rowChangesSchema>[number];
export type RowChangeRequest = z.input<typeof rowChangesSchema>[number];

export const isOpen = ({ entry, exclusion }: ExperimentRow): boolean => entry === null && exclusion === null;

/** The number, from 1, of a row that is given by that or by its id. */
export function rowNumber({ rows }: Pick<Experiment, "rows">, row: number | string): number {
  const number = typeof row === "number" ? row : rows.findIndex(({ id }) => id === row) + 1;
  if (number >= 1 && number <= rows.length) return number;
  refuseAt("row", msg`There is no row ${row}. This experiment has ${rows.length}.`);
}

export const rowOf = (experiment: Experiment, row: number | string): ExperimentRow =>
  experiment.rows[rowNumber(experiment, row) - 1];

type NumberedChange = RowChange & { row: number };

function withTypedEntry({ entry }: ExperimentRow, { typed, ...change }: NumberedChange): NumberedChange {
  if (!typed) return change;
  const after = typedEntrySchema.parse({ kind: "typed", ...(entry?.kind === "typed" && entry), ...typed });
  const isEmpty = after.value === null && after.cuttingTorqueNm === null;
  return { ...change, entry: isEmpty ? null : after, reason: isEmpty ? msg`Cleared` : msg`Typed over`, typed };
}

/** Makes all of the changes, or none. */
export function withRowChanges(experiment: Experiment, changes: RowChange[]): Experiment {
  let changed = { ...experiment, rows: [...experiment.rows] };
  for (const given of changes) {
    const change = withTypedEntry(rowOf(changed, given.row), { ...given, row: rowNumber(changed, given.row) });
    if (change.entry?.kind === "typed") checkTyped(experiment, change.row, change.entry);
    const row = changedRow(rowOf(changed, change.row), change);
    if (change.conditions) row.conditions = changedConditions(row.conditions ?? {}, change.conditions);
    const replaced = [...setValues(experiment, row, change), ...setLevels(experiment, row, change)];
    changed.rows[change.row - 1] = row;
    if (replaced.length > 0) changed = withHistory(changed, msg`Row ${change.row}: ${joined(replaced, "; ")}.`);
  }
  // One cut in two rows would pass for a perfect repeat.
  for (const { row, entry = null } of changes.filter((change) => change.entry?.kind === "run")) {
    const twin = changed.rows.findIndex(
      (other, index) => index !== rowNumber(changed, row) - 1 && isSameEntry(other.entry, entry),
    );
    if (twin >= 0) throw new InputError(msg`This cut fills row ${twin + 1} already. Redo that row first, to free it.`);
  }
  return changed;
}

function changedRow(row: ExperimentRow, change: RowChange): ExperimentRow {
  const entry = change.entry === undefined ? row.entry : change.entry;
  const { exclusion = row.exclusion } = change;
  if (isSameEntry(entry, row.entry)) return { ...row, exclusion };
  const reason = change.reason ?? row.exclusion ?? (entry ? msg`Replaced` : msg`Redone`);
  // Typing k_c beside a typed M_cut replaces nothing.
  const replaced = row.entry && !completes(entry, row.entry) ? [row.entry] : [];
  const isMended = entry?.kind === "typed" || change.typed !== undefined;
  // What was measured on a thread goes with its cut. Mending a typed number makes no other thread.
  const isOtherCut = row.entry !== null && !(row.entry.kind === "typed" && isMended);
  const again = row.earlier.find((attempt) => isSameEntry(attempt.entry, entry));
  const replacedAt = new Date().toISOString();
  const earlier = [
    ...row.earlier.filter((attempt) => attempt !== again),
    ...replaced.map((before) => ({ entry: before, values: isOtherCut ? row.values : undefined, reason, replacedAt })),
  ];
  const values = isOtherCut ? again?.values : (row.values ?? again?.values);
  // An exclusion is about the cut. Another number for it changes nothing, but another cut does.
  return { ...row, entry, values, earlier, exclusion: isMended ? exclusion : (change.exclusion ?? null) };
}

/** Returns what was replaced, in words. */
function setValues(experiment: Experiment, row: ExperimentRow, { row: at, values = {} }: NumberedChange): Words[] {
  const isCut = row.entry?.kind === "run";
  return Object.entries(values).flatMap(([name, value]) => {
    const response = responsesOf(experiment).find((each) => each.name === name);
    const isFigure = value !== null && Boolean(response?.measure);
    if (!response)
      refuseAt("values", msg`Row ${at}: this experiment has no response "${name}". Add it under Plan first.`);
    if (response === experiment.response && !isCut)
      refuseAt("values", msg`Row ${at}: give "${name}" as the row's entry.`);
    if (isFigure && isCut)
      refuseAt("values", msg`Row ${at}: its cut gives "${name}". To correct that, read it by hand on the run's page.`);
    if (isFigure && value < 0)
      refuseAt("values", msg`Row ${at}: a cut cannot give ${value}. Give its size, above zero.`);
    const { [name]: before, ...others } = row.values ?? {};
    row.values = value === null ? others : { ...others, [name]: value };
    if (before === undefined || before === value) return [];
    return value === null ? msg`${name} was ${before}, and is cleared` : msg`${name} was ${before}, and is ${value}`;
  });
}

function setLevels(experiment: Experiment, row: ExperimentRow, change: RowChange): Words[] {
  return Object.entries(change.levels ?? {}).flatMap(([name, given]) => {
    const [before, level] = [row.levels[name], checkLevel(experiment, name, given)];
    row.levels = { ...row.levels, [name]: level };
    return before === level ? [] : msg`${name} was ${before}, and is ${level}`;
  });
}

function completes(entry: Entry | null, before: Entry): boolean {
  if (entry?.kind !== "typed" || before.kind !== "typed") return false;
  return (["value", "cuttingTorqueNm"] as const).every((key) => before[key] === null || before[key] === entry[key]);
}

function checkTyped({ response }: Experiment, row: number, { value, cuttingTorqueNm: torqueNm }: TypedEntry): void {
  const { name, measure } = response;
  const impossible = [measure ? value : null, torqueNm].find((each) => each !== null && each <= 0);
  if ((value ?? torqueNm) === null)
    refuseAt("entry", msg`Row ${row}: the entry has no value. Give one, or null as the entry.`);
  if (torqueNm !== null && measure !== "kc")
    refuseAt("entry", msg`Row ${row}: M_cut does not give "${name}". Give the value itself.`);
  if (impossible != null)
    refuseAt("entry", msg`Row ${row}: a cut cannot give ${impossible}. Give its size, above zero.`);
}
