import { csvText } from "../../analysis/quantities/csv-text.ts";
import type { Column } from "../../analysis/quantities/table.ts";

/** Columns of numbers and text as CSV. */
export function encodeTable(columns: Column[]): string {
  const rows = Array.from(columns[0].values, (_, row) =>
    columns.map(({ values, texts }) => (Number.isNaN(values[row]) ? csvText(texts[row] ?? "") : values[row])),
  );
  const text = [columns.map(({ name }) => csvText(name)), ...rows].map((cells) => `${cells.join(",")}\n`).join("");
  // Excel needs the byte-order mark to show Cyrillic; other readers are spared it where they can be.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}
