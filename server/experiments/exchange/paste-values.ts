import { variableOf } from "../../../analysis/experiment/model/variables.ts";
import { columnQuantity, type Heading, nameWithoutUnit, readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError, refuseAt } from "../../../analysis/quantities/input-error.ts";
import { noticesOf, noticeTexts } from "../../../analysis/quantities/notice.ts";
import { measureKey, quantity } from "../../../analysis/quantities/quantity.ts";
import { columnHolding, conditionsByRow } from "../../../analysis/quantities/row-conditions.ts";
import {
  type Column,
  columnOf,
  findColumn,
  listColumns,
  meansNoValue,
  numbersOf,
  type Table,
  textAt,
} from "../../../analysis/quantities/table.ts";
import { factorBetween, unitNamed } from "../../../analysis/quantities/units.ts";
import { parseTyped, unitText } from "../../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import { readTable, type TableOptions } from "../../../daq/import/read-table.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { RowChange } from "../change-rows.ts";
import type { Experiment, Response } from "../experiment-schema.ts";
import { experiments } from "../experiments.ts";
import { typedEntries, unvariedConditions, valuesAt } from "./import-experiment.ts";
import { cellsUnder, REMARKS } from "./own-rows.ts";
import type { Paste } from "./requests.ts";

export interface PasteReading {
  changes: (RowChange & { row: number })[];
  /** How the cells were given to rows, and what had to be assumed. */
  notes: Words[];
}

/** What cells copied from a spreadsheet would change. It changes nothing itself. */
export async function readPaste(workspace: Workspace, id: string, paste: Paste): Promise<PasteReading> {
  const experiment = await experiments.read(workspace, id);
  const lines = paste.text.trimEnd().split(/\r\n?|\n/);
  // A comma may be a decimal one, unless it parts two headings.
  const isColumn = !/^\p{L}.*,\S/u.test(lines[0]) && lines.every((line) => !/[\t;]|,.*,/.test(line.trimEnd()));
  const { response: asked } = paste;
  const target = experiment.otherResponses.find(({ name }) => name === asked);
  if (asked !== undefined && !target) refuseAt("response", msg`This experiment has no further response "${asked}".`);
  const table = isColumn
    ? await bareColumn(target ?? experiment.response, lines, paste)
    : await pastedTable(paste.text);
  const { name, unit, measure } = experiment.response;
  const isOther = isColumn && target !== undefined;
  const others = (isColumn ? (target ? [target] : []) : experiment.otherResponses).flatMap((other) => {
    const column = columnLike(table, other);
    return column ? { ...inUnitOf(other, { ...column, values: numbersOf(table, column) }), name: other.name } : [];
  });
  const torque = measure === "kc" && !isOther ? columnHolding(table, "cuttingTorque") : undefined;
  const first = isOther ? undefined : columnLike(table, experiment.response);
  if (!first && !torque && others.length === 0) {
    throw new InputError(
      msg`No pasted column is called "${name}"; they are ${listColumns(table.columns)}. Copy the headings too, or the column of values alone.`,
    );
  }
  const { rows, note } = isColumn ? downFrom(experiment, table, paste.row) : matched(experiment, table);
  const entryAt =
    (first || torque) && typedEntries(table, inUnitOf(experiment.response, first ?? columnOf(name, [], unit)));
  const own = conditionsByRow(table, unvariedConditions([...experiment.factors, experiment.response]));
  const changes = rows.flatMap((row, index): PasteReading["changes"] => {
    const [entry, values] = [entryAt?.(index), valuesAt(others, index)];
    if (!entry && !values) return [];
    const unplaced = msg`Pasted line ${table.rowNumbers[index]} fits no row of this experiment, or none that is left. Check its levels.`;
    if (row === 0) throw new InputError(unplaced);
    const conditions = own.columns.length > 0 ? own.rows[index] : undefined;
    // What a cut cannot give is typed beside it, and does not take its place.
    if (entry?.kind === "typed" && !measure && experiment.rows[row - 1].entry?.kind === "run")
      return [{ row, conditions, values: { ...values, [name]: entry.value } }];
    return [{ row, conditions, values, ...(entry && { entry, reason: msg`Pasted over` }) }];
  });
  if (changes.length === 0) throw new InputError(msg`The pasted cells hold no values.`);
  return { changes, notes: [note, ...noticeTexts([...table.warnings, ...own.warnings])] };
}

const PASTED = msg`The pasted cells`;

/** The reader knows a file only by a name in plain text, so a refusal gets the message back in its place. */
async function pastedTable(text: string, recipe?: TableOptions): Promise<Table> {
  return readTable(new TextEncoder().encode(text), english(PASTED), recipe).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const named = JSON.parse(JSON.stringify(error.text), (_, part) => (part === english(PASTED) ? PASTED : part));
    throw new InputError(named, error.details);
  });
}

