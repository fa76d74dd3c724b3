import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { columnQuantity } from "../../analysis/quantities/headings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { isNameOf, mentions } from "../../analysis/quantities/meaning.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { quantity } from "../../analysis/quantities/quantity.ts";
import type { Dimension } from "../../analysis/quantities/registry.ts";
import { describeCell, type Setting } from "../../analysis/quantities/table.ts";
import { factorBetween, loadIn, sizeIn, unitNamed } from "../../analysis/quantities/units.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { amountOf, isAbout, keyOf, valueFor } from "./settings.ts";
import { encodingQuestion, type FileColumn, type FileTable, isUndecoded } from "./table/file-table.ts";

// A column whose heading has no unit may have one in the next column, in a setting, or in a title or a legend.

const TIME_UNIT = /^(horizontal|horz|time|x|x axis|h) ?units?$/;
const UNIT = /^(?:(.*?) ?)?(?:units?|einheit|единиц.)(?: label| string)?$/;
const ANY_READING = /^(|v|y|y axis|vert|vertical|data|measur\w*|eng\w*|reading|signal|channel)$/;
const OF_READINGS = /readings?|values?|data|данн|стойност|значени/i;
/** "in Ncm", "[N m]", ", kgf·cm". One that a number follows is that number's unit. */
const UNIT_IN_WORDS =
  /(?<=(?:^|\s)(?:in|в) |[([:=,;\t] *)(?:[NН] [cmсм]{1,2}|\p{L}[\p{L}·⋅.*/²^2-]*)(?![\p{L}\d·⋅.*/²^-]|[)\]]? *(?:[:=;\t]|,(?! ))[ ",]*[-+]?\d)/giu;
const WEIGHTS: (Dimension | undefined)[] = ["mass", "force"];
const READINGS: (Dimension | undefined)[] = ["torque", ...WEIGHTS, "voltage", "count"];

/** Gauges write the unit in a column of its own, after the reading. One headed "unit" may also stand before it. */
export function unitInCells(table: FileTable, column: FileColumn): string | null {
  const at = table.columns.indexOf(column);
  const isHeaded = (other: FileColumn | undefined): boolean => isNameOf("unit", other?.name ?? "");
  const isLast = at === table.columns.length - 1;
  const beside = table.columns[isLast && isHeaded(table.columns[at - 1]) ? at - 1 : at + 1];
  const unit = beside?.texts.find(Boolean);
  if (unit && isHeaded(beside) && isUndecoded(unit)) throw encodingQuestion(unit);
  // A lone letter in a column of another name is as likely to be a status.
  if (!unit || !(sizeIn("torque", unit) || (isHeaded(beside) && unitNamed(unit)))) return null;
  const row = beside.texts.findIndex((text) => text && text !== unit && factorBetween(text, unit) !== 1);
  if (row < 0) return unit;
  throw new InputError(
    msg`${describeCell(table, beside, row)} is not the "${unit}" of the rows above. Split the file there.`,
  );
}

export function statedTimeUnit({ settings }: FileTable): string | null {
  const unit = settings.find((setting) => TIME_UNIT.test(keyOf(setting).words))?.values.find(Boolean);
  return unit && sizeIn("time", unit) ? unit : null;
}

/** The unit that the settings give a column of readings. `isChosen` lets a bare "Units" count too. */
export function statedUnit({ settings }: FileTable, column: FileColumn, isChosen: boolean): string | null {
  for (const setting of settings) {
    const match = UNIT.exec(keyOf(setting).words);
    const unit = match && (setting.byPlace ? setting.values[column.place] : valueFor(setting, column));
    if (unit && isChosen && isUndecoded(unit)) throw encodingQuestion(unit);
    if (!unit || !(unitNamed(unit) || mentions("counts", unit) || mentions("voltage", unit))) continue;
    if (sizeIn("time", unit) !== undefined && !setting.byPlace) continue;
    const subject = match[1] ?? "";
    if (!(isAbout(subject, column) || ((setting.byPlace || isChosen) && ANY_READING.test(subject)))) continue;
    if (sizeIn("torque", unit) === undefined || mayBeTorque(column)) return unit;
  }
  return null;
}

/**
 * The one unit that titles and legends give for what a column holds, as "M – torque, N·cm" does, with a warning that
 * quotes the line. A trace's reading may be in volts or counts, and be meant by a line such as "All values in mV".
 */
export function unitInWords(table: FileTable, column: FileColumn, role: "time" | "reading" | "load"): string | null {
  const id = role === "time" ? "time" : columnQuantity(column);
  const own = id && quantity(id).dimension;
  if (role === "load" && own !== "torque" && own !== "stress" && !WEIGHTS.includes(own)) return null;
  const found = (table.notes ?? []).flatMap((line) =>
    Array.from(line.matchAll(UNIT_IN_WORDS)).flatMap(({ 0: word, index }) => {
      const [unit, lead] = [word.replace(/\.$/, ""), line.slice(0, index)];
      const dimension = unitNamed(unit)?.dimension;
      if (!dimension) return [];
      const clause = lead.split(/[,;] (?=.*\p{L})/u).at(-1) ?? "";
      const isNamed = isAbout(clause, column) || (id !== undefined && mentions(id, clause));
      const isOwn = dimension === own || (WEIGHTS.includes(dimension) && WEIGHTS.includes(own));
      const isReading =
        role === "reading" && READINGS.includes(dimension) && (dimension !== "torque" || mayBeTorque(column));
      const isMeant = isOwn
        ? dimension === "torque" || isNamed || mentions("unit", lead)
        : isReading && (isNamed || OF_READINGS.test(clause) || (!own && mentions("unit", lead)));
      return isMeant ? [{ unit, line }] : [];
    }),
  );
  if (found.length === 0 || found.some(({ unit }) => factorBetween(unit, found[0].unit) !== 1)) return null;
  const [{ unit, line }] = found;
  const text = msg`"${column.name}" names no unit, and was taken to be in ${unitText(unit)}, going by the line "${line.trim().slice(0, 80)}".`;
  table.warnings.push(notice("unit-from-notes", text));
  return unit;
}

const COUNTS_PER = /^counts? per (?:unit ?)?(.*)$/;
const SCALE =
  /^(?:(.*) )?(?:scal(?:e|ing)|multiplier|slope|sensitivity|gain|resolution|conversion|cal\w*|ко[еэ]фф?ициент|чувствителност|чувствительность|масштаб|мащаб)(?: factor)?$/;
const OFFSET = /(^| )(offset|zero|intercept|tare|смещение|отместване)( value)?$/;
/** An oscilloscope's scale is that of its screen. */
const OF_SCREEN = /vertical|horizontal|time|probe|full|^[hxy]$|^ch ?\d/;

/** So many of the unit `to` for each count or volt. With no `from`, the file does not say what the number is for. */
interface Scale {
  setting: Setting;
  factor: number;
  from?: string;
  to?: string | null;
}

function scaleIn(table: FileTable, setting: Setting, column: FileColumn): Scale | undefined {
  const { words } = keyOf(setting);
  const [counted, scaled] = [COUNTS_PER.exec(words), SCALE.exec(words)];
  const subject = (counted ?? scaled)?.[1] ?? "";
  const isLoadUnit = loadIn(subject) !== null;
  const isRatioKey = / per |\//.test(setting.key) && !counted && !scaled;
  if (!(counted || scaled || isRatioKey) || OF_SCREEN.test(subject)) return undefined;
  if (subject && !isLoadUnit && !isAbout(subject, column) && (counted || /torque|force/.test(subject)))
    return undefined;
  const stated = amountOf(table, setting, column);
  const amount = stated && stated.value > 0 ? stated : undefined;
  if (counted) {
    const to = isLoadUnit ? (/per\W*(.*)$/i.exec(setting.key)?.[1] ?? subject) : column.unit;
    return { setting, factor: 1 / (amount?.value ?? Number.NaN), from: amount && to ? "counts" : undefined, to };
  }
  const [above, below] = ((isRatioKey ? setting.key : amount?.unit) ?? "")
    .split(/\s*\/\s*| per /)
    .map((unit) => unit.replace(/^(bit|digit)s?$/i, "counts"));
  const isRaw = (unit: string | undefined): boolean => (sizeIn("voltage", unit) ?? sizeIn("count", unit)) !== undefined;
  if (amount && loadIn(above) && isRaw(below)) return { setting, factor: amount.value, from: below, to: above };
  if (amount && loadIn(below ?? null) && isRaw(above))
    return { setting, factor: 1 / amount.value, from: above, to: below };
  return amount && scaled && !amount.unit && amount.value !== 1 ? { setting, factor: amount.value } : undefined;
}

/** Turns counts or volts into a load where the file says plainly how. Where it is not plain, they never pass for one. */
export function applyStatedScale(table: FileTable, column: FileColumn, isChosen: boolean): void {
  const scales = table.settings.flatMap((setting) => scaleIn(table, setting, column) ?? []);
  if (scales.length === 0) return;
  const [{ setting, factor, from, to }] = scales;
  const first = column.values.subarray(0, 5000);
  const isWhole = first.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const claimsLoad = column.unit === null || loadIn(column.unit) !== null;
  // Averaged counts are no whole numbers, but far too large for a load.
  const holdsCounts = claimsLoad && (isWhole || (factor < 0.01 && first.some((value) => Math.abs(value * factor) > 1)));
  const size = from ? factorBetween(holdsCounts ? "counts" : column.unit, from) : Number.NaN;
  const isMeant = isChosen || setting.byPlace || COUNTS_PER.test(keyOf(setting).words);
  const line = `${setting.key}: ${setting.byPlace ? valueFor(setting, column) : setting.values.join(" ")}`;
  const warn = (code: string, text: Words): unknown => isChosen && table.warnings.push(notice(code, text));

  if (size > 0 && from && to && scales.length === 1 && isMeant) {
    // Dividing by a whole number of counts leaves the digits exact.
    const divisor = Number((1 / (size * factor)).toPrecision(15));
    column.values = column.values.map((value) => value / divisor);
    warn(
      "scale-applied",
      msg`"${column.name}" was turned from ${unitText(from)} into ${unitText(to)} by the file's "${line}".`,
    );
    column.unit = to;
    // Files differ on whether it is added or taken away, and before or after the scale.
    const offset = table.settings.find(
      (each) => OFFSET.test(keyOf(each).words) && /[1-9]/.test(valueFor(each, column)),
    );
    const text = msg`The file's "${offset?.key ?? ""}" was not applied. A cut is measured from the level before it, so only the minimum, maximum and mean are shifted.`;
    if (offset) warn("offset-not-applied", text);
  } else if (isChosen && claimsLoad && (holdsCounts || (column.unit === null && from))) {
    column.unit = holdsCounts || !from ? "counts" : from;
    const text = msg`It is not clear whether the file's "${line}" has been applied to "${column.name}", so it was kept as ${unitText(column.unit)}. If it has, give the column's unit.`;
    warn("scale-unclear", text);
  } else if (claimsLoad && !from) {
    warn("scale-unclear", msg`The file has "${line}". "${column.name}" was taken as it is, as if already scaled.`);
  }
}
