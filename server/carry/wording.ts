import { counted } from "../../analysis/quantities/numbers.ts";
import { newId } from "../workspace/collection.ts";
import { type Counts, KIND_NAMES, KINDS } from "./kinds.ts";
import type { Unpacked } from "./unpack.ts";

/** As in "1 experiment, 11 runs"; empty where there are none. */
export function listCounts(counts: Counts): string {
  const kinds = KIND_NAMES.filter((kind) => counts[kind] > 0).reverse();
  return kinds.map((kind) => counted(counts[kind], KINDS[kind].noun)).join(", ");
}

export function describeUnpacked({ added, present, differing }: Unpacked): string {
  const [fresh, same, other] = [added, present, differing].map(listCounts);
  return [
    fresh ? `Added: ${fresh}.` : "Nothing was added.",
    same && `Here already: ${same}.`,
    other && `Different here, and left as they are: ${other}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** `name` is the experiment's, or null for a backup. */
export function packFileName(name: string | null): string {
  const stem = name?.replace(/[^\p{L}\p{N} _-]+/gu, "_").slice(0, 80) ?? "dietorque-backup";
  return `${stem}-${newId().slice(0, 15)}.zip`;
}
