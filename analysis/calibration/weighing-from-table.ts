import { InputError, refuseAt } from "../quantities/input-error.ts";
import { distinctNotices, type Notice, notice } from "../quantities/notice.ts";
import type { Column } from "../quantities/table.ts";
import { hasNoHeadings, holdsNumbers, listColumns, numbersOf, type Table, transposed } from "../quantities/table.ts";
import { quoted, significant } from "../quantities/wording.ts";
import { joined, msg, type Words } from "../wording/message.ts";
import {
  arePasses,
  cyclesOf,
  directionIn,
  headingWithGroup,
  type SubTable,
  slopeOf,
  slopesDiffer,
  subTables,
} from "./series.ts";
import { calibrationColumns, type TableChoices } from "./table-columns.ts";
import { type AppliedLoad, loadsOf } from "./table-loads.ts";
import { MAX_POINTS, type Weighing, type WeighingPoint } from "./weighing.ts";

export interface TableWeighing extends Pick<Weighing, "gives" | "points" | "armMm"> {
  /** Says in a sentence which columns were used, and how. */
  chosen: Words;
  columns: { loads: string[]; readings: string[] };
  /** The table's own, and those of its reading as a calibration. */
  warnings: Notice[];
}

type TablePoint = AppliedLoad & WeighingPoint;
type Series = Omit<TableWeighing, "gives" | "points" | "armMm"> & { points: TablePoint[] };

const SHORTEST_ARM_MM = 5;

/** The points of a table that has readings, and torques, masses or forces. */
export function weighingFromTable(table: Table, choices: TableChoices): TableWeighing {
  if (choices.armMm !== undefined && choices.armMm < SHORTEST_ARM_MM) {
    const text = msg`--arm is in mm, and ${choices.armMm} mm is too short for an arm. For ${choices.armMm} m, write --arm ${significant(choices.armMm * 1000)}.`;
    refuseAt("arm", text);
  }
  const isAcross = table.columns.length > 3 && !holdsNumbers(table.columns[0]) && hasNoHeadings(table);
  const tables = subTables(isAcross ? transposed(table) : table);
  const { points, warnings, ...described } = ofChosenTables(tables, choices);
  if (points.length > MAX_POINTS) {
    throw new InputError(
      msg`There are ${points.length} points, and a calibration takes up to ${MAX_POINTS}. Give one steady reading for each load.`,
    );
  }
  return {
    gives: choices.gives ?? "torque",
    points: points.map(({ load, raw, massKg }) => ({ load, raw, massKg })),
    armMm: new Set(points.map(({ armMm }) => armMm)).size === 1 ? Math.abs(points[0].armMm ?? 0) || null : null,
    ...described,
    warnings: distinctNotices([...table.warnings.filter(({ code }) => code !== "tables-joined"), ...warnings]),
  };
}

const listSlopes = (series: WeighingPoint[][], nameOf: (index: number) => Words): Words =>
  joined(
    series
      .slice(0, 12)
      .map((points, index) => msg`${nameOf(index)} has a slope of ${significant(slopeOf(points).slope, 6)}`),
    "; ",
  );

const pooledNotice = (slopes: Words): Notice =>
  notice(
    "series-differ",
    msg`One line was fitted through series that differ by more than their scatter: ${slopes}. If they are of different sensors, calibrate each by itself.`,
  );

/** Tables are pooled only where their titles say that they are passes, or nothing but an empty row parts them and they agree. */
function ofChosenTables(tables: SubTable[], choices: TableChoices): Series {
  const asked = choices.table;
  const titles = tables.map(({ title }) => title);
  const names = titles.map((title, index) => (title ? msg`table ${index + 1}, "${title}",` : msg`table ${index + 1}`));
  const known = [...titles.map((title, at) => (titles.indexOf(title) === at && title) || String(at + 1)), "all"];
  if (asked !== undefined && asked !== "all") {
    const index = titles.findIndex((title) => title.toLowerCase() === asked.toLowerCase());
    const number = index >= 0 ? index + 1 : Number(asked);
    if (!tables[number - 1])
      refuseAt("table", msg`There is no table "${asked}". Choose one of ${joined(known.map(quoted), ", ")}.`, known);
    const series = seriesOf(tables[number - 1].table, choices);
    return { ...series, chosen: msg`Only ${names[number - 1]} was used. ${series.chosen}` };
  }
  const all = tables.map(({ table }) => seriesOf(table, choices));
  if (all.length === 1) return all[0];
  const series = all.map(({ points }) => points);
  const slopes = listSlopes(series, (index) => names[index]);
  const directions = titles.map(directionIn);
  // Hysteresis alone tilts the way down against the way up, and tables that share no load are one range in parts.
  const sharesLoads = series[1].filter(({ load }) => series[0].some((other) => other.load === load)).length > 1;
  const differ = !directions.includes("unloading") && sharesLoads && slopesDiffer(series);
  if (asked === undefined && !arePasses(titles) && (differ || !tables[0].isUnheaded)) {
    const text = msg`It holds ${tables.length} tables, which may be of different sensors: ${slopes}. Choose one by its number or title, or "all" if they are repeats.`;
    refuseAt("table", text, known);
  }
  const ofDirection = (isDown: boolean): TablePoint[] =>
    series.filter((_, index) => (directions[index] === "unloading") === isDown).flat();
  return {
    points: directions.includes("unloading") ? upThenDown(ofDirection(false), ofDirection(true)) : series.flat(),
    chosen: msg`The ${tables.length} tables were taken as one calibration. ${all[0].chosen}`,
    columns: all[0].columns,
    warnings: [...all.flatMap(({ warnings }) => warnings), ...(differ ? [pooledNotice(slopes)] : [])],
  };
}

