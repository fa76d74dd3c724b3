import { channelMeasures, channelName, channelsOf, partsOfMeasure } from "../../analysis/cut/model/channel-measure.ts";
import type { Cut, Figures } from "../../analysis/cut/model/cut.ts";
import { type CutInList, cutsInList } from "../../analysis/cut/model/cuts-in-list.ts";
import { byHandNote } from "../../analysis/cut/model/figures.ts";
import { measuredValue, relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { CONDITION_IDS, type Conditions, MEASURES, operationIn } from "../../analysis/quantities/quantity.ts";
import { columnOf, type Table } from "../../analysis/quantities/table.ts";
import { GAUGE_VERDICTS, type Inspection } from "../../analysis/tool/inspection.ts";
import { joined, localTime, type Words } from "../../analysis/wording/message.ts";
import { english, worded } from "../../analysis/wording/word.ts";
import { placesOfRuns } from "../experiments/run-places.ts";
import { type TableFormat, tableFile } from "../report/table-file.ts";
import { runOutcome } from "../runs/run-outcome.ts";
import { runs } from "../runs/runs.ts";
import { twinsAmong } from "../runs/twins.ts";
import { readInspections } from "../tools/inspections.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type ListedRun, listedRun } from "./run-list.ts";

type ExportedCut = CutInList<ListedRun> & { conditions: Conditions; inspection?: Inspection };

type ExportedValue = Words | number | null | undefined;
type ExportedColumn = [heading: string, value: (row: ExportedCut) => ExportedValue];

/** `blankMm` is headed `blank_mm`, and `totalTorqueNm` `total_torque_Nm`. */
const headingOf = (key: string): string =>
  key.replace(/[A-Z]+[a-z]*/g, (word) => `_${["Nm", "N", "HB"].includes(word) ? word : word.toLowerCase()}`);

const cutLevel = (figures?: Figures | null): ExportedValue => figures?.steadyLevel ?? figures?.cuttingLevel;

const inOneCell = (values: (string | number)[]): ExportedValue => (values.length === 1 ? values[0] : values.join("; "));

const clippedNames = (cut: Cut): string[] => channelsOf(cut).flatMap(({ name, isClipped }) => (isClipped ? name : []));

const COLUMNS: ExportedColumn[] = [
  ["run", ({ run }) => run.id],
  ["name", ({ run }) => run.name],
  ["cut", ({ result, cut }) => result && cut + 1],
  ["started", ({ run }) => localTime(run.startedAt)],
  ["status", ({ run }) => run.status],
  ["source", ({ run }) => run.source.kind],
  ["simulated", ({ run }) => (run.source.simulated ? "yes" : null)],
  ["experiment", ({ places }) => inOneCell(places.map(({ name }) => name))],
  ["row", ({ places }) => inOneCell(places.map(({ row }) => row))],
  ["row_state", ({ places }) => inOneCell(places.map(({ state, reason }) => english(joined([state, reason], ": "))))],
  ...CONDITION_IDS.map((id): ExportedColumn => [headingOf(id), ({ conditions }) => conditions[id]]),
  ...MEASURES.filter((measure) => measure !== "steadyLevel").map(
    (measure): ExportedColumn => [headingOf(measure), ({ result }) => result?.[measure]],
  ),
  ["kc_uncertainty", ({ result }) => result?.kcUncertainty],
  ["kc_uncertainty_lacks", ({ result }) => (result?.kcUncertainty && result.lacksCalibration ? "calibration" : null)],
  ["at_least", ({ result }) => result && inOneCell(clippedNames(result))],
  ["level", ({ result }) => cutLevel(result)],
  ["level_unit", ({ result }) => result?.unit],
  ["by_hand", ({ result }) => result && byHandNote(result)],
  ["automatic_kc", ({ result }) => result?.automatic?.kc],
  ["automatic_level", ({ result }) => cutLevel(result?.automatic)],
  ["from_s", ({ result }) => result?.fromS],
  ["to_s", ({ result }) => result?.toS],
  ["length_cut_mm", ({ result }) => result?.lengthMm],
  ["samples", ({ run }) => run.brief?.samples],
  ["pitch_diameter_mm", ({ inspection }) => inspection?.pitchDiameterMm],
  ["gauge", ({ inspection }) => inspection?.gauge && GAUGE_VERDICTS[inspection.gauge]],
  ["roughness_um", ({ inspection }) => inspection?.roughnessUm],
  ["inspection_note", ({ inspection }) => inspection?.note],
  ["doubts", ({ run, result }) => run.error ?? joined(noticeTexts(result?.doubts ?? []))],
  ["flags", ({ run }) => run.flags.map(({ label }) => english(label)).join(", ")],
];

/** Whether a table is one that was exported here, with no columns of a user's added. */
export function isRunTable({ columns }: Table): boolean {
  const own = columns.map(({ name }) => name).filter((name) => !/._(mean|peak|pulsation)(_|$)/.test(name));
  return own.includes("automatic_kc") && columns.at(-1)?.name === "flags" && own.length <= COLUMNS.length;
}

/** Such as `Fz_mean_N`, and only where a run has several channels. */
function channelColumns(rows: ExportedCut[]): ExportedColumn[] {
  const measures = rows.flatMap(({ result }) => (result ? channelMeasures(channelsOf(result)) : []));
  return [...new Set(measures)].map((measure) => {
    const { figure, heading } = partsOfMeasure(measure);
    const value = ({ result }: ExportedCut): ExportedValue => {
      const measured = result && measuredValue(result, measure);
      return measured?.kind === "value" ? measured.value : null;
    };
    return [[channelName(heading), figure, heading.unit?.replace("·", "")].filter(Boolean).join("_"), value];
  });
}

/**
 * A row for each cut with all its conditions and results, in the order of cutting, which a fit of the table takes for
 * granted. `chosen` are runs, or with `cut` single cuts of them, from 0.
 */
export async function exportRunTable(
  workspace: Workspace,
  format: TableFormat,
  chosen?: { run: string; cut?: number }[],
): Promise<{ bytes: Uint8Array; rows: number }> {
  const { items } = await runs.list(workspace);
  const [places, inspectionsOf] = [await placesOfRuns(workspace), await readInspections(workspace)];
  const twins = await twinsAmong(workspace, items);
  const byId = new Map(items.map((run) => [run.id, run]));
  const rows: ExportedCut[] = [];
  for (const choice of chosen ?? items.map(({ id }) => ({ run: id, cut: undefined }))) {
    const stored = byId.get(choice.run) ?? (await runs.read(workspace, choice.run));
    const run = listedRun(stored, await runOutcome(workspace, stored), places.get(stored.id), twins.get(stored.id));
    const conditions = { ...relevantConditions(run.conditions), operation: operationIn(run.conditions) };
    const inspections = await inspectionsOf(stored, run.brief?.results ?? []);
    for (const listed of cutsInList(run).filter(({ cut }) => cut === (choice.cut ?? cut)))
      rows.push({ ...listed, conditions, inspection: inspections[listed.cut] });
  }
  rows.sort((a, b) => a.run.order - b.run.order || a.run.id.localeCompare(b.run.id) || a.cut - b.cut);
  const cellsOf = (value: ExportedColumn[1]) => worded(rows.map((row) => value(row) ?? null));
  const columns = COLUMNS.toSpliced(-2, 0, ...channelColumns(rows)).map(([key, value]) =>
    columnOf(key, cellsOf(value)),
  );
  return { bytes: await tableFile(format, "Runs", columns), rows: rows.length };
}
