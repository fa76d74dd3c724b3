import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import {
  type Entry,
  type Experiment,
  type ExperimentRow,
  entrySchema,
  MOST_ROWS,
  reasonSchema,
} from "./experiment-schema.ts";

export const rowChangesSchema = z
  .array(
    z.strictObject({
      /** From 1. */
      row: z.int().positive(),
      /** Null opens the row, to be cut again. What it held is kept as an earlier attempt. */
      entry: entrySchema.nullable().optional(),
      /** The row's own conditions, laid over those that it has. */
      conditions: conditionsSchema.optional(),
      /** Why the entry before it is replaced. */
      reason: reasonSchema.optional(),
      /** Null includes the row again. */
      exclusion: reasonSchema.nullable().optional(),
    }),
  )
  .max(MOST_ROWS);

export type RowChange = z.output<typeof rowChangesSchema>[number];
export type RowChangeRequest = z.input<typeof rowChangesSchema>[number];

export const isOpen = ({ entry, exclusion }: ExperimentRow): boolean => entry === null && exclusion === null;

export function rowOfNumber({ rows }: Experiment, row: number): ExperimentRow {
  if (row <= rows.length) return rows[row - 1];
  throw new InputError(`There is no row ${row}. This experiment has ${rows.length}.`, { field: "row" });
}

/** Makes all of the changes, or none. */
export function withRowChanges(experiment: Experiment, changes: RowChange[]): Experiment {
  const changed = { ...experiment, rows: [...experiment.rows] };
  for (const change of changes) {
    if (change.entry?.kind === "typed") checkTyped(experiment, change.row, change.entry);
    changed.rows[change.row - 1] = changedRow(rowOfNumber(changed, change.row), change);
    if (change.conditions)
      changed.rows[change.row - 1].conditions = { ...changed.rows[change.row - 1].conditions, ...change.conditions };
  }
  // One cut in two rows would pass for a perfect repeat.
  for (const { row, entry } of changes.filter((change) => change.entry?.kind === "run")) {
    const twin = changed.rows.findIndex((other, index) => index !== row - 1 && isDeepStrictEqual(other.entry, entry));
    if (twin >= 0) throw new InputError(`This cut fills row ${twin + 1} already. Redo that row first, to free it.`);
  }
  return changed;
}

function changedRow(row: ExperimentRow, change: RowChange): ExperimentRow {
  const entry = change.entry === undefined ? row.entry : change.entry;
  const { exclusion = row.exclusion } = change;
  if (isDeepStrictEqual(entry, row.entry)) return { ...row, exclusion };
  const reason = change.reason ?? row.exclusion ?? (entry ? "Replaced" : "Redone");
  // Typing k_c beside a typed M_cut replaces nothing.
  const replaced = row.entry && !completes(entry, row.entry) ? [row.entry] : [];
  const earlier = [
    ...row.earlier.filter((attempt) => !isDeepStrictEqual(attempt.entry, entry)),
    ...replaced.map((before) => ({ entry: before, reason, replacedAt: new Date().toISOString() })),
  ];
  // An exclusion was about the entry that has now gone.
  return { ...row, entry, earlier, exclusion: change.exclusion ?? null };
}

function completes(entry: Entry | null, before: Entry): boolean {
  if (entry?.kind !== "typed" || before.kind !== "typed") return false;
  return (["value", "cuttingTorqueNm"] as const).every((key) => before[key] === null || before[key] === entry[key]);
}

function checkTyped({ response }: Experiment, row: number, entry: Extract<Entry, { kind: "typed" }>): void {
  const { value, cuttingTorqueNm } = entry;
  const refuse = (fault: string): never => {
    throw new InputError(`Row ${row}: ${fault}`, { field: "entry" });
  };
  if (value === null && cuttingTorqueNm === null) refuse("the entry has no value. Give one, or null as the entry.");
  if (cuttingTorqueNm !== null && response.measure !== "kc")
    refuse(`M_cut does not give "${response.name}". Give the value itself.`);
  const impossible = [response.measure ? value : null, cuttingTorqueNm].find((each) => each !== null && each <= 0);
  if (impossible !== undefined) refuse(`a cut cannot give ${impossible}. Give its size, above zero.`);
}
