import { InputError } from "../../analysis/quantities/input-error.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { describeCell, holdsNumbers, listColumns, meansNoValue } from "../../analysis/quantities/table.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { sameFor } from "../../analysis/quantities/wording.ts";
import { MAX_CHANNELS, type Trace } from "../../analysis/signal/trace.ts";
import { OVERLOAD_ABOVE } from "../lines/fields.ts";
import { askedColumn, findTimeColumns, findTorqueColumn } from "./choose-columns.ts";
import { mendTime, wholeSamples } from "./mend-time.ts";
import { columnTimesS, evenTimesS } from "./sample-times.ts";
import type { FileColumn, FileTable } from "./text/read-rows.ts";

export interface TraceOptions {
  /** A workbook's sheet, a TDMS file's group or a MAT file's variable: its name, or its number from 1. */
  sheet?: string;
  /** The time's column, by name or number, and what it is in. */
  timeColumn?: string;
  timeUnit?: string;
  /** The torque's column: its name, or its number from 1. */
  column?: string;
  /** What that column is in, whatever the file says. */
  unit?: string;
  /** Samples a second. It takes the place of any time that the file gives. */
  rateHz?: number;
}

export interface ImportedTrace {
  /** Raw readings. The first channel is the chosen column; `calibrationOfUnit` of its unit turns it into N·m. */
  trace: Trace;
  warnings: Notice[];
  simulated: boolean;
}

export function checkChannelCount(count: number): void {
  if (count <= MAX_CHANNELS) return;
  throw new InputError(
    `It has more columns of readings than the limit of ${MAX_CHANNELS} channels. Remove those that are not needed.`,
  );
}

/** Picks a table's time and torque, and keeps its other numbers as channels. `warnings` gains what was left out or assumed. */
export function traceOfTable(table: FileTable, options: TraceOptions, statedRateHz: number | undefined): Trace {
  const { warnings } = table;
  const asked = options.column === undefined ? undefined : askedColumn(table, options.column);
  const numeric = table.columns.filter((column) => column === asked || holdsNumbers(column));
  const times = findTimeColumns(numeric, options.rateHz !== undefined);
  const readings = numeric.filter((column) => column === asked || !times.all.includes(column));
  checkChannelCount(readings.length);
  takeUnitsFromCells(table, readings);
  const torque = asked ?? findTorqueColumn(table, readings, times.all);
  const time = times.of(torque);
  if (time === torque && !options.rateHz) {
    throw new InputError(`"${torque.name}" is the time column. Choose the torque's from ${listColumns(numeric)}.`, {
      field: "column",
      choices: numeric.map(({ name }) => name),
    });
  }
  const isInStep = (column: FileColumn): boolean =>
    column.stepS === torque.stepS && haveSameValues(times.of(column), time);
  const others = readings.filter((column) => column !== torque);
  const channels = [torque, ...others.filter(isInStep)];
  const apart = others.filter((column) => !channels.includes(column));
  if (apart.length > 0)
    warnings.push(
      notice("channels-left-out", `Left out, since their times are not the torque's: ${listColumns(apart)}.`),
    );

  const ownRateHz = torque.stepS && torque.stepS > 0 ? 1 / torque.stepS : undefined;
  const rateHz = options.rateHz ?? ownRateHz ?? (time ? undefined : statedRateHz);
  if (options.rateHz && (time || ownRateHz)) {
    warnings.push(
      notice(
        "rate-overrules",
        `The file's own times were not used, since a rate of ${significant(options.rateHz)} Hz was given.`,
      ),
    );
  }
  const timeS = rateHz
    ? evenTimesS(torque.values.length, rateHz)
    : columnTimesS(time ?? refuseWithoutTime(table), warnings);
  const needed = rateHz || !time ? [torque] : [time, torque];
  const unread = [...new Set([...needed, ...channels])].filter((column) =>
    reportUnread(table, column, needed.includes(column)),
  );
  const all = { timeS, columns: channels.map(({ values }) => values), rowNumbers: table.rowNumbers };
  const isWhole = !needed.some((column) => unread.includes(column));
  const { gaps, ...batch } = mendTime(isWhole ? all : wholeSamples(all), warnings);
  return { ...batch, channels: channels.map(({ name, unit }) => ({ name, unit })), gaps };
}

function haveSameValues(one: FileColumn | undefined, other: FileColumn | undefined): boolean {
  if (one === other || !one || !other) return true;
  return one.values.every((value, row) => Number.isNaN(value) || value === other.values[row]);
}

function refuseWithoutTime(table: FileTable): never {
  const unread = table.columns.find(({ name, texts }) => mentions("time", name) && texts.length > 0);
  const cause = unread
    ? `${describeCell(table, unread, unread.texts.findIndex(Boolean))} is not a time`
    : "There is no time column";
  throw new InputError(`${cause}. Give the sample rate in Hz, or add a column "time_s".`, { field: "rateHz" });
}

/** Gauges write the unit in a column of its own, after the reading. */
function takeUnitsFromCells(table: FileTable, readings: FileColumn[]): void {
  for (const column of readings) {
    const next = table.columns[table.columns.indexOf(column) + 1];
    const unit = next?.texts.find(Boolean);
    if (column.unit || !unit || !sizeIn("torque", unit)) continue;
    const row = next.texts.findIndex(
      (text) => text && text !== unit && sizeIn("torque", text) !== sizeIn("torque", unit),
    );
    if (row >= 0)
      throw new InputError(
        `${describeCell(table, next, row)} is not the "${unit}" of the rows above. Split the file there.`,
      );
    column.unit = unit;
  }
}

/** Names the first cell that gives no reading, blanks overloads, and tells whether any value is absent. */
function reportUnread(table: FileTable, column: FileColumn, isNeeded: boolean): boolean {
  const { values, texts, name } = column;
  const faults = { text: { row: -1, count: 0 }, empty: { row: -1, count: 0 } };
  for (let row = nextUnread(values, 0); row < values.length; row = nextUnread(values, row + 1)) {
    if (!Number.isNaN(values[row])) [texts[row], values[row]] = [String(values[row]), Number.NaN];
    const fault = texts[row] === undefined || meansNoValue(texts[row] as string) ? faults.empty : faults.text;
    if (fault.count++ === 0) fault.row = row;
  }
  const outcome = (count: number): string =>
    (isNeeded ? "The row was left out." : "The cell was left out.") + sameFor(count - 1);
  const { text, empty } = faults;
  if (isNeeded && text.count > 3 + values.length / 10) {
    throw new InputError(
      `${describeCell(table, column, text.row)} is not a reading, and nor are ${text.count - 1} more of its cells. Correct or empty them.`,
    );
  }
  if (text.count > 0)
    table.warnings.push(
      notice("not-a-reading", `${describeCell(table, column, text.row)} is not a reading. ${outcome(text.count)}`),
    );
  if (empty.count > 0 && isNeeded) {
    table.warnings.push(
      notice("no-value", `Row ${table.rowNumbers[empty.row]}, column "${name}" has no value. ${outcome(empty.count)}`),
    );
  }
  return text.count + empty.count > 0;
}

function nextUnread(values: Float64Array, from: number): number {
  let row = from;
  while (row < values.length && Math.abs(values[row]) < OVERLOAD_ABOVE) row++;
  return row;
}
