import type { Heading } from "../../../analysis/quantities/headings.ts";
import { InputError, refuseAt } from "../../../analysis/quantities/input-error.ts";
import { mentions } from "../../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { isDateOrClock } from "../../text/clock.ts";
import type { RecipeChoices } from "../recipe/choices.ts";
import { type Recipe, SEPARATORS } from "../recipe/recipe.ts";
import type { Purpose } from "../table/file-table.ts";
import { isComment, type Line, notesIn } from "../table/lines.ts";
import { guessHeader, headerInComments, headingsAt, UNNAMED, uncommented, withMissingName } from "./find-headings.ts";
import { settingsIn, withoutHeadedSettings } from "./find-settings.ts";
import { COMMA_ADVICE, findSeparator, instrumentLayout, type Layout, noNumbersError } from "./layout.ts";
import { isAboveData, isLabel, isRule, isWord, type SplitLine, splitLine, typicalRow, widthOf } from "./split-cells.ts";

/** The one step that guesses: all that was not chosen of where a file's table is, and of how it is written. */
export function guessLayout(head: Line[], purpose: Purpose, choices: RecipeChoices): Layout {
  const chosen = head[0].cells ? "tab" : choices.corrected("separator");
  const warnings: Notice[] = [];
  const separator = chosen ? (SEPARATORS[chosen] ?? chosen) : findSeparator(head, warnings);
  const headerRow = choices.corrected("headerRow");
  // This file may have a row of units where the earlier one had its first data.
  const holdsValues = (row: number): unknown => head[row - 1] && splitLine(head[row - 1], separator).values.length;
  const dataRow = choices.corrected("dataRow", holdsValues);
  const name = Object.keys(SEPARATORS).find((each) => SEPARATORS[each] === separator);
  Object.assign(choices.found, { separator: name ?? separator, headerRow });
  const layout =
    ((headerRow ?? dataRow) === undefined && instrumentLayout(head)) ||
    commonLayout(head, purpose, { separator, headerRow, dataRow, choices }, warnings);
  const { first, unitRow } = layout;
  Object.assign(choices.found, { headerRow: layout.headerRow, unitRow, dataRow: first.number });
  const notes = head.filter(
    ({ number, text }) => (number < first.number && number !== layout.headerRow) || isComment(text),
  );
  return { ...layout, notes: notesIn(notes) };
}

type Known = Pick<Recipe, "headerRow" | "dataRow"> & { separator: string; choices: RecipeChoices };

