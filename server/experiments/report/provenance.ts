import { type Cell, figure, type Section, tableBlocks } from "../../../analysis/display/blocks.ts";
import { axisLabel } from "../../../analysis/display/experiment/sections/cells.ts";
import { localTime } from "../../../analysis/display/local-time.ts";
import { describeFilter, describeSource } from "../../../analysis/display/set-up.ts";
import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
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
export function linesByRows(cuts: RowCut[], cellsOf: (run: Run) => string[]): Cell[][] {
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
      { kind: "paragraph", text: sentences.filter(Boolean).join(" ") },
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
