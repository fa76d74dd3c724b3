import { spanSchema } from "../../../analysis/cut/model/span.ts";
import { POINT_KINDS } from "../../../analysis/experiment/plan/plan-options.ts";
import { changedConditions } from "../../../analysis/quantities/conditions.ts";
import { unguarded } from "../../../analysis/quantities/csv-text.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { CONDITION_IDS, type Conditions } from "../../../analysis/quantities/quantity.ts";
import type { Table } from "../../../analysis/quantities/table.ts";
import { parseTyped } from "../../../analysis/quantities/wording.ts";
import { conditionKey } from "../../../analysis/tool/geometry.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import { linkedCut } from "../../runs/analyse-run.ts";
import { runs } from "../../runs/runs.ts";
import { partId } from "../../workspace/collection.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { type RowChange, withRowChanges } from "../change-rows.ts";
import {
  type Entry,
  type Experiment,
  type ExperimentRow,
  experimentSchema,
  isSameEntry,
  type Response,
  withHistory,
} from "../experiment-schema.ts";
import { withSharedConditions } from "../plan-experiment.ts";
import { type EntryValue, entryReader } from "../read-entry.ts";
import { responsesOf } from "../responses.ts";
import { rowsText } from "../sheet-rows.ts";
import type { Imported } from "./import-experiment.ts";
import { cellsUnder, REMARKS } from "./own-rows.ts";

/** What the import tells of some rows. */
const EVENTS = {
  missing: (rows: Words) =>
    msg`This workspace lacks the runs of ${rows}, so their values are kept as typed ones, with no curve.`,
  changed: (rows: Words) => msg`Changed in the file, with what was there before kept as an earlier attempt: ${rows}.`,
  figure: (rows: Words) =>
    msg`A cut's other figures always come from its run, so those changed in ${rows} were not taken.`,
  doubled: (rows: Words) =>
    msg`The same cut is named again in ${rows}. Only its first row keeps the run and the value.`,
};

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
  const remarks = Object.entries(REMARKS).map(([key, heading]) => [key, cellsUnder(table, heading)] as const);
  const lines = imported.places.map(
    (place) => Object.fromEntries(remarks.map(([key, cells]) => [key, cells[place]])) as RowRemarks,
  );

  const events: { row: number; what: keyof typeof EVENTS }[] = [];
  const [rows, changes]: [ExperimentRow[], RowChange[]] = [[], []];
  const unused = new Map(original?.rows.map((row) => [row.id, row]));
  for (const [index, inFile] of imported.experiment.rows.entries()) {
    const [line, row] = [lines[index], index + 1];
    const before = unused.get(line.id);
    unused.delete(line.id);
    const { levels, block } = inFile;
    const exclusion = unguarded(line.exclusion).trim().slice(0, 1000) || null;
    const kind = POINT_KINDS.find((each) => each === line.kind) ?? null;
    const held = before ?? { id: partId(), entry: await cutNamed(workspace, line), earlier: [] };
    const start: ExperimentRow = { ...held, levels, block, exclusion, kind };
    const given = await read(start);
    const stated = { ...imported.experiment.conditions, ...inFile.conditions };
    start.conditions = original
      ? ownConditions(stated, before ? given.actual : {}, start.conditions, original)
      : inFile.conditions;

    const change = changeIn(experiment, inFile, held.entry, given, () => events.push({ row, what: "figure" }));
    if (held.entry?.kind === "run" && rows.some(({ entry }) => isSameEntry(entry, held.entry))) {
      if (change.entry === undefined) events.push({ row, what: "doubled" });
      rows.push({ ...start, entry: change.entry ?? null });
    } else if (held.entry) {
      if (change.entry !== undefined) events.push({ row, what: "changed" });
      rows.push(start);
      changes.push({ row, ...change, exclusion, reason: msg`Changed in the imported file` });
    } else {
      if (line.run) events.push({ row, what: "missing" });
      rows.push({ ...start, entry: inFile.entry, values: inFile.values });
    }
  }
  const changed = withRowChanges({ ...experiment, rows }, changes);
  const isHeld = ({ name }: Response): boolean =>
    changed.rows.some(({ values }) => values?.[name] !== undefined) ||
    Boolean(original?.otherResponses.some((other) => other.name === name));
  const otherResponses = changed.otherResponses.filter(isHeld);
  const whole = experimentSchema.parse(withSharedConditions({ ...changed, otherResponses }));

  const [chosen, ...notes] = imported.notes;
  notes.push(...groupedBy(events, ({ what }) => what).map((same) => EVENTS[same[0].what](rowsText(same))));
  const kept = msg`Runs kept: ${whole.rows.filter(({ entry }) => entry?.kind === "run").length}.`;
  if (!original) {
    const isOfStored = lines.some((line) => line.run || line.experiment);
    const lost = msg`The experiment that these rows came from is not here, so its plan, model and earlier attempts are not restored.`;
    return {
      ...imported,
      experiment: whole,
      notes: isOfStored ? [joined([chosen, kept]), ...notes, lost] : imported.notes,
    };
  }

  const gone = original.rows.flatMap(({ id }, index) => (unused.has(id) ? { row: index + 1 } : []));
  const dropped = lines.some(({ id }) => id)
    ? msg`Not in the file, and so left out: ${rowsText(gone)} of "${original.name}".`
    : msg`The file has no column ${REMARKS.id}, so earlier attempts are not restored.`;
  const losses = gone.length > 0 ? [dropped] : [];
  const settings = (all: ExperimentRow[]): string => all.map(({ levels }) => Object.values(levels)).join(";");
  const plan = settings(rows) === settings(original.rows) ? whole.plan : null;
  const first = msg`These rows were exported from "${original.name}", which is unchanged. This is a new experiment, with its plan and conditions. ${kept}`;
  const again = msg`The rows were exported, and imported again from ${imported.experiment.origin ?? ""}.`;
  const noted = withHistory({ ...whole, plan }, joined([again, ...losses]));
  return { ...imported, experiment: noted, notes: [first, ...notes, ...losses] };
}

