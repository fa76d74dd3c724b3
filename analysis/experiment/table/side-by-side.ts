import { mean, sum } from "simple-statistics";
import { InputError } from "../../quantities/input-error.ts";
import { notice } from "../../quantities/notice.ts";
import {
  type Column,
  cellsOf,
  columnNamed,
  findColumn,
  listColumns,
  numbersOf,
  type Table,
  textAt,
} from "../../quantities/table.ts";
import { fisherP } from "../../statistics/distributions.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import { sumOfSquares } from "../../statistics/replicates.ts";
import { msg } from "../../wording/message.ts";
import { MOST_TERMS, splitList } from "../model/terms.ts";
import { chooseColumns, siblingsOf } from "./choose-columns.ts";
import { likelyResponse } from "./choose-response.ts";
import { hasLevels, holdsLabels, holdsStatistic, isBalanced, stemOf } from "./column-shape.ts";
import type { FitOptions } from "./fit-options.ts";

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
export function stackReplicates(table: Table, options: FitOptions): { table: Table; options: FitOptions } {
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
    throw new InputError(
      msg`${listColumns(replicates)} differ in their units, so they are not replicates. Name one, or fit them as several responses.`,
      { field: "response" },
    );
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
  const repeated = (column: Column): Column => ({
    ...column,
    values: Float64Array.from(cells, ({ index }) => column.values[index]),
    texts: cells.map(({ index }) => column.texts[index]),
  });
  const stem = stemOf(first);
  const name = stem && !headings.includes(stem) ? stem : first.name;
  const response = { name, unit: first.unit, values: Float64Array.from(cells, ({ value }) => value), texts: [] };
  return {
    table: {
      ...table,
      columns: [...others.map(repeated), response],
      rowNumbers: cells.map(({ index }) => table.rowNumbers[index]),
      warnings: [...table.warnings, ...warnings],
    },
    options: {
      ...options,
      response: name,
      cuts: undefined,
      factors: factors.map((factor) => factor.name),
      notes: [msg`Its repeats stand side by side in ${listColumns(replicates)}.`, ...passedOver],
    },
  };
}
