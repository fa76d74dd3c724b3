import {
  type Heading,
  looksLikeUnit,
  nameWithoutUnit,
  readHeading,
  unitInCell,
} from "../../../analysis/quantities/headings.ts";
import { isNameOf } from "../../../analysis/quantities/meaning.ts";
import { sizeIn, unitNamed } from "../../../analysis/quantities/units.ts";
import type { FileHeading, Purpose } from "../table/file-table.ts";
import { withoutChannel } from "./find-settings.ts";
import { splitCells } from "./split-cells.ts";
import { isLabel, rowOf, type SplitLine, widthOf } from "./table-rows.ts";
import { isComment, type Line } from "./text-lines.ts";

/** What a units row says of a column that counts the samples, or holds a converter's counts. */
const COUNT = /^(sequence|samples?|index|points?|(adc |raw )?(counts|digits|bits|units))$/i;
const UNITS_LABEL = /^(v|y|vert\w*?|eng\w*?)?[ _]?(units?|einheit|единиц.|ед\. изм\.):?$/i;
const NAMES_LABEL = /^((trace|channel|signal) ?)?(names?|titles?|labels?|channels?|signals?|series):?$/i;

/** Names, then perhaps units, from the rows of words above the data. Undefined if those are only titles. */
export function headingsIn(
  block: SplitLine[],
  body: SplitLine,
  separator: string,
  purpose: Purpose,
): FileHeading[] | undefined {
  const names = block.map((row) => namesIn(row, body, separator));
  const [last, middle, upper] = names.toReversed();
  // A heading that is merged over two rows has its text in the upper one.
  const before = middle?.map((name, place) => name || (upper?.[place] ?? ""));
  const cells = block.at(-1)?.cells ?? [];
  const units = cells.filter(
    (cell) => looksLikeUnit(cell) || cell === "1" || (purpose === "trace" && COUNT.test(cell)),
  );
  // Capitals such as A, N and S are as likely to name factors.
  const isUnitsRow = 2 * units.length > cells.filter(Boolean).length && units.some((unit) => !/^[A-Z]$/.test(unit));
  if (before && isUnitsRow && cells.every((cell, place) => !cell || before[place])) {
    // Some loggers put a row of symbols between the names and the units.
    const hasSymbols =
      purpose === "trace" &&
      isTelling(upper) &&
      before.every((name, place) => name.length < Math.min(4, upper?.[place]?.length ?? 0));
    const headings = ((hasSymbols && upper) || before)
      .map(readHeading)
      .map(({ name, unit }, place) => ({ name, unit: unitInCell(cells[place] ?? "") ?? unit }));
    return withGroups(headings, block.at(hasSymbols ? -4 : -3));
  }
  const lone = readHeading(cells.filter(Boolean).length === 1 ? cells[0] : "");
  if (
    purpose === "trace" &&
    !last &&
    !middle &&
    body.cells.length === 2 &&
    unitNamed(lone.unit) &&
    !sizeIn("time", lone.unit)
  )
    return [lone];
  if (last)
    return withGroups(
      last.map((name, place) => readHeading(name || (middle?.[place] ?? ""))),
      block.at(-2),
    );
  return (middle ?? names.findLast(isTelling))?.map(readHeading);
}

/** Rows of comments or of the sensors' settings may follow a row of units that has the time's. They are no headings. */
export function upToUnits(block: SplitLine[], body: SplitLine): SplitLine[] {
  const isUnits = ({ cells }: SplitLine): boolean =>
    body.values.every((place) => looksLikeUnit(cells[place] ?? "")) && cells.some((cell) => sizeIn("time", cell));
  const at = block.findLastIndex(isUnits);
  const isNamedAgain = block
    .slice(at + 1)
    .some(({ cells }) => cells.some((cell) => isNameOf("time", nameWithoutUnit(readHeading(cell)))));
  return at > 0 && !isNamedAgain ? block.slice(0, at + 1) : block;
}

/** Where names repeat, the row above tells them apart: each of its cells heads the columns up to the next. */
function withGroups(headings: Heading[], above: SplitLine | undefined): FileHeading[] {
  const names = headings.map(({ name }) => name).filter(Boolean);
  if (!above || new Set(names).size === names.length || new Set(above.cells.filter(Boolean)).size < 2) return headings;
  let group = "";
  return headings.map((heading, place) => {
    group = above.cells[place] || group;
    return group ? { ...heading, group } : heading;
  });
}

/**
 * A header whose rows each begin with a label and go on with a value for each channel: "Unit,,Nm,N", "Range,,100,5000".
 * Undefined unless it has a row of units with further rows below it, or a row that is labelled as the names.
 */
