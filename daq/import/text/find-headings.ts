import { type Heading, looksLikeUnit, readHeading, unitInCell } from "../../../analysis/quantities/headings.ts";
import { isNameOf } from "../../../analysis/quantities/meaning.ts";
import { splitCells } from "./split-cells.ts";
import { rowOf, type SplitLine } from "./table-rows.ts";
import { isComment, type Line } from "./text-lines.ts";

/** Names, then perhaps units, from the rows of words above the data. Undefined if those are only titles. */
export function headingsIn(block: SplitLine[], body: SplitLine, separator: string): Heading[] | undefined {
  const names = block.map((row) => namesIn(row, body, separator));
  const [last, before] = names.toReversed();
  const cells = block.at(-1)?.cells ?? [];
  const units = cells.filter((cell) => looksLikeUnit(cell) || cell === "1");
  // Capitals such as A, N and S are as likely to name factors.
  const isUnitsRow = 2 * units.length > cells.filter(Boolean).length && units.some((unit) => !/^[A-Z]$/.test(unit));
  if (before && isUnitsRow && cells.every((cell, place) => !cell || before[place])) {
    return before
      .map(readHeading)
      .map(({ name, unit }, place) => ({ name, unit: unitInCell(cells[place] ?? "") ?? unit }));
  }
  // A heading that is merged over two rows has its text in the upper one.
  if (last) return last.map((name, place) => readHeading(name || (before?.[place] ?? "")));
  return (before ?? names.findLast(isTelling))?.map(readHeading);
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

function isTelling(names: string[] | undefined): boolean {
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
  const width = body.cells.findLastIndex(Boolean) + 1;
  if (/[:=]$/.test(cells[0] ?? "") && !cells.every((cell) => /:$/.test(cell))) return undefined;
  // Headings typed by hand may have another separator than the rows.
  const otherwise = [",", ";", "\t"].map((other) => splitCells(line.text, other)).filter(isTelling);
  if (separator === " ") {
    const ways = [cells, line.text.trim().split(/\s{2,}|\t/), withUnitsJoined(cells, " "), ...otherwise];
    return ways.find((names) => names.length === width);
  }
  if (cells.filter(Boolean).length === 1 && body.values.length > 1 && cells.findIndex(Boolean) <= body.values[0]) {
    return [...otherwise, splitCells(line.text, " ")].find(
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
