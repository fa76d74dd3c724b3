// A cut is the unit of repetition: its readings count as one value, and so do copies of a value.

import { mean, sum } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { columnQuantity } from "../../quantities/headings.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { isCondition } from "../../quantities/quantity.ts";
import {
  type Column,
  cellsOf,
  columnNamed,
  findColumn,
  listColumns,
  meansNoValue,
  numbersOf,
  type Table,
  textAt,
  withRows,
} from "../../quantities/table.ts";
import { fisherP } from "../../statistics/distributions.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import { lastDigitOf, pureError, sumOfSquares } from "../../statistics/replicates.ts";
import { msg } from "../../wording/message.ts";
import { rising } from "../model/factor.ts";
import { type Row, repeatsOf, settingsOf } from "../model/rows.ts";
import { MOST_TERMS, splitList } from "../model/terms.ts";
import { type ChosenColumns, chooseColumns, siblingsOf } from "./choose-columns.ts";
import { likelyResponse, namesResult } from "./choose-response.ts";
import { determine, hasLevels, holdsLabels, holdsStatistic, isBalanced, levelCount, stemOf } from "./column-shape.ts";
import type { FitInput, FitOptions } from "./fit-options.ts";
import { holdsStartTimes } from "./order.ts";

/** A table as a fit takes it, with a row for each cut. */
export function tableOfCuts(table: Table, options: FitOptions): FitInput {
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
      const text = msg`The rows with "${name}" = ${ids[cuts[mixed][0]]} differ in "${column.name}", so they are not readings of one cut. Give each cut a name of its own.`;
      refuseAt("cutColumn", text);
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

/** Repeats are taken for something else in about one table of 200. */
const REPEATS_ALPHA = 0.002;

/** Whether these gaps between two columns are more than scatter about zero: on average, or along the factors. */
function isMoreThanScatter(gaps: Float64Array, factors: Column[], alpha: number): boolean {
  const rows = [...gaps.keys()].filter((row) => Number.isFinite(gaps[row]));
  const [ones, values] = [rows.map(() => 1), rows.map((row) => gaps[row])];
  const slopes = factors.flatMap((factor) => {
    if (!holdsLabels(factor)) return [rows.map((row) => factor.values[row] || 0)];
    return [...new Set(cellsOf(factor))].map((level) => rows.map((row) => Number(textAt(factor, row) === level)));
  });
  return [[ones], [ones, ...slopes.slice(0, MOST_TERMS)]].some((columns) => {
    const { sequentialSs, residualSs, residualDf } = leastSquares(columns, values);
    const [ss, df] = [sum(sequentialSs), rows.length - residualDf];
    return ss > 0 && residualDf > 0 && fisherP(ss / df / (residualSs / residualDf), df, residualDf) < alpha;
  });
}

/** Repeats agree in their difference and their ratio. "shifted" ones do not, and "apart" ones differ as much as the rows do. */
function agreementOf(table: Table, columns: Column[]): "alike" | "shifted" | "apart" {
  const values = columns.map((column) => numbersOf(table, column));
  const [first, ...others] = values;
  const factors = table.columns.filter((column) => !columns.includes(column) && hasLevels(column));
  const gaps = others.flatMap((other) => [
    first.map((value, row) => value - other[row]),
    first.map((value, row) => Math.log(value / other[row])),
  ]);
  if (!gaps.some((own) => isMoreThanScatter(own, factors, REPEATS_ALPHA / others.length))) return "alike";
  const rows = Array.from(first, (_, row) => values.map((own) => own[row])).filter((row) => row.every(Number.isFinite));
  const isNumbered = columns.every((column) => stemOf(column) && stemOf(column) === stemOf(columns[0]));
  if (!isNumbered || rows.length < 2) return isNumbered ? "shifted" : "apart";
  const betweenColumns = rows.length * sumOfSquares(columns.map((_, column) => mean(rows.map((row) => row[column]))));
  return betweenColumns > columns.length * sumOfSquares(rows.map(mean)) ? "apart" : "shifted";
}

/** The columns y1, y2 and y3, if the response would be one of them or their mean, and they agree as repeats do. */
function likelyReplicates(table: Table, options: FitOptions): Column[] {
  const taken = [...(options.factors ?? []), options.block ?? "", options.cutColumn ?? ""].map((name) =>
    findColumn(table, name),
  );
  const { column } = likelyResponse(table, options, taken);
  const others = table.columns.filter((other) => other !== column && !taken.includes(other));
  const siblings = siblingsOf(column, others);
  const family = table.columns.filter((each) => siblings.includes(each) || (each === column && stemOf(each)));
  const isMeasured =
    family.length > 1 && !family.every(isBalanced) && new Set(family.map(({ unit }) => unit)).size === 1;
  return isMeasured && agreementOf(table, family) === "alike" ? family : [];
}

/**
 * A response such as "y1,y2,y3" names replicates that stand side by side. Each of their values gets a row of its own.
 * Columns that plainly are no repeats of each other become several responses.
 */
export function stackReplicates(table: Table, options: FitOptions): FitInput {
  const { response: asked = "" } = options;
  if (options.responses?.length || findColumn(table, asked) || (!asked && options.terms?.length))
    return { table, options };
  const headings = table.columns.map(({ name }) => name);
  const names = splitList(asked, headings);
  if (names.length === 1) return { table, options };
  const replicates = asked
    ? [...new Set(names.map((name) => columnNamed(table, name, "response")))]
    : likelyReplicates(table, options);
  const [first] = replicates;
  if (!first) return { table, options };
  if (new Set(replicates.flatMap(({ unit }) => unit ?? [])).size > 1) {
    const text = msg`${listColumns(replicates)} differ in their units, so they are not replicates. Name one, or fit them as several responses.`;
    refuseAt("response", text);
  }
  const agreement = agreementOf(table, replicates);
  if (agreement === "apart") {
    const text = msg`${listColumns(replicates)} are ${replicates.length} different responses, not repeats of one: they differ by far more than repeats would. Each is fitted on its own.`;
    return {
      table: { ...table, warnings: [...table.warnings, notice("not-replicates", text)] },
      options: { ...options, response: first.name, responses: replicates.map(({ name }) => name) },
    };
  }

  // The factors are chosen first: once stacked, even a column of means has few levels that repeat.
  const others = table.columns.filter((column) => !replicates.includes(column));
  const isSummary = (column: Column): boolean =>
    holdsStatistic(column) || siblingsOf(column, table.columns).includes(first);
  const { factors, warnings, passedOver } = chooseColumns(
    { ...table, columns: [...others.filter((column) => !isSummary(column) || options.factors?.length), first] },
    { ...options, response: first.name },
  );
  const shift = msg`${listColumns(replicates)} differ on average by more than repeats should, which adds to the error. If they are different responses, and no repeats, fit them as several responses.`;
  if (agreement === "shifted") warnings.push(notice("replicates-shifted", shift));
  const values = replicates.map((column) => numbersOf(table, column));
  const cells = Array.from(first.values.keys()).flatMap((index) => {
    const measured = values.map((column) => column[index]).filter((value) => !Number.isNaN(value));
    return (measured.length > 0 ? measured : [Number.NaN]).map((value) => ({ index, value }));
  });
  const rows = cells.map(({ index }) => index);
  const stacked = withRows({ ...table, columns: others }, rows);
  const stem = stemOf(first);
  const name = stem && !headings.includes(stem) ? stem : first.name;
  const response = { name, unit: first.unit, values: Float64Array.from(cells, ({ value }) => value), texts: [] };
  return {
    table: { ...stacked, columns: [...stacked.columns, response], warnings: [...table.warnings, ...warnings] },
    options: {
      ...options,
      response: name,
      cuts: undefined,
      factors: factors.map((factor) => factor.name),
      notes: [msg`Its repeats stand side by side in ${listColumns(replicates)}.`, ...passedOver],
    },
  };
}
