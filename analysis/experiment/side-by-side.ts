import { InputError } from "../quantities/input-error.ts";
import { type Column, columnNamed, findColumn, listColumns, numbersOf, type Table } from "../quantities/table.ts";
import { chooseColumns, stemOf } from "./choose-columns.ts";
import type { FitOptions } from "./fit-options.ts";
import { splitList } from "./terms.ts";

/** A response such as "y1,y2,y3" names replicates that stand side by side. Each of their values gets a row of its own. */
export function stackReplicates(table: Table, options: FitOptions): { table: Table; options: FitOptions } {
  const { response: asked = "" } = options;
  const headings = table.columns.map(({ name }) => name);
  const names = findColumn(table, asked) ? [] : splitList(asked, headings);
  if (names.length < 2) return { table, options };
  const replicates = [...new Set(names.map((name) => columnNamed(table, name, "response")))];
  const [first] = replicates;
  if (new Set(replicates.flatMap(({ unit }) => unit ?? [])).size > 1) {
    throw new InputError(`${listColumns(replicates)} differ in their units, so they are not replicates. Name one.`, {
      field: "response",
    });
  }

  // The factors are chosen first: once stacked, even a column of means has few levels that repeat.
  const others = table.columns.filter((column) => !replicates.includes(column));
  const { factors, warnings } = chooseColumns(
    { ...table, columns: [...others, first] },
    { ...options, response: first.name },
  );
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
    options: { ...options, response: name, factors: factors.map((factor) => factor.name) },
  };
}