/** In the order in which they were taken: on each side of zero, up to the greatest load and down again. */
function upThenDown(up: TablePoint[], down: TablePoint[]): TablePoint[] {
  const isNegative = ({ load }: TablePoint): boolean =>
    load < 0 || (load === 0 && up.every((other) => other.load <= 0));
  const bySize = (a: TablePoint, b: TablePoint): number => Math.abs(a.load) - Math.abs(b.load);
  return [false, true].flatMap((side) => [
    ...up.filter((point) => isNegative(point) === side).sort(bySize),
    ...down.filter((point) => isNegative(point) === side).sort((a, b) => bySize(b, a)),
  ]);
}

function seriesOf(table: Table, choices: TableChoices): Series {
  const found = calibrationColumns(table, choices);
  const { readings, torque, mass } = found;
  const { loads, chosen, warnings } = loadsOf(table, found, choices);
  const namesOf = (...all: (Column | undefined)[]): string[] => all.flatMap((each) => each?.name ?? []);
  const own = { columns: { loads: namesOf(torque, mass), readings: namesOf(...readings) }, warnings };
  const cells = readings.map((column) =>
    Array.from(numbersOf(table, column), (raw, row) => ({ ...loads[row], raw, row })),
  );
  const series = cells.map((points) => points.filter(({ raw, load }) => !Number.isNaN(raw + load)));
  const partial = loads.flatMap(({ load }, row) =>
    cells.every((points) => Number.isNaN(points[row].raw)) === Number.isNaN(load) ? [] : table.rowNumbers[row],
  );
  if (partial.length > 0) {
    const rows = partial.length > 10 ? msg`${partial.slice(0, 10).join(", ")} and more` : partial.join(", ");
    warnings.push(notice("rows-left-out", msg`Left out for lack of a reading or a load: row ${rows}.`));
  }
  const names = listColumns(readings);
  const result = (points: TablePoint[], how: Words): Series => ({ ...own, points, chosen: msg`${how} ${chosen}` });
  if (readings.length === 1) {
    const cycles = cyclesOf(series[0]);
    if (slopesDiffer(cycles)) warnings.push(pooledNotice(listSlopes(cycles, (index) => msg`pass ${index + 1}`)));
    return result(series[0], msg`The readings are from column "${readings[0].name}".`);
  }

  const isDown = readings.map((column) => directionIn(headingWithGroup(column)) === "unloading");
  const [up, down] = [false, true].map((side) => series.filter((_, index) => isDown[index] === side));
  if (slopesDiffer(up) || slopesDiffer(down)) {
    const slopes = listSlopes(series, (index) => listColumns([readings[index]]));
    const text = msg`The columns ${names} differ too much to be repeats: ${slopes}. Name one, or several if they are repeats.`;
    if (choices.reading === undefined) refuseAt("reading", text, own.columns.readings);
    warnings.push(pooledNotice(slopes));
  }
  const inRowOrder = series.flat().sort((a, b) => a.row - b.row);
  return down.length > 0 && up.length > 0
    ? result(upThenDown(up.flat(), down.flat()), msg`The readings are from ${names}, as loading and unloading.`)
    : result(inRowOrder, msg`The readings are from ${names}, as repeats.`);
}

/** Grams that were taken for kilograms would make every torque a thousand times too large. */
export const restsOnAssumedUnit = (warnings: Notice[]): boolean => warnings.some(({ code }) => code === "unit-assumed");
