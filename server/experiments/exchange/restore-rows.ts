import { spanSchema } from "../../../analysis/cut/model/span.ts";
import { POINT_KINDS } from "../../../analysis/experiment/plan/plan-options.ts";
import { changedConditions } from "../../../analysis/quantities/conditions.ts";
import { unguarded } from "../../../analysis/quantities/csv-text.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { parseTyped } from "../../../analysis/quantities/numbers.ts";
import type { ConditionId, Conditions } from "../../../analysis/quantities/quantity.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import type { Table } from "../../../analysis/quantities/table.ts";
import { cellsOf, columnOf, findColumn } from "../../../analysis/quantities/table.ts";
import { conditionKey } from "../../../analysis/tool/geometry.ts";
import { linkedCut } from "../../runs/analyse-run.ts";
import { runs } from "../../runs/runs.ts";
import { partId } from "../../workspace/collection.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { RowChange } from "../change-rows.ts";
import { withRowChanges } from "../change-rows.ts";
import type { Response } from "../experiment-schema.ts";
import {
  type Entry,
  type Experiment,
  type ExperimentRow,
  experimentSchema,
  isSameEntry,
  withHistory,
} from "../experiment-schema.ts";
import type { EntryValue } from "../read-entry.ts";
import { entryReader } from "../read-entry.ts";
import { responsesOf } from "../responses.ts";
import { rowsText } from "../sheet-rows.ts";
import type { Imported } from "./import-experiment.ts";
import { EXCLUDED, listedIn, REMARKS, remarksIn } from "./own-rows.ts";

const EVENTS = {
  missing: "This workspace lacks the runs of ROWS, so their values are kept as typed ones, with no curve.",
  changed: "Changed in the file, with what was there before kept as an earlier attempt: ROWS.",
  figure: "A cut's other figures always come from its run, so those changed in ROWS were not taken.",
  doubled: "A line was copied, so the same cut is named again in ROWS. Only its first row keeps the run and the value.",
} as const;

type Happening = keyof typeof EVENTS;

/** The first release's export tells an exclusion only in its note. */
const FIRST_EXCLUSION = /^Excluded(?: \(([^)]+)\))?: (.+)$/s;

function toldInNotes(table: Table): (RegExpExecArray | null)[] {
  const notes = listedIn(table, "responses").length === 0 && findColumn(table, "note");
  return notes ? cellsOf(notes).map((note) => FIRST_EXCLUSION.exec(note)) : [];
}

/** With each excluded row's values back in their responses' columns. */
export function withExcludedValues(table: Table, response: string = ""): Table {
  const told = columnOf(
    `${EXCLUDED}${response}`,
    toldInNotes(table).map((match) => parseTyped(match?.[1] ?? "") ?? null),
  );
  const columns = [...table.columns];
  for (const { name: heading, values } of [...table.columns, told]) {
    const name =
      heading === "excluded_value" ? response : heading.startsWith(EXCLUDED) && heading.slice(EXCLUDED.length);
    if (!name || values.length === 0) continue;
    const place = columns.findIndex((column) => column.name === name);
    const own = columns[place] ?? { ...readHeading(name), values, texts: [] };
    columns[place < 0 ? columns.length : place] = {
      ...own,
      values: own.values.map((value, row) => (Number.isNaN(value) ? values[row] : value)),
    };
  }
  return { ...table, columns };
}

/** Whether a cell still holds a value, allowing that a spreadsheet saves only the digits that it shows. */
function isAsExported(cell: number | null | undefined, value: number | null | undefined): boolean {
  if (cell == null || value == null) return cell == null && value == null;
  const decimals = /\.(\d+)$/.exec(String(cell))?.[1].length ?? 0;
  const rounding = Math.min(0.5001 * 10 ** -decimals, 0.002 * Math.abs(value));
  return Math.abs(cell - value) <= Math.max(rounding, 1e-9 * Math.abs(value));
}

/**
 * Gives each line of an export the row that has its id, or else the cut that it names. Whatever its cells then say
 * otherwise is a change to that row, as a paste would make it.
 */
