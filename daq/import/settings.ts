import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { columnQuantity } from "../../analysis/quantities/headings.ts";
import { mentions, wordsIn } from "../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { textAt } from "../../analysis/quantities/table.ts";
import { sizeIn, unitNamed, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { readCellNumber } from "../text/cell-number.ts";
import type { FileColumn, FileTable, Setting } from "./table/file-table.ts";

// What a file's settings say of its rate, units and scale. A key is matched as lower-case words, less any unit.

const RATE =
  /(sampl\w*|scan|data|acquisition|acq|logging|record\w*|output) ?(rate|freq\w*)|samples (per )?(s|sec|second)$|^(rate|fs|sr)$|abtastrate|messrate|(честота на|частота) (дискретизаци|опрос)/;
const STEP =
  /^(x |time |wf )?incr(ement)?$|(sampl\w*|time|scan|logging) ?(interval|period|step)$|^sampl\w* time$|^(interval|dt|ts|d ?x|delta ?[xt]|t ?inc|t ?interval|h ?resolution)$/;
const TIME_UNIT = /^(horizontal|horz|time|x|x axis|h) ?units?$/;
const UNIT = /^(?:(.*?) ?)?(?:units?|einheit|единиц.)(?: label| string)?$/;
const ANY_READING = /^(|v|y|y axis|vert|vertical|data|measur\w*|eng\w*|reading|signal|channel)$/;
const COUNTS_PER = /^counts? per (?:unit ?)?(.*)$/;
const SCALE = /^(scal(e|ing)( factor)?|multiplier|slope|sensitivity|gain|cal\w* factor)$/;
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
      key: key.replace(/\s*[:=]$/, ""),
      // With an exponent, a number that was already read cannot be mistaken for one with a thousands point.
      values: side.map((column) => textAt(column, row).replace(/^\d+\.\d+$/, "$&e0")).filter(Boolean),
    })),
  ];
  const columns = table.columns.filter((column) => column !== labels && !side.includes(column));
  return { ...table, columns, settings: [...table.settings, ...settings] };
}

/** "Sampling rate [Hz]" as its words and its unit. */
function keyOf({ key }: Setting): { words: string; unit?: string } {
  const [, name = key, unit] =
    /^(.*?)\s*[([](.+)[)\]]$/.exec(key) ?? /^(.*?)[ _,]+(?:in )?(k?hz|к?гц|[mµu]s|(?<=[_,] ?)s)$/i.exec(key) ?? [];
  return { words: wordsIn(name), unit };
}

function valueFor({ values, byPlace }: Setting, { place }: FileColumn): string {
  // An oscilloscope may put the channel before each value: "CH1:V".
  return ((byPlace && values[place]) || (values.find(Boolean) ?? "")).replace(/^CH\d+:/, "");
}

