import type { Cut } from "../../analysis/cut/threading/cut.ts";
import { type Block, type Cell, figure, type Section, tableBlocks } from "../../analysis/display/blocks.ts";
import { stageChart } from "../../analysis/display/cut/charts.ts";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { localTime } from "../../analysis/display/local-time.ts";
import { describeCalibration, describeFilter, describeSource } from "../../analysis/display/set-up.ts";
import { factorVariables } from "../../analysis/experiment/at-the-bench.ts";
import { levelText } from "../../analysis/experiment/factor.ts";
import { variableOf } from "../../analysis/experiment/variables.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import type { Stored } from "../workspace/collection.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { rowsText, type Sheet, type SheetRow } from "./read-sheet.ts";

export interface RowCut {
  row: SheetRow;
  run: Stored<Run>;
  cut: Cut;
  checksum: string;
}

/** The cuts whose values are in the fit. */
export async function cutsOfSheet(workspace: Workspace, { rows }: Sheet): Promise<RowCut[]> {
  const found: RowCut[] = [];
  for (const row of rows) {
    if (row.entry?.kind !== "run" || row.value === null || row.exclusion) continue;
    const { cuts, checksum } = await analyseRun(workspace, row.entry.run);
    found.push({ row, run: await runs.read(workspace, row.entry.run), cut: cuts[row.entry.cut], checksum });
  }
  return found;
}

export function curvesSection({ factors, rows }: Sheet, cuts: RowCut[]): Section {
  const quantities = factorVariables(factors, rows);
  const blocks = cuts.map(({ row, run, cut }): Block => {
    const setting = quantities.map((factor) => `${factor.symbol} = ${levelText(factor, row.levels[factor.name])}`);
    const title = `Row ${row.row}${run.source.simulated ? ", simulated" : ""}: ${setting.join(", ")}`;
    return { kind: "chart", chart: { ...stageChart(cut, "N·m"), title, heightPx: 200 } };
  });
  return { heading: "The cuts", blocks };
}

/** Where every value came from, and all that was left out or changed on the way. */
export function provenanceSection(sheet: Sheet, cuts: RowCut[]): Section {
  const { id, origin, published, createdAt, rows, response } = sheet;
  const typed = rows.filter(({ entry }) => entry?.kind === "typed");
  const sentences = [
    `This report was made by dietorque ${SOFTWARE_VERSION} from the experiment ${id}${published ? "" : `, begun on ${localTime(createdAt)}`}.`,
    origin && `Its rows come from ${origin}.`,
    typed.length > 0 && !published && `Typed, pasted or imported, and so with no curve: ${rowsText(typed)}.`,
    published &&
      "In rows 5, 6 and 8 the printed k_c is 1.6–2.7% away from what the printed torque gives. The fit uses the printed k_c.",
    cuts.length > 0 &&
      "The figures of a cut are derived from its run's raw samples each time. Its levels are fitted to the unfiltered torque, so the RC filter bears only on its peak.",
  ];
  return {
    heading: "Where the data came from",
    blocks: [
      { kind: "paragraph", text: sentences.filter(Boolean).join(" ") },
      ...tableBlocks(
        "How the runs were recorded",
        ["Rows", "Source", "Calibration", "RC filter", "Version"],
        setUpsOf(cuts),
      ),
      ...tableBlocks(
        "The runs, with the SHA-256 checksum of each one's samples.csv",
        ["Row", "Run", "Started", "Tare, raw", "Checksum"],
        cuts.map(({ row, run, checksum }) => [
          figure(row.row, 0),
          row.entry?.kind === "run" && row.entry.cut > 0 ? `${run.id}, cut ${row.entry.cut + 1}` : run.id,
          localTime(run.startedAt),
          figure(run.tareRaw),
          checksum,
        ]),
      ),
      ...tableBlocks(
        "Exclusions, earlier attempts, doubts and corrections",
        ["Row", "What", axisLabel(variableOf(response)), "Why"],
        rows.flatMap((row) => remarksOn(row, cuts.find((cut) => cut.row === row)?.run)),
      ),
    ],
  };
}

function setUpsOf(cuts: RowCut[]): Cell[][] {
  const groups = new Map<string, { cells: string[]; rows: number[] }>();
  for (const { row, run } of cuts) {
    const cells = [
      describeSource(run.source),
      describeCalibration(run.calibration),
      describeFilter(run.filter),
      run.softwareVersion,
    ];
    const group = groups.get(cells.join()) ?? { cells, rows: [] };
    group.rows.push(row.row);
    groups.set(cells.join(), group);
  }
  return [...groups.values()].map(({ cells, rows }) => [groups.size === 1 ? "all" : rows.join(", "), ...cells]);
}

function remarksOn(row: SheetRow, run: Run | undefined): Cell[][] {
  const line = (what: string, value: number | null, why: string): Cell[] => [
    figure(row.row, 0),
    what,
    figure(value),
    why,
  ];
  const named = (what: string, entry: SheetRow["entry"]): string =>
    entry?.kind === "run" ? `${what}, run ${entry.run}` : what;
  return [
    ...row.earlier.map(({ entry, value, reason, simulated }) =>
      line(named(`Earlier${simulated ? " simulated" : ""} attempt`, entry), value, reason),
    ),
    ...(row.exclusion
      ? [line(named(row.simulated ? "Excluded, simulated" : "Excluded", row.entry), row.value, row.exclusion)]
      : []),
    ...(row.fault ? [line(named("No value", row.entry), null, row.fault)] : []),
    ...row.doubts.map(({ text }) => line("Doubt", row.value, text)),
    ...(run?.history ?? []).map(({ at, change }) => line(`Run changed on ${localTime(at)}`, null, change)),
  ];
}
