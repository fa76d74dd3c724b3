import { namesCounter, timeRank } from "../../../analysis/quantities/channels.ts";
import { looksLikeUnit, nameWithoutUnit, readHeading, unitInCell } from "../../../analysis/quantities/headings.ts";
import { isNameOf } from "../../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { sizeIn } from "../../../analysis/quantities/units.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { FileHeading, Purpose } from "../table/file-table.ts";
import { isComment, type Line } from "../table/lines.ts";
import { withoutChannel } from "./find-settings.ts";
import { isLabel, risesThroughout, type SplitLine, splitCells, splitLine, widthOf } from "./split-cells.ts";

/** What a units row says of a column that counts the samples, or holds a converter's counts. */
const COUNT = /^(sequence|samples?|index|points?|(adc |raw )?(counts|digits|bits|units))$/i;
const UNITS_LABEL = /^(v|y|vert\w*?|eng\w*?)?[ _]?(units?|einheit|единиц.|ед\. изм\.):?$/i;
const NAMES_LABEL = /^((trace|channel|signal) ?)?(names?|titles?|labels?|channels?|signals?|series):?$/i;

export const UNNAMED = { name: "", unit: null };

/** The rows above the data, with a typical row of that. */
export interface Above {
  rows: SplitLine[];
  body: SplitLine;
  separator: string;
  purpose: Purpose;
}

/** A row such as "Unit,,Nm,N" begins with a label, which may take a place of its own before the first column. */
function labelled({ cells }: SplitLine, label: RegExp, { body, purpose }: Above): string[] | undefined {
  const extra = widthOf(cells) - widthOf(body.cells);
  const isLabelled = purpose === "trace" && label.test(cells[0]) && widthOf(cells) > Math.max(1, body.values[0]);
  if (!isLabelled || extra > 1) return undefined;
  return extra === 1 ? cells.slice(1) : cells.with(0, "");
}

/** The row of units: labelled so, or else the last, or one with the time's unit. */
function unitsIn(above: Above): { at: number; cells: string[]; isLabelled: boolean } | undefined {
  const { rows, body, purpose } = above;
  const labelledAt = rows.findLastIndex((row) =>
    labelled(row, UNITS_LABEL, above)?.some((cell, place) => cell && body.values.includes(place)),
  );
  const isUnits = ({ cells }: SplitLine, at: number): boolean => {
    const units = cells.filter(
      (cell) => looksLikeUnit(cell) || cell === "1" || (purpose === "trace" && COUNT.test(cell)),
    );
    const isPlaced =
      at === rows.length - 1 ||
      (purpose === "trace" &&
        cells.some((cell) => sizeIn("time", cell)) &&
        body.values.every((place) => units.includes(cells[place])));
    // Capitals such as A, N and S are as likely to name factors.
    const areUnits = 2 * units.length > cells.filter(Boolean).length && units.some((unit) => !/^[A-Z]$/.test(unit));
    return at > 0 && isPlaced && areUnits && units.some(Boolean);
  };
  const at = labelledAt < 0 ? rows.findLastIndex(isUnits) : labelledAt;
  if (at < 0) return undefined;
  const cells = labelled(rows[at], UNITS_LABEL, above)?.map(withoutChannel) ?? rows[at].cells;
  return { at, cells, isLabelled: at === labelledAt };
}

/** The row of names. Undefined if the rows above the data are only titles. */
export function guessHeader(above: Above): SplitLine | undefined {
  const { rows, body, purpose } = above;
  const names = rows.map((row) => namesIn(row, above));
  const last = rows.length - 1;
  const units = unitsIn(above);
  const namesTime = (at: number): boolean =>
    rows[at].cells.some((cell) => isNameOf("time", nameWithoutUnit(readHeading(cell))));
  if (units?.isLabelled) {
    // The other labelled rows hold each channel's settings.
    const fits = rows.map((_, at) => {
      const cells = body.values.flatMap((place) => names[at]?.[place] || []);
      return (
        at !== units.at && 2 * cells.length > body.values.length && cells.every(isLabel) && !cells.every(looksLikeUnit)
      );
    });
    const at = [
      rows.findIndex((row, each) => fits[each] && labelled(row, NAMES_LABEL, above)),
      body.values.every((place) => names[last]?.[place]) && fits[last] ? last : -1,
      fits.slice(0, units.at).lastIndexOf(true),
    ].find((each) => each >= 0);
    if (at !== undefined) return rows[at];
  } else if (units && !rows.some((_, at) => at > units.at && namesTime(at))) {
    const [middle, upper = []] = [names[units.at - 1], names[units.at - 2]];
    // Some loggers put a row of symbols between the names and the units.
    const hasSymbols =
      purpose === "trace" &&
      namesQuantities(upper) &&
      middle?.every((name, place) => name.length < Math.min(4, upper[place]?.length ?? 0));
    if (middle && units.cells.every((cell, place) => !cell || middle[place] || upper[place]))
      return rows[units.at - (hasSymbols ? 2 : 1)];
  }
  return rows[names[last] ? last : names[last - 1] ? last - 1 : names.findLastIndex(namesQuantities)];
}

