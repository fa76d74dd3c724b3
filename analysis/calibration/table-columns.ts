import { namesCounter } from "../quantities/channels.ts";
import { columnQuantity, nameWithoutUnit } from "../quantities/headings.ts";
import { InputError, refuseAt } from "../quantities/input-error.ts";
import { mentions } from "../quantities/meaning.ts";
import { type QuantityId, STANDARD_GRAVITY_M_S2 } from "../quantities/registry.ts";
import {
  type Column,
  columnNamed,
  findColumn,
  holdsNumbers,
  isMadeUp,
  listColumns,
  type Table,
} from "../quantities/table.ts";
import { type LoadKind, sizeIn, unitNamed } from "../quantities/units.ts";
import { msg } from "../wording/message.ts";
import { directionIn, headingWithGroup, namesDevice } from "./series.ts";

/** What the user has said of a table. */
export interface TableChoices {
  /** One column, or several parted by commas. */
  reading?: string;
  torque?: string;
  mass?: string;
  /** The load's column, whose unit then tells whether it holds torques, masses or forces. */
  load?: string;
  /** What the load is in, whatever its heading says. */
  unit?: string;
  armMm?: number;
  /** For a force, the weights hang on the sensor itself. */
  gives?: LoadKind;
  /** Of several tables: its title, its number from 1, or "all". */
  table?: string;
}

export interface CalibrationColumns {
  /** Several are repeats, or the ways up and down. */
  readings: Column[];
  torque?: Column;
  mass?: Column;
  arm?: Column;
}

/** The size of a column's unit; undefined if it names none of that kind. A weight may be given as its force. */
export function unitKg({ unit }: Column): number | undefined {
  const sizeN = sizeIn("force", unit);
  return sizeN ? sizeN / STANDARD_GRAVITY_M_S2 : sizeIn("mass", unit);
}
export const unitMm = ({ unit }: Column): number | undefined => sizeIn("length", unit);
export const unitNm = ({ unit }: Column): number | undefined => sizeIn("torque", unit);

/** A lone letter is too little to go by: m is a mass or an arm's unit, and M a torque. */
const says = (column: Column, ...ids: QuantityId[]): boolean =>
  ids.some((id) => mentions(id, nameWithoutUnit(column).replace(/(?<!\p{L})[mм](?!\p{L})/gu, "")));

/** Loads such as 9.81 and 19.62 are the weights of round masses, in newtons. */
const areWeightsN = ({ name, values }: Column): boolean =>
  /load|weight|товар|тегло|груз|вес/i.test(name) &&
  values.some((value) => value % 0.5 !== 0) &&
  values.every(
    (value) => Math.abs(value / STANDARD_GRAVITY_M_S2 / (Math.round(value / 4.905) / 2) - 1) < 0.001 || !value,
  );

export const holdsForces = (column: Column): boolean =>
  column.unit === null
    ? says(column, "force") || /^f$/i.test(column.name) || areWeightsN(column)
    : sizeIn("force", column.unit) !== undefined;

const isStatistic = ({ name }: Column): boolean =>
  mentions("derived", name) ||
  /average|error|diff|dev|hyster|resid|^sd\b|%|средн|ср(?![а-я])|грешка|погреш|откл/i.test(name);

/** Whether two columns differ by less than a fiftieth of their range, in every row that both have. */
function agree(one: Column, other: Column): boolean {
  const rows = [...one.values.keys()].filter((row) => !Number.isNaN(one.values[row] + other.values[row]));
  const values = rows.map((row) => one.values[row]);
  const range = Math.max(...values) - Math.min(...values);
  return rows.length > 2 && rows.every((row) => Math.abs(one.values[row] - other.values[row]) < range / 50);
}

/** The columns that are one reading taken several times: "V1", "V2", "Loading" and "Unloading", or any that agree. */
function repeatedReadings(candidates: Column[]): Column[] | undefined {
  const columns = candidates.filter((column) => !isStatistic(column));
  const titles = columns.map(headingWithGroup);
  const units = new Set(columns.filter(({ name }) => !isMadeUp(name)).map(({ unit }) => unitNamed(unit)));
  if (columns.length < 2 || titles.some(namesDevice) || units.size > 1) return undefined;
  const stems = new Set(titles.map((title) => title.replace(/\d+|\b(I+|IV)$|[^\p{L}]/gu, "")));
  const isUpAndDown = 2 * titles.filter((title) => directionIn(title) === "unloading").length === titles.length;
  const areNamesakes = stems.size === 1 && !isMadeUp(columns[0].name);
  return isUpAndDown || areNamesakes || columns.every((column) => agree(columns[0], column)) ? columns : undefined;
}

/** A count of the rows or a time is no reading, unless it agrees with one: "I" beside "II", "second" beside "first". */
function withoutBookkeeping(columns: Column[]): Column[] {
  const others = columns.filter((column) => !namesCounter(column.name) && !says(column, "time", "temperature"));
  return columns.filter((column) => others.some((other) => other === column || agree(other, column)));
}

