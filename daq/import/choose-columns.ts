import { namesCounter, timeRank, torqueRank } from "../../analysis/quantities/channels.ts";
import { nameWithoutUnit } from "../../analysis/quantities/headings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { columnNamed, describeCell, findColumn, listColumns } from "../../analysis/quantities/table.ts";
import type { FileColumn, FileTable } from "./text/read-rows.ts";

/** The share of the first steps for which `holds` is true. */
function shareOfSteps({ values }: FileColumn, holds: (step: number) => boolean): number {
  const first = values.subarray(0, 2000).filter((value) => !Number.isNaN(value));
  return first.filter((value, index) => index > 0 && holds(value - first[index - 1])).length / (first.length - 1);
}

function rises(column: FileColumn): boolean {
  return shareOfSteps(column, (step) => step >= 0) > 0.95 && shareOfSteps(column, (step) => step > 0) > 0.01;
}

/** How surely a column is the time; 0 if it is not. A device's own count is finer than the clock of the computer that logged it. */
function fileTimeRank(column: FileColumn, numeric: FileColumn[], hasRate: boolean): number {
  // Of a date and a time of day, it is the one that moves more often.
  if (column.isClock) return 3 + (shareOfSteps(column, (step) => step > 0) || 0) / 2;
  const rank = timeRank(column, () => rises(column));
  if (rank > 0 || /^t$/i.test(nameWithoutUnit(column))) return rank;
  if (numeric.length < 2 || column !== numeric[0]) return 0;
  if (/^[xх]$/i.test(nameWithoutUnit(column))) return numeric.length === 2 || rises(column) ? 1 : 0;
  if (column.isNamed) return 0;
  // A digitiser saves bare pairs, in the order of the clicks.
  const isChart = !hasRate && numeric.length === 2 && column.values.length <= 5000;
  return rises(column) || (isChart && new Set(column.values).size > 0.9 * column.values.length) ? 1 : 0;
}

export interface TimeColumns {
  /** Every column that tells the time, and so is no channel. */
  all: FileColumn[];
  /** Where each channel has a time column of its own, it is the nearest to the left. */
  of: (channel: FileColumn) => FileColumn | undefined;
}

export function findTimeColumns(numeric: FileColumn[], hasRate: boolean): TimeColumns {
  const ranks = numeric.map((column) => fileTimeRank(column, numeric, hasRate));
  const top = Math.max(1, ...ranks);
  const best = numeric.filter((_, place) => ranks[place] === top);
  const isOneEach = best.every((column) => !best.includes(numeric[numeric.indexOf(column) + 1]));
  return {
    all: numeric.filter((_, place) => ranks[place] === top || ranks[place] > 2),
    of: (channel) =>
      (isOneEach && best.findLast((time) => numeric.indexOf(time) < numeric.indexOf(channel))) || best[0],
  };
}

/** The column that the user named, by its heading or by its number as a spreadsheet counts. */
export function askedColumn(table: FileTable, asked: string): FileColumn {
  const byNumber =
    /^\d+$/.test(asked) && !findColumn(table, asked)
      ? table.columns.find(({ place }) => place === Number(asked) - 1)
      : null;
  if (byNumber === undefined) {
    const numbers = table.columns.map(({ name, place }) => `${place + 1} ("${name}")`).join(", ");
    throw new InputError(`Column ${asked} holds no readings. Choose one of ${numbers}.`, {
      field: "column",
      choices: table.columns.map(({ name }) => name),
    });
  }
  const column = byNumber ?? columnNamed(table, asked);
  if (column.values.some((value) => !Number.isNaN(value))) return column;
  const row = column.texts.findIndex(Boolean);
  const fault =
    row < 0 ? `The column "${column.name}" is empty` : `${describeCell(table, column, row)} is not a number`;
  throw new InputError(`${fault}. Choose a column of numbers.`, { field: "column" });
}

/** The one column whose name or unit most clearly says torque, or the only one that there is. */
export function findTorqueColumn(table: FileTable, channels: FileColumn[], times: FileColumn[]): FileColumn {
  const score = (column: FileColumn): number =>
    (namesCounter(column.name) || !column.isNamed) && shareOfSteps(column, (step) => step === 1) > 0.9
      ? -1
      : torqueRank(column);
  // A torque column that is empty or all text is reported, and no other is taken in its place.
  const unread = table.columns.filter((column) => !channels.includes(column) && !times.includes(column));
  const candidates = [...channels, ...unread.filter((column) => score(column) > 1 && !/unit/i.test(column.name))];
  const top = Math.max(...channels.map(score));
  const best = top > 1 ? channels.filter((column) => score(column) === top) : bestOf(candidates, score);
  if (best.length === 1) return askedColumn(table, best[0].name);
  if (best.length === 0) {
    throw new InputError(
      `There is no column of readings, only ${listColumns(table.columns)}. Add the torque's column.`,
    );
  }
  throw new InputError(`It is not clear which column is the torque. Choose one of ${listColumns(channels)}.`, {
    field: "column",
    choices: channels.map(({ name }) => name),
  });
}

function bestOf(columns: FileColumn[], score: (column: FileColumn) => number): FileColumn[] {
  const top = Math.max(...columns.map(score));
  return columns.filter((column) => score(column) === top);
}
