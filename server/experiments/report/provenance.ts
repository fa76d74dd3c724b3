import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { type Cell, figure, type Section, tableBlocks } from "../../../analysis/display/blocks.ts";
import { methodBlocks } from "../../../analysis/display/cut/method.ts";
import { axisLabel, paragraphOf } from "../../../analysis/display/experiment/sections/cells.ts";
import { localTime } from "../../../analysis/display/local-time.ts";
import { describeCalibration, describeFilter, describeSource } from "../../../analysis/display/set-up.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { significant } from "../../../analysis/quantities/numbers.ts";
import { type OperationId, operationIn } from "../../../analysis/quantities/quantity.ts";
import { capitalised } from "../../../analysis/quantities/wording.ts";
import type { Run } from "../../runs/run-schema.ts";
import { runs } from "../../runs/runs.ts";
import type { Stored } from "../../workspace/collection.ts";
import { SOFTWARE_VERSION } from "../../workspace/package-files.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { EXAMPLES } from "../examples.ts";
import type { Entry } from "../experiment-schema.ts";
import type { Sheet } from "../read-sheet.ts";
import { isKept, rowsText, type SheetRow } from "../sheet-rows.ts";

/** It holds no samples and no curve. */
export interface RowCut {
  row: SheetRow;
  run: Stored<Run>;
  /** From 0. */
  cut: number;
}

/** The cuts that are not left out. */
export async function cutsOfSheet(workspace: Workspace, { rows }: Sheet): Promise<RowCut[]> {
  const found: RowCut[] = [];
  for (const row of rows.filter(isKept)) {
    if (row.entry?.kind === "run")
      found.push({ row, run: await runs.read(workspace, row.entry.run), cut: row.cut ?? 0 });
  }
  return found;
}

/** A line for each different set of cells, led by the rows that have it. */
function linesByRows(cuts: RowCut[], cellsOf: (run: Run) => string[]): Cell[][] {
  const groups = groupedBy(cuts, ({ run }) => cellsOf(run).join());
  return groups.map((group) => [
    groups.length === 1
      ? "all"
      : rowsText(
          group.map(({ row }) => row),
          Infinity,
        ),
    ...cellsOf(group[0].run),
  ]);
}

export function sourcesSection(sheet: Sheet, cuts: RowCut[]): Section {
  const { id, origin, published, createdAt, rows } = sheet;
  const typed = rows.filter(({ entry }) => entry?.kind === "typed");
  const sentences = [
    `This report was made by dietorque ${SOFTWARE_VERSION} from the experiment ${id}${published ? "" : `, begun on ${localTime(createdAt)}`}.`,
    origin && !published && `Its rows come from ${origin}.`,
    typed.length > 0 && !published && `Typed, pasted or imported, and so with no curve: ${rowsText(typed)}.`,
    published && EXAMPLES[id].remark,
    cuts.length > 0 && "The figures of a cut are derived from its run's raw samples each time.",
  ];
  return {
    heading: "Where the data came from",
    blocks: [
      ...paragraphOf(...sentences),
      ...tableBlocks(
        "How the runs were recorded",
        ["Rows", "Source", "RC filter", "Version"],
        linesByRows(cuts, (run) => [describeSource(run.source), describeFilter(run.filter), run.softwareVersion]),
      ),
      ...tableBlocks(
        "The runs, with the SHA-256 checksum of each one's samples.csv",
        ["Row", "Run", "Started", "Tare, raw", "Checksum"],
        cuts.map(({ row, run, cut }) => [
          figure(row.row, 0),
          cut > 0 ? `${run.id}, cut ${cut + 1}` : run.id,
          localTime(run.startedAt),
          figure(run.channels[0].tareRaw),
          row.checksum ?? "",
        ]),
      ),
    ],
  };
}

const line = ({ row }: SheetRow, what: string, value: number | null, why: string): Cell[] => [
  figure(row, 0),
  what,
  figure(value),
  why,
];

const named = (what: string, entry: Entry | null): string =>
  entry?.kind === "run" ? `${what}, run ${entry.run}` : what;