type RowRemarks = Record<keyof typeof REMARKS, string>;

async function cutNamed(workspace: Workspace, { run, cut, fromS, toS }: RowRemarks): Promise<Entry | null> {
  if (!runs.has(workspace, run)) return null;
  const span = spanSchema.safeParse([fromS, toS].map(parseTyped)).data;
  if (span) return { kind: "run", run, span };
  const link = { kind: "run", run, formerCut: Math.max(0, Math.trunc(parseTyped(cut) ?? 1) - 1) } as const;
  // Only a run of an earlier version keeps what its cuts' numbers stood for.
  const found = await linkedCut(workspace, link).catch(() => null);
  return found && !found.run.formerCuts ? { kind: "run", run, span: found.analysis.results[found.index]?.span } : link;
}

/** Where a line's cells differ from what its row gives. */
function changeIn(
  experiment: Experiment,
  { entry, values = {} }: ExperimentRow,
  held: Entry | null,
  given: EntryValue,
  onFigureEdited: () => void,
): Pick<RowChange, "values"> & { entry?: Entry | null } {
  const cell = entry?.kind === "typed" ? entry : null;
  // A row with no value was exported without its other values too.
  if (given.fault && !cell) return {};
  const [{ name, measure }, ...others] = responsesOf(experiment);
  const isSameValue = isAsExported(cell?.value, given.value);
  const isSameTorque = cell?.cuttingTorqueNm == null || isAsExported(cell.cuttingTorqueNm, given.cuttingTorqueNm);
  const edited = others.filter((other) => !isAsExported(values[other.name], given.otherValues[other.name]));
  const valuesOf = (responses: Response[]): RowChange["values"] =>
    Object.fromEntries(responses.map((other) => [other.name, values[other.name] ?? null]));
  const isCut = held?.kind === "run";
  if (isCut && (isSameValue || !measure)) {
    if (!isSameTorque || edited.some((other) => other.measure && other.name in values)) onFigureEdited();
    const typed = valuesOf(edited.filter((other) => !other.measure));
    return { values: isSameValue ? typed : { ...typed, [name]: cell?.value ?? null } };
  }
  if (isSameValue && isSameTorque) return { values: valuesOf(edited) };
  // A k_c that only followed from M_cut follows the new one, and a cut's torque would only contradict a new k_c.
  const follows = held?.kind === "typed" && held.value === null && isSameValue;
  const isStale = isCut && isSameTorque && cell?.value !== null;
  const dropped = { ...(follows && { value: null }), ...(isStale && { cuttingTorqueNm: null }) };
  return {
    entry: cell && { ...cell, ...dropped, simulated: given.simulated },
    values: valuesOf(others.filter((other) => edited.includes(other) || (isCut && !other.measure))),
  };
}

function withDefinition({ name, createdAt, otherResponses }: Experiment, original: Experiment): Experiment {
  const added = otherResponses.filter((each) => !responsesOf(original).some((other) => other.name === each.name));
  return { ...original, name, createdAt, otherResponses: [...original.otherResponses, ...added] };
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
    (id) => id in inFile && conditionKey(id, inFile[id]) !== conditionKey(id, known[id]),
  )
    .filter((id) => !original.factors.some(({ condition }) => condition === id))
    .map((id) => [id, inFile[id]]);
  return changed.length > 0 ? changedConditions(own ?? {}, Object.fromEntries(changed)) : own;
}
