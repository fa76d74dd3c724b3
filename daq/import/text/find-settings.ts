import type { Setting } from "../../../analysis/quantities/table.ts";
import type { Line } from "../table/lines.ts";
import { isLabel, isValue, type SplitLine, splitCells, widthOf } from "./split-cells.ts";

const MOST_LINES = 500;
/** "Rate: 2,5 kHz", "Rate, Hz: 10" or "t0=-1s, tInc=2e-3". A comma ends the value unless it stands between digits. */
const PAIR =
  /(?<=^|[,;\t"] *)(\p{L}[^:=,;\t"]{0,60}?(?:, (?:k?Hz|к?Гц|m?s|м?с))?) *[:=] *([^\s:=,;"](?:[^:=,;\t"]|(?<=\d),(?=\d))*)/gu;

/** An oscilloscope may put the channel before each value: "CH1:V". */
export const withoutChannel = (text: string): string => text.replace(/(?<=^|[,;\t])CH\d+:(?=\S)/g, "");

export const bareKey = (cell: string): string => cell.replace(/\s*[:=]$/, "");

/** The `key: value` pairs of the lines around a table, however they are parted. */
export function settingsIn(lines: Line[], separator: string, width: number): Setting[] {
  return lines.slice(0, MOST_LINES).flatMap((line): Setting[] => {
    const text = withoutChannel(line.text.slice(0, 2000)).replace(/^\s*[#%/]+\s*/, "");
    const pairs = Array.from(text.matchAll(PAIR), ([, key, value]) => ({ key, values: [value.trim()] }));
    if (pairs.length > 0) return pairs;
    const parted = [separator, "\t", ";", ","].find((each) => each !== " " && widthOf(splitCells(text, each)) > 1);
    const [key = "", ...values] = parted
      ? splitCells(text, parted)
      : (text.match(/^(\D+?)\s+(\d.*|\S+)\s*$/)?.slice(1) ?? []);
    if (!isLabel(key)) return [];
    const filled = values.filter(Boolean);
    // "10,Hz" is one value with its unit.
    const areAlike = filled.length > 1 && new Set(filled.map(isValue)).size === 1;
    const byPlace = parted === separator && areAlike && [width - 1, width].includes(widthOf(values));
    const placed = widthOf(values) === width ? values : ["", ...values];
    return [{ key: bareKey(key), values: byPlace ? placed : filled, byPlace, isLoose: !parted }];
  });
}

/** An oscilloscope adds names to its headings that head no column, with one value under each: "Start", "Increment". */
export function withoutHeadedSettings(
  block: SplitLine[],
  body: SplitLine,
): { block: SplitLine[]; settings: Setting[] } {
  const width = widthOf(body.cells);
  const [names, below] = block.slice(-2).map(({ cells }) => cells);
  const places = [...(below?.keys() ?? [])].filter(
    (place) => place >= width && isValue(below[place]) && isLabel(names[place]),
  );
  if (places.length === 0) return { block, settings: [] };
  const shortened = block.slice(-2).map((row) => ({ ...row, cells: row.cells.slice(0, width) }));
  return {
    block: [...block.slice(0, -2), ...shortened],
    settings: places.map((place) => ({ key: names[place], values: [below[place]] })),
  };
}
