import { POINT_KINDS } from "../../../analysis/experiment/plan-options.ts";
import { parseTyped } from "../../../analysis/quantities/numbers.ts";
import type { ConditionId, Conditions } from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import type { Table } from "../../../analysis/quantities/table.ts";
import { conditionKey } from "../../../analysis/tool/geometry.ts";
import { runs } from "../../runs/runs.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import {
  type Entry,
  type Experiment,
  type ExperimentRow,
  experimentSchema,
  withHistory,
} from "../experiment-schema.ts";
import { type EntryReader, entryReader } from "../read-entry.ts";
import type { Sheet } from "../read-sheet.ts";
import { responsesOf } from "../responses.ts";
import { rowsText, type SheetRow } from "../sheet-rows.ts";
import type { Imported } from "./import-experiment.ts";
import { listedIn, remarksIn } from "./own-rows.ts";

/** What a line of the file says beside its levels and values. */
interface Line {
  run: Extract<Entry, { kind: "run" }> | null;
  exclusion: string | null;
  excludedValue: number | null;
  kind: ExperimentRow["kind"];
  /** The row that it was exported from. */
  before: SheetRow | undefined;
}

const EVENTS = {
  missing: "This workspace lacks the runs of ROWS, so their values are kept as typed ones, with no curve.",
  edited: "The file's value is not the run's in ROWS. The file's is used, and the run is kept as an earlier attempt.",
  retyped: "Changed in the file, with the old value kept as an earlier attempt: ROWS.",
  figure: "A cut's other figures always come from its run, so those changed in ROWS were not taken.",
  doubled: "A line was copied, so the same cut is named again in ROWS. Only its first row keeps the run and the value.",
} as const;

type Happening = keyof typeof EVENTS;

/** The first release's export tells an exclusion only in its note. */
const OLD_EXCLUSION = /^Excluded(?: \(([^)]+)\))?: (.+)$/s;

/** Whether a cell still holds a value, allowing that a spreadsheet saves only the digits that it shows. */
function isAsExported(cell: number | null | undefined, value: number | null | undefined): boolean {
  if (cell == null || value == null) return cell == null && value == null;
  const decimals = /\.(\d+)$/.exec(String(cell))?.[1].length ?? 0;
  return (
    Math.abs(cell - value) <=
    Math.max(Math.min(0.5001 * 10 ** -decimals, 0.002 * Math.abs(value)), 1e-9 * Math.abs(value))
  );
}

function linesOf(table: Table, original: Sheet | null): Line[] {
  const [run, cut, exclusion, value, kind, note] = (
    ["run", "cut", "exclusion", "excludedValue", "kind", "note"] as const
  ).map((remark) => remarksIn(table, remark));
  const isOld = listedIn(table, "responses").length === 0;
  const numbers = columnHolding(table, "runNumber")?.values ?? [];
  return run.map((id, index): Line => {
    const [, oldValue = "", oldReason] = (isOld && !original && OLD_EXCLUSION.exec(note[index])) || [];
    const entry = id
      ? ({ kind: "run", run: id, cut: Math.max(0, Math.trunc(parseTyped(cut[index]) ?? 1) - 1) } as const)
      : null;
    const byRun = original?.rows.find(
      (row) => row.entry?.kind === "run" && row.entry.run === id && row.entry.cut === entry?.cut,
    );
    return {
      run: entry,
      exclusion: (exclusion[index].trim() || oldReason)?.slice(0, 1000) ?? null,
      excludedValue: parseTyped(value[index] || oldValue) ?? null,
      kind: POINT_KINDS.find((each) => each === kind[index]) ?? null,
      before: byRun ?? original?.rows[numbers[index] - 1],
    };
  });
}

