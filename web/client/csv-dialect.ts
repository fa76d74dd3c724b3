import { withDecimalCommas } from "../../analysis/quantities/csv-text.ts";
import { keptDraft } from "./kept.ts";

const SLICE_BYTES = 2 ** 24;

/** It belongs to the spreadsheet on this computer, and so is kept by the browser. */
export const csvDialect = keptDraft("csv", (stored) => ({ hasCommas: "hasCommas" in stored && !!stored.hasCommas }));

/** In slices of whole lines, since a long run's samples are more than one string can hold. */
export async function inCsvDialect(csv: Blob): Promise<Blob> {
  if (!csvDialect.value.hasCommas) return csv;
  const slices: string[] = [];
  for (let at = 0; at < csv.size; ) {
    const bytes = new Uint8Array(await csv.slice(at, at + SLICE_BYTES).arrayBuffer());
    const length = bytes.lastIndexOf(0x0a) + 1 || bytes.length;
    slices.push(withDecimalCommas(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, length))));
    at += length;
  }
  return new Blob(slices, { type: csv.type });
}
