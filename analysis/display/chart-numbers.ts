import { csvText } from "../quantities/csv-text.ts";
import type { Chart } from "./chart.ts";

/** What a chart draws, as CSV: two columns for each series, and a third where its points have labels. */
export function chartCsv({ x, y, marks }: Chart): string {
  const columns = marks.flatMap((mark, index): (number | string)[][] => {
    const name = mark.name ?? (mark.kind === "rule" ? mark.label : undefined) ?? `${mark.kind} ${index + 1}`;
    const heading = (label: string): string => (marks.length > 1 ? `${name}: ${label}` : label);
    const labels = { x: x.label || "x", y: y.label || "y" };
    if (mark.kind === "rule") return [[heading(labels[mark.axis]), mark.at]];
    return [
      [heading(labels.x), ...mark.points.map((point) => point[0])],
      [heading(labels.y), ...mark.points.map((point) => point[1])],
      ...("labels" in mark && mark.labels?.length ? [[heading("label"), ...mark.labels]] : []),
    ];
  });
  const cell = (value: number | string = ""): string =>
    typeof value === "string" ? csvText(value) : Number.isFinite(value) ? String(value) : "";
  const length = Math.max(0, ...columns.map((column) => column.length));
  // Excel needs the byte-order mark to show Greek and Cyrillic.
  return `\ufeff${Array.from({ length }, (_, row) => `${columns.map((column) => cell(column[row])).join(",")}\n`).join("")}`;
}
