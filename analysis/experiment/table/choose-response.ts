import { cutSectionOf, kcOf } from "../../die/groove.ts";
import { columnQuantity } from "../../quantities/headings.ts";
import { InputError, refuseAt } from "../../quantities/input-error.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { type Conditions, isCondition, quantity } from "../../quantities/quantity.ts";
import { columnHolding, conditionsByRow, inOwnUnit } from "../../quantities/row-conditions.ts";
import {
  type Column,
  columnNamed,
  findColumn,
  holdsNumbers,
  listColumns,
  numbersOf,
  type Table,
} from "../../quantities/table.ts";
import { unitNamed } from "../../quantities/units.ts";
import { quoted, unitText } from "../../quantities/wording.ts";
import { eitherOf, msg, type Words } from "../../wording/message.ts";
import { isBookkeeping } from "../model/variables.ts";
import {
  countsRows,
  hasLevels,
  holdsStatistic,
  isBalanced,
  levelCount,
  levelCounts,
  namesThings,
  partsOfProduct,
} from "./column-shape.ts";
import type { FitOptions } from "./fit-options.ts";

/** A column by its name. k_c and K_M are worked out from the torques where the table has no column of them. */
export function responseColumn(table: Table, name: string, { conditions }: FitOptions): ResponseColumn {
  const id = findColumn(table, name) ? undefined : columnQuantity({ name, unit: null });
  if (id !== "kc" && id !== "torqueRatio") return { column: columnNamed(table, name, "response") };
  const own = columnHolding(table, id);
  const found = own ? { column: own } : id === "kc" ? kcFromTorque(table, conditions) : ratioFromTorques(table);
  if (found) return found;
  const text =
    id === "kc"
      ? msg`There is no column of k_c, nor one of M_cut with a thread to compute it from. The columns are ${listColumns(table.columns)}.`
      : msg`There is no column of K_M, nor those of M_cut and M_total to compute it from. The columns are ${listColumns(table.columns)}.`;
  refuseAt("response", text);
}

/** Whether its heading names something that cuts give, such as a force or a roughness. */
export function namesResult(column: Column): boolean {
  const id = columnQuantity(column);
  return id !== undefined && id !== "temperature" && quantity(id).better !== undefined;
}

/** The response that a table most likely has, with the reason among its notes. `taken` have other parts. */
export function likelyResponse(table: Table, options: FitOptions, taken: (Column | undefined)[]): ResponseColumn {
  const kc = columnHolding(table, "kc");
  if (kc && !taken.includes(kc)) return { column: kc, notes: [msg`It was taken since it holds k_c.`] };
  const derived = kc ? undefined : kcFromTorque(table, options.conditions);
  if (derived) return derived;

  const candidates = table.columns.filter(
    (column) =>
      !taken.includes(column) && !isBookkeeping(columnQuantity(column)) && columnQuantity(column) !== "thread",
  );
  const numeric = candidates.filter((column) => holdsNumbers(column) && !namesThings(column));
  const set = table.columns.filter((column) => taken.includes(column) || hasLevels(column));
  const varied = numeric.filter((column) => !hasLevels(column) || (namesResult(column) && !isBalanced(column)));
  const measured = narrowed(
    varied,
    (column) => !holdsStatistic(column),
    (column) => !countsRows(column),
    (column) => !isCondition(columnQuantity(column)),
    (column) => !partsOfProduct(column, set),
  );
  refuseUnusableLast(table, candidates, measured.includes(numeric[numeric.length - 1]) || measured.some(namesResult));
  const last = numeric.findLast((column) => !varied.includes(column) || measured.includes(column));
  if (!last) {
    const text = msg`No column of numbers is left for the response. The columns are ${listColumns(table.columns)}.`;
    refuseAt("response", text);
  }
  const hint =
    !kc && columnHolding(table, "cuttingTorque") ? [msg`With a thread, k_c would be computed from the torque.`] : [];
  const chosen = (column: Column, reason: Words): ResponseColumn => ({
    column,
    notes: [reason, ...hint],
    rivals: measured.filter((other) => other !== column),
  });
  // A run number under another name is no measurement, even where it is the only column that never repeats.
  const results = measured.filter((column) => !countsRows(column) || column === last);
  if (results.length === 1 && (results[0] === last || looksPlanned(last, set) || namesResult(results[0]))) {
    const reason = msg`It was taken since it is the only column that holds measurements, and not set levels.`;
    return chosen(results[0], reason);
  }
  const named = (results.length > 0 ? results : numeric).filter(namesResult);
  if (named.length === 1 && !results.includes(last)) {
    return chosen(named[0], msg`It was taken since its name is that of a result.`);
  }
  if (results.length === 0 || results.includes(last))
    return chosen(last, msg`It was taken since it is the last column of numbers.`);
  const choices = (looksPlanned(last, set) ? results : [...results, last]).map(({ name }) => name);
  refuseAt("response", msg`Which is the response: ${eitherOf(choices.map(quoted))}? Name it.`, choices);
}

