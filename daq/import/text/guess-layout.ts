import type { Heading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { mentions } from "../../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { isClock, isDate } from "../../text/clock.ts";
import type { Choices } from "../recipe/choices.ts";
import { type Recipe, SEPARATORS } from "../recipe/recipe.ts";
import type { Purpose } from "../table/file-table.ts";
import { isComment, type Line } from "../table/lines.ts";
import { catmanLayout } from "./catman.ts";
import { guessHeader, headerInComments, headingsAt, uncommented } from "./find-headings.ts";
import { settingsIn, withoutHeadedSettings } from "./find-settings.ts";
import { labviewLayout } from "./labview.ts";
import { COMMA_ADVICE, type Layout, noNumbersError } from "./layout.ts";
import { withMissingName } from "./missing-name.ts";
import { findSeparator } from "./split-cells.ts";
import { isAboveData, isLabel, isRule, isWord, rowOf, type SplitLine, typicalRow, widthOf } from "./table-rows.ts";

const [MOST_NOTES, LONGEST_NOTE] = [200, 300];

/** The one step that guesses: all that was not chosen of where a file's table is, and of how it is written. */
export function guessLayout(head: Line[], purpose: Purpose, choices: Choices): Layout {
  const chosen = head[0].cells ? "tab" : choices.corrected("separator");
  const { separator, warnings } = chosen
    ? { separator: SEPARATORS[chosen] ?? chosen, warnings: [] }
    : findSeparator(head);
  const headerRow = choices.corrected("headerRow");
  // This file may have a row of units where the earlier one had its first data.
  const dataRow = choices.corrected("dataRow", (row) => head[row - 1] && rowOf(head[row - 1], separator).values.length);
  const name = Object.keys(SEPARATORS).find((each) => SEPARATORS[each] === separator);
  Object.assign(choices.found, { separator: name ?? separator, headerRow });
  const layout =
    ((headerRow ?? dataRow) === undefined && (labviewLayout(head) ?? catmanLayout(head))) ||
    commonLayout(head, purpose, { separator, headerRow, dataRow, choices }, warnings);
  const { first, unitRow } = layout;
  Object.assign(choices.found, { headerRow: layout.headerRow, unitRow, dataRow: first.number });
  const notes = head.filter(
    ({ number, text }) => (number < first.number && number !== layout.headerRow) || isComment(text),
  );
  return { ...layout, notes: notes.slice(0, MOST_NOTES).map(({ text }) => text.slice(0, LONGEST_NOTE)) };
}

type Known = Pick<Recipe, "headerRow" | "dataRow"> & { separator: string; choices: Choices };

/** A table below any title and details, with its names and units. */
function commonLayout(head: Line[], purpose: Purpose, known: Known, warnings: Notice[]): Layout {
  const { separator, headerRow, dataRow } = known;
  checkRows(head, known);
  const rows = head
    .filter(({ text, number }) => number === headerRow || !(isComment(text) || /^"?sep=/i.test(text)))
    .map((line) => (isComment(line.text) ? uncommented(line, separator) : rowOf(line, separator)))
    .filter(({ cells, line }) => cells.some(Boolean) || line.number === headerRow);
  const below = rows.filter(({ line }) => line.number >= (dataRow ?? (headerRow ?? 0) + 1));
  const body = typicalRow(below);
  if (!body) throw noNumbersError(head);
  const given = rows.find(({ line }) => line.number === headerRow);
  const start = dataRow
    ? { above: rows.indexOf(below[0]) - 1, firstOf: () => rows.indexOf(below[0]) }
    : startOf(rows, below, body, purpose, warnings);
  const isSkipped = ({ values }: SplitLine): boolean => body.values.every((place) => values.includes(place));
  const written = rows
    .slice(0, Math.max(start.above, given ? rows.indexOf(given) : -1) + 1)
    .filter((row) => row === given || !(isRule(row, body) || (dataRow && isSkipped(row))));
  const { block, settings } = withoutHeadedSettings(written, body);
  const above = { rows: block, body, separator, purpose };
  const named = headerRow === undefined ? guessHeader(above) : block.find(({ line }) => line.number === headerRow);
  const first = start.firstOf(named !== undefined);
  const data = rows.slice(first);
  const before = head.slice(0, data[0].line.number - 1);
  const header = named ?? (headerRow === undefined ? headerInComments(before, above) : undefined);
  const { headings, unitRow } = header
    ? headingsAt(header, named ? above : { ...above, rows: [header] })
    : { headings: widestOf(data), unitRow: undefined };
  const skipped = rows[first - 1]?.line;
  if (!header && skipped && headerRow === undefined) {
    const text = `Row ${skipped.number}, "${skipped.text.trim().slice(0, 60)}", was taken for a title, since it is not one name for each column.`;
    warnings.push(notice("title-assumed", text));
  }
  const width = headings.findLastIndex(({ name }) => name) + 1;
  if (separator === ",") refuseSplitDecimals(data, width, known);
  const repeats = new Set([...written.slice(-3), ...(given ? [given] : [])].map(({ cells }) => cells.join("\n")));
  const title = written.findLast(({ cells }) => cells.filter(Boolean).length === 1 && body.values.length > 1);
  const details = before.filter(({ number, text }) => number !== header?.line.number || text.includes("="));
  return {
    separator,
    ...withMissingName(headings, data, separator, purpose, warnings),
    headerRow: header?.line.number ?? 0,
    unitRow,
    valuePlaces: body.values,
    title: title?.cells.find(Boolean),
    settings: [...settingsIn(details, separator, widthOf(body.cells)), ...settings],
    first: data[0].line,
    fewestCells: Math.min(body.cells.length, width || body.cells.length),
    isHeader: (cells) => repeats.has(cells.join("\n")),
    warnings,
  };
}

function checkRows(head: Line[], { headerRow = 0, dataRow = headerRow + 1 }: Known): void {
  if (dataRow <= headerRow)
    throw new InputError(`The data cannot begin in row ${dataRow}, since the headings are in row ${headerRow}.`, {
      field: "dataRow",
    });
  if (dataRow > head.length) {
    throw new InputError(`The data cannot begin in row ${dataRow}, since there are only ${head.length} rows.`, {
      field: headerRow >= head.length ? "headerRow" : "dataRow",
    });
  }
}

/** The index of the last row above the data, and that of its first, which depends on whether it has headings. */
function startOf(
  rows: SplitLine[],
  below: SplitLine[],
  body: SplitLine,
  purpose: Purpose,
  warnings: Notice[],
): { above: number; firstOf: (hasHeader: boolean) => number } {
  const settingRows = purpose === "trace" ? rowsOfSettings(below, body) : [];
  const from = Math.max(below[0].line.number, purpose === "trace" ? startOfTimedTable(below, body, warnings) : 0);
  const start = firstFaultless(rows, body, (row) => settingRows.includes(row) || row.line.number < from);
  // Rows with an empty or mistyped cell may lie between the headings and the first faultless row.
  const above = rows
    .slice(0, start)
    .findLastIndex(({ line }, index) => line.number < below[0].line.number || isAboveData(rows, index, body));
  function firstOf(hasHeader: boolean): number {
    let first = hasHeader ? above + 1 : start;
    while (first > above + 1 && !rows[first - 1].cells.some(isWord)) first--;
    while (hasHeader && first < start && settingRows.includes(rows[first])) first++;
    return first;
  }
  return { above, firstOf };
}

/** Above a trace, a row with a label in place of its time holds each channel's range or zero. A lone one may be a marked sample. */
function rowsOfSettings(rows: SplitLine[], body: SplitLine): SplitLine[] {
  const labelled = rows.filter(
    ({ cells, values }) =>
      isLabel(cells[0]) &&
      !/\d([.,]\d|$)/.test(cells[0]) &&
      values.length > 0 &&
      cells.every((cell, place) => place === 0 || !cell || body.cells[place]),
  );
  const plain = rows.find(({ cells, values }) => !cells[0] && values.length >= body.values.length);
  const leading = labelled.filter(({ line }) => line.number < (plain?.line.number ?? 0));
  return body.values[0] === 0 ? labelled : leading.length > 1 ? leading : [];
}

/**
 * A trace may stand below a short table of results, or below headings that have dates and numbers among them. Gives the
 * number of the first row that may be one of its samples.
 */
function startOfTimedTable(rows: SplitLine[], body: SplitLine, warnings: Notice[]): number {
  const isWhole = ({ values }: SplitLine): boolean => body.values.every((place) => values.includes(place));
  const namesAt = rows.findIndex(
    ({ cells }) => body.values.every((place) => isLabel(cells[place])) && cells.some((cell) => mentions("time", cell)),
  );
  if (namesAt < 0 || body.values.length < 2) return 0;
  const [before, after] = [rows.slice(0, namesAt).filter(isWhole), rows.slice(namesAt).filter(isWhole)];
  if (after.length < Math.max(20, before.length)) return 0;
  if (before.length >= 3) {
    const text = `Rows ${before[0].line.number} to ${before[before.length - 1].line.number} are another table, with no time, and were left out.`;
    warnings.push(notice("rows-apart", text));
  }
  const hasDate = ({ cells }: SplitLine, place: number): boolean => isClock(cells[place]) || isDate(cells[place]);
  const dated = after
    .slice(0, 3)
    .findLast((row) => body.values.some((place) => hasDate(row, place) && !hasDate(body, place)));
  return (dated ?? rows[namesAt]).line.number + 1;
}

/** A lone number may be a detail above the headings, so it must be followed by more. */
function firstFaultless(rows: SplitLine[], body: SplitLine, isAbove: (row: SplitLine) => boolean): number {
  const inARow = body.values.length > 1 ? 1 : 3;
  const index = rows.findIndex(
    (row, at) =>
      !isAbove(row) &&
      body.values.every((place) => row.values.includes(place)) &&
      rows.slice(at, at + inARow).every(({ values }) => values.length > 0),
  );
  return index < 0 ? rows.indexOf(body) : index;
}

/** Where no number has a point, decimals that a comma has split off show as "-0,25", or as a last column with no name. */
function refuseSplitDecimals(rows: SplitLine[], named: number, { choices }: Known): void {
  if (rows.some(({ line }) => /\d\.\d|"-?\d+,\d+"/.test(line.text))) return;
  const isSplit = (cell: string, place: number, cells: string[]): boolean =>
    /^\d+$/.test(cell) &&
    (cells[place - 1] === "-0" || (place > 0 && place >= named && (named > 1 || /^0\d/.test(cell))));
  const split = rows.filter(({ cells }) => cells.some(isSplit));
  // A long log may have a garbled line or two.
  if (split.length <= rows.length / 100 || choices.corrected("decimal") === ".") return;
  const { number, text } = split[0].line;
  throw new InputError(
    `Row ${number}, "${text.slice(0, 60)}", has more numbers than there are names. ${COMMA_ADVICE}`,
    {
      field: "decimal",
    },
  );
}

/** Unnamed columns, as many as the rows commonly have. */
function widestOf(rows: SplitLine[]): Heading[] {
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return Array.from({ length: widths[Math.floor(0.9 * widths.length)] }, () => ({ name: "", unit: null }));
}
