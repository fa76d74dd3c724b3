import { notice } from "../../analysis/quantities/notice.ts";
import type { Setting } from "../../analysis/quantities/table.ts";
import { factorBetween, loadIn, sizeIn } from "../../analysis/quantities/units.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { amountOf, isAbout, keyOf, valueFor } from "./settings.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";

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
  const say = (code: string, text: Words): unknown => isChosen && table.warnings.push(notice(code, text));

  if (size > 0 && to && scales.length === 1 && isMeant) {
    // Dividing by a whole number of counts leaves the digits exact.
    const divisor = Number((1 / (size * factor)).toPrecision(15));
    column.values = column.values.map((value) => value / divisor);
    say("scale-applied", msg`"${column.name}" was turned from ${from} into ${to} by the file's "${line}".`);
    column.unit = to;
    // Files differ on whether it is added or taken away, and before or after the scale.
    const offset = table.settings.find(
      (each) => OFFSET.test(keyOf(each).words) && /[1-9]/.test(valueFor(each, column)),
    );
    const text = msg`The file's "${offset?.key}" was not applied. A cut is measured from the level before it, so only the minimum, maximum and mean are shifted.`;
    if (offset) say("offset-not-applied", text);
  } else if (isChosen && claimsLoad && (holdsCounts || (column.unit === null && from))) {
    column.unit = holdsCounts || !from ? "counts" : from;
    const text = msg`It is not clear whether the file's "${line}" has been applied to "${column.name}", so it was kept as ${column.unit}. If it has, give the column's unit.`;
    say("scale-unclear", text);
  } else if (claimsLoad && !from) {
    say("scale-unclear", msg`The file has "${line}". "${column.name}" was taken as it is, as if already scaled.`);
  }
}
