import { namesCounter, torqueRank } from "../../analysis/quantities/channels.ts";
import { attempt, InputError } from "../../analysis/quantities/input-error.ts";
import { mentions } from "../../analysis/quantities/meaning.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { columnNamed, describeCell, findColumn, holdsNumbers, listColumns } from "../../analysis/quantities/table.ts";
import { MAX_CHANNELS } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { RecipeChoices } from "./recipe/choices.ts";
import { unitInCells } from "./stated-units.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";
import { listNames } from "./table/file-table.ts";
import { countsByOne, findTimeColumns } from "./time-columns.ts";

/** A name that tells a column from others of the same name: "Die B: Y". */
export function labelOf({ name, group }: FileColumn): string {
  return group ? `${group}: ${name.replace(/ \(\d+\)$/, "")}` : name;
}

/** The torque, its time, and the channels that keep in step with it, itself first. */
export function traceColumns(
  table: FileTable,
  choices: RecipeChoices,
  likely?: string,
): { torque: FileColumn; time?: FileColumn; channels: FileColumn[] } {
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
  throw new InputError(msg`${fault} Choose a column of numbers.`, { field });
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
