import { threadOrNull } from "../../analysis/die/thread.ts";
import { nameWithoutUnit, readHeading } from "../../analysis/quantities/headings.ts";
import { quantityNamed } from "../../analysis/quantities/meaning.ts";
import { type Conditions, isCondition, quantity } from "../../analysis/quantities/quantity.ts";
import { asCondition } from "../../analysis/quantities/row-conditions.ts";
import { meansNoValue } from "../../analysis/quantities/table.ts";
import { amountOf } from "./settings.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";
import { encodingQuestion, isUndecoded } from "./table/unreadable.ts";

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
