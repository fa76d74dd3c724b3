import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { describeCell, meansNoValue } from "../../analysis/quantities/table.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { andMoreRows, significant } from "../../analysis/quantities/wording.ts";
import { spreadOf, stepRangeOf } from "../../analysis/signal/scan.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { OVERLOAD_ABOVE } from "../lines/dialects.ts";
import { labelOf, type TraceColumns, traceColumns } from "./choose-columns.ts";
import type { OwnFile } from "./export-columns.ts";
import { mendTime, wholeSamples } from "./mend-time.ts";
import type { RecipeChoices } from "./recipe/choices.ts";
import { type TraceTiming, timesOf, valuesBeside } from "./sample-times.ts";
import { statedConditions } from "./settings.ts";
import { applyStatedScale, statedUnit, unitInWords } from "./stated-units.ts";
import { encodingFault, type FileColumn, type FileTable, formulaFault, leftOutNotice } from "./table/file-table.ts";

export interface ImportedTrace {
  /** Raw readings. The first channel is the chosen column. */
  trace: Trace;
  /** Not known for a terminal's capture, whose lines are timed as a port's are. */
  timing?: TraceTiming;
  /** Those that the file states. */
  conditions?: Conditions;
  own?: OwnFile;
  warnings: Notice[];
  simulated: boolean;
}

/**
 * Picks a table's time and torque, and keeps its other numbers as channels. `warnings` gains what was left out or assumed.
 * `likely` names the torque's column where the options do not, unless it is the time's.
 */
export function traceOfTable(table: FileTable, choices: RecipeChoices, likely?: string): ImportedTrace {
  const { warnings, simulated } = table;
  table.columns.forEach(readInfinities);
  const chosen = traceColumns(table, choices, likely);
  const { torque, time, channels } = chosen;
  checkReadable(table, chosen);
  for (const column of channels) column.values = valuesBeside(torque, column);
  const rows = filledRowCount(table, chosen);
  for (const column of new Set([...channels, time ?? torque])) column.values = column.values.subarray(0, rows);
  for (const column of channels) {
    column.unit ??= statedUnit(table, column, column === torque);
    if (column === torque && choices.given.unit === undefined) column.unit ??= unitInWords(table, column, "reading");
    // A column headed "V" must not lose that once it is told from another such.
    const plainName = column.name.replace(/ \(\d+\)$/, "");
    if (labelOf(column) !== plainName && sizeIn("voltage", plainName)) column.unit ??= plainName;
    applyStatedScale(table, column, column === torque);
  }
  if (choices.given.unit === undefined) torque.unit ??= choices.recalledUnit(labelOf(torque)) ?? null;
  if (torque.isRaw) torque.unit ??= "counts";

  const { timeS, timing } = timesOf(table, chosen, choices);
  // Times whose steps are all small numbers lack nothing, which spares a long file one pass.
  const steps = stepRangeOf(timeS);
  const isSound = Math.abs(timeS[0]) + Math.abs(steps.mean * timeS.length) + steps.max - steps.min < OVERLOAD_ABOVE;
  const lacksTimes = time && timing.kind === "column" && !isSound && reportUnread(table, time, "time");
  const isWhole = !reportUnread(table, torque, "torque") && !lacksTimes;
  for (const column of channels.slice(1)) reportUnread(table, column, "further");
  const all = { timeS, columns: channels.map(({ values }) => values), rowNumbers: table.rowNumbers };
  const blockRows = table.parts?.map(({ fromRow }) => table.rowNumbers[fromRow]);
  const mended = mendTime(isWhole ? all : wholeSamples(all), warnings, blockRows, isWhole ? steps : undefined);
  return {
    trace: { ...mended, channels: channels.map((column) => ({ name: labelOf(column), unit: column.unit })) },
    timing,
    conditions: statedConditions(table, torque),
    warnings,
    simulated,
  };
}

