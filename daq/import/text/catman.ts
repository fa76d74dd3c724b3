import { unitInCell } from "../../../analysis/quantities/headings.ts";
import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import type { Line } from "../table/lines.ts";
import { type Layout, noNumbersError } from "./layout.ts";
import { isValue, splitCells } from "./split-cells.ts";

/** HBM catman's ASCII export. Its time column may be rounded too coarsely to use, so each channel's `dt` is kept. */
export function catmanLayout(head: Line[]): Layout | undefined {
  if (!head[0].text.startsWith("HBM_CATMAN_DATAFILE")) return undefined;
  const code = head.map(({ text }) => text.match(/^SEPARATOR: *(\d+)/)?.[1]).find(Boolean);
  const separator = code ? String.fromCharCode(Number(code)) : "\t";
  const rows = head.map(({ text }) => splitCells(text, separator));
  const startsAt = rows.findIndex((cells) => /^T0 *=/.test(cells[0]));
  // The names and units follow the counts. Rows of dates and comments may lie between them and the start times.
  const countsAt = rows.slice(0, startsAt).findLastIndex(([cell]) => /^(CHANNELS|SEPARATOR|MAXLINES):/.test(cell));
  const namesAt = rows.findIndex((cells, at) => at > countsAt && cells.some(Boolean));
  if (countsAt < 0 || startsAt < namesAt + 2) return undefined;
  const steps = rows.find((cells) => cells.some((cell) => /^dt *=/.test(cell))) ?? [];
  const headings = rows[namesAt].map((name, place) => ({
    name: name.replace(/\s+/g, " "),
    unit: unitInCell(rows[namesAt + 1][place] ?? ""),
    stepS: stepOf(steps[place] ?? ""),
  }));
  // The sensors' settings follow, and one of those lines may be all numbers.
  const isData = (cells: string[]): boolean =>
    cells.some(isValue) && !cells.some((cell) => /^\p{L}.*[ =:]/u.test(cell));
  const last = rows.findLastIndex((cells) => cells.some(Boolean));
  const first = head.find(
    (_, at) => at > startsAt && at <= last && rows.slice(at, Math.min(at + 3, last + 1)).every(isData),
  );
  if (!first) throw noNumbersError();
  return {
    separator,
    headings,
    headerRow: namesAt + 1,
    unitRow: namesAt + 2,
    first,
    fewestCells: 1,
    isHeader: () => false,
    warnings: [],
  };
}

/** From "dt =5 ms". */
function stepOf(cell: string): number | undefined {
  const [, digits = "", unit] = cell.match(/^dt *= *(\S+?) *(\p{L}+)$/u) ?? [];
  return (readCellNumber(digits)?.value ?? 0) / (unitsPerSecond(unit) ?? Number.NaN) || undefined;
}