/** Each test is applied in turn, unless it would leave nothing. */
function narrowed(columns: Column[], ...tests: ((column: Column) => boolean)[]): Column[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), columns);
}

/** Its levels are as even as a plan makes them, or fall as those of another factor do. */
function looksPlanned(column: Column, set: Column[]): boolean {
  const pattern = (each: Column): string =>
    levelCounts(each)
      .toSorted((a, b) => a - b)
      .join();
  return (
    isCondition(columnQuantity(column)) ||
    isBalanced(column) ||
    set.some((other) => other !== column && pattern(other) === pattern(column))
  );
}

/** A plan's last column is its response. If that is unusable, the last factor must not take its place. */
function refuseUnusableLast(table: Table, candidates: Column[], hasOther: boolean): void {
  const last = candidates.at(-1);
  if (!last || holdsNumbers(last) || hasOther) return;
  if (levelCount(last) === 0) {
    const text = msg`The column "${last.name}" is empty. Fill in the measured values, or name another response.`;
    refuseAt("response", text);
  }
  if (levelCount(last) > 2 && !hasLevels(last)) numbersOf(table, last);
}

/** A response, with how it was come by. */
interface ResponseColumn {
  column: Column;
  /** The columns of conditions that it was computed from. */
  used?: Column[];
  /** Other columns that could have been the response. */
  rivals?: Column[];
  notes?: Words[];
  warnings?: Notice[];
}

/** What ties M_cut to k_c. */
export const SECTION_CONDITIONS = ["thread", "blankMm", "areaMm2"] as const;

/** k_c of each row, from its M_cut and its own thread, blank and area. Undefined if no row has enough. */
function kcFromTorque(table: Table, shared?: Conditions): ResponseColumn | undefined {
  const torque = columnHolding(table, "cuttingTorque");
  if (!torque) return undefined;
  const { rows, columns, warnings } = conditionsByRow(table, SECTION_CONDITIONS, shared);
  const sections = rows.map((conditions, row) => {
    try {
      return cutSectionOf(conditions);
    } catch (error) {
      if (!(error instanceof InputError) || columns.length === 0) throw error;
      throw new InputError(msg`Row ${table.rowNumbers[row]}, by ${listColumns(columns)}: ${error.text}`, error.details);
    }
  });
  if (!sections.some(Boolean)) return undefined;
  const values = numbersOf(table, inOwnUnit("cuttingTorque", torque)).map((torqueNm, row) => {
    const section = sections[row];
    return section ? kcOf(torqueNm, section) : Number.NaN;
  });
  const unit = unitText(unitNamed(torque.unit)?.symbol ?? torque.unit ?? "N·m");
  const assumed = msg`Column "${torque.name}" names no unit, and was taken as N·m. In any other unit every k_c is wrong, so put the unit in the heading, as in M_cut_Nm.`;
  if (!torque.unit) warnings.push(notice("unit-assumed", assumed));
  const notes = [
    msg`k_c = 2000·M_cut/(d·f) is computed from "${torque.name}", in ${unit}, and the thread.`,
    ...(columns.length > 0 ? [msg`Each row has its own ${listColumns(columns)}.`] : []),
  ];
  return { column: { name: "kc", unit: null, values, texts: [] }, used: columns, notes, warnings };
}

/** K_M of each row. Undefined if the table lacks M_cut or M_total. */
function ratioFromTorques(table: Table): ResponseColumn | undefined {
  const [total, cutting] = (["totalTorque", "cuttingTorque"] as const).map((id) => {
    const column = columnHolding(table, id);
    return column && numbersOf(table, inOwnUnit(id, column));
  });
  if (!total || !cutting) return undefined;
  const values = total.map((torqueNm, row) => (cutting[row] > 0 ? torqueNm / cutting[row] : Number.NaN));
  return { column: { name: "K_M", unit: null, values, texts: [] }, notes: [msg`K_M is computed as M_total/M_cut.`] };
}
