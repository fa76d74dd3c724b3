import { median } from "simple-statistics";
import { namesCounter, timeRank } from "../../analysis/quantities/channels.ts";
import { unitsPerSecond } from "../../analysis/quantities/units.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { OPEN_SCALE } from "./fields.ts";
import { isTime, isTorque } from "./header.ts";
import type { TimedLine } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";

interface TimeColumn {
  /** −1 where there is none. */
  column: number;
  /** Without it the column only counts, and is no use as a clock. */
  ticksPerS?: number;
  /** Whether its unit had to be inferred, so that a header would be welcome. */
  guessed?: boolean;
}

const NONE: TimeColumn = { column: -1 };
const MAY_COUNT = /^(column 1|x|count)$/i;
/** Lines that arrived within less than this say nothing of their pace. */
const SHORTEST_PACE_S = 0.15;

/** The column that counts time. `places` gives the column of each field of the readings. */
export function findClock(
  columns: Channel[],
  places: number[],
  readings: TimedLine[],
  { clock, rateHz }: LineSettings,
  torqueColumn: number,
): TimeColumn {
  const valuesIn = (column: number): number[] => readings.map(({ fields }) => fields[places.indexOf(column)]?.value);
  const rises = (column: number): boolean =>
    readings.length > 2 && valuesIn(column).every((value, at, all) => at === 0 || value > all[at - 1]);
  const ranks = columns.map((heading, column) => timeRank(heading, () => isTime(heading) || rises(column)));
  const named = ranks.indexOf(Math.max(1, ...ranks));
  const column = named >= 0 ? named : places[0];
  if (columns.length < 2 || column === torqueColumn) return NONE;
  if (clock === "none") return { column: named };

  const [{ text, shape, fields }] = readings;
  const ticks = valuesIn(column);
  const steps = ticks.slice(1).map((tick, index) => tick - ticks[index]);
  const stated =
    unitsPerSecond(clock) ??
    (named >= 0 ? unitsPerSecond(columns[column].unit) : undefined) ??
    (OPEN_SCALE.test(text) ? 1000 : undefined);
  const standsStill = steps.length > 3 && steps.every((step) => step === 0);
  // "s" may be all that is left of "time_us".
  const guessed = columns[column].name === "s";
  if (stated) return standsStill && rateHz ? { column } : { column, ticksPerS: stated, guessed };

  const usual = steps.length > 0 ? median(steps) : 0;
  const spanS = readings[readings.length - 1].arrivalS - readings[0].arrivalS;
  // Its unit is the one in which it keeps pace with the set rate, or else with the wall clock.
  const [pace, slack] = rateHz ? [usual * rateHz, 1.02] : [(usual * steps.length) / spanS, 2];
  const paced = [1, 1e3, 1e6].find((ticksPerS) => pace > ticksPerS / slack && pace < ticksPerS * slack);
  if (named < 0) {
    const even = steps.filter((step) => step > usual / 2 && step < usual * 1.5).length >= 0.8 * steps.length;
    const isLogger = shape.includes(";") && steps.every((step) => step > 0);
    const { name, unit } = columns[column];
    const mayCount =
      MAY_COUNT.test(name) || namesCounter(name) || (!unit && !isTorque(columns[column]) && columns.some(isTorque));
    if (fields[0].label !== null || fields[0].unit || !mayCount || !(usual > 0 && (even || isLogger))) return NONE;
    // A sketch for the Arduino plotter prints only what is to be plotted, and a torque may be rising too.
    const isPlotted = name === "column 1" && shape.includes(" ");
    if (isPlotted && !paced && (rateHz || spanS > SHORTEST_PACE_S)) return NONE;
  }
  if (rateHz) return { column, ticksPerS: steps.every((step) => step === usual) ? paced : undefined };
  return { column, ticksPerS: paced ?? (ticks.every(Number.isInteger) ? undefined : 1), guessed: true };
}
