import { cutSectionOf, kcOf } from "../die/groove.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Notice } from "../quantities/notice.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { columnHolding, conditionsByRow, inOwnUnit } from "../quantities/row-conditions.ts";
import type { Column, Table } from "../quantities/table.ts";
import { listColumns, numbersOf } from "../quantities/table.ts";
import { unitNamed } from "../quantities/units.ts";

/** A response, with how it was come by. */
export interface ResponseColumn {
  column: Column;
  /** The columns of conditions that it was computed from. */
  used?: Column[];
  /** Other columns that could have been the response. */
  rivals?: Column[];
  notes?: string[];
  warnings?: Notice[];
}

/** What ties M_cut to k_c. */
export const SECTION_CONDITIONS = ["thread", "blankMm", "areaMm2"] as const;

/** k_c of each row, from its M_cut and its own thread, blank and area. Undefined if no row has enough. */
export function kcFromTorque(table: Table, shared?: Conditions): ResponseColumn | undefined {
  const torque = columnHolding(table, "cuttingTorque");
  if (!torque) return undefined;
  const { rows, columns, warnings } = conditionsByRow(table, SECTION_CONDITIONS, shared);
  const sections = rows.map((conditions, row) => {
    try {
      return cutSectionOf(conditions);
    } catch (error) {
      if (!(error instanceof InputError) || columns.length === 0) throw error;
      throw new InputError(`Row ${table.rowNumbers[row]}, by ${listColumns(columns)}: ${error.message}`, error.details);
    }
  });
  if (!sections.some(Boolean)) return undefined;
  const values = numbersOf(table, inOwnUnit("cuttingTorque", torque)).map((torqueNm, row) => {
    const section = sections[row];
    return section ? kcOf(torqueNm, section) : Number.NaN;
  });
  const notes = [
    torque.unit
      ? `k_c = 2000·M_cut/(d·f) is computed from "${torque.name}", in ${unitNamed(torque.unit)?.symbol}, and the thread.`
      : `k_c = 2000·M_cut/(d·f) is computed from "${torque.name}" and the thread. That column names no unit, and is taken as N·m.`,
    ...(columns.length > 0 ? [`Each row has its own ${listColumns(columns)}.`] : []),
  ];
  return { column: { name: "kc", unit: null, values, texts: [] }, used: columns, notes, warnings };
}

/** K_M of each row. Undefined if the table lacks M_cut or M_total. */
export function ratioFromTorques(table: Table): ResponseColumn | undefined {
  const [total, cutting] = (["totalTorque", "cuttingTorque"] as const).map((id) => {
    const column = columnHolding(table, id);
    return column && numbersOf(table, inOwnUnit(id, column));
  });
  if (!total || !cutting) return undefined;
  const values = total.map((torqueNm, row) => (cutting[row] > 0 ? torqueNm / cutting[row] : Number.NaN));
  return { column: { name: "K_M", unit: null, values, texts: [] }, notes: ["K_M is computed as M_total/M_cut."] };
}
