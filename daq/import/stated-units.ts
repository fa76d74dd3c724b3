import { mayBeTorque } from "../../analysis/quantities/channels.ts";
import { columnQuantity } from "../../analysis/quantities/headings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { isNameOf, mentions } from "../../analysis/quantities/meaning.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { quantity } from "../../analysis/quantities/quantity.ts";
import type { Dimension } from "../../analysis/quantities/registry.ts";
import { describeCell } from "../../analysis/quantities/table.ts";
import { factorBetween, sizeIn, unitNamed } from "../../analysis/quantities/units.ts";
import { msg } from "../../analysis/wording/message.ts";
import { isAbout, keyOf, valueFor } from "./settings.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";
import { encodingQuestion, isUndecoded } from "./table/unreadable.ts";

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
  const text = msg`"${column.name}" names no unit, and was taken to be in ${unit}, going by the line "${line.trim().slice(0, 80)}".`;
  table.warnings.push(notice("unit-from-notes", text));
  return unit;
}
