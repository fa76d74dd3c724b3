import { csvText } from "../quantities/csv-text.ts";
import { ENGLISH, type Language } from "../wording/languages.ts";
import { msg } from "../wording/message.ts";
import { word, worded } from "../wording/word.ts";
import type { Chart, WordedMark } from "./chart.ts";

/** More digits than any measurement has, and too few to show the rounding of a sum. */
const DIGITS = 12;

/** As against a limit, a label or a shaded band. */
const isData = (mark: WordedMark): boolean =>
  mark.kind === "dots" || mark.kind === "bars" || (mark.kind === "line" && mark.points.length > 2);

const ownName = (mark: WordedMark): string | undefined =>
  mark.name ?? mark.heading ?? (mark.kind === "rule" ? mark.label : undefined);

/** Those with something of their own to tell: no shading or guide, and no line that only joins another's points. */
function seriesOf(marks: WordedMark[]): WordedMark[] {
  const keyOf = (mark: WordedMark): string[] =>
    "points" in mark ? mark.points.filter(([, y]) => y !== null && !Number.isNaN(y)).map(String) : [];
  const ranked = marks.toSorted((a, b) => Number(isData(b)) - Number(isData(a)));
  const told = new Set(ranked.filter(ownName).flatMap(keyOf));
  return ranked.filter((mark) => {
    if (ownName(mark)) return true;
    const isNew = (isData(mark) || !isData(ranked[0])) && keyOf(mark).some((key) => !told.has(key));
    if (isNew) for (const key of keyOf(mark)) told.add(key);
    return isNew;
  });
}

/** What a chart draws, as CSV: two columns for each series, and a third where its points have labels. Data come first. */
export function chartCsv(chart: Chart, language: Language = ENGLISH): string {
  const { x, y, marks } = worded(chart, language);
  const series = seriesOf(marks);
  const columns = series.flatMap((mark): (number | string)[][] => {
    const name = series.length > 1 && ownName(mark);
    const heading = (label: string): string => (name ? `${name}: ${label}` : label);
    const labels = { x: x.label || "x", y: y.label || "y" };
    if (mark.kind === "rule") return [[heading(labels[mark.axis]), mark.at]];
    return [
      [heading(labels.x), ...mark.points.map((point) => point[0])],
      [heading(labels.y), ...mark.points.map((point) => point[1])],
      ...("labels" in mark && mark.labels?.length ? [[heading(word(msg`label`, language)), ...mark.labels]] : []),
    ];
  });
  const cell = (value: number | string = ""): string =>
    typeof value === "string"
      ? csvText(value)
      : Number.isFinite(value)
        ? String(Number(value.toPrecision(DIGITS)))
        : "";
  const length = Math.max(0, ...columns.map((column) => column.length));
  // Excel needs the byte-order mark to show Greek and Cyrillic.
  return `\ufeff${Array.from({ length }, (_, row) => `${columns.map((column) => cell(column[row])).join(",")}\n`).join("")}`;
}
