import { describeCalibration, describeFilter } from "../../analysis/display/set-up.ts";
import { distinctNames } from "../../analysis/quantities/headings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { CONDITION_IDS } from "../../analysis/quantities/quantity.ts";
import { type Column, columnOf } from "../../analysis/quantities/table.ts";
import { loadIn } from "../../analysis/quantities/units.ts";
import { lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import { filterWithCutoff, lowPass } from "../../analysis/signal/rc-filter.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { worded } from "../../analysis/wording/word.ts";
import { EXPORT_COLUMNS, FORCE_EXPORT_COLUMNS } from "../../daq/import/export-columns.ts";
import { encodeRows } from "../../daq/samples/encode-rows.ts";
import { encodeTable } from "../../daq/samples/encode-table.ts";
import { type TableFormat, tableSheet, workbookFile, xlsxText } from "../report/table-file.ts";
import { type Content, replaceFile } from "../workspace/disk.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type OpenedTrace, openRun } from "./open-trace.ts";
import { recordRows } from "./run-record.ts";

/** Four columns of a full sheet. Writing them takes over a gigabyte of memory. */
const MAX_SHEET_CELLS = 2 ** 22;

/** The load and the filtered load beside the raw readings, then any further channels, then a column of 1s for each mark. */
function exportTable(opened: OpenedTrace): Column[] {
  const { timeS, columns, channels } = opened.trace;
  const known = loadIn(lineOf(channels[0]).unit);
  const converted = valuesOf(columns[0], channels[0]);
  const load = known && known.size !== 1 ? converted.map((value) => value * known.size) : converted;
  const marks = [...(opened.simulated ? ["simulated"] : []), ...(known ? [] : ["uncalibrated"])];
  const further = channels
    .slice(1)
    .map(({ name, unit }) => (unit && !name.includes(unit) ? `${name} (${unit})` : name));
  const all = [
    timeS,
    columns[0],
    load,
    lowPass(timeS, withoutSpikes(load).values, opened.filter),
    ...columns.slice(1),
    ...marks.map(() => new Float64Array(timeS.length).fill(1)),
  ];
  const names = [...(known?.load === "force" ? FORCE_EXPORT_COLUMNS : EXPORT_COLUMNS), ...further, ...marks];
  return distinctNames(names).map((name, index) => ({ name, unit: null, values: all[index], texts: [] }));
}

/** A trace as a file, with its own filter. */
export async function exportContent(opened: OpenedTrace, format: TableFormat): Promise<Content> {
  return format === "csv" ? () => csvBlocks(exportTable(opened)) : workbookOf(opened);
}

/** The job behind a download. It goes through a file, so that a long run never passes through the server's memory. */
export async function exportRun(
  workspace: Workspace,
  id: string,
  path: string,
  format: TableFormat,
  cutoff?: number,
): Promise<void> {
  const opened = await openRun(workspace, id);
  const filter = cutoff ? filterWithCutoff(cutoff) : opened.filter;
  await replaceFile(path, await exportContent({ ...opened, filter }, format));
}

function* csvBlocks(table: Column[]): Generator<Uint8Array> {
  yield Buffer.from(encodeTable(table.map(({ name }) => columnOf(name, []))));
  yield* encodeRows(table.map(({ values }) => values));
}

async function workbookOf(opened: OpenedTrace): Promise<Uint8Array> {
  const samples = opened.trace.timeS.length;
  const table = exportTable(opened);
  const most = Math.floor(MAX_SHEET_CELLS / table.length) - 1;
  if (samples > most) {
    throw new InputError(
      msg`${opened.name} has ${samples} samples, and the limit for a workbook of ${table.length} columns is ${most}. Export it as CSV.`,
    );
  }
  const about = [...worded(factsOf(opened)), ...recordRows(opened)].map((row) =>
    row.map(
      (text, column) => ({ type: String, value: xlsxText(text), fontWeight: column ? undefined : "bold" }) as const,
    ),
  );
  return workbookFile([
    tableSheet(opened.simulated ? "Simulated samples" : "Samples", table),
    { sheet: "About", data: about, columns: [{ width: 16 }, { width: 90 }] },
  ]);
}

/** In English, since the sheet is read back. */
function factsOf(opened: OpenedTrace): Words[][] {
  const { name, run, simulated, filter, conditions, warnings } = opened;
  const [channel] = opened.trace.channels;
  const { tareRaw = null } = channel;
  return [
    ["Source", run ? `Run ${run.id}: ${name}` : `File ${name}`],
    ...(simulated ? [["Simulated", "These samples are simulated, not measured."]] : []),
    ["Calibration", describeCalibration(channel)],
    ...(tareRaw === null ? [] : [["Tare", `The raw reading ${tareRaw} is zero, in place of the offset.`]]),
    ["RC filter", describeFilter(filter)],
    ...CONDITION_IDS.filter((id) => id in conditions).map((id) => [id, String(conditions[id])]),
    ...warnings.map(({ text }) => ["Warning", text]),
    ["Written by", `dietorque ${SOFTWARE_VERSION}`],
  ];
}