/** Finds the columns by their headings and units. Where two could be meant it asks, and never guesses. */
export function calibrationColumns(table: Table, choices: TableChoices): CalibrationColumns {
  const named = (name: string | undefined, field: string): Column | undefined =>
    name === undefined
      ? undefined
      : (!findColumn(table, name) && table.columns[Number(name) - 1]) || columnNamed(table, name, field);
  const asked = choices.reading;
  const readingNames = asked !== undefined && findColumn(table, asked) ? [asked] : (asked?.split(",") ?? []);
  let readings = [...new Set(readingNames.flatMap((name) => named(name.trim(), "reading") ?? []))];
  const found = { torque: named(choices.torque, "torque"), mass: named(choices.mass, "mass") };
  const load = named(choices.load, "load");
  if (load) {
    const unit = choices.unit ?? load.unit;
    found[(unit ? sizeIn("torque", unit) : says(load, "torque")) ? "torque" : "mass"] = load;
  }
  if (readings.some((column) => column === found.torque || column === found.mass)) {
    throw new InputError(msg`One column is named both as the reading and as the load. Name two different columns.`);
  }
  const free = (fits: (column: Column) => boolean): Column[] =>
    table.columns.filter(
      (column) => holdsNumbers(column) && ![...readings, found.torque, found.mass].includes(column) && fits(column),
    );
  function one(role: "reading" | "torque" | "mass", candidates: Column[]): Column | undefined {
    if (candidates.length < 2) return candidates[0];
    const names = listColumns(candidates);
    const text = {
      reading: msg`The reading could be any of ${names}. Name one, or several if they are repeats.`,
      torque: msg`The torque could be any of ${names}. Name one.`,
      mass: msg`The mass could be any of ${names}. Name one.`,
    }[role];
    const offered = candidates.map(({ name }) => name);
    refuseAt(role, text, offered);
  }
  function chooseReadings(candidates: Column[]): void {
    if (readings.length === 0) readings = repeatedReadings(candidates) ?? [one("reading", candidates) ?? []].flat();
  }

  // "Loading" would pass for a load, so a pair of directions is looked for first.
  const directed = repeatedReadings(
    free((column) => directionIn(headingWithGroup(column)) !== undefined && unitKg(column) === undefined),
  );
  if (directed && table.columns.length > directed.length) chooseReadings(directed);
  const isReading = (column: Column): boolean =>
    says(column, "reading", "counts", "voltage") || sizeIn("voltage", column.unit) !== undefined;
  const headed = free((column) => isReading(column) && unitKg(column) === undefined);
  // A heading may be merged over its repeats.
  chooseReadings(
    free((column) => headed.includes(column) || (isMadeUp(column.name) && headed.some((one) => agree(one, column)))),
  );
  // A load cell may read in the load's own unit: "Applied force (N)", "Measured force (N)".
  if (free(() => true).length === 2) {
    const own = free((column) => isReading(column) || namesDevice(column.name));
    if (own.length === 1 && free((column) => unitKg(column) !== undefined && column !== own[0]).length === 1)
      chooseReadings(own);
  }
  const torques = free(
    (column) => (says(column, "torque") && unitKg(column) === undefined) || unitNm(column) !== undefined,
  );
  const [arm] = free(
    (column) => (says(column, "arm") || columnQuantity(column) === "arm") && !torques.includes(column),
  );
  const masses = free(
    (column) =>
      column !== arm &&
      !torques.includes(column) &&
      (says(column, "mass") || holdsForces(column) || unitKg(column) !== undefined),
  );
  // A force that was worked out from the mass beside it adds nothing.
  const weighed = masses.filter((column) => !holdsForces(column));
  const weights = masses.length === 2 && weighed.length === 1 ? weighed : masses;
  const wantsWeights = choices.armMm !== undefined || choices.gives === "force";
  if (!found.mass && (!wantsWeights || weights.length === 0)) found.torque ??= one("torque", torques);
  // Beside a torque column, the masses serve only as a check on it.
  if (!found.torque || weights.length === 1) found.mass ??= one("mass", weights);
  if (found.torque ?? found.mass) {
    const loads = [arm, ...torques, ...masses];
    chooseReadings(withoutBookkeeping(free((column) => !loads.includes(column))));
  }

  const columns = msg`The columns are ${listColumns(table.columns)}.`;
  if (!found.torque && !found.mass) {
    const text = msg`No column is headed as a torque, a mass or a force. ${columns} Name the load's column.`;
    refuseAt(wantsWeights ? "mass" : "torque", text);
  }
  if (readings.length === 0)
    refuseAt("reading", msg`No column of numbers is headed as the reading. ${columns} Name it.`);
  const inUnit = (column: Column | undefined): Column | undefined =>
    column && { ...column, unit: choices.unit ?? column.unit };
  return found.torque
    ? { ...found, readings, arm, torque: inUnit(found.torque) }
    : { readings, arm, mass: inUnit(found.mass) };
}
