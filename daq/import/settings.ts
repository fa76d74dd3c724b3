import { threadOrNull } from "../../analysis/die/thread.ts";
import { columnQuantity, nameWithoutUnit, readHeading } from "../../analysis/quantities/headings.ts";
import { mentions, quantityNamed, wordsIn } from "../../analysis/quantities/meaning.ts";
import { type Conditions, isCondition, quantity } from "../../analysis/quantities/quantity.ts";
import { asCondition } from "../../analysis/quantities/row-conditions.ts";
import { meansNoValue, type Setting, textAt } from "../../analysis/quantities/table.ts";
import { sizeIn, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { type CellNumber, readCellNumber } from "../text/cell-number.ts";
import { encodingQuestion, type FileColumn, type FileTable, isUndecoded } from "./table/file-table.ts";
import { bareKey } from "./text/find-settings.ts";

// What a file's settings say of its rate. A key is matched as lower-case words, less any unit.

const RATE =
  /(sampl\w*|scan|data|acquisition|acq|logging|record\w*|output) ?(rate|freq\w*)|(samples|readings) (per )?(s|sec|second)$|^(rate|fs|sr)$|abtastrate|messrate|(честота на|частота) (дискретизаци|опрос)/;
const STEP =
  /^(x ?|time |wf )?incr(ement)?$|(sampl\w*|time|scan|logging) ?(interval|period|step)$|^sampl\w* time$|^(interval|dt|ts|d ?x|delta ?[xt]|t ?inc|t ?interval|h ?resolution)$/;
/** These give the rate or the step only with a unit of frequency or time. */
const RATE_OR_STEP =
  /^(sampling|sampled at|step|(abtast|mess)intervall|интервал|шаг|стъпка)$|(шаг|стъпка) по врем|(период|интервал|шаг|стъпка) (на )?(дискретизаци|опрос|запис)/;
const MOST_SIDE_ROWS = 60;

/** Settings that stand beside the first rows, as a column of labels and one of values, are no channels. */
export function withoutSideSettings(table: FileTable): FileTable {
  const rows = table.rowNumbers.length;
  const isShort = (column: FileColumn | undefined, length: number): column is FileColumn =>
    column !== undefined &&
    column.texts.length <= length &&
    column.values.subarray(length, length + 500).every(Number.isNaN);
  const labels = table.columns.find(
    (column, index) =>
      column.texts.length > 0 &&
      column.texts.length <= Math.min(MOST_SIDE_ROWS, rows / 2) &&
      column.values.subarray(0, 500).every(Number.isNaN) &&
      isShort(table.columns[index + 1], column.texts.length),
  );
  if (!labels) return table;
  const side = [1, 2]
    .map((offset) => table.columns.find(({ place }) => place === labels.place + offset))
    .filter((column) => isShort(column, labels.texts.length));
  const settings = [
    { key: labels.name, values: side.filter(({ isNamed }) => isNamed).map(({ name }) => name) },
    ...labels.texts.flatMap((key = "", row) => ({
      key: bareKey(key),
      values: side.map((column) => textAt(column, row)).filter(Boolean),
      number: side[0]?.values[row] || undefined,
    })),
  ];
  const columns = table.columns.filter((column) => column !== labels && !side.includes(column));
  return { ...table, columns, settings: [...table.settings, ...settings] };
}

/** "Sampling rate [Hz]" as its words and its unit. */
export function keyOf({ key }: Setting): { words: string; unit?: string } {
  const [, name = key, unit] =
    /^(.*?)\s*[([](.+)[)\]]$/.exec(key) ??
    /^(.*?)[ _,]+(?:in )?(k?hz|к?гц|[mµu]s|мк?с|(?<=[_,] ?)[sс])$/i.exec(key) ??
    [];
  return { words: wordsIn(name), unit };
}

export function valueFor({ values, byPlace }: Setting, { place }: FileColumn): string {
  return (byPlace && values[place]) || (values.find(Boolean) ?? "");
}

/** A setting's number, with the unit that stands in its key, after it or in the next cell. */
export function amountOf(
  { decimalMark }: FileTable,
  setting: Setting,
  column: FileColumn,
): { value: number; unit?: string } | undefined {
  const filled = setting.values.filter(Boolean);
  const [, digits = "", after] = /^([-+]?[\d\s.,']*\d(?:e[-+]?\d+)?)\s*(.*)$/i.exec(valueFor(setting, column)) ?? [];
  const number: CellNumber | undefined = setting.number ? { value: setting.number } : readCellNumber(digits);
  const isSplit = !setting.byPlace && filled.length > 1 && /^\d+$/.test(filled[1]) && filled[1] !== filled[0];
  // "1,000" is one or a thousand, as the samples' decimal mark tells.
  if (!number || (number.ifThousands !== undefined && !decimalMark) || isSplit) return undefined;
  const value = number.mark === decimalMark ? number.value : (number.ifThousands ?? number.value);
  return { value, unit: after || keyOf(setting).unit || filled.find((each) => /^\p{L}/u.test(each)) };
}

function hertzIn(unit: string): number | undefined {
  const prefix = /^([kM]?)(Hz|Sa?\/s(ec)?|sps|(samples?|points?|pts)(\/| per )s\w*|1\/s)$/i.exec(unit)?.[1];
  return prefix === undefined ? sizeIn("frequency", unit) : { "": 1, k: 1e3, K: 1e3, M: 1e6 }[prefix];
}

/** The rate that a file states for a column, as a rate or as the time between samples, which is in `timeUnit` if it has no unit. */
export function statedRateHz(table: FileTable, column: FileColumn, timeUnit: string | null): number | undefined {
  for (const setting of table.settings) {
    const { words } = keyOf(setting);
    const isRate = RATE.test(words);
    const isPlain = isRate || STEP.test(words);
    const amount = isPlain || RATE_OR_STEP.test(words) ? amountOf(table, setting, column) : undefined;
    if (!amount || !(amount.value > 0) || !(isPlain || amount.unit)) continue;
    const { value, unit } = amount;
    const perSecond = unit && unitsPerSecond(unit.replace(/\/(sample|point|pt)$/i, ""));
    if (perSecond) return perSecond / value;
    const size = unit ? hertzIn(unit) : isRate ? 1 : undefined;
    if (size) return value * size;
    // A bare interval of 10 is as likely to be in milliseconds.
    if (!unit && value < 1) return (unitsPerSecond(timeUnit) ?? 1) / value;
  }
  return undefined;
}

/** Whether the rest of a key, such as the "torque" of "Torque units", means this column. */
export function isAbout(subject: string, column: FileColumn): boolean {
  const quantity = /^[tm][xyz]$/i.test(column.name) ? "torque" : columnQuantity(column);
  return subject === wordsIn(column.name) || (quantity !== undefined && mentions(quantity, subject));
}

/** What lines such as "Fluid: A" or "Speed: 200 rpm" say of a cut. One that cannot be such a condition is about something else. */
export function statedConditions(table: FileTable, column: FileColumn): Conditions {
  const stated = table.settings.flatMap((setting) => {
    const [heading, amount] = [readHeading(setting.key), amountOf(table, setting, column)];
    const unit = heading.unit ?? amount?.unit ?? null;
    const name = nameWithoutUnit(heading);
    const id = /^tool$/i.test(name) ? "tool" : (quantityNamed(name, unit) ?? quantityNamed(name));
    if (!isCondition(id) || setting.byPlace) return [];
    const { letters, condition } = quantity(id);
    const text = setting.values.find(Boolean) ?? "";
    if (isUndecoded(letters ? text : unit) && id !== "notes") throw encodingQuestion(`${setting.key}: ${text}`);
    // A title such as "Material test" names none. The finer sizes, such as an area, are as likely to be a specimen's.
    const isMeant = id === "thread" ? threadOrNull(text) : letters ? !setting.isLoose : condition?.main;
    const cell = letters ? text : amount?.value;
    if (!isMeant || cell === undefined || !text || meansNoValue(text) || isUndecoded(text)) return [];
    const value = asCondition(id, { unit: letters ? null : unit }, cell);
    return value === undefined ? [] : [[id, value]];
  });
  return Object.fromEntries(stated.toReversed());
}
