import { mean, sum } from "simple-statistics";
import { groupedBy } from "../quantities/grouped.ts";
import { nameWithoutUnit } from "../quantities/headings.ts";
import { mentions, wordsIn } from "../quantities/meaning.ts";
import { type Column, cellsOf, holdsNumbers, type Table, withRows } from "../quantities/table.ts";
import { unitNamed } from "../quantities/units.ts";
import type { WeighingPoint } from "./weighing.ts";

// A sheet often holds several series of readings: repeats, the way up and the way down, or different sensors.

const REPEAT =
  /^(run|trial|test|rep(eat|licate)?|cycle|pass|series|set|опит|опыт|серия|цик[ъ]?л|повтор\p{L}*)\W*\d*$/iu;
const DEVICE =
  /sensor|cell|gauge|channel|transducer|dynamometer|device|serial|^ch\b|^ch\d|датчик|сензор|канал|динамометр/i;
/** Slopes this close are those of one sensor, however little its readings scatter. */
const SAME_SLOPE = 0.005;

export type Direction = "loading" | "unloading";

export function directionIn(title: string): Direction | undefined {
  const words = title.replace("↑", " up ").replace("↓", " down ");
  return (["unloading", "loading"] as const).find((id) => mentions(id, words));
}

/** With its group's title. What stands in brackets stays, unless it is a unit: "Reading (unloading)". */
export const headingWithGroup = (column: Column): string =>
  `${column.group ?? ""} ${unitNamed(column.unit) ? nameWithoutUnit(column) : column.name}`.trim();

export const namesDevice = (title: string): boolean => DEVICE.test(title);

/** Whether these titles head passes of one calibration, and not calibrations of their own. */
export function arePasses(titles: string[]): boolean {
  return titles.every((title) => !namesDevice(title) && (directionIn(title) || REPEAT.test(title)));
}

export interface SubTable {
  /** Empty where it has none. */
  title: string;
  table: Table;
  /** Nothing but an empty row parts it from the one before. */
  isUnheaded?: boolean;
}

function splitAt(table: Table, starts: number[]): Table[] {
  const rows = Array.from(table.rowNumbers, (_, row) => row);
  return starts.map((start, index) => withRows(table, rows.slice(start, starts[index + 1])));
}

/** The tables on one sheet: side by side, one below another, or told apart by a column of names. */
export function subTables(table: Table): SubTable[] {
  const beside = sideBySide(table);
  const { parts, rowNumbers } = table;
  if (parts) {
    const starts = parts.map(({ fromRow }) => fromRow);
    return splitAt({ ...table, settings: [] }, starts).flatMap((part, index) =>
      sideBySide(part).map((each) => ({ ...each, title: `${parts[index].title} ${each.title}`.trim() })),
    );
  }
  if (beside.length > 1) return beside;
  const labelled = byLabel(table);
  if (labelled) return labelled;
  const rows = Array.from(rowNumbers, (_, row) => row);
  const starts = rows.filter((row) => row === 0 || rowNumbers[row] > rowNumbers[row - 1] + 1);
  const tables = splitAt(table, starts);
  if (tables.some((each) => each.rowNumbers.length < 3)) return beside;
  return tables.map((each) => ({ title: "", table: each, isUnheaded: true }));
}

/** A further table begins wherever the first heading comes again, perhaps with another number or direction. */
function sideBySide(table: Table): SubTable[] {
  const plainName = ({ name }: Column): string => name.replace(/ \(\d+\)$/, "");
  const stems = table.columns.map(({ name }) =>
    wordsIn(name)
      .split(/[ \d]+/)
      .filter((word) => word && !directionIn(word))
      .join(),
  );
  const starts = [...stems.keys()].filter((place) => stems[place] === stems[0]);
  const groups = starts.map((start, index) => table.columns.slice(start, starts[index + 1]));
  if (groups.length < 2 || groups.some((columns) => columns.length < 2)) return [{ title: "", table }];
  return groups.map((columns) => {
    const isTwice = (name: string): boolean => columns.filter((other) => plainName(other) === name).length > 1;
    const own = columns.map(({ group, ...each }) =>
      isTwice(plainName(each)) ? each : { ...each, name: plainName(each) },
    );
    const title = columns[0].group ?? (plainName(groups[0][0]) === plainName(groups[1][0]) ? "" : columns[0].name);
    return { title, table: { ...table, columns: own } };
  });
}

function byLabel(table: Table): SubTable[] | undefined {
  for (const column of table.columns.filter((each) => namesDevice(each.name) || !holdsNumbers(each))) {
    // A name may be written once, at the top of its rows.
    const labels: string[] = [];
    for (const cell of cellsOf(column)) labels.push(cell || (labels.at(-1) ?? ""));
    const groups = groupedBy([...labels.keys()], (row) => labels[row]);
    const isLabels = groups.length > 1 && labels[0] !== "" && groups.every(({ length }) => length >= 3);
    if (!isLabels || arePasses([...new Set(labels)]) || mentions("notes", column.name)) continue;
    const rest = { ...table, columns: table.columns.filter((other) => other !== column) };
    return groups.map((own) => ({
      title: labels[own[0]],
      table: withRows(rest, own),
      isUnheaded: !namesDevice(`${column.name} ${labels[own[0]]}`),
    }));
  }
  return undefined;
}

/** The torque for each unit of the reading. */
export function slopeOf(points: WeighingPoint[]): { slope: number; error: number } {
  if (points.length < 2) return { slope: Number.NaN, error: Number.NaN };
  const [raw, torque] = [mean(points.map((point) => point.raw)), mean(points.map((point) => point.load))];
  const spread = sum(points.map((point) => (point.raw - raw) ** 2));
  const slope = sum(points.map((point) => (point.raw - raw) * (point.load - torque))) / spread;
  const residualSs = sum(points.map((point) => (point.load - torque - slope * (point.raw - raw)) ** 2));
  return { slope, error: points.length > 2 ? Math.sqrt(residualSs / (points.length - 2) / spread) : 0 };
}

/** Whether the series' slopes differ by more than their scatter explains. */
export function slopesDiffer(series: WeighingPoint[][]): boolean {
  const lines = series
    .map(slopeOf)
    .filter(({ slope }) => Number.isFinite(slope))
    .sort((a, b) => a.slope - b.slope);
  if (lines.length < 2) return false;
  const [low, high] = [lines[0], lines[lines.length - 1]];
  const gap = high.slope - low.slope;
  return gap > SAME_SLOPE * Math.abs(high.slope) && gap > 5 * Math.hypot(low.error, high.error);
}

/** Points taken in one go, parted wherever the load comes back to where it began. */
export function cyclesOf(points: WeighingPoint[]): WeighingPoint[][] {
  const cycles: WeighingPoint[][] = [];
  points.forEach((point, index) => {
    const isRestart = point.load === points[0].load && point.load !== points[index - 1]?.load;
    if (isRestart) cycles.push([]);
    cycles[cycles.length - 1].push(point);
  });
  return cycles.filter(({ length }) => length >= 3);
}