/** A table below any title and details, with its names and units. */
function commonLayout(head: Line[], purpose: Purpose, known: Known, warnings: Notice[]): Layout {
  const { separator, headerRow, dataRow } = known;
  checkRows(head, known);
  const rows = head
    .filter(({ text, number }) => number === headerRow || !(isComment(text) || /^"?sep=/i.test(text)))
    .map((line) => (isComment(line.text) ? uncommented(line, separator) : splitLine(line, separator)))
    .filter(({ cells, line }) => cells.some(Boolean) || line.number === headerRow);
  const below = rows.filter(({ line }) => line.number >= (dataRow ?? (headerRow ?? 0) + 1));
  const body = typicalRow(below);
  if (!body) throw noNumbersError(head);
  const given = rows.find(({ line }) => line.number === headerRow);
  const at = rows.indexOf(below[0]);
  const start = dataRow ? { above: at - 1, headed: at, bare: at } : startOf(rows, below, body, purpose, warnings);
  const written = rows
    .slice(0, Math.max(start.above, given ? rows.indexOf(given) : -1) + 1)
    .filter((row) => row === given || !(isRule(row, body) || (dataRow && fillsWidth(row, body))));
  const { block, settings } = withoutHeadedSettings(written, body);
  const above = { rows: block, body, separator, purpose };
  const named = headerRow === undefined ? guessHeader(above) : block.find(({ line }) => line.number === headerRow);
  const first = named ? start.headed : start.bare;
  const data = rows.slice(first);
  const before = head.slice(0, data[0].line.number - 1);
  const header = named ?? (headerRow === undefined ? headerInComments(before, above) : undefined);
  const { headings, unitRow } = header
    ? headingsAt(header, named ? above : { ...above, rows: [header] })
    : { headings: widestOf(data), unitRow: undefined };
  const skipped = rows[first - 1]?.line;
  if (!header && skipped && headerRow === undefined) {
    const text = msg`Row ${skipped.number}, "${skipped.text.trim().slice(0, 60)}", was taken for a title, since it is not one name for each column.`;
    warnings.push(notice("title-assumed", text));
  }
  const width = headings.findLastIndex(({ name }) => name) + 1;
  if (separator === ",") refuseSplitDecimals(data, width, known);
  const keyOf = (cells: string[]): string => cells.join("\n").toLowerCase();
  const repeats = new Set([...written.slice(-3), given].map((row) => row && keyOf(row.cells)));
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
    isHeader: (cells) => repeats.has(keyOf(cells)),
    warnings,
  };
}

function checkRows(head: Line[], { headerRow = 0, dataRow = headerRow + 1 }: Known): void {
  const refusal = (text: Words, field: string): InputError => new InputError(text, { field });
  if (dataRow <= headerRow) throw refusal(msg`The data must begin below the headings of row ${headerRow}.`, "dataRow");
  if (dataRow <= head.length) return;
  const field = headerRow >= head.length ? "headerRow" : "dataRow";
  throw refusal(msg`The data cannot begin in row ${dataRow}, since there are only ${head.length} rows.`, field);
}

/** The index of the last row above the data, and that of its first: under headings, and with none. */
function startOf(
  rows: SplitLine[],
  below: SplitLine[],
  body: SplitLine,
  purpose: Purpose,
  warnings: Notice[],
): Record<"above" | "headed" | "bare", number> {
  const settingRows = purpose === "trace" ? rowsOfSettings(below, body) : [];
  const from = Math.max(below[0].line.number, purpose === "trace" ? startOfTimedTable(below, body, warnings) : 0);
  // A lone number may be a detail above the headings, so it must be followed by more.
  const isFollowed = (at: number): boolean =>
    body.values.length > 1 || rows.slice(at, at + 3).every(({ values }) => values.length > 0);
  const faultless = rows.find(
    (row, at) => row.line.number >= from && !settingRows.includes(row) && fillsWidth(row, body) && isFollowed(at),
  );
  const start = rows.indexOf(faultless ?? body);
  // Rows with an empty or mistyped cell may lie between the headings and the first faultless row.
  const above = rows
    .slice(0, start)
    .findLastIndex(({ line }, index) => line.number < below[0].line.number || isAboveData(rows, index, body));
  let [headed, bare] = [above + 1, start];
  while (headed < start && settingRows.includes(rows[headed])) headed++;
  while (bare > above + 1 && !rows[bare - 1].cells.some(isWord)) bare--;
  return { above, headed, bare };
}

/** Whether a row has a value wherever the typical one has. */
const fillsWidth = ({ values }: SplitLine, body: SplitLine): boolean =>
  body.values.every((place) => values.includes(place));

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
  const namesAt = rows.findIndex(
    ({ cells }) => body.values.every((place) => isLabel(cells[place])) && cells.some((cell) => mentions("time", cell)),
  );
  if (namesAt < 0 || body.values.length < 2) return 0;
  const [before, after] = [rows.slice(0, namesAt), rows.slice(namesAt)].map((part) =>
    part.filter((row) => fillsWidth(row, body)),
  );
  if (after.length < Math.max(20, before.length)) return 0;
  if (before.length >= 3) {
    const text = msg`Rows ${before[0].line.number} to ${before[before.length - 1].line.number} are another table, with no time, and were left out.`;
    warnings.push(notice("rows-apart", text));
  }
  const dated = after
    .slice(0, 3)
    .findLast(({ cells }) => body.values.some((at) => isDateOrClock(cells[at]) && !isDateOrClock(body.cells[at])));
  return (dated ?? rows[namesAt]).line.number + 1;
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
  const cause = msg`Row ${number}, "${text.slice(0, 60)}", has more numbers than there are names.`;
  refuseAt("decimal", msg`${cause} ${COMMA_ADVICE}`);
}

/** Unnamed columns, as many as the rows commonly have. */
function widestOf(rows: SplitLine[]): Heading[] {
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return Array.from({ length: widths[Math.floor(0.9 * widths.length)] }, () => UNNAMED);
}
