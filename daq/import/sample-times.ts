import { timeRank } from "../../analysis/quantities/channels.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { describeCell } from "../../analysis/quantities/table.ts";
import { sizeIn, unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { countsByOne, labelOf, type TraceColumns } from "./choose-columns.ts";
import { stepsOf } from "./mend-time.ts";
import type { RecipeChoices } from "./recipe/choices.ts";
import { statedRateHz } from "./settings.ts";
import { statedTimeUnit, unitInWords } from "./stated-units.ts";
import type { EvenStretch, FileColumn, FileTable } from "./table/file-table.ts";

const ROLLOVER = 2 ** 32;

/** Where a trace's times came from: a column in a unit, or a rate. */
export type TraceTiming = { kind: "column"; column: string; unit: Words } | { kind: "rate"; rateHz: number };
type Times = { timeS: Float64Array; timing: TraceTiming };

/** The torque's times: by the rate that was given, else by the file's header, else by its time column. */
export function timesOf(table: FileTable, { torque, time }: TraceColumns, choices: RecipeChoices): Times {
  const [{ warnings }, { given }] = [table, choices];
  const statedUnit = statedTimeUnit(table);
  const unit =
    time && !time.isClock
      ? (given.timeUnit ?? time.unit ?? statedUnit ?? unitInWords(table, time, "time") ?? null)
      : undefined;
  const recalledUnit = unit === null && !given.rateHz ? choices.recalled("timeUnit") : undefined;
  const isTimeChosen = time && (choices.corrected("timeColumn") ?? given.timeUnit ?? recalledUnit) !== undefined;
  const statedHz = statedRateHz(table, torque, statedUnit);
  // Sample numbers are no seconds. With no headings, or under the name of a time, they may be: that is then said.
  const isCount = time && countsByOne(time) && !sizeIn("time", time.unit);
  const isNoTime = !time || (isCount && (time.isNamed || torque.isNamed) && timeRank(time, () => true) === 0);
  const isCoarse = time?.isClock && stepsOf(time.values).repeated > 0.3;
  const fileRateHz = torque.stretches?.[0].rateHz ?? (isNoTime || isCount || isCoarse ? statedHz : undefined);
  const rateHz =
    given.rateHz ?? (isTimeChosen ? undefined : (fileRateHz ?? choices.recalled("rateHz", () => isNoTime || isCount)));
  if (given.rateHz && (!isNoTime || fileRateHz)) {
    const text = msg`The file's own times were not used, since a rate of ${significant(given.rateHz)} Hz was given.`;
    warnings.push(notice("rate-overrules", text));
  }
  if (rateHz) {
    const joined = msg`The file's ${table.parts?.length ?? 1} segments were joined end to end, with no pause.`;
    if (table.parts) warnings.push(notice("segments-joined", joined));
    const stretches = (!given.rateHz && torque.stretches) || [{ fromRow: 0, startS: 0, rateHz }];
    return { timeS: stretchTimesS(stretches, torque.values.length), timing: { kind: "rate", rateHz } };
  }
  if (!time || (isNoTime && !isTimeChosen)) throw rateQuestion(table, time);
  const column = labelOf(time);
  if (time.isClock) return { timeS: time.values, timing: { kind: "column", column, unit: msg`clock time` } };
  const named = unit ?? recalledUnit;
  const perSecond = unitsPerSecond(named ?? time.name) ?? (named ? undefined : assumedUnit(table, time, statedHz));
  if (!perSecond) {
    const text = msg`The time column "${time.name}" is in "${named ?? ""}", which is not s, ms, µs or min. Give its unit, or the sample rate.`;
    refuseAt("rateHz", text);
  }
  const symbol = unitSymbols("time").find((each) => unitsPerSecond(each) === perSecond) ?? msg`days`;
  return { timeS: columnTimesS(time, perSecond), timing: { kind: "column", column, unit: symbol } };
}

function rateQuestion(table: FileTable, count: FileColumn | undefined): InputError {
  const unread = table.columns.find(({ name, texts }) => mentions("time", name) && texts.length > 0);
  const cause = unread
    ? msg`${describeCell(table, unread, unread.texts.findIndex(Boolean))} is not a time.`
    : count
      ? msg`"${count.name}" only counts the samples.`
      : msg`There is no time column.`;
  return new InputError(msg`${cause} Give the sample rate in Hz, or add a column "time_s".`, { field: "rateHz" });
}

function stretchTimesS(stretches: EvenStretch[], rows: number): Float64Array {
  const timeS = new Float64Array(rows);
  stretches.forEach(({ fromRow, startS, rateHz }, index) => {
    const end = Math.min(rows, stretches[index + 1]?.fromRow ?? rows);
    for (let row = fromRow; row < end; row++) timeS[row] = startS + (row - fromRow) / rateHz;
  });
  return timeS;
}

/** A channel's values beside the torque's: in each row its sample of that time, or NaN where it took none. */
export function valuesBeside(torque: FileColumn, { stretches: own, values }: FileColumn): Float64Array {
  if (!own || !torque.stretches || JSON.stringify(torque.stretches) === JSON.stringify(own)) return values;
  let at = 0;
  return stretchTimesS(torque.stretches, values.length).map((timeS) => {
    while (at + 1 < own.length && timeS >= own[at + 1].startS - 0.5 / own[at + 1].rateHz) at++;
    const { fromRow, startS, rateHz } = own[at];
    const row = fromRow + Math.round((timeS - startS) * rateHz);
    return row >= fromRow && row < (own[at + 1]?.fromRow ?? values.length) ? values[row] : Number.NaN;
  });
}

/** A time column in seconds, with a 32-bit counter's rollover undone. Its values are changed in place. */
function columnTimesS({ values }: FileColumn, perSecond: number): Float64Array {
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

/** How many units of a time that names none make a second. It is in seconds, unless its numbers say otherwise. */
function assumedUnit({ columns, warnings }: FileTable, time: FileColumn, rateHz: number = 0): number {
  const first = time.values.find((value) => !Number.isNaN(value)) ?? 0;
  const ofEpoch = [1, 1e3, 1e6, 1e9].find((perSecond) => first / perSecond > 1e9 && first / perSecond < 4.2e9);
  const step = stepsOf(time.values).median;
  if (ofEpoch && (ofEpoch > 1 || step < 1)) return ofEpoch;
  const ofRate = [1, 1e3, 1e6].find((perSecond) => Math.abs((step * rateHz) / perSecond - 1) < 0.2);
  if (ofRate) return ofRate;
  // A microcontroller's log counts its rows, and then gives its own clock. A spreadsheet counts dates in days.
  const isTicks = time === columns[1] && countsByOne(columns[0]) && step >= 2 && Number.isInteger(step);
  const isDays = first > 30_000 && first < 70_000 && step < 2e-5;
  const [perSecond, unit] = isTicks ? (step < 2000 ? [1e3, "ms"] : [1e6, "µs"]) : isDays ? [1 / 86_400, "d"] : [1, "s"];
  const text = msg`The time column "${time.name}" has no unit. It was read in ${unit === "d" ? msg`d @@ days` : unitText(unit)}, which puts the samples ${significant(step / perSecond)} s apart. If that is wrong, give its unit or the sample rate.`;
  // Any cut that was timed in milliseconds would seem to last this long.
  if (isDays || step >= 1 || step * time.values.length > 1000) warnings.push(notice("time-unit-assumed", text));
  return perSecond;
}
