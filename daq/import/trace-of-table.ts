import { timeRank } from "../../analysis/quantities/channels.ts";
import { InputError, unlessRefused } from "../../analysis/quantities/input-error.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { describeCell, holdsNumbers, listColumns } from "../../analysis/quantities/table.ts";
import { sizeIn, unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { stepRangeOf } from "../../analysis/signal/scan.ts";
import { MAX_CHANNELS, type Trace } from "../../analysis/signal/trace.ts";
import { OVERLOAD_ABOVE } from "../lines/dialects.ts";
import {
  askedColumn,
  columnQuestion,
  countsByOne,
  findTimeColumns,
  findTorqueColumn,
  labelOf,
} from "./choose-columns.ts";
import { mendTime, wholeSamples } from "./mend-time.ts";
import { readInfinities } from "./over-range.ts";
import type { Choices } from "./recipe/choices.ts";
import { columnTimesS, evenTimesS, ticksPerSecond } from "./sample-times.ts";
import { statedRateHz } from "./settings.ts";
import { statedConditions } from "./stated-conditions.ts";
import { applyStatedScale } from "./stated-scale.ts";
import { statedTimeUnit, statedUnit, unitInCells, unitInWords } from "./stated-units.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";
import { stretchTimesS, valuesBeside } from "./table/stretches.ts";
import { encodingQuestion, formulaRefusal, isUndecoded, leftOutNotice, UNCALCULATED } from "./table/unreadable.ts";
import { stepsOf } from "./time-steps.ts";
import { reportUnread } from "./unread-cells.ts";

/** Where a trace's times came from: a column in a unit, or a rate. */
export type Timing = { kind: "column"; column: string; unit: string } | { kind: "rate"; rateHz: number };

export interface ImportedTrace {
  /** Raw readings. The first channel is the chosen column; `calibrationOfUnit` of its unit turns it into N·m. */
  trace: Trace;
  /** Not known for a terminal's capture, whose lines are timed as a port's are. */
  timing?: Timing;
  /** Those that the file states. */
  conditions?: Conditions;
  warnings: Notice[];
  simulated: boolean;
}

/**
 * Picks a table's time and torque, and keeps its other numbers as channels. `warnings` gains what was left out or assumed.
 * `likely` names the torque's column where the options do not, unless it is the time's.
 */
export function traceOfTable(
  table: FileTable,
  choices: Choices,
  likely?: string,
): Pick<ImportedTrace, "trace" | "timing" | "conditions"> {
  const { warnings } = table;
  table.columns.forEach(readInfinities);
  const { torque, time, channels } = chooseColumns(table, choices, likely);
  checkReadable(table, time ? [torque, time] : [torque], channels);
  for (const column of channels) {
    if (torque.stretches && column.stretches)
      column.values = valuesBeside(torque.stretches, column.stretches, column.values);
  }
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
  const needed = time && timing.kind === "column" ? [time, torque] : [torque];
  // Times whose steps are all small numbers lack nothing, which spares a long file one pass.
  const steps = stepRangeOf(timeS);
  const isTimeWhole = Math.abs(timeS[0]) + Math.abs(steps.sum) + steps.max - steps.min < OVERLOAD_ABOVE;
  const unread = [...new Set([...needed, ...channels])].filter(
    (column) =>
      !(column.values === timeS && isTimeWhole) &&
      reportUnread(table, column, { isNeeded: needed.includes(column), isTime: column === time }),
  );
  const all = { timeS, columns: channels.map(({ values }) => values), rowNumbers: table.rowNumbers };
  const isWhole = !needed.some((column) => unread.includes(column));
  const blockRows = table.parts?.map(({ fromRow }) => table.rowNumbers[fromRow]);
  const { gaps, ...batch } = isWhole
    ? mendTime(all, warnings, blockRows, steps)
    : mendTime(wholeSamples(all), warnings, blockRows);
  return {
    trace: { ...batch, channels: channels.map((column) => ({ name: labelOf(column), unit: column.unit })), gaps },
    timing,
    conditions: statedConditions(table, torque),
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
    Object.assign(column, {
      name: `Column ${column.place + 1}`,
      group: undefined,
      unit: isUndecoded(column.unit) ? null : column.unit,
    });
    table.warnings.push(
      notice("encoding-unread", `"${column.name}" was kept without its heading. ${encodingQuestion(text).message}`),
    );
  }
}

function chooseColumns(
  table: FileTable,
  choices: Choices,
  likely?: string,
): { torque: FileColumn; time?: FileColumn; channels: FileColumn[] } {
  const [asked, askedTime] = (["column", "timeColumn"] as const).map((key) => {
    const name = choices.corrected(key);
    return name === undefined ? undefined : askedColumn(table, name, key);
  });
  const hasRate = choices.given.rateHz !== undefined;
  const numeric = table.columns.filter((column) => column === asked || holdsNumbers(column));
  const recalled = (key: "column" | "timeColumn"): FileColumn | undefined => {
    const name = choices.recalled(key, (each) => unlessRefused(() => askedColumn(table, each)));
    return name === undefined ? undefined : askedColumn(table, name);
  };
  const found = askedTime ? undefined : findTimeColumns(numeric, hasRate);
  const chosenTime = askedTime ?? (found?.all.length || hasRate ? undefined : recalled("timeColumn"));
  const times = found && !chosenTime ? found : { all: chosenTime ? [chosenTime] : [], of: () => chosenTime };
  const readings = numeric.filter((column) => column === asked || !times.all.includes(column));
  for (const column of readings) column.unit ??= unitInCells(table, column);
  const isClear = (): unknown =>
    readings.length <= MAX_CHANNELS &&
    !table.lacksName &&
    unlessRefused(() => findTorqueColumn(table, readings, times.all));
  const named = asked ?? readings.find(({ name }) => name === likely) ?? (isClear() ? undefined : recalled("column"));
  if (!named && readings.length > MAX_CHANNELS)
    throw columnQuestion(
      `It has more columns of readings than the limit of ${MAX_CHANNELS} channels, so the torque's must be named.`,
      readings,
    );
  if (!named && table.lacksName)
    throw columnQuestion(
      "The headings have one name fewer than the rows have cells, so they may stand over the wrong columns.",
      readings,
    );
  const torque = named ?? findTorqueColumn(table, readings, times.all);
  const time = times.of(torque);
  if (time === torque && !hasRate)
    throw columnQuestion(
      `"${torque.name}" is the time column.`,
      readings.filter((column) => column !== torque),
    );

  const others = readings.filter((column) => column !== torque);
  const inStep = others.filter((column) => column.stepS === torque.stepS && haveSameValues(times.of(column), time));
  const apart = others.filter((column) => !inStep.includes(column));
  if (apart.length > 0) {
    const listed = listColumns(apart.slice(0, 8).map((column) => ({ name: labelOf(column) })));
    const text = `Left out, since their times are not the torque's: ${listed}${apart.length > 8 ? " and more" : ""}.`;
    table.warnings.push(notice("channels-left-out", text));
  }
  if (inStep.length < MAX_CHANNELS) return { torque, time, channels: [torque, ...inStep] };
  const kept = inStep.filter((column) => times.of(column) === time).slice(0, MAX_CHANNELS - 1);
  const text = `A run keeps up to ${MAX_CHANNELS} channels, so ${inStep.length - kept.length} of the file's other columns were left out.`;
  table.warnings.push(notice("channels-left-out", text));
  return { torque, time, channels: [torque, ...kept] };
}

/** Beside a longer run, a curve's columns end in empty cells, which are no missing samples. */
function rowsOf(torque: FileColumn, time: FileColumn | undefined, { rowNumbers }: FileTable): number {
  const isEmpty = (column: FileColumn | undefined, row: number): boolean =>
    !column || (Number.isNaN(column.values[row]) && column.texts[row] === undefined);
  let rows = rowNumbers.length;
  while (isEmpty(torque, rows - 1) && isEmpty(time, rows - 1) && rows > 1) rows--;
  return rows;
}

function timesOf(
  table: FileTable,
  torque: FileColumn,
  time: FileColumn | undefined,
  choices: Choices,
): { timeS: Float64Array; timing: Timing } {
  const [{ warnings }, options] = [table, choices.given];
  const ownUnit =
    time &&
    (options.timeUnit ??
      time.unit ??
      statedTimeUnit(table) ??
      (time.isClock ? null : unitInWords(table, time, "time")));
  const recalledUnit = time && !ownUnit && !time.isClock && !options.rateHz ? choices.recalled("timeUnit") : undefined;
  const isTimeChosen =
    time !== undefined && (choices.corrected("timeColumn") ?? options.timeUnit ?? recalledUnit) !== undefined;
  const ownRateHz = torque.stepS && torque.stepS > 0 ? 1 / torque.stepS : undefined;
  const statedHz = statedRateHz(table, torque, statedTimeUnit(table));
  // Sample numbers are no seconds. With no headings, or under the name of a time, they may be: that is then said.
  const isCount = time && countsByOne(time) && !sizeIn("time", time.unit);
  const isNoTime = !time || (isCount && (time.isNamed || torque.isNamed) && timeRank(time, () => true) === 0);
  const isCoarse = time && statedHz && time.isClock && stepsOf(time.values).repeated > 0.3;
  const fileRateHz = ownRateHz ?? (isNoTime || isCount || isCoarse ? statedHz : undefined);
  const rateHz =
    options.rateHz ??
    (isTimeChosen ? undefined : (fileRateHz ?? choices.recalled("rateHz", () => isNoTime || isCount)));
  if (options.rateHz && (!isNoTime || fileRateHz)) {
    const text = `The file's own times were not used, since a rate of ${significant(options.rateHz)} Hz was given.`;
    warnings.push(notice("rate-overrules", text));
  }
  if (rateHz) {
    if (table.parts && torque.stepS === undefined)
      warnings.push(
        notice("segments-joined", `The file's ${table.parts.length} blocks were joined end to end, with no pause.`),
      );
    const stretches = options.rateHz ? undefined : torque.stretches;
    const rows = torque.values.length;
    return {
      timeS: stretches ? stretchTimesS(stretches, rows) : evenTimesS(rows, rateHz),
      timing: { kind: "rate", rateHz },
    };
  }
  if (!time || (isNoTime && !isTimeChosen)) refuseWithoutTime(table, time);
  const unit = ownUnit ?? recalledUnit ?? null;
  const followsCount = time === table.columns[1] && countsByOne(table.columns[0]);
  const perSecond = ticksPerSecond({ ...time, unit }, { rateHz: statedHz, followsCount }, warnings);
  const symbol = unitSymbols("time").find((each) => unitsPerSecond(each) === perSecond) ?? "days";
  return {
    timeS: columnTimesS(time, perSecond),
    timing: { kind: "column", column: labelOf(time), unit: time.isClock ? "clock time" : symbol },
  };
}

function haveSameValues(one: FileColumn | undefined, other: FileColumn | undefined): boolean {
  if (one === other || !one || !other) return true;
  return one.values.every((value, row) => Number.isNaN(value) || value === other.values[row]);
}

function refuseWithoutTime(table: FileTable, count: FileColumn | undefined): never {
  const unread = table.columns.find(({ name, texts }) => mentions("time", name) && texts.length > 0);
  const cause = unread
    ? `${describeCell(table, unread, unread.texts.findIndex(Boolean))} is not a time`
    : count
      ? `"${count.name}" only counts the samples`
      : "There is no time column";
  throw new InputError(`${cause}. Give the sample rate in Hz, or add a column "time_s".`, { field: "rateHz" });
}
