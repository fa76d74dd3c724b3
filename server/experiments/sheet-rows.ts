import { listed, msg, type Words } from "../../analysis/wording/message.ts";
import type { ExperimentRow } from "./experiment-schema.ts";
import type { EntryValue } from "./read-entry.ts";

export interface SheetRow extends Omit<ExperimentRow, "earlier">, EntryValue {
  /** From 1. */
  row: number;
  earlier: (ExperimentRow["earlier"][number] & EntryValue)[];
}

export const counts = ({ value, exclusion }: SheetRow): boolean => value !== null && exclusion === null;

/** It was cut or typed and is not left out, though its value may be yet to come. */
export const isKept = ({ entry, exclusion, fault }: SheetRow): boolean => entry !== null && !exclusion && !fault;

/** "row 3", "rows 1–4, 9". */
export function rowsText(rows: Pick<SheetRow, "row">[], most: number = 12): Words {
  const spans: [from: number, to: number][] = [];
  for (const { row } of rows) {
    const last = spans.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else spans.push([row, row]);
  }
  const texts = spans.flatMap(([from, to]) => (to - from > 1 ? `${from}–${to}` : [...new Set([`${from}`, `${to}`])]));
  return rows.length === 1 ? msg`row ${rows[0].row}` : msg`rows ${listed(texts, most)}`;
}