export async function restored(
  workspace: Workspace,
  imported: Imported,
  table: Table,
  exported: Experiment | null,
): Promise<Imported> {
  const names = ({ factors, response }: Experiment): string => [...factors, response].map(({ name }) => name).join();
  const original = exported && names(exported) === names(imported.experiment) ? exported : null;
  const experiment = original ? withDefinition(imported.experiment, original) : imported.experiment;
  const read = await entryReader(workspace, experiment);
  const [ids, runIds, numbers, froms, tos, reasons, kinds] = (
    ["id", "run", "cut", "fromS", "toS", "exclusion", "kind"] as const
  ).map((remark) => remarksIn(table, remark));
  const told = toldInNotes(table);
  async function cutIn(line: number): Promise<Entry | null> {
    const span = spanSchema.safeParse([froms[line], tos[line]].map(parseTyped)).data;
    const link = {
      run: runIds[line],
      ...(span ? { span } : { formerCut: Math.max(0, Math.trunc(parseTyped(numbers[line]) ?? 1) - 1) }),
    };
    if (!runs.has(workspace, link.run)) return null;
    // Only a run of an earlier version keeps what its cuts' numbers stood for.
    const found = span ? null : await linkedCut(workspace, link).catch(() => null);
    return {
      kind: "run",
      ...(found && !found.run.formerCuts ? { run: link.run, span: found.analysis.results[found.index]?.span } : link),
    };
  }

  const happenings: { row: number; what: Happening }[] = [];
  const [rows, changes]: [ExperimentRow[], RowChange[]] = [[], []];
  const unused = new Map(original?.rows.map((row) => [row.id, row]));
  for (const [index, inFile] of imported.experiment.rows.entries()) {
    const [line, row] = [imported.places[index], index + 1];
    const tell = (what: Happening): void => void happenings.push({ row, what });
    const before = unused.get(ids[line]);
    unused.delete(ids[line]);
    const held = before ?? {
      id: partId(),
      entry: await cutIn(line),
      values: undefined,
      earlier: [],
      conditions: undefined,
    };
    const exclusion = (unguarded(reasons[line]).trim() || told[line]?.[2])?.slice(0, 1000) ?? null;
    const kind = POINT_KINDS.find((each) => each === kinds[line]) ?? null;
    const start = { ...inFile, ...held, levels: inFile.levels, block: inFile.block, exclusion, kind };
    const given = await read(start);
    const stated = { ...imported.experiment.conditions, ...inFile.conditions };
    start.conditions = original
      ? ownConditions(stated, before ? given.actual : {}, held.conditions, original)
      : inFile.conditions;

    const change = changeIn(experiment, inFile, held.entry, given, tell);
    if (held.entry?.kind === "run" && rows.some(({ entry }) => isSameEntry(entry, held.entry))) {
      if (change.entry === undefined) tell("doubled");
      rows.push({ ...start, entry: change.entry ?? null });
    } else if (held.entry) {
      if (change.entry !== undefined) tell("changed");
      rows.push(start);
      changes.push({ row, ...change, exclusion, reason: "Changed in the imported file" });
    } else {
      if (runIds[line]) tell("missing");
      rows.push({ ...start, entry: inFile.entry, values: inFile.values });
    }
  }
  const changed = withRowChanges({ ...experiment, rows }, changes);
  const isHeld = ({ name }: Response): boolean =>
    changed.rows.some(({ values }) => values?.[name] !== undefined) ||
    Boolean(original?.otherResponses.some((other) => other.name === name));
  const whole = experimentSchema.parse(
    withSharedConditions({ ...changed, otherResponses: changed.otherResponses.filter(isHeld) }),
  );

  const events = (Object.keys(EVENTS) as Happening[]).flatMap((what) => {
    const where = happenings.filter((each) => each.what === what);
    return where.length > 0 ? EVENTS[what].replace("ROWS", rowsText(where)) : [];
  });
  const kept = `Runs kept: ${whole.rows.filter(({ entry }) => entry?.kind === "run").length}.`;
  const [chosen, ...warnings] = imported.notes;
  if (!original) {
    const isOfStored = runIds.some(Boolean) || remarksIn(table, "experiment").some(Boolean);
    const lost =
      "The experiment that these rows were exported from was not found, so its plan, model and earlier attempts are not restored.";
    const notes = isOfStored ? [`${chosen} ${kept}`, ...warnings, ...events, lost] : [...imported.notes, ...events];
    return { ...imported, experiment: whole, notes };
  }

  const gone = original.rows.flatMap(({ id }, index) => (unused.has(id) ? { row: index + 1 } : []));
  const dropped = !ids.some(Boolean)
    ? [`The file has no column ${REMARKS.id}, so earlier attempts are not restored.`]
    : gone.length > 0
      ? [`Not in the file, and so left out: ${rowsText(gone)} of "${original.name}".`]
      : [];
  const settings = (all: ExperimentRow[]): string => all.map(({ levels }) => Object.values(levels)).join(";");
  const plan = settings(rows) === settings(original.rows) ? whole.plan : null;
  const first = `These rows were exported from "${original.name}", which is unchanged. This is a new experiment, with its plan and conditions. ${kept}`;
  const change = [`The rows were exported, and imported again from ${imported.experiment.origin}.`, ...dropped].join(
    " ",
  );
  return {
    ...imported,
    experiment: withHistory({ ...whole, plan }, change),
    notes: [first, ...warnings, ...events, ...dropped],
  };
}

