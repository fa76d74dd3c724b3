import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { stepRangeOf } from "../../analysis/signal/scan.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import { OVERLOAD_ABOVE } from "../lines/dialects.ts";
import { labelOf, traceColumns } from "./choose-columns.ts";
import { mendTime, wholeSamples } from "./mend-time.ts";
import type { RecipeChoices } from "./recipe/choices.ts";
import type { TraceTiming } from "./sample-times.ts";
import { timesOf, valuesBeside } from "./sample-times.ts";
import { statedConditions } from "./settings.ts";
import { applyStatedScale } from "./stated-scale.ts";
import { statedUnit, unitInWords } from "./stated-units.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";
import { encodingQuestion, formulaRefusal, isUndecoded, leftOutNotice, UNCALCULATED } from "./table/unreadable.ts";
import { readInfinities, reportUnread } from "./unread-cells.ts";

export interface ImportedTrace {
  /** Raw readings. The first channel is the chosen column; `calibrationOfUnit` of its unit turns it into N·m. */
  trace: Trace;
  /** Not known for a terminal's capture, whose lines are timed as a port's are. */
  timing?: TraceTiming;
  /** Those that the file states. */
  conditions?: Conditions;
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
  const { torque, time, channels } = traceColumns(table, choices, likely);
  checkReadable(table, time ? [torque, time] : [torque], channels);
  for (const column of channels) column.values = valuesBeside(torque, column);
  const rows = rowsOf(torque, time, table);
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

  const { timeS, timing } = timesOf(table, torque, time, choices);
  // Times whose steps are all small numbers lack nothing, which spares a long file one pass.
  const steps = stepRangeOf(timeS);
  const isSound = Math.abs(timeS[0]) + Math.abs(steps.sum) + steps.max - steps.min < OVERLOAD_ABOVE;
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
function checkReadable(table: FileTable, needed: FileColumn[], channels: FileColumn[]): void {
  for (const column of table.columns) {
    const text = [labelOf(column), column.unit].find(isUndecoded);
    const lacksValues = column.texts.includes(UNCALCULATED);
    if (needed.includes(column) && (text || lacksValues)) throw text ? encodingQuestion(text) : formulaRefusal();
    if (lacksValues && !channels.includes(column)) table.warnings.push(leftOutNotice(column.place, formulaRefusal()));
    if (!text || !channels.includes(column)) continue;
    [column.name, column.group] = [msg`Column ${column.place + 1}`, undefined];
    if (isUndecoded(column.unit)) column.unit = null;
    const outcome = msg`"${column.name}" was kept without its heading.`;
    table.warnings.push(notice("encoding-unread", msg`${outcome} ${encodingQuestion(text).message}`));
  }
}

/** Beside a longer run, a curve's columns end in empty cells, which are no missing samples. */
function rowsOf(torque: FileColumn, time: FileColumn | undefined, { rowNumbers }: FileTable): number {
  const isEmpty = (column: FileColumn | undefined, row: number): boolean =>
    !column || (Number.isNaN(column.values[row]) && column.texts[row] === undefined);
  let rows = rowNumbers.length;
  while (isEmpty(torque, rows - 1) && isEmpty(time, rows - 1) && rows > 1) rows--;
  return rows;
}