/** Gives the rows of an imported table back what their export had, and keeps what was edited in between. */
export async function restored(
  workspace: Workspace,
  imported: Imported,
  table: Table,
  exported: Sheet | null,
): Promise<Imported> {
  const names = ({ factors, response }: Pick<Experiment, "factors" | "response">): string =>
    [...factors, response].map(({ name }) => name).join();
  const original = exported && names(exported) === names(imported.experiment) ? exported : null;
  const experiment = original ? withDefinition(imported.experiment, original) : imported.experiment;
  const read = await entryReader(workspace, experiment);
  const lines = linesOf(table, original);
  const happenings: { row: number; what: Happening }[] = [];
  const seen = new Set<unknown>();
  const isFirst = (key: unknown): boolean => !seen.has(key) && Boolean(seen.add(key));
  const rows: ExperimentRow[] = [];
  for (const [index, fromFile] of imported.experiment.rows.entries()) {
    const tell = (what: Happening): void => void happenings.push({ row: index + 1, what });
    const line = lines[imported.places[index]];
    const before = line.before && isFirst(line.before) ? line.before : undefined;
    const conditions = { ...imported.experiment.conditions, ...fromFile.conditions };
    const row = { ...fromFile, kind: line.kind, exclusion: line.exclusion, earlier: before?.earlier ?? [] };
    if (original) row.conditions = ownConditions(conditions, before, original);
    const run = line.run && runs.has(workspace, line.run.run) ? line.run : null;
    if (line.run && !run) tell("missing");
    if (run && !isFirst(`${run.run} ${run.cut}`)) {
      const isCopy =
        row.entry?.kind === "typed" && isAsExported(row.entry.value, (await read(row, { entry: run })).value);
      if (isCopy) tell("doubled");
      rows.push(isCopy ? { ...row, entry: null, values: undefined } : row);
    } else if (run) rows.push(await withRun({ experiment, read, tell }, row, { ...line, before }, run));
    else rows.push(withTyped(tell, row, { ...line, before }, table.simulated));
  }

  const isHeld = (name: string): boolean => rows.some(({ values }) => values?.[name] !== undefined);
  const otherResponses = experiment.otherResponses.filter(
    ({ name }) => isHeld(name) || original?.otherResponses.some((other) => other.name === name),
  );
  const whole = experimentSchema.parse(withSharedConditions({ ...experiment, otherResponses, rows }));
  const told = (Object.keys(EVENTS) as Happening[]).flatMap((what) => {
    const where = happenings.filter((each) => each.what === what);
    return where.length > 0 ? EVENTS[what].replace("ROWS", rowsText(where)) : [];
  });
  const kept = `Runs kept: ${rows.filter(({ entry }) => entry?.kind === "run").length}.`;
  if (!original) {
    const isOfStored = lines.some(({ run }) => run) || remarksIn(table, "experiment").some(Boolean);
    const lost =
      "The experiment that these rows were exported from was not found, so its plan, model, notes and earlier attempts are not restored.";
    return {
      ...imported,
      experiment: whole,
      notes: [
        isOfStored ? `${imported.notes[0]} ${kept}` : imported.notes[0],
        ...imported.notes.slice(1),
        ...told,
        ...(isOfStored ? [lost] : []),
      ],
    };
  }
  const gone = original.rows.filter((row) => !seen.has(row));
  const dropped = gone.length > 0 ? [`Not in the file, and so left out: ${rowsText(gone)} of "${original.name}".`] : [];
  const settings = (all: ExperimentRow[] | SheetRow[]): string =>
    all.map(({ levels }) => Object.values(levels)).join(";");
  const plan = settings(rows) === settings(original.rows) ? whole.plan : null;
  const first = `These rows were exported from "${original.name}", which is unchanged. This is a new experiment, with its plan and conditions. ${kept}`;
  return {
    ...imported,
    experiment: withHistory(
      { ...whole, plan },
      [`The rows were exported, and imported again from ${imported.experiment.origin}.`, ...dropped].join(" "),
    ),
    notes: [first, ...imported.notes.slice(1), ...told, ...dropped],
  };
}

function withDefinition(imported: Experiment, original: Sheet): Experiment {
  const { factors, response, otherResponses, conditions, model, report, history, plan, origin } = original;
  const added = imported.otherResponses.filter(({ name }) => !otherResponses.some((other) => other.name === name));
  return {
    ...imported,
    factors,
    response,
    otherResponses: [...otherResponses, ...added],
    conditions,
    model,
    report,
    history,
    plan,
    origin,
  };
}

/** What the row had of its own, and what was changed in the file. */
function ownConditions(inFile: Conditions, before: SheetRow | undefined, original: Sheet): Conditions | undefined {
  const known = before?.actual ?? original.conditions;
  const changed = (Object.keys(inFile) as ConditionId[]).filter(
    (id) =>
      conditionKey(id, inFile[id]) !== conditionKey(id, known[id]) &&
      !original.factors.some(({ condition }) => condition === id),
  );
  const kept = before?.conditions;
  return changed.length > 0 ? { ...kept, ...Object.fromEntries(changed.map((id) => [id, inFile[id]])) } : kept;
}

