import { namesCounter, timeRank, torqueRank } from "../../analysis/quantities/channels.ts";
import { nameWithoutUnit } from "../../analysis/quantities/headings.ts";
import { attempt, InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { mentions, wordsIn } from "../../analysis/quantities/meaning.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { columnNamed, describeCell, findColumn, holdsNumbers, listColumns } from "../../analysis/quantities/table.ts";
import { stepRangeOf } from "../../analysis/signal/scan.ts";
import { MAX_CHANNELS } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { stepsOf } from "./mend-time.ts";
import type { RecipeChoices } from "./recipe/choices.ts";
import { unitInCells } from "./stated-units.ts";
import { type FileColumn, type FileTable, listNames } from "./table/file-table.ts";

/** A name that tells a column from others of the same name: "Die B: Y". */
export function labelOf({ name, group }: FileColumn): string {
  return group ? `${group}: ${name.replace(/ \(\d+\)$/, "")}` : name;
}

/** The torque, its time, and the channels that keep in step with it, itself first. */
export type TraceColumns = { torque: FileColumn; time?: FileColumn; channels: FileColumn[] };

export function traceColumns(table: FileTable, choices: RecipeChoices, likely?: string): TraceColumns {
  const [asked, askedTime] = (["column", "timeColumn"] as const).map((key) => {
    const name = choices.corrected(key);
    return name === undefined ? undefined : askedColumn(table, name, key);
  });
  const recalled = (key: "column" | "timeColumn"): FileColumn | undefined => {
    const name = choices.recalled(key, (each) => attempt(() => askedColumn(table, each)).value);
    return name === undefined ? undefined : askedColumn(table, name);
  };
  const hasRate = choices.given.rateHz !== undefined;
  const numeric = table.columns.filter((column) => column === asked || holdsNumbers(column));
  const found = findTimeColumns(numeric, hasRate);
  const chosenTime = askedTime ?? (found.all.length > 0 || hasRate ? undefined : recalled("timeColumn"));
  const times = chosenTime ? { all: [chosenTime], of: () => chosenTime } : found;
  const readings = numeric.filter((column) => column === asked || !times.all.includes(column));
  for (const column of readings) column.unit ??= unitInCells(table, column);
  const guessed = (): FileColumn => findTorqueColumn(table, readings, times.all);
  const torque =
    asked ?? readings.find(({ name }) => name === likely) ?? attempt(guessed).value ?? recalled("column") ?? guessed();
  const time = times.of(torque);
  const others = readings.filter((column) => column !== torque);
  if (time === torque && !hasRate) throw columnQuestion(msg`"${torque.name}" is the time column.`, others);

  const inStep = others.filter(
    (column) => column.stretches?.[0].rateHz === torque.stretches?.[0].rateHz && haveSameValues(times.of(column), time),
  );
  const kept = inStep.filter((column) => inStep.length < MAX_CHANNELS || times.of(column) === time);
  const channels = [torque, ...kept].slice(0, MAX_CHANNELS);
  const leftOut = others.filter((column) => !channels.includes(column)).map(labelOf);
  const text = msg`A run keeps up to ${MAX_CHANNELS} channels with the torque's times, so these were left out: ${listNames(leftOut)}.`;
  if (leftOut.length > 0) table.warnings.push(notice("channels-left-out", text));
  return { torque, time, channels };
}

function haveSameValues(one: FileColumn | undefined, other: FileColumn | undefined): boolean {
  if (one === other || !one || !other) return true;
  return one.values.every((value, row) => Number.isNaN(value) || value === other.values[row]);
}

/** The column that the user named, by its heading or by its number as a spreadsheet counts. */
function askedColumn(table: FileTable, asked: string, field: string = "column"): FileColumn {
  const { columns } = table;
  const column =
    columns.find((each) => labelOf(each) === asked) ??
    findColumn(table, asked) ??
    // A curve's own name stands for its last column, which is its Y.
    columns.findLast(({ group }) => group === asked) ??
    columns.find(({ place }) => String(place + 1) === asked) ??
    columnNamed(table, asked, field);
  if (column.values.some((value) => !Number.isNaN(value))) return column;
  const row = column.texts.findIndex(Boolean);
  const fault =
    row < 0 ? msg`The column "${column.name}" is empty.` : msg`${describeCell(table, column, row)} is not a number.`;
  refuseAt(field, msg`${fault} Choose a column of numbers.`);
}

/** The one column whose name or unit most clearly says torque, or the only one that there is. */
function findTorqueColumn(table: FileTable, channels: FileColumn[], times: FileColumn[]): FileColumn {
  if (channels.length > MAX_CHANNELS)
    throw columnQuestion(msg`It has more columns of readings than the limit of ${MAX_CHANNELS} channels.`, channels);
  if (table.lacksName) throw columnQuestion(msg`The headings have one name fewer than the rows have cells.`, channels);
  const isCount = (column: FileColumn): boolean =>
    (namesCounter(column.name) || !column.isNamed || (!column.unit && Number.isInteger(column.values[0]))) &&
    countsByOne(column);
  const score = (column: FileColumn): number => (torqueRank(column) <= 1 && isCount(column) ? -1 : torqueRank(column));
  // A torque column that is empty or all text is reported, and no other is taken in its place.
  const unread = table.columns.filter(
    (column) => !times.includes(column) && score(column) > 1 && !mentions("unit", column.name),
  );
  const candidates = channels.some((column) => score(column) > 1) ? channels : [...channels, ...unread];
  const top = Math.max(...candidates.map(score));
  const best = candidates.filter((column) => score(column) === top);
  if (best.length === 1) return askedColumn(table, best[0].name);
  if (best.length > 1) throw columnQuestion(msg`It is not clear which column is the torque.`, channels);
  throw new InputError(
    msg`There is no column of readings, only ${listColumns(table.columns)}. Add the torque's column.`,
  );
}

function columnQuestion(cause: Words, channels: FileColumn[]): InputError {
  const choices = channels.map(labelOf);
  return new InputError(msg`${cause} Choose one of ${listNames(choices)}.`, { field: "column", choices });
}

/** The share of the first steps for which `holds` is true. */
function shareOfSteps({ values }: FileColumn, holds: (step: number) => boolean): number {
  const first = values.subarray(0, 2000).filter((value) => !Number.isNaN(value));
  return first.filter((value, index) => index > 0 && holds(value - first[index - 1])).length / (first.length - 1);
}

function rises(column: FileColumn): boolean {
  return shareOfSteps(column, (step) => step >= 0) > 0.95 && shareOfSteps(column, (step) => step > 0) > 0.01;
}

/** Whether a column goes 0, 1, 2, …, as sample numbers do. */
export function countsByOne(column: FileColumn): boolean {
  return !column.isClock && shareOfSteps(column, (step) => step === 1) > 0.9;
}

const isAxis = (letters: string, column: FileColumn | undefined): boolean =>
  column !== undefined &&
  new RegExp(`(^|[ _:.])[${letters}][ _]?\\d*( \\(\\d+\\))?$`, "i").test(nameWithoutUnit(column));

const filledLength = ({ values }: FileColumn): number => values.findLastIndex((value) => !Number.isNaN(value)) + 1;

/** A digitiser saves an X and a Y for each curve. With no names, that shows by uneven steps or curves of other lengths. */
function isCurvePairs(numeric: FileColumn[]): boolean {
  const xs = numeric.filter((_, index) => index % 2 === 0);
  const ys = numeric.filter((_, index) => index % 2 === 1);
  if (xs.length < 2 || xs.length !== ys.length || xs.some(({ isClock }) => isClock)) return false;
  if (xs.every((x) => isAxis("xх", x))) return ys.every((y) => !isAxis("xх", y));
  if (ys.some(({ isNamed }) => isNamed) || !xs.every(rises)) return false;
  if (xs.every(({ isNamed }) => isNamed)) return true;
  const isSame = (x: FileColumn): boolean =>
    x.values.subarray(0, 100).every((value, row) => value === xs[0].values[row]);
  return new Set(xs.map(filledLength)).size > 1 || !stepsOf(xs[0].values).regular || xs.every(isSame);
}

const isFractionOfSecond = (column: FileColumn): boolean =>
  column.values.subarray(0, 2000).every((value) => value < 1000) && shareOfSteps(column, (step) => step < 0) > 0;

/** The number or letter that ends a name, and pairs "Time 2" with "Torque 2". */
const tagOf = (column: FileColumn): string | undefined =>
  /(\d+|(?<= )\p{L})$/u.exec(wordsIn(nameWithoutUnit(column)))?.[0];

/** How surely a column is the time; 0 if it is not. A device's own count is finer than the clock of the computer that logged it. */
function fileTimeRank(column: FileColumn, numeric: FileColumn[], hasRate: boolean): number {
  // Of a date and a time of day, it is the one that moves more often.
  if (column.isClock) return 3 + (shareOfSteps(column, (step) => step > 0) || 0) / 2;
  const rank = timeRank(column, () => rises(column));
  // Beside a clock, a column of milliseconds that starts again each second is only its fraction.
  if (rank > 0 && numeric.some(({ isClock }) => isClock) && isFractionOfSecond(column)) return 2.5;
  if (rank > 0 || /^t$/i.test(nameWithoutUnit(column))) return rank;
  if (/^t([ _]?\d+|_[A-Z])$/.test(column.name) && rises(column)) return 4;
  const isBesideCount = column === numeric[1] && numeric.length > 2 && !column.isNamed && countsByOne(numeric[0]);
  const isSteady = (): boolean => shareOfSteps(column, (step) => step > 0) > 0.99 && stepsOf(column.values).regular;
  if (isBesideCount && !countsByOne(column) && isSteady()) return 1.5;
  if (numeric.length < 2 || column !== numeric[0]) return 0;
  if (/^[xх]$/i.test(nameWithoutUnit(column))) return numeric.length === 2 || rises(column) ? 1 : 0;
  if (column.isNamed) return 0;
  // A digitiser saves bare pairs, in the order of the clicks.
  const isChart = !hasRate && numeric.length === 2 && column.values.length <= 5000;
  return rises(column) || (isChart && new Set(column.values).size > 0.9 * column.values.length) ? 1 : 0;
}

function runsThrough({ values }: FileColumn): boolean {
  const { min, mean } = stepRangeOf(values);
  return min >= 0 && mean > 0;
}

/** A testing machine's time within each step or cycle keeps pace with its total time, but starts again. */
function isLapOf({ values: lap }: FileColumn, { values: total }: FileColumn): boolean {
  let [restarts, inStep] = [0, 0];
  for (let row = 1; row < lap.length; row++) {
    const [lapStep, step] = [lap[row] - lap[row - 1], total[row] - total[row - 1]];
    if (lapStep < 0) restarts++;
    else if (Math.abs(lapStep - step) <= step / 100) inStep++;
  }
  return restarts > 0 && inStep > lap.length / 2;
}

interface TimeColumns {
  /** Every column that tells the time, and so is no channel. */
  all: FileColumn[];
  /** Where each channel has a time column of its own, it is the nearest on the side where they stand, or its namesake. */
  of: (channel: FileColumn) => FileColumn | undefined;
}

function findTimeColumns(numeric: FileColumn[], hasRate: boolean): TimeColumns {
  const isPairs = isCurvePairs(numeric);
  const ranks = numeric.map((column, index) => (isPairs ? 1 - (index % 2) : fileTimeRank(column, numeric, hasRate)));
  const timed = numeric.filter((_, index) => ranks[index] >= 4);
  const total = timed.length > 1 ? timed.find(runsThrough) : undefined;
  for (const lap of timed) if (total && lap !== total && isLapOf(lap, total)) ranks[numeric.indexOf(lap)] = 3;
  const top = Math.max(1, ...ranks);
  const best = numeric.filter((_, index) => ranks[index] === top);
  const named = top >= 4 ? numeric.filter((_, index) => ranks[index] >= 4) : best;
  const isOneEach = !numeric.some((column, index) => named.includes(column) && named.includes(numeric[index + 1]));
  const areOnRight = named.at(-1) === numeric.at(-1) && named[0] !== numeric[0];
  const nearest = (channel: FileColumn): FileColumn | undefined =>
    areOnRight
      ? named.find(({ place }) => place > channel.place)
      : named.findLast(({ place }) => place < channel.place);
  const namesake = (channel: FileColumn): FileColumn | undefined =>
    named.find((time) => tagOf(time) !== undefined && tagOf(time) === tagOf(channel));
  return {
    all: numeric.filter((_, index) => ranks[index] === top || ranks[index] > 2),
    of: (channel) =>
      named.includes(channel) ? channel : ((isOneEach ? nearest(channel) : namesake(channel)) ?? best[0]),
  };
}
