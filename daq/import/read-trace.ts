import { withGivenUnit } from "../../analysis/quantities/channels.ts";
import { hasNoHeadings, holdsNumbers, transposed } from "../../analysis/quantities/table.ts";
import { labelOf } from "./choose-columns.ts";
import { type OwnFile, ownFileOf, withoutDerived } from "./export-columns.ts";
import { type FileSource, type OpenFile, withFile } from "./open-file.ts";
import { type SheetChoice, sheetChoiceOf, tableIn } from "./read-table.ts";
import { withoutSideSettings } from "./settings.ts";
import type { FileTable } from "./table/file-table.ts";
import { readTerminalCapture } from "./terminal-capture.ts";
import { type ImportedTrace, type TraceOptions, traceOfTable } from "./trace-of-table.ts";

export type { ImportedTrace, TraceOptions };

/** What there is to choose from in a file. It is known even where the file then raises a question. */
export interface FileChoices extends SheetChoice {
  columns: string[];
}

/** From `dietorque simulate`, which keeps to the bridge's header. */
const SIMULATOR_NOTE = /^# simulated.*raw is the torque in N\.m/;

/** The trace in a file. An error that the user can answer has an option's name as its field. */
export function readTrace(
  source: FileSource,
  fileName: string,
  options: TraceOptions = {},
  onChoices: (choices: FileChoices) => void = () => {},
): Promise<ImportedTrace & { own?: OwnFile }> {
  return withFile(source, fileName, { purpose: "trace", sheet: options.sheet }, async (file) => {
    const offer = (columns: string[]): void => onChoices({ ...sheetChoiceOf(file), columns });
    offer([]);
    const imported = (await capturedIn(file, options, offer)) ?? traceIn(file, fileName, options, offer);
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

type Offer = (columns: string[]) => void;

async function capturedIn(
  { content, warnings }: OpenFile,
  options: TraceOptions,
  offer: Offer,
): Promise<ImportedTrace | undefined> {
  const captured = content.kind === "text" ? await readTerminalCapture(content, options) : undefined;
  if (captured) offer(captured.trace.channels.map(({ name }) => name));
  return captured && { ...captured, warnings: [...warnings, ...captured.warnings] };
}

/** A few long rows with no headings are a trace that was written across the page. */
function upright(table: FileTable): FileTable {
  if (table.columns.length < Math.max(20, 5 * table.rowNumbers.length) || !hasNoHeadings(table)) return table;
  const { columns, rowNumbers } = transposed(table);
  const isNamed = !holdsNumbers(table.columns[0]);
  return {
    ...table,
    rowNumbers,
    columns: columns.map((column, place) => ({ ...column, place, isNamed, isClock: false })),
  };
}

function traceIn(
  file: OpenFile,
  fileName: string,
  options: TraceOptions,
  offer: Offer,
): ImportedTrace & { own?: OwnFile } {
  const whole = withoutSideSettings(upright(tableIn(file, "trace")));
  offer(whole.columns.filter(holdsNumbers).map(labelOf));
  const own = ownFileOf(whole, file, fileName);
  const table = withoutDerived(whole, options.column);
  const implied = own ? table.columns[1]?.name : undefined;
  const variable = file.sheet?.members?.includes(options.sheet ?? "") ? options.sheet?.split(".").at(-1) : undefined;
  const { trace, timing } = traceOfTable(table, { ...options, column: options.column ?? implied }, variable);
  const isFromSimulator =
    file.content.kind === "text" && file.content.head.some(({ text }) => SIMULATOR_NOTE.test(text));
  if (isFromSimulator && trace.channels[0].name === "raw") trace.channels[0].unit ??= "N·m";
  return { trace, timing, warnings: table.warnings, simulated: table.simulated, own };
}
