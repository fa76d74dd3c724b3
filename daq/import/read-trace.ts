import { withGivenUnit } from "../../analysis/quantities/channels.ts";
import { hasNoHeadings, holdsNumbers, transposed } from "../../analysis/quantities/table.ts";
import { type OwnFile, ownFileOf, withoutDerived } from "./export-columns.ts";
import type { OpenFile } from "./open-file.ts";
import { type FileOptions, readByRecipe, type Seen, tableIn } from "./read-by-recipe.ts";
import type { FileSource } from "./read-file.ts";
import { withoutSideSettings } from "./settings.ts";
import { columnsUnder, type FileTable } from "./table/file-table.ts";
import { encodingQuestion, isUndecoded } from "./table/unreadable.ts";
import { readTerminalCapture } from "./terminal-capture.ts";
import { type ImportedTrace, traceOfTable } from "./trace-of-table.ts";

/** From `dietorque simulate`, which keeps to the bridge's header. */
const SIMULATOR_NOTE = /^# simulated.*raw is the torque in N\.m/;

/** The trace in a file. An error that the user can answer has an option's name as its field. */
export function readTrace(
  source: FileSource,
  fileName: string,
  options: FileOptions = {},
): Promise<ImportedTrace & { own?: OwnFile }> {
  return readByRecipe(source, fileName, "trace", options, async (file, seen) => {
    const imported = (await capturedIn(file, seen)) ?? traceIn(file, seen, fileName);
    const { trace, timing } = imported;
    const timeColumn = timing?.kind === "column" ? timing.column : undefined;
    Object.assign(seen.choices.found, { column: trace.channels[0].name, timeColumn });
    if (options.unit === undefined) return imported;
    const { heading, warnings } = withGivenUnit(trace.channels[0], options.unit);
    const channels = trace.channels.with(0, heading);
    return { ...imported, trace: { ...trace, channels }, warnings: [...imported.warnings, ...warnings] };
  });
}

/** A layout that was chosen makes a table of any text. */
async function capturedIn({ content, head }: OpenFile, seen: Seen): Promise<ImportedTrace | undefined> {
  const { choices } = seen;
  const isTable =
    (["separator", "headerRow"] as const).some((key) => choices.corrected(key) !== undefined) || choices.given.dataRow;
  if ("columns" in content || isTable) return undefined;
  const captured = await readTerminalCapture(head, content, choices.given);
  if (!captured) return undefined;
  const [first] = captured.trace.channels;
  const undecoded = [first.name, first.unit].find(isUndecoded);
  if (undecoded) throw encodingQuestion(undecoded);
  if (choices.given.unit === undefined) first.unit ??= choices.recalledUnit(first.name) ?? null;
  seen.table = {
    columns: columnsUnder(captured.trace.channels).map((each) => ({ ...each, place: -1, values: Float64Array.of(0) })),
  };
  return captured;
}

/** A few long rows with no headings are a trace that was written across the page. */
function upright(table: FileTable): FileTable {
  if (table.columns.length < Math.max(20, 5 * table.rowNumbers.length) || !hasNoHeadings(table)) return table;
  const { columns, rowNumbers } = transposed(table);
  const isNamed = !holdsNumbers(table.columns[0]);
  const placed = columns.map((column, place) => ({ ...column, place, isNamed, isClock: false }));
  return { ...table, rowNumbers, columns: placed };
}

function traceIn(file: OpenFile, seen: Seen, fileName: string): ImportedTrace & { own?: OwnFile } {
  const [{ sheet, head }, { choices }] = [file, seen];
  const { column, sheet: asked = "" } = choices.given;
  const whole = withoutSideSettings(upright(tableIn(file, seen, "trace")));
  seen.table = whole;
  const own = ownFileOf(whole, file.book, fileName);
  const table = withoutDerived(whole, column);
  const variable = sheet?.members?.includes(asked) ? asked.split(".").at(-1) : undefined;
  const raw = head.some(({ text }) => SIMULATOR_NOTE.test(text)) && table.columns.find(({ name }) => name === "raw");
  if (raw) raw.unit ??= "N·m";
  return { ...traceOfTable(table, choices, own ? table.columns[1]?.name : variable), own };
}
