import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import {
  type Cell,
  figure,
  itemTable,
  type Section,
  sectionOf,
  tableBlocks,
} from "../../../analysis/display/blocks.ts";
import { methodBlocks } from "../../../analysis/display/cut/method.ts";
import { axisLabel } from "../../../analysis/display/experiment/sections/cells.ts";
import { describeCalibration, describeFilter, describeSource } from "../../../analysis/display/set-up.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { type OperationId, operationIn } from "../../../analysis/quantities/quantity.ts";
import { significant } from "../../../analysis/quantities/wording.ts";
import {
  capitalised,
  joined,
  localDay,
  localTime,
  msg,
  type Sentence,
  type Words,
} from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import type { Run } from "../../runs/run-schema.ts";
import { runs } from "../../runs/runs.ts";
import type { Stored } from "../../workspace/collection.ts";
import { SOFTWARE_VERSION } from "../../workspace/package-files.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { EXAMPLES } from "../examples.ts";
import type { Entry } from "../experiment-schema.ts";
import type { Sheet } from "../read-sheet.ts";
import { isKept, rowsText, type SheetRow } from "../sheet-rows.ts";

/** A row that a cut fills, with its run. It holds no samples and no curve. */
export type RowCut = SheetRow & { run: Stored<Run> };

/** The cuts that are not left out. */
export async function cutsOfSheet(workspace: Workspace, { rows }: Sheet): Promise<RowCut[]> {
  const found: RowCut[] = [];
  for (const row of rows.filter(isKept)) {
    if (row.entry?.kind === "run") found.push({ ...row, run: await runs.read(workspace, row.entry.run) });
  }
  return found;
}

/** A line for each different set of cells, led by the rows that have it. */
function linesByRows(cuts: RowCut[], cellsOf: (run: Run) => Words[]): Cell[][] {
  const groups = groupedBy(cuts, ({ run }) => cellsOf(run).map(english).join());
  const rowsOf = (group: RowCut[]): Words => (groups.length === 1 ? msg`all @@ rows` : rowsText(group, Infinity));
  return groups.map((group) => [rowsOf(group), ...cellsOf(group[0].run)]);
}

export function sourcesSection(sheet: Sheet, cuts: RowCut[]): Section {
  const { id, origin, published, createdAt, rows } = sheet;
  const typed = rows.filter(({ entry }) => entry?.kind === "typed");
  const sentences = [
    published
      ? msg`This report was made by dietorque ${SOFTWARE_VERSION} from the experiment ${id}.`
      : msg`This report was made by dietorque ${SOFTWARE_VERSION} from the experiment ${id}, begun on ${localTime(createdAt)}.`,
    origin && !published && msg`Its rows come from ${origin}.`,
    typed.length > 0 && !published && msg`Typed, pasted or imported, and so with no curve: ${rowsText(typed)}.`,
    published && EXAMPLES[id].remark,
    cuts.length > 0 && msg`The figures of a cut are derived from its run's raw samples each time.`,
  ];
  return sectionOf(
    msg`Where the data came from`,
    joined(sentences),
    tableBlocks(
      msg`How the runs were recorded`,
      [msg`Rows`, msg`Source`, msg`RC filter`, msg`Version`],
      linesByRows(cuts, (run) => [describeSource(run.source), describeFilter(run.filter), run.softwareVersion]),
    ),
    itemTable(msg`The runs, with the SHA-256 checksum of each one's samples.csv`, cuts, [
      [msg`Row`, ({ row }) => figure(row, 0)],
      [msg`Run`, ({ run, cut }) => (cut ? msg`${run.id}, cut ${cut + 1}` : run.id)],
      [msg`Started`, ({ run }) => localTime(run.startedAt)],
      [msg`Tare, raw`, ({ run }) => figure(run.channels[0].tareRaw)],
      [msg`Checksum`, ({ checksum }) => checksum ?? ""],
    ]),
  );
}

const named = (what: Words, entry: Entry | null): Words =>
  entry?.kind === "run" ? msg`${what}, run ${entry.run}` : what;

