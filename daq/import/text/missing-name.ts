import { namesCounter, timeRank } from "../../../analysis/quantities/channels.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import { isClock } from "../../text/clock.ts";
import type { FileHeading, Purpose } from "../table/file-table.ts";
import { type SplitLine, widthOf } from "./table-rows.ts";

const UNNAMED = { name: "", unit: null };

/** As a time or a count of rows does. */
export function risesThroughout(cells: string[]): boolean {
  const values = cells.map((cell) => readCellNumber(cell)?.value ?? Number.NaN);
  const rising = values.filter((value, index) => value > values[index - 1]).length;
  return cells.length >= 4 && (rising >= 0.95 * (cells.length - 1) || cells.every(isClock));
}

export function missingNameNotice(names: string): Notice {
  return notice(
    "name-missing",
    `The headings "${names.slice(0, 80)}" are one name short. The first column rises like a time or a count, so they were given to the columns after it.`,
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