export function headingsInLabelledRows(block: SplitLine[], body: SplitLine): Heading[] | undefined {
  const width = widthOf(body.cells);
  const rows = block.map(({ cells }) => {
    // The label may take a place of its own, before the first column.
    const placed = widthOf(cells) === width + 1 ? cells.slice(1) : cells.with(0, "");
    return { label: cells[0], cells: placed, fits: widthOf(placed) === width && width > 1 };
  });
  const unitsAt = rows.findLastIndex(({ label, fits }) => fits && UNITS_LABEL.test(label));
  if (unitsAt < 0) return undefined;
  const isNames = ({ cells, fits }: (typeof rows)[number]): boolean =>
    fits && body.values.slice(1).every((place) => !cells[place] || isLabel(cells[place])) && isLabel(cells[width - 1]);
  const last = block[block.length - 1].cells;
  const labelled = rows.find((row) => isNames(row) && NAMES_LABEL.test(row.label));
  const endsInNames =
    unitsAt < rows.length - 1 && body.values.every((place) => isLabel(last[place]) && !looksLikeUnit(last[place]));
  const names = labelled?.cells ?? (endsInNames ? last : rows.slice(0, unitsAt).findLast(isNames)?.cells);
  if (!names) return undefined;
  const above = block.find(({ cells }) => cells[width - 1] === names[width - 1])?.cells[0] ?? "";
  return Array.from({ length: width }, (_, place) => {
    const further =
      unitsAt < rows.length - 1 &&
      isLabel(last[place]) &&
      last[0] !== rows[unitsAt].label &&
      (place > 0 || !last[width - 1]);
    const { name, unit } = readHeading(
      names[place] || (further ? last[place] : place === 0 && isTelling([above]) ? above : ""),
    );
    return { name, unit: unitInCell(withoutChannel(rows[unitsAt].cells[place] ?? "")) ?? unit };
  });
}

/** numpy and gnuplot write the names as a comment: `# time torque`. */
export function headingsInComments(lines: Line[], body: SplitLine, separator: string): Heading[] | undefined {
  const rows = lines
    .filter(({ text }) => isComment(text))
    .slice(-20)
    .map((line) => rowOf({ ...line, text: line.text.replace(/^\s*[#%/`]+\s*(columns?: *)?/i, "") }, separator))
    .filter(({ values }) => values.length === 0);
  const names = rows.map((row) => namesIn(row, body, separator)).filter((each) => each?.length === body.cells.length);
  return names
    .findLast((each) => isTelling(each) || (body.cells.length > 2 && each === names.at(-1)))
    ?.map(readHeading);
}

/** Whether any of them names a time or a torque, or has a unit. */
export function isTelling(names: string[] | undefined): boolean {
  return (
    names?.some(
      (name) =>
        /^x$/i.test(name) ||
        isNameOf("time", name.split(/[ _]/)[0]) ||
        isNameOf("torque", name.split(/[ _]/)[0]) ||
        readHeading(name).unit,
    ) ?? false
  );
}

/** A row's cells as one name a column; undefined for a title or a `Key: value` line. */
function namesIn({ line, cells }: SplitLine, body: SplitLine, separator: string): string[] | undefined {
  const width = widthOf(body.cells);
  if (/[:=]$/.test(cells[0] ?? "") && !cells.every((cell) => /:$/.test(cell))) return undefined;
  // Headings typed by hand may have another separator than the rows.
  const otherwise = [",", ";", "\t"].map((other) => splitCells(line.text, other)).filter(isTelling);
  if (separator === " ") {
    const ways = [cells, line.text.trim().split(/\s{2,}|\t/), withUnitsJoined(cells, " "), ...otherwise];
    const isOneShort = (names: string[]): boolean =>
      width > 2 && names.length === width - 1 && names.every((name) => isTelling([name]));
    return ways.find((names) => names.length === width) ?? ways.find(isOneShort);
  }
  if (cells.filter(Boolean).length === 1 && body.values.length > 1 && cells.findIndex(Boolean) <= body.values[0]) {
    return [...otherwise, withUnitsJoined(splitCells(line.text, " "), " ")].find(
      (names) => names.length === width && names.every(Boolean) && isTelling(names),
    );
  }
  const names = cells.length > body.cells.length && separator === "," ? withUnitsJoined(cells, ", ") : cells;
  return names.length >= body.cells.length ? names : cells;
}

/** Mends headings such as "Torque (N m)" and "Момент, Н·м" that the separator has cut apart. */
function withUnitsJoined(cells: string[], joint: string): string[] {
  const names: string[] = [];
  for (const cell of cells) {
    const name = names.at(-1) ?? "";
    const isUnit = /^[([]/.test(cell) || (cell !== "" && looksLikeUnit(cell) && !readHeading(name).unit);
    if (name && (isUnit || /[([][^)\]]*$|,$/.test(name))) names[names.length - 1] += joint + cell;
    else names.push(cell);
  }
  return names;
}
