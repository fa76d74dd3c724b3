import { joined, lowered, msg } from "../wording/message.ts";
import { isPossible } from "./conditions.ts";
import { columnQuantity, type Heading } from "./headings.ts";
import { InputError } from "./input-error.ts";
import { type Notice, notice } from "./notice.ts";
import { type ConditionId, type Conditions, quantity, quantityWords } from "./quantity.ts";
import type { QuantityId } from "./registry.ts";
import { type Column, cellsOf, describeCell, meansNoValue, type Table, textAt } from "./table.ts";
import { sizeIn, unitSymbols } from "./units.ts";
import { andMoreRows, unitText } from "./wording.ts";

const isFilled = (cell: string): boolean => cell !== "" && !meansNoValue(cell);

/** The first column that holds a quantity, and is not empty. */
export function columnHolding({ columns }: Table, id: QuantityId): Column | undefined {
  return columns.find((column) => columnQuantity(column) === id && cellsOf(column).some(isFilled));
}

/** What brings a column to its quantity's own unit. A heading with no unit is taken to be in that. */
function factorToOwnUnit(id: QuantityId, { name, unit }: Heading): number {
  const { dimension, label } = quantity(id);
  if (unit === null || !dimension) return 1;
  const factor = sizeIn(dimension, unit);
  if (factor !== undefined) return factor;
  throw new InputError(
    msg`Column "${name}" is in "${unit}", which is no known unit of ${lowered(label)}. Give it in one of ${joined(unitSymbols(dimension).map(unitText), ", ")}.`,
  );
}

/** A column of a quantity, in that quantity's own unit. */
export function inOwnUnit(id: QuantityId, column: Column): Column {
  const factor = factorToOwnUnit(id, column);
  return factor === 1
    ? column
    : { ...column, unit: quantityWords(id).unit ?? null, values: column.values.map((value) => value * factor) };
}

/** A cell or a level as a condition; undefined if it cannot be one. A material may be called by a number, such as 5086. */
export function asCondition(
  id: ConditionId,
  { unit }: Pick<Heading, "unit">,
  cell: number | string,
): number | string | undefined {
  const { letters, choices, dimension } = quantity(id);
  const factor = unit && dimension ? (sizeIn(dimension, unit) ?? Number.NaN) : 1;
  const text = choices ? String(cell).trim().toLowerCase() : String(cell);
  const value = letters ? text : factor === 1 ? cell : Number((Number(cell) * factor).toPrecision(12));
  return isPossible(id, value) ? value : undefined;
}

/** Whether levels are −1 and +1, perhaps with some between, in place of the actual ones. */
export function areCoded(levels: (number | string)[]): boolean {
  return (
    levels.every((level) => Math.abs(Number(level)) <= 1) &&
    levels.some((level) => Number(level) < 0 || Number(level) === 1)
  );
}

export interface RowConditions {
  /** By row: the shared conditions, with the row's own laid over them. */
  rows: Conditions[];
  /** The columns that they came from. */
  columns: Column[];
  warnings: Notice[];
}

/** Reads these conditions row by row, from the table's columns of them. An impossible cell among possible ones is refused. */
export function conditionsByRow(table: Table, ids: readonly ConditionId[], shared: Conditions = {}): RowConditions {
  const read: RowConditions = { rows: Array.from(table.rowNumbers, () => ({ ...shared })), columns: [], warnings: [] };
  for (const id of ids) {
    const column = columnHolding(table, id);
    if (!column) continue;
    factorToOwnUnit(id, column);
    const what = lowered(quantity(id).label);
    const filled = [...read.rows.keys()].filter((row) => isFilled(textAt(column, row)));
    const cells = filled.map((row) => column.texts[row] ?? column.values[row]);
    const values = cells.map((cell) => asCondition(id, column, cell));
    if ((column.unit === null && areCoded(cells)) || values.every((value) => value === undefined)) {
      const text = msg`"${column.name}" does not hold the actual ${what}, so it sets no row's conditions. Give the actual values, not coded ones.`;
      read.warnings.push(notice("condition-unread", text));
      continue;
    }
    const faulty = filled[values.indexOf(undefined)];
    if (faulty !== undefined) {
      throw new InputError(
        msg`${describeCell(table, column, faulty)} is no possible ${what}. Give the actual level, not a coded one.`,
      );
    }
    for (const [place, row] of filled.entries()) Object.assign(read.rows[row], { [id]: values[place] });
    read.columns.push(column);
    const unknown = [...read.rows.keys()].filter((row) => read.rows[row][id] === undefined);
    if (unknown.length > 0 && quantity(id).condition?.main) {
      const text = msg`Row ${table.rowNumbers[unknown[0]]} has no "${column.name}", so it is worked out without its own ${what}.`;
      read.warnings.push(notice("condition-missing", andMoreRows(text, unknown.length - 1)));
    }
    if (shared[id] !== undefined && values.some((value) => value !== shared[id])) {
      const text = msg`The column "${column.name}" gives each row's ${what}, in place of the ${shared[id]} that was given for all.`;
      read.warnings.push(notice("condition-overruled", text));
    }
  }
  return read;
}
