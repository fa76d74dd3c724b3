// A cut is the unit of repetition: its readings count as one value, and so do copies of a value.

import { mean, sum } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { columnQuantity } from "../../quantities/headings.ts";
import { InputError } from "../../quantities/input-error.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { isCondition } from "../../quantities/quantity.ts";
import { type Column, cellsOf, columnNamed, findColumn, meansNoValue, type Table } from "../../quantities/table.ts";
import { lastDigitOf, pureError } from "../../statistics/replicates.ts";
import { msg } from "../../wording/message.ts";
import { rising } from "../model/factor.ts";
import { type Row, repeatsOf, settingsOf } from "../model/rows.ts";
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
  const text = msg`The readings that share a value of "${name}" are averaged, which gives ${cuts.rowNumbers.length} cuts.`;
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
        msg`The rows with "${name}" = ${ids[cuts[mixed][0]]} differ in "${column.name}", so they are not readings of one cut. Give each cut a name of its own.`,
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
    const means = Float64Array.from(values, (own) => (own.length === 0 ? Number.NaN : takesFirst ? own[0] : mean(own)));
    const isKept = (text?: string): boolean => Boolean(text && (takesFirst || !meansNoValue(text)));
    return [{ ...column, values: means, texts: cuts.map((rows) => rows.map((row) => column.texts[row]).find(isKept)) }];
  });
  return { ...table, columns, rowNumbers: cuts.map(([first]) => table.rowNumbers[first]), parts: undefined };
}

/** Repeats that scatter by fewer units of their last digit than this are often equal by chance. */
const COARSE_STEPS = 3;
const NEARLY_ALL = 0.9;
const COPIES_ALPHA = 0.001;

/**
 * The first of each set of equal repeats, where they are copies: nearly all have one, as a force has that was filled down
 * beside six readings of Ra, or more have than rounding would make equal.
 */
function firstsOfCopies(rows: Row[]): Row[] | null {
  const copies = groupedBy(rows, ({ levels, block, measured }) => JSON.stringify([levels, block, measured]));
  const firsts = copies.map(([first]) => first);
  const values = rising(rows.map(({ measured }) => measured));
  if (values.length < 2 || firsts.length === rows.length) return null;
  const error = pureError(settingsOf(firsts).map((own) => own.map(({ measured }) => measured)));
  const scatter = error && Math.sqrt(error.variance);
  // The readings' step is no larger than the least gap. Those that were converted from another unit hide it in their digits.
  const gaps = values.slice(1).map((value, place) => value - values[place]);
  const step = Math.min(...gaps);
  const isStepped = gaps.length > 1 && gaps.every((gap) => Math.abs(gap / step - Math.round(gap / step)) < 0.02);
  if (scatter !== null && scatter < COARSE_STEPS * (isStepped ? step : lastDigitOf(values))) return null;
  if (copies.filter(({ length }) => length === 1).length <= (1 - NEARLY_ALL) * rows.length) return firsts;
  // The scatter may be in proportion to the value, and small values then agree more often.
  const relative = (scatter ?? 0) / Math.max(-values[0], values[values.length - 1]);
  const tiesIn = ({ length, 0: first }: number[]): number =>
    ((length * (length - 1)) / 2) *
    Math.min(1, step / (2 * Math.sqrt(Math.PI) * relative * Math.abs(rows[first].measured)));
  const [ties, expected] = [rows.length - firsts.length, sum(repeatsOf(rows).map(tiesIn))];
  // Chernoff's bound on the chance of so many.
  const chance = Math.exp(ties - expected - ties * Math.log(ties / expected));
  return ties > Math.max(1, expected) && chance < COPIES_ALPHA ? firsts : null;
}

/** The rows that count as cuts, and the question that the others raise. A column of cuts settles it. */
export function separateCuts(table: Table, chosen: ChosenColumns, rows: Row[]): { rows: Row[]; warnings: Notice[] } {
  const firsts = chosen.cut ? null : firstsOfCopies(rows);
  if (firsts) {
    const text = msg`The repeats of "${chosen.response.name}" include exact copies, so each value counts once: ${firsts.length} cuts in place of ${rows.length} rows. Are they readings of one cut, or cuts of their own? Name the column that tells the cuts apart.`;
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
  const text = msg`Several rows share each value of "${cut.name}". Are they readings of one cut? Then they are no repeats, and the tests are too hopeful: name it as the column of cuts.`;
  return { rows, warnings: [notice("readings-of-cut", text)] };
}