/** A condition that was changed all the way down is the experiment's. */
function withSharedConditions(experiment: Experiment): Experiment {
  const { rows, conditions } = experiment;
  const shared = Object.entries(rows[0].conditions ?? {}).filter(([id, value]) =>
    rows.every((row) => row.conditions?.[id as ConditionId] === value),
  );
  const isOwn = ([id]: [string, unknown]): boolean => !shared.some(([other]) => other === id);
  return {
    ...experiment,
    conditions: { ...conditions, ...Object.fromEntries(shared) },
    rows: rows.map((row) => ({
      ...row,
      conditions: row.conditions && Object.fromEntries(Object.entries(row.conditions).filter(isOwn)),
    })),
  };
}

const attempt = (entry: Entry): ExperimentRow["earlier"][number] => ({
  entry,
  reason: "Changed in the imported file",
  replacedAt: new Date().toISOString(),
});

interface Context {
  experiment: Experiment;
  read: EntryReader;
  tell: (what: Happening) => void;
}

async function withRun(
  { experiment, read, tell }: Context,
  row: ExperimentRow,
  { before }: Line,
  entry: Entry,
): Promise<ExperimentRow> {
  const given = await read(row, { entry });
  const { name, measure } = experiment.response;
  const cell = row.entry?.kind === "typed" ? row.entry : { value: null, cuttingTorqueNm: null };
  // An excluded or unreadable row was exported without its values.
  if (!row.entry && (row.exclusion || before?.exclusion || before?.fault || given.fault))
    return { ...row, entry, values: before?.values };
  if (measure && !isAsExported(cell.value, given.value)) {
    tell("edited");
    // The torque that went with the old k_c would only contradict the new one.
    const isStale = cell.value !== null && isAsExported(cell.cuttingTorqueNm, given.cuttingTorqueNm);
    const typed = row.entry?.kind === "typed" && isStale ? { ...row.entry, cuttingTorqueNm: null } : row.entry;
    return {
      ...row,
      entry: typed && { ...typed, ...(typed.kind === "typed" && { simulated: given.simulated }) },
      earlier: [...row.earlier, attempt(entry)],
    };
  }
  const cells = { ...row.values, ...(measure || cell.value === null ? {} : { [name]: cell.value }) };
  const edited = Object.entries(cells).filter(
    ([key, value]) => !isAsExported(value, key === name ? given.value : given.otherValues[key]),
  );
  const isFigure = (key: string): boolean => responsesOf(experiment).some((each) => each.name === key && each.measure);
  const isTorqueEdited = cell.cuttingTorqueNm !== null && !isAsExported(cell.cuttingTorqueNm, given.cuttingTorqueNm);
  if (isTorqueEdited || edited.some(([key]) => isFigure(key))) tell("figure");
  const typed = edited.filter(([key]) => !isFigure(key));
  return { ...row, entry, values: typed.length > 0 ? Object.fromEntries(typed) : undefined };
}

function withTyped(
  tell: Context["tell"],
  row: ExperimentRow,
  { before, excludedValue, run }: Line,
  simulated: boolean,
): ExperimentRow {
  if (!row.entry) {
    const wasHidden = before?.entry && (before.exclusion || before.fault);
    if (wasHidden) return { ...row, entry: before.entry, values: before.values };
    if (excludedValue !== null)
      return { ...row, entry: { kind: "typed", value: excludedValue, cuttingTorqueNm: null, simulated } };
  }
  if (!before?.entry || run) return row;
  const { entry } = before;
  const cell = row.entry?.kind === "typed" ? row.entry : null;
  const isSameValue = isAsExported(cell?.value, before.value);
  if (entry.kind === "typed" && isSameValue && isAsExported(cell?.cuttingTorqueNm, entry.cuttingTorqueNm))
    return { ...row, entry };
  tell("retyped");
  // A k_c that only followed from M_cut follows the new one.
  const follows = entry.kind === "typed" && entry.value === null && isSameValue;
  const typed = cell && { ...cell, value: follows ? null : cell.value, simulated: before.simulated };
  return { ...row, entry: typed, earlier: [...row.earlier, attempt(entry)] };
}