/** A further channel whose heading does not decode is kept, under its number. */
function checkReadable(table: FileTable, { torque, time, channels }: TraceColumns): void {
  for (const column of table.columns) {
    const [undecoded, uncalculated] = [encodingFault([labelOf(column), column.unit]), formulaFault(column.texts)];
    if ([torque, time].includes(column) && (undecoded || uncalculated)) throw undecoded ?? uncalculated;
    if (uncalculated && !channels.includes(column)) table.warnings.push(leftOutNotice(column.place, uncalculated));
    if (!undecoded || !channels.includes(column)) continue;
    [column.name, column.group] = [`Column ${column.place + 1}`, undefined];
    if (encodingFault([column.unit])) column.unit = null;
    const outcome = msg`"${column.name}" was kept without its heading.`;
    table.warnings.push(notice("encoding-unread", msg`${outcome} ${undecoded.text}`));
  }
}

/** Beside a longer run, a curve's columns end in empty cells, which are no missing samples. */
function filledRowCount({ rowNumbers }: FileTable, { torque, time }: TraceColumns): number {
  const isEmpty = (column: FileColumn | undefined, row: number): boolean =>
    !column || (Number.isNaN(column.values[row]) && column.texts[row] === undefined);
  let rows = rowNumbers.length;
  while (isEmpty(torque, rows - 1) && isEmpty(time, rows - 1) && rows > 1) rows--;
  return rows;
}

/** An oscilloscope writes it where the signal is beyond its range. */
const INFINITY = /^([+−-]?)(∞|Infinity)$/;
/** So few may be glitches, and are left out as any other cell that is no reading. */
const MOST_GLITCHES = 3;

function readInfinities({ texts, values }: FileColumn): void {
  texts.forEach((text, row) => {
    const sign = INFINITY.exec(text ?? "")?.[1];
    if (sign !== undefined) values[row] = sign === "" || sign === "+" ? Infinity : -Infinity;
  });
}

/** Names the first cell that gives no reading, blanks overloads, and tells whether any value is absent. */
function reportUnread(table: FileTable, column: FileColumn, role: "time" | "torque" | "further"): boolean {
  const { values, texts, name } = column;
  const { min, max, mean } = spreadOf(values);
  if (!Number.isNaN(mean) && Math.max(-min, max) < OVERLOAD_ABOVE) return false;
  if (role !== "time") clipInfinities(table, column);
  const [wrong, empty]: number[][] = [[], []];
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) < OVERLOAD_ABOVE) continue;
    if (!Number.isNaN(values[row])) [texts[row], values[row]] = [texts[row] ?? String(values[row]), Number.NaN];
    if (!meansNoValue(texts[row] ?? "-")) wrong.push(row);
    else if (role !== "further") empty.push(row);
  }
  const fault = msg`${describeCell(table, column, wrong[0])} is not a reading.`;
  if (role !== "further" && wrong.length > 3 + values.length / 10)
    throw new InputError(msg`${andMoreRows(fault, wrong.length - 1)} Correct or empty these cells.`);
  const outcome = role === "further" ? msg`The cell was left out.` : msg`The row was left out.`;
  const warn = (code: string, text: Words, { length }: number[]): unknown =>
    length > 0 && table.warnings.push(notice(code, andMoreRows(joined([text, outcome]), length - 1)));
  warn("not-a-reading", fault, wrong);
  warn("no-value", msg`Row ${table.rowNumbers[empty[0]]}, column "${name}" has no value.`, empty);
  return wrong.length + empty.length > 0;
}

/**
 * Puts the column's highest or lowest reading in their place, as an amplifier that clips would. Left out, they would lower
 * a cut's torque and leave no sign of it in the run.
 */
function clipInfinities({ warnings, rowNumbers }: FileTable, { name, texts, values }: FileColumn): void {
  const rows: number[] = [];
  for (let row = 0; row < values.length; row++) if (Math.abs(values[row]) === Infinity) rows.push(row);
  if (rows.length <= MOST_GLITCHES || !values.some(Number.isFinite)) return;
  const { min, max } = spreadOf(values.filter(Number.isFinite));
  for (const row of rows) [values[row], texts[row]] = [values[row] > 0 ? max : min, undefined];
  const text = msg`"${name}" is beyond the instrument's range in ${rows.length} rows, from row ${rowNumbers[rows[0]]}. They were set to the furthest reading on their side, such as ${significant(values[rows[0]])}, so the curve is clipped there. Record again with a wider range.`;
  warnings.push(notice("over-range", text));
}