/** A setting's number above zero, with the unit that stands in its key, after it or in the next cell. */
function amountOf(setting: Setting, column: FileColumn): { value: number; unit?: string } | undefined {
  const filled = setting.values.filter(Boolean);
  const [, digits = "", after] = /^([\d\s.,']*\d(?:e[-+]?\d+)?)\s*(.*)$/i.exec(valueFor(setting, column)) ?? [];
  const number = readCellNumber(digits);
  const isSplit = !setting.byPlace && filled.length > 1 && /^\d+$/.test(filled[1]) && filled[1] !== filled[0];
  if (!number || !(number.value > 0) || number.ifThousands !== undefined || isSplit) return undefined;
  return { value: number.value, unit: after || keyOf(setting).unit || filled.find((value) => /^\p{L}/u.test(value)) };
}

function hertzIn(unit: string): number | undefined {
  const prefix = /^([kM]?)(Hz|Sa?\/s(ec)?|sps|(samples?|points?|pts)(\/| per )s\w*|1\/s)$/i.exec(unit)?.[1];
  return prefix === undefined ? sizeIn("frequency", unit) : { "": 1, k: 1e3, K: 1e3, M: 1e6 }[prefix];
}

/** The rate that a file states for a column, as a rate or as the time between samples. */
export function statedRateHz({ settings }: FileTable, column: FileColumn): number | undefined {
  for (const setting of settings) {
    const { words } = keyOf(setting);
    const isRate = RATE.test(words);
    const amount = isRate || STEP.test(words) ? amountOf(setting, column) : undefined;
    if (!amount) continue;
    const { value, unit } = amount;
    const perSecond = unit && unitsPerSecond(unit.replace(/\/(sample|point|pt)$/i, ""));
    if (perSecond) return perSecond / value;
    const size = unit ? hertzIn(unit) : isRate ? 1 : undefined;
    if (size) return value * size;
    // A bare interval of 10 is as likely to be in milliseconds.
    if (!unit && value < 1) return (unitsPerSecond(statedTimeUnit(settings)) ?? 1) / value;
  }
  return undefined;
}

export function statedTimeUnit(settings: Setting[]): string | null {
  const unit = settings.find((setting) => TIME_UNIT.test(keyOf(setting).words))?.values.find(Boolean);
  return unit && sizeIn("time", unit) ? unit : null;
}

/** Whether the rest of a key, such as the "torque" of "Torque units", means this column. */
function isAbout(subject: string, column: FileColumn): boolean {
  const quantity = /^[tm][xyz]$/i.test(column.name) ? "torque" : columnQuantity(column);
  return subject === wordsIn(column.name) || (quantity !== undefined && mentions(quantity, subject));
}

/** The unit that the settings give a column whose heading has none. `isChosen` lets a bare "Units" count too. */
function statedUnit(settings: Setting[], column: FileColumn, isChosen: boolean): string | null {
  for (const setting of settings) {
    const match = UNIT.exec(keyOf(setting).words);
    const unit = match && (setting.byPlace ? setting.values[column.place] : valueFor(setting, column));
    if (!unit || !(unitNamed(unit) || mentions("counts", unit) || mentions("voltage", unit))) continue;
    const subject = match[1] ?? "";
    const mayBeMeant = setting.byPlace || (isChosen && sizeIn("time", unit) === undefined);
    if (!(isAbout(subject, column) || (mayBeMeant && ANY_READING.test(subject)))) continue;
    if (sizeIn("torque", unit) === undefined || mayBeTorque(column)) return unit;
  }
  return null;
}

/** Gives a column with no unit the one that the settings state, and turns its counts into that unit. */
export function applySettings({ settings, warnings }: FileTable, column: FileColumn, isChosen: boolean): void {
  if (column.unit !== null || settings.length === 0) return;
  column.unit = statedUnit(settings, column, isChosen);
  if (column.unit === null || sizeIn("voltage", column.unit) || sizeIn("count", column.unit)) return;
  const perUnit = settings.find((setting) => {
    const subject = COUNTS_PER.exec(keyOf(setting).words)?.[1];
    return (
      subject !== undefined &&
      (subject === "" || isAbout(subject, column) || unitNamed(subject) === unitNamed(column.unit))
    );
  });
  const stated =
    perUnit ?? settings.find((setting) => SCALE.test(keyOf(setting).words) && amountOf(setting, column)?.value !== 1);
  const isWhole = column.values.subarray(0, 5000).every((value) => Number.isInteger(value) || Number.isNaN(value));
  if (!stated || !isWhole) return;
  const counts = perUnit && amountOf(perUnit, column)?.value;
  if (counts) column.values = column.values.map((value) => value / counts);
  if (isChosen) warnings.push(scaleNotice(stated, column, Boolean(counts)));
  if (!counts) column.unit = "counts";
}

function scaleNotice(setting: Setting, column: FileColumn, isApplied: boolean): Notice {
  const line = `${setting.key}: ${valueFor(setting, column)}`;
  return isApplied
    ? notice(
        "scale-applied",
        `"${column.name}" holds counts, which were turned into ${column.unit} by the file's "${line}".`,
      )
    : notice(
        "scale-unclear",
        `"${column.name}" holds whole numbers, and it is not clear whether the file's "${line}" has been applied. They were kept as counts. If they are in ${column.unit} already, give that unit.`,
      );
}