/** The names in a row, with the units of the row of units. A name that it lacks is taken from the row above, or the last. */
export function headingsAt(header: SplitLine, above: Above): { headings: FileHeading[]; unitRow?: number } {
  const { rows } = above;
  const at = rows.indexOf(header);
  const found = unitsIn(above);
  const units = found && (found.at > at || (found.isLabelled && found.at < at)) ? found : undefined;
  const last =
    units && units.at < rows.length - 1 && rows[rows.length - 1].values.length === 0 ? rows.at(-1) : undefined;
  const others = [last, units?.at === at - 1 ? undefined : rows[at - 1]].map((row) => row && namesIn(row, above));
  const headings = (namesIn(header, above) ?? header.cells).map((cell, place) => {
    const { name, unit } = readHeading(cell || (others.find((names) => names?.[place])?.[place] ?? ""));
    return { name, unit: unitInCell(units?.cells[place] ?? "") ?? unit };
  });
  return { headings: withGroups(headings, rows[at - 1]), unitRow: units && rows[units.at].line.number };
}

/** Where names repeat, the row above tells them apart: each of its cells heads the columns up to the next. */
function withGroups(headings: FileHeading[], above: SplitLine | undefined): FileHeading[] {
  const names = headings.map(({ name }) => name).filter(Boolean);
  if (!above || new Set(names).size === names.length || new Set(above.cells.filter(Boolean)).size < 2) return headings;
  let group = "";
  return headings.map((heading, place) => {
    group = above.cells[place] || group;
    return group ? { ...heading, group } : heading;
  });
}

/** numpy and gnuplot write the names as a comment: `# time torque`. */
export function uncommented(line: Line, separator: string): SplitLine {
  const bare = (text: string): string => text.replace(/^\s*[#%/`]+\s*(columns?: *)?/i, "");
  return splitLine({ ...line, text: bare(line.text), cells: line.cells?.with(0, bare(line.cells[0])) }, separator);
}

export function headerInComments(lines: Line[], above: Above): SplitLine | undefined {
  const width = above.body.cells.length;
  const rows = lines
    .filter(({ text }) => isComment(text))
    .slice(-20)
    .map((line) => uncommented(line, above.separator))
    .filter((row) => row.values.length === 0 && namesIn(row, above)?.length === width);
  return rows.findLast((row) => namesQuantities(namesIn(row, above)) || (width > 2 && row === rows.at(-1)));
}

/** Whether any of them names a time or a torque, or has a unit. */
export function namesQuantities(names: string[] = []): boolean {
  return names.some((name) => {
    const [word] = name.split(/[ _]/);
    return /^x$/i.test(name) || isNameOf("time", word) || isNameOf("torque", word) || readHeading(name).unit;
  });
}

/** A row's cells as one name a column; undefined for a title or a `Key: value` line. */
function namesIn(row: SplitLine, above: Above): string[] | undefined {
  const [{ line, cells }, { body, separator, purpose }] = [row, above];
  const width = widthOf(body.cells);
  if (widthOf(cells) === width + 1 && labelled(row, NAMES_LABEL, above) && unitsIn(above)?.isLabelled)
    return cells.slice(1);
  if (/[:=]$/.test(cells[0] ?? "") && !cells.every((cell) => /:$/.test(cell))) return undefined;
  // Headings typed by hand may have another separator than the rows.
  const otherwise = [",", ";", "\t"].map((other) => splitCells(line.text, other)).filter(namesQuantities);
  if (separator === " ") {
    const ways = [cells, line.text.trim().split(/\s{2,}|\t/), withUnitsJoined(cells, " "), ...otherwise];
    const isOneShort = (names: string[]): boolean =>
      width > 2 && names.length === width - 1 && names.every((name) => namesQuantities([name]));
    return ways.find((names) => names.length === width) ?? ways.find(isOneShort);
  }
  if (cells.filter(Boolean).length === 1 && body.values.length > 1 && cells.findIndex(Boolean) <= body.values[0]) {
    const parted = [...otherwise, withUnitsJoined(splitCells(line.text, " "), " ")].find(
      (names) => names.length === width && names.every(Boolean) && namesQuantities(names),
    );
    // A trace's one name may be that of its readings, beside a time that has none.
    const isLone =
      purpose === "trace" && width === 2 && above.rows.length === 1 && sizeIn("torque", readHeading(cells[0]).unit);
    return parted ?? (isLone ? [cells[0]] : undefined);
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

export function missingNameNotice(names: string): Notice {
  return notice(
    "name-missing",
    msg`The headings "${names.slice(0, 80)}" are one name short. The first column rises like a time or a count, so they were given to the columns after it.`,
  );
}

/** Headings with one name fewer than the rows have cells, as from R, or from a sketch that forgot to name its clock. */
export function withMissingName(
  headings: FileHeading[],
  rows: SplitLine[],
  separator: string,
  purpose: Purpose,
  warnings: Notice[],
): { headings: FileHeading[]; lacksName?: boolean } {
  const longer = rows.filter(({ cells }) => widthOf(cells) === headings.length + 1);
  // With no point in sight, the extra cell may be the decimals that a comma has split off.
  const mayBeSplit = separator === "," && !longer.some(({ line }) => /\d\.\d/.test(line.text));
  if (longer.length < 0.9 * rows.length || mayBeSplit) return { headings };
  const rises = (place: number): boolean => risesThroughout(longer.map(({ cells }) => cells[place]));
  const counts = longer.every(({ cells }, index) => Number(cells[0]) - index === Number(longer[0].cells[0]));
  const namesFirst = timeRank(headings[0], () => true) > 0 ? !rises(1) : namesCounter(headings[0].name);
  if (!namesFirst && rises(0) && (purpose === "trace" || counts)) {
    warnings.push(missingNameNotice(headings.map(({ name }) => name).join(", ")));
    return { headings: [purpose === "trace" ? UNNAMED : { name: "Row", unit: null }, ...headings] };
  }
  return purpose === "trace" ? { headings: [...headings, UNNAMED], lacksName: true } : { headings };
}
