import { withGivenUnit } from "../../analysis/quantities/channels.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { readCellNumber } from "../text/cell-number.ts";
import { isClock } from "../text/clock.ts";
import { withoutDerived } from "./export-columns.ts";
import { type FileSource, type FileText, withText } from "./file-text.ts";
import { layoutOf, tableIn } from "./read-table.ts";
import { readTerminalCapture } from "./terminal-capture.ts";
import type { Layout } from "./text/layout.ts";
import { splitCells } from "./text/split-cells.ts";
import { isComment } from "./text/text-lines.ts";
import { checkChannelCount, type ImportedTrace, type TraceOptions, traceOfTable } from "./trace-of-table.ts";

export type { ImportedTrace, TraceOptions };

/** From `dietorque simulate`, which keeps to the bridge's header. */
const SIMULATOR_NOTE = /^# simulated.*raw is the torque in N\.m/;

/** The trace in a file. An error that the user can answer has the field "column" or "rateHz". */
export function readTrace(source: FileSource, fileName: string, options: TraceOptions = {}): Promise<ImportedTrace> {
  return withText(source, fileName, async (file) => {
    const imported = await traceIn(file, fileName, options);
    if (options.unit === undefined) return imported;
    const { trace } = imported;
    const { heading, warnings } = withGivenUnit(trace.channels[0], options.unit);
    return {
      ...imported,
      trace: { ...trace, channels: trace.channels.with(0, heading) },
      warnings: [...imported.warnings, ...warnings],
    };
  });
}

async function traceIn(file: FileText, fileName: string, options: TraceOptions): Promise<ImportedTrace> {
  const captured = await readTerminalCapture(file, options);
  if (captured) return captured;
  const layout = layoutOf(file);
  const table = withoutDerived(tableIn(file, layout, clockPlacesIn(file, layout)), options.column);
  const isRunFile = /(^|[\\/])samples\.csv$/.test(fileName) && table.columns[0].name === "time_s";
  const column = options.column ?? (isRunFile ? table.columns[1]?.name : undefined);
  const trace = traceOfTable(table, { ...options, column }, statedRateHz(file, layout));
  if (trace.channels[0].name === "raw" && file.head.some(({ text }) => SIMULATOR_NOTE.test(text)))
    trace.channels[0].unit ??= "N·m";
  return { trace, warnings: table.warnings, simulated: table.simulated };
}

/** The columns of clock times, going by the first rows. Far too many channels are refused here, before the rest is read. */
function clockPlacesIn({ head }: FileText, { first, separator, headings }: Layout): number[] {
  const lines = head.filter(({ number, text }) => number >= first.number && /\d/.test(text) && !isComment(text));
  const rows = lines.slice(0, 20).map(({ text }) => splitCells(text, separator));
  const placesOf = (holds: (cell: string) => unknown): number[] =>
    [...headings.keys()].filter((place) => 2 * rows.filter((row) => holds(row[place] ?? "")).length > rows.length);
  // Each channel may have a time column of its own, and an export has a few more.
  checkChannelCount(placesOf(readCellNumber).length / 2 - 2);
  return placesOf(isClock);
}

/** From a line above the table, such as "Sampling rate [Hz]:,1000" or "# sample rate: 2 kHz". */
function statedRateHz({ head }: FileText, { first }: Layout): number | undefined {
  const pattern =
    /(?:sampl\w*[ _](?:rate|freq\w*)|(?:честота на|частота) дискретизаци.)\W*?(?:[_([ ](k?hz|к?гц)[)\]]?)?[\s:=,;"]+(\d+(?:[.,]\d{1,2})?)(?![.,]?\d)\s*(k?hz|к?гц)?/i;
  const [, before, digits, after] =
    head
      .slice(0, first.number - 1)
      .map(({ text }) => text.match(pattern))
      .find(Boolean) ?? [];
  const unit = before ?? after;
  return unit ? (readCellNumber(digits)?.value ?? 0) * (sizeIn("frequency", unit) ?? 1) || undefined : undefined;
}