/** Where a line's cells differ from what its row gives. */
function changeIn(
  experiment: Experiment,
  { entry, values }: ExperimentRow,
  held: Entry | null,
  given: EntryValue,
  tell: (what: Happening) => void,
): Pick<RowChange, "values"> & { entry?: Entry | null } {
  const { name, measure } = experiment.response;
  const cell = entry?.kind === "typed" ? entry : null;
  const isSameValue = isAsExported(cell?.value, given.value);
  const isSameTorque = cell?.cuttingTorqueNm == null || isAsExported(cell.cuttingTorqueNm, given.cuttingTorqueNm);
  // A row with no value was exported without its other values too.
  if (given.fault && !cell) return {};
  const staysCut = held?.kind === "run" && (isSameValue || !measure);
  const typed = responsesOf(experiment)
    .slice(1)
    .filter((other) => !staysCut || !other.measure)
    .filter(
      (other) =>
        (held?.kind === "run" && !staysCut && !other.measure) ||
        !isAsExported(values?.[other.name], given.otherValues[other.name]),
    )
    .map((other) => [other.name, values?.[other.name] ?? null]);
  if (staysCut) {
    const isEdited = (other: Response): boolean =>
      values?.[other.name] !== undefined && !isAsExported(values[other.name], given.otherValues[other.name]);
    if (!isSameTorque || responsesOf(experiment).some((other) => other.measure && isEdited(other))) tell("figure");
    return { values: Object.fromEntries(isSameValue ? typed : [...typed, [name, cell?.value ?? null]]) };
  }
  if (isSameValue && isSameTorque) return { values: Object.fromEntries(typed) };
  // A k_c that only followed from M_cut follows the new one, and a cut's torque would only contradict a new k_c.
  const follows = held?.kind === "typed" && held.value === null && isSameValue;
  const isStale = held?.kind === "run" && isSameTorque && cell?.value !== null;
  return {
    entry: cell && {
      ...cell,
      ...(follows && { value: null }),
      ...(isStale && { cuttingTorqueNm: null }),
      simulated: given.simulated,
    },
    values: Object.fromEntries(typed),
  };
}

function withDefinition(imported: Experiment, original: Experiment): Experiment {
  const added = imported.otherResponses.filter(
    ({ name }) => !responsesOf(original).some((other) => other.name === name),
  );
  return {
    ...original,
    name: imported.name,
    createdAt: imported.createdAt,
    otherResponses: [...original.otherResponses, ...added],
  };
}

/** What the row had of its own, and what the file has otherwise than it was exported. */
function ownConditions(
  inFile: Conditions,
  actual: Conditions,
  own: Conditions | undefined,
  original: Experiment,
): Conditions | undefined {
  const known = { ...original.conditions, ...actual, ...(own?.notes && { notes: own.notes }) };
  const changed = CONDITION_IDS.filter(
    (id) =>
      id in inFile &&
      conditionKey(id, inFile[id]) !== conditionKey(id, known[id]) &&
      !original.factors.some(({ condition }) => condition === id),
  );
  return changed.length > 0
    ? changedConditions(own ?? {}, Object.fromEntries(changed.map((id) => [id, inFile[id]])))
    : own;
}

/** A condition that was changed all the way down is the experiment's. */
function withSharedConditions(experiment: Experiment): Experiment {
  const { rows, conditions } = experiment;
  const shared = Object.entries(rows[0].conditions ?? {}).filter(([id, value]) =>
    rows.every((row) => row.conditions?.[id as ConditionId] === value),
  );
  const cleared = Object.fromEntries(shared.map(([id]) => [id, null]));
  return {
    ...experiment,
    conditions: changedConditions(conditions, Object.fromEntries(shared)),
    rows: rows.map((row) => ({ ...row, conditions: row.conditions && changedConditions(row.conditions, cleared) })),
  };
}