/** No report leaves these out. */
export function exclusionsSection({ rows, response }: Sheet): Section {
  const lines = rows.flatMap(({ row, entry, earlier, exclusion, fault, simulated, value }) => {
    const line = (what: Words, held: Entry | null, figured: number | null, why: Words | null): Cell[][] =>
      why ? [[figure(row, 0), named(what, held), figure(figured), why]] : [];
    return [
      ...earlier.flatMap(({ entry, value, reason, simulated }) =>
        line(simulated ? msg`Earlier simulated attempt` : msg`Earlier attempt`, entry, value, reason),
      ),
      ...line(simulated ? msg`Excluded, simulated` : msg`Excluded`, entry, value, exclusion),
      ...line(msg`No value`, entry, null, fault),
    ];
  });
  const columns = [msg`Row`, msg`What`, axisLabel(variableOf(response)), msg`Why`];
  const doubts = remarkLines(rows.filter(isKept), ({ byHand, doubts }) => [
    byHand && msg`${byHand.note}.`,
    ...doubts.map(({ text }) => text),
  ]);
  return sectionOf(
    msg`Exclusions and doubts`,
    tableBlocks(msg`What was left out`, columns, lines),
    // A lone one is told whole by the conclusion's warning.
    tableBlocks(
      msg`What is doubtful or was corrected by hand, and is in the fit`,
      [msg`Rows`, msg`Why`],
      doubts.length > 1 ? doubts : [],
    ),
  );
}

/** A line for each different remark, led by the rows that have it. */
function remarkLines(rows: SheetRow[], remarksOn: (row: SheetRow) => Sentence[]): Cell[][] {
  const remarks = rows.flatMap((row) => remarksOn(row).flatMap((text) => (text ? { row: row.row, text } : [])));
  const groups = groupedBy(remarks, ({ text }) => english(text));
  return groups.map((group) => [capitalised(rowsText(group, Infinity)), group[0].text]);
}

export function notesSection({ rows, history }: Sheet, cuts: RowCut[]): Section {
  const runOf = new Map(cuts.map(({ row, run }) => [row, run]));
  const notes = remarkLines(rows, (row) => {
    const run = runOf.get(row.row);
    const changes = (run?.history ?? []).map(({ at, change }) => msg`${localDay(at)}: ${change}`);
    return [run?.conditions.notes, row.conditions?.notes, ...changes];
  });
  return sectionOf(
    msg`Notes and corrections`,
    tableBlocks(msg`Notes, and changes to the runs`, [msg`Rows`, msg`In words`], notes),
    itemTable(msg`Changes to the plan and its rows`, history, [
      [msg`When`, ({ at }) => localTime(at)],
      [msg`Change @@ an edit`, ({ change }) => change],
    ]),
  );
}

/** How the rows' values were got, as far as we got them. */
export function measurementSection({ rows }: Sheet, cuts: RowCut[]): Section {
  const derived = rows.filter(({ entry }) => entry?.kind === "typed" && entry.value === null).filter(isKept);
  const operationsOf = (some: SheetRow[]): OperationId[] => [...new Set(some.map(({ actual }) => operationIn(actual)))];
  const ofCuts = operationsOf(cuts);
  const hasByHand = cuts.some(({ byHand }) => byHand);
  const formulas = operationsOf(derived)
    .filter((operation) => !ofCuts.includes(operation))
    .flatMap((operation) => methodBlocks(operation).slice(1));
  const typed = msg`M_cut was given as a number, and k_c worked out from it, in ${rowsText(derived)}.`;
  return sectionOf(
    msg`How the cuts were measured`,
    ofCuts.flatMap((operation, index) => methodBlocks(operation, hasByHand && index === 0)),
    derived.length > 0 && [typed, ...formulas],
  );
}

export function uncertaintySection({ response }: Sheet, cuts: RowCut[]): Section {
  const heading = msg`Calibration and uncertainty`;
  if (cuts.length === 0) return sectionOf(heading);
  const shares = cuts.flatMap(({ kcUncertainty, value }) =>
    response.measure === "kc" && kcUncertainty !== null && value ? (100 * kcUncertainty) / value : [],
  );
  const [least, most] = [Math.min(...shares), Math.max(...shares)].map((share) => significant(share, 2));
  const unstated = cuts.filter(({ run }) => run.channels[0].calibration?.uncertainty == null);
  const nominal = cuts.filter(
    ({ actual }) => operationFor(actual).sizes && (actual.blankMm ?? actual.areaMm2) === undefined,
  );
  const sentences = [
    shares.length > 0 &&
      msg`The standard uncertainty of one cut's k_c is ${english(least) === english(most) ? least : msg`${least} to ${most}`}%. It takes in the reading of the curve, the calibration and, for a die, the blank's diameter.`,
    unstated.length > 0 &&
      msg`No uncertainty of calibration is known for ${rowsText(unstated)}, so none is included there.`,
    shares.length > 0 &&
      nominal.length > 0 &&
      msg`The blank was not measured in ${rowsText(nominal)}, so its usual range is allowed for. Measuring it would narrow the uncertainty.`,
  ];
  const lines = linesByRows(cuts, (run) => [describeCalibration(run.channels[0])]);
  const table = tableBlocks(msg`The calibration of the runs`, [msg`Rows`, msg`Calibration`], lines);
  return sectionOf(heading, table, joined(sentences));
}
