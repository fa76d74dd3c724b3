import { mean, sum } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { InputError } from "../../quantities/input-error.ts";
import { notice } from "../../quantities/notice.ts";
import {
  type Column,
  columnNamed,
  findColumn,
  listColumns,
  numbersOf,
  type Table,
  textAt,
} from "../../quantities/table.ts";
import { fisherP, fisherTest } from "../../statistics/distributions.ts";
import { pureError, sumOfSquares } from "../../statistics/replicates.ts";
import { splitList } from "../model/terms.ts";
import { chooseColumns, siblingsOf } from "./choose-columns.ts";
import { likelyResponse } from "./choose-response.ts";
import { hasLevels, holdsStatistic, isBalanced, stemOf } from "./column-shape.ts";
import type { FitOptions } from "./fit-options.ts";

/** Whether the difference of two of these columns depends on some factor's level, as that of two forces does. */
function followsFactor(table: Table, [first, ...others]: Column[]): boolean {
  const factors = table.columns.filter((column) => column !== first && !others.includes(column) && hasLevels(column));
  return others.some((other) => {
    const gaps = first.values.map((value, row) => value - other.values[row]);
    const rows = [...gaps.keys()].filter((row) => Number.isFinite(gaps[row]));
    return factors.some((factor) => {
      const groups = groupedBy(rows, (row) => textAt(factor, row)).map((own) => own.map((row) => gaps[row]));
      const between = sumOfSquares(groups.flat()) - sum(groups.map(sumOfSquares));
      const test = fisherTest(Math.max(0, between), groups.length - 1, pureError(groups));
      return test !== null && test.p < 0.002 / (factors.length * others.length);
    });
  });
}

/** Repeats agree on average and at each level. "shifted" ones differ by more than chance, and "apart" ones by as much as the rows do. */
function agreementOf(table: Table, columns: Column[]): "alike" | "shifted" | "apart" {
  const values = columns.map((column) => numbersOf(table, column));
  const rows = Array.from(values[0], (_, row) => values.map((own) => own[row])).filter((row) =>
    row.every(Number.isFinite),
  );
  if (rows.length < 2) return "alike";
  const betweenColumns = rows.length * sumOfSquares(columns.map((_, column) => mean(rows.map((row) => row[column]))));
  const rest = Math.max(0, sum(rows.map(sumOfSquares)) - betweenColumns);
  const df = columns.length - 1;
  const isShifted =
    betweenColumns > 0 && fisherP((betweenColumns * (rows.length - 1)) / rest, df, df * (rows.length - 1)) < 0.005;
  if (!isShifted && !followsFactor(table, columns)) return "alike";
  const isNumbered = columns.every((column) => stemOf(column) && stemOf(column) === stemOf(columns[0]));
  return !isNumbered || betweenColumns > columns.length * sumOfSquares(rows.map(mean)) ? "apart" : "shifted";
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
      `${listColumns(replicates)} differ in their units, so they are not replicates. Name one, or fit them as several responses.`,
      { field: "response" },
    );
  }
  const agreement = agreementOf(table, replicates);
  if (agreement === "apart") {
    const text = `${listColumns(replicates)} are ${replicates.length} different responses, not repeats of one: they differ by far more than repeats would. Each is fitted on its own.`;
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
  if (agreement === "shifted") {
    warnings.push(
      notice(
        "replicates-shifted",
        `${listColumns(replicates)} differ on average by more than repeats should, which adds to the error. If they are different responses, and no repeats, fit them as several responses.`,
      ),
    );
  }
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
      notes: [`Its repeats stand side by side in ${listColumns(replicates)}.`, ...passedOver],
    },
  };
}