/** No report leaves these out. */
export function exclusionsSection({ rows, response }: Sheet): Section {
  const lines = rows.flatMap((row) => [
    ...row.earlier.map(({ entry, value, reason, simulated }) =>
      line(row, named(simulated ? "Earlier simulated attempt" : "Earlier attempt", entry), value, reason),
    ),
    ...(row.exclusion
      ? [line(row, named(row.simulated ? "Excluded, simulated" : "Excluded", row.entry), row.value, row.exclusion)]
      : []),
    ...(row.fault ? [line(row, named("No value", row.entry), null, row.fault)] : []),
  ]);
  const columns = ["Row", "What", axisLabel(variableOf(response)), "Why"];
  const doubts = remarkLines(
    rows.filter(isKept).flatMap((row) =>
      [...(row.byHand ? [`${row.byHand.note}.`] : []), ...row.doubts.map(({ text }) => text)].map((text) => ({
        row: row.row,
        text,
      })),
    ),
  );
  return {
    heading: "Exclusions and doubts",
    blocks: [
      ...tableBlocks("What was left out", columns, lines),
      // A lone one is told whole by the conclusion's warning.
      ...tableBlocks(
        "What is doubtful or was corrected by hand, and is in the fit",
        ["Rows", "Why"],
        doubts.length > 1 ? doubts : [],
      ),
    ],
  };
}

const remarkLines = (remarks: { row: number; text: string }[]): Cell[][] =>
  groupedBy(remarks, ({ text }) => text).map((group) => [capitalised(rowsText(group, Infinity)), group[0].text]);

export function notesSection({ rows, history }: Sheet, cuts: RowCut[]): Section {
  const runOf = new Map(cuts.map(({ row, run }) => [row, run]));
  const notes = rows.flatMap((row) => {
    const run = runOf.get(row);
    const changes = (run?.history ?? []).map(({ at, change }) => `${localTime(at).slice(0, 10)}: ${change}`);
    return [run?.conditions.notes, row.conditions?.notes, ...changes].flatMap((text) =>
      text ? { row: row.row, text } : [],
    );
  });
  return {
    heading: "Notes and corrections",
    blocks: [
      ...tableBlocks("Notes, and changes to the runs", ["Rows", "In words"], remarkLines(notes)),
      ...tableBlocks(
        "Changes to the plan and its rows",
        ["When", "Change"],
        history.map(({ at, change }) => [localTime(at), change]),
      ),
    ],
  };
}

/** How the rows' values were got, as far as we got them. */
export function measurementSection({ rows }: Sheet, cuts: RowCut[]): Section {
  const derived = rows.filter(({ entry }) => entry?.kind === "typed" && entry.value === null).filter(isKept);
  const operationsOf = (some: SheetRow[]): OperationId[] => [...new Set(some.map(({ actual }) => operationIn(actual)))];
  const ofCuts = operationsOf(cuts.map(({ row }) => row));
  const hasByHand = cuts.some(({ row }) => row.byHand);
  const formulas = operationsOf(derived)
    .filter((operation) => !ofCuts.includes(operation))
    .flatMap((operation) => methodBlocks(operation).slice(1));
  const typed = `M_cut was given as a number, and k_c worked out from it, in ${rowsText(derived)}.`;
  return {
    heading: "How the cuts were measured",
    blocks: [
      ...ofCuts.flatMap((operation, index) => methodBlocks(operation, hasByHand && index === 0)),
      ...(derived.length > 0 ? [...paragraphOf(typed), ...formulas] : []),
    ],
  };
}

export function uncertaintySection({ response }: Sheet, cuts: RowCut[]): Section {
  const heading = "Calibration and uncertainty";
  if (cuts.length === 0) return { heading, blocks: [] };
  const shares = cuts.flatMap(({ row: { kcUncertainty, value } }) =>
    response.measure === "kc" && kcUncertainty !== null && value ? (100 * kcUncertainty) / value : [],
  );
  const [least, most] = [Math.min(...shares), Math.max(...shares)].map((share) => significant(share, 2));
  const unstated = cuts.filter(({ run }) => run.channels[0].calibration?.uncertainty == null).map(({ row }) => row);
  const nominal = cuts
    .map(({ row }) => row)
    .filter(({ actual }) => operationFor(actual).sizes && (actual.blankMm ?? actual.areaMm2) === undefined);
  const sentences = [
    shares.length > 0 &&
      `The standard uncertainty of one cut's k_c is ${least === most ? least : `${least} to ${most}`}%. It takes in the reading of the curve, the calibration and, for a die, the blank's diameter.`,
    unstated.length > 0 &&
      `No uncertainty of calibration is known for ${rowsText(unstated)}, so none is included there.`,
    shares.length > 0 &&
      nominal.length > 0 &&
      `The blank was not measured in ${rowsText(nominal)}, so its usual range is allowed for. Measuring it would narrow the uncertainty.`,
  ];
  return {
    heading,
    blocks: [
      ...tableBlocks(
        "The calibration of the runs",
        ["Rows", "Calibration"],
        linesByRows(cuts, (run) => [describeCalibration(run.channels[0])]),
      ),
      ...paragraphOf(...sentences),
    ],
  };
}