/** Each line is given its row's number first, so that an empty cell keeps its place and a decimal comma parts nothing. */
async function bareColumn(response: Response, lines: string[], { row, into }: Paste): Promise<Table> {
  const first = lines[0].trim();
  const isHeading = /^\p{L}/u.test(first) && !meansNoValue(first);
  const cells = lines.slice(Number(isHeading)).map((line, index) => `${row + index}\t${line.trim()}`);
  const text = "\n".repeat(row - 1) + cells.join("\n");
  const table = await pastedTable(text, { separator: "tab", headerRow: 0, dataRow: row });
  const pasted = readHeading(first);
  const isTorque = isHeading ? columnQuantity(pasted) === "cuttingTorque" : into === "cuttingTorqueNm";
  const { name, unit } = isTorque && response.measure === "kc" ? { name: "M_cut", unit: null } : response;
  const heading = { name, unit: (isHeading && unitNamed(pasted.unit) ? pasted.unit : null) ?? unit };
  const { values, texts } = table.columns[1] ?? columnOf("", []);
  const assumed = isHeading && msg`The first line, "${first.slice(0, 40)}", is taken as a heading.`;
  const warnings = [...noticesOf({ "heading-assumed": assumed }), ...table.warnings];
  return { ...table, rowNumbers: table.columns[0].values, columns: [{ ...heading, values, texts }], warnings };
}

/** Pasted values in the unit of the experiment's response. */
function inUnitOf(response: Heading, pasted: Column): Column {
  const { unit } = variableOf(response);
  const factor = pasted.unit === null || unit === null ? 1 : factorBetween(pasted.unit, unit);
  if (Number.isNaN(factor))
    throw new InputError(
      msg`The pasted values are in ${unitText(pasted.unit ?? "")}, which cannot be turned into the experiment's ${unitText(unit ?? "")}.`,
    );
  return { ...pasted, unit: response.unit, values: pasted.values.map((value) => value * factor) };
}

function columnLike(table: Table, heading: Pick<Column, "name" | "unit">): Column | undefined {
  const role = columnQuantity(heading);
  // Ra and Rz are both a roughness, as Fx and Fz are a force.
  const isOneThing = role !== undefined && (quantity(role).better === undefined || measureKey(role) !== null);
  const named = findColumn(table, heading.name) ?? findColumn(table, nameWithoutUnit(heading));
  return named ?? (isOneThing ? columnHolding(table, role) : undefined);
}

interface Placement {
  /** For each pasted line; 0 where it fits none. */
  rows: number[];
  note: Words;
}

function downFrom({ rows }: Experiment, { rowNumbers }: Table, first: number): Placement {
  const placed = Array.from(rowNumbers);
  if (placed.some((row) => row > rows.length)) {
    throw new InputError(
      msg`${placed.length} cells from row ${first} on run past the last row, ${rows.length}. Paste fewer, or start higher.`,
    );
  }
  return {
    rows: placed,
    note: msg`The values go down the run sheet from row ${first}, in its order. To match them by their levels, copy the factors' columns and the headings too.`,
  };
}

/** A spreadsheet is seldom in the run sheet's random order, so levels decide. The row's id, or else its number, only parts repeats. */
function matched({ factors, rows }: Experiment, table: Table): Placement {
  const columns = factors.map((factor) => columnLike(table, factor));
  const ids = cellsUnder(table, REMARKS.id);
  const numbers = ids.some(Boolean)
    ? ids.map((id) => rows.findIndex((row) => row.id === id) + 1)
    : columnHolding(table, "runNumber")?.values;
  const absent = factors.find((_, index) => !columns[index]);
  if (absent && !numbers) {
    throw new InputError(
      msg`No pasted column is called "${absent.name}" or "run". Copy the headings too, or the column of values alone.`,
    );
  }
  const blocks = rows[0].block === null ? undefined : columnHolding(table, "block");
  const agrees = (column: Column | undefined, index: number, level: string | number | null): boolean =>
    !column || textAt(column, index).toLowerCase() === String(parseTyped(String(level)) ?? level).toLowerCase();
  const fits = (index: number, row: number): boolean =>
    agrees(blocks, index, rows[row].block) &&
    factors.every(({ name }, factor) => agrees(columns[factor], index, rows[row].levels[name]));

  const free = new Set(rows.keys());
  const numbered = Array.from(table.rowNumbers, (_, index) => {
    const row = (numbers?.[index] ?? 0) - 1;
    return free.has(row) && fits(index, row) && free.delete(row) ? row : -1;
  });
  const openFirst = [...free].sort((a, b) => Number(rows[a].entry !== null) - Number(rows[b].entry !== null));
  const placed = numbered.map((row, index) => {
    const found = row >= 0 || absent ? row : (openFirst.find((other) => free.has(other) && fits(index, other)) ?? -1);
    free.delete(found);
    return found + 1;
  });
  const byNumber = msg`Each line goes to the row with its run number.`;
  return { rows: placed, note: absent ? byNumber : msg`Each line goes to the row with its levels.` };
}
