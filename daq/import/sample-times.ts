import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { unitsPerSecond } from "../../analysis/quantities/units.ts";
import type { FileColumn } from "./table/file-table.ts";
import { stepsOf } from "./time-steps.ts";

const ROLLOVER = 2 ** 32;
export function evenTimesS(count: number, rateHz: number): Float64Array {
  const timeS = new Float64Array(count);
  for (let index = 0; index < count; index++) timeS[index] = index / rateHz;
  return timeS;
}

/** A time column in seconds, with a 32-bit counter's rollover undone. Its values are changed in place. */
export function columnTimesS({ values }: FileColumn, perSecond: number): Float64Array {
  if (perSecond === 1) return values;
  let turns = 0;
  let latest = Number.NaN;
  for (let index = 0; index < values.length; index++) {
    const count = values[index];
    if (latest - count > 0.9 * ROLLOVER && latest - count < ROLLOVER) turns++;
    if (!Number.isNaN(count)) latest = count;
    values[index] = (count + turns * ROLLOVER) / perSecond;
  }
  return values;
}

/** What else in a file tells the unit of a time that has none. */
export interface TimeClues {
  rateHz?: number;
  /** A count of the rows stands before it, as in a microcontroller's log. */
  followsCount: boolean;
}

/** How many of a time column's units make a second. */
export function ticksPerSecond(column: FileColumn, clues: TimeClues, warnings: Notice[]): number {
  return column.isClock ? 1 : (statedUnit(column) ?? assumedUnit(column, clues, warnings));
}

function statedUnit(column: FileColumn): number | undefined {
  const perSecond = unitsPerSecond(column.unit ?? column.name);
  if (perSecond !== undefined || column.unit === null) return perSecond;
  throw new InputError(
    `The time column "${column.name}" is in "${column.unit}", which is not s, ms, µs or min. Give its unit, or the sample rate.`,
    { field: "rateHz" },
  );
}

/** Seconds, unless the numbers are a Unix time of recent years in a smaller unit, or a spreadsheet's dates. */
function assumedUnit({ name, values }: FileColumn, { rateHz, followsCount }: TimeClues, warnings: Notice[]): number {
  const first = values.find((value) => !Number.isNaN(value)) ?? 0;
  const ofEpoch = [1, 1e3, 1e6, 1e9].find((perSecond) => first / perSecond > 1e9 && first / perSecond < 4.2e9);
  const step = stepsOf(values).median;
  if (ofEpoch && (ofEpoch > 1 || step < 1)) return ofEpoch;
  const ofRate = rateHz && [1, 1e3, 1e6].find((perSecond) => Math.abs((step * rateHz) / perSecond - 1) < 0.2);
  if (ofRate) return ofRate;
  if (followsCount && step >= 2 && Number.isInteger(step)) {
    const [perSecond, unit] = step < 2000 ? [1e3, "ms"] : [1e6, "µs"];
    const text = `The first column only counts the rows, and the time column "${name}" has no unit. It was taken as ${unit}, which gives ${significant(perSecond / step)} samples a second.`;
    warnings.push(notice("time-unit-assumed", text));
    return perSecond;
  }
  if (first > 30_000 && first < 70_000 && step < 2e-5) {
    warnings.push(
      notice(
        "time-unit-assumed",
        `The time column "${name}" has no unit. It was read as days, as a spreadsheet counts dates.`,
      ),
    );
    return 1 / 86_400;
  }
  if (step >= 1) {
    warnings.push(
      notice(
        "time-unit-assumed",
        `The time column "${name}" has no unit. It was read as seconds, which puts the samples ${significant(step)} s apart. If it is in milliseconds, give that unit; if it counts the samples, give the sample rate.`,
      ),
    );
  }
  return 1;
}
