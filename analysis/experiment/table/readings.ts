// A cut is the unit of repetition: its readings count as one value, and so do copies of a value.

import { mean } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { columnQuantity } from "../../quantities/headings.ts";
import { InputError } from "../../quantities/input-error.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { isCondition } from "../../quantities/quantity.ts";
import { type Column, cellsOf, columnNamed, findColumn, meansNoValue, type Table } from "../../quantities/table.ts";
import { lastDigitOf, pureError } from "../../statistics/replicates.ts";
import { type Row, settingsOf } from "../model/rows.ts";
import type { ChosenColumns } from "./choose-columns.ts";
import { namesResult } from "./choose-response.ts";
import { determine, holdsLabels, levelCount } from "./column-shape.ts";
import type { FitOptions } from "./fit-options.ts";
import { holdsStartTimes } from "./order.ts";
import { stackReplicates } from "./side-by-side.ts";

/** A table as a fit takes it, with a row for each cut. */
export function tableOfCuts(table: Table, options: FitOptions): { table: Table; options: FitOptions } {
  if (options.cutColumn === undefined) return stackReplicates(table, options);
  const { name } = columnNamed(table, options.cutColumn, "cutColumn");
  const stacked = stackReplicates(averaged(table, name, options), options);
  const cuts = averaged(stacked.table, name, options);
  const text = `The readings that share a value of "${name}" are averaged, which gives ${cuts.rowNumbers.length} cuts.`;
  return { ...stacked, table: { ...cuts, warnings: [...cuts.warnings, notice("readings-averaged", text)] } };
}

function averaged(table: Table, name: string, { factors = [], block }: FitOptions): Table {
  const ids = cellsOf(columnNamed(table, name));
  const cuts = groupedBy([...ids.keys()], (row) => ids[row] || row);
  const named = [...factors, block ?? ""].map((each) => findColumn(table, each));
  const columns = table.columns.flatMap((column): Column[] => {
    const cells = cellsOf(column);
    const distinct = cuts.map((rows) => [...new Set(rows.map((row) => cells[row]).filter(Boolean))]);
    const [mixed, role] = [distinct.findIndex(({ length }) => length > 1), columnQuantity(column)];
    if (mixed >= 0 && (named.includes(column) || (isCondition(role) && role !== "notes" && role !== "blankMm"))) {
      throw new InputError(
        `The rows with "${name}" = ${ids[cuts[mixed][0]]} differ in "${column.name}", so they are not readings of one cut. Give each cut a name of its own.`,
        { field: "cutColumn" },
      );
    }
    const takesFirst = mixed < 0 || role === "runNumber" || holdsStartTimes(column);
    // What only numbers or names the readings of a cut is of no use to their mean.
    const isIndex =
      holdsLabels(column) ||
      (!namesResult(column) && distinct.some(({ length }) => length === levelCount(column)) && cuts.length > 2);
    if (!takesFirst && isIndex) return [];
    const values = cuts.map((rows) => rows.map((row) => column.values[row]).filter(Number.isFinite));
    return [
      {
        ...column,
        values: Float64Array.from(values, (own) => (own.length === 0 ? Number.NaN : takesFirst ? own[0] : mean(own))),
        texts: cuts.map((rows) =>
          rows.map((row) => column.texts[row]).find((text) => text && (takesFirst || !meansNoValue(text))),
        ),
      },
    ];
  });
  return { ...table, columns, rowNumbers: cuts.map(([first]) => table.rowNumbers[first]), parts: undefined };
}

/** Repeats that scatter by fewer units of their last digit than this are often equal by chance. */
const COARSE_STEPS = 3;
const NEARLY_ALL = 0.9;

/** Where nearly every value has an exact copy at its setting, as a force has that was filled down beside six readings of Ra. */
function firstsOfCopies(rows: Row[]): Row[] | null {
  const copies = groupedBy(rows, ({ levels, block, measured }) => JSON.stringify([levels, block, measured]));
  const lone = copies.filter(({ length }) => length === 1).length;
  const values = rows.map(({ measured }) => measured);
  if (lone > (1 - NEARLY_ALL) * rows.length || new Set(values).size < 2) return null;
  const firsts = copies.map(([first]) => first);
  const error = pureError(settingsOf(firsts).map((own) => own.map(({ measured }) => measured)));
  return error && Math.sqrt(error.variance) < COARSE_STEPS * lastDigitOf(values) ? null : firsts;
}

/** The rows that count as cuts, and the question that the others raise. A column of cuts settles it. */
export function separateCuts(table: Table, chosen: ChosenColumns, rows: Row[]): { rows: Row[]; warnings: Notice[] } {
  const firsts = chosen.cut ? null : firstsOfCopies(rows);
  if (firsts) {
    const text = `The repeats of "${chosen.response.name}" are exact copies, so each value counts once: ${firsts.length} cuts in place of ${rows.length} rows. Are they readings of one cut, or cuts of their own? Name the column that tells the cuts apart.`;
    return { rows: firsts, warnings: [notice("exact-copies", text)] };
  }
  const cut = table.columns.find(
    (column) =>
      /^(cut|hole|specimen|рез|отвор|отверстие)[ _]?(no\.?|id|number|№)?$/i.test(column.name) &&
      !chosen.factors.includes(column) &&
      levelCount(column) > 2 &&
      2 * levelCount(column) <= rows.length &&
      chosen.factors.some((factor) => determine([column], factor)),
  );
  if (!cut || chosen.cut) return { rows, warnings: [] };
  const text = `Several rows share each value of "${cut.name}". Are they readings of one cut? Then they are no repeats, and the tests are too hopeful: name it as the column of cuts.`;
  return { rows, warnings: [notice("readings-of-cut", text)] };
}
