import { counted, joined, msg, type Words } from "../../analysis/wording/message.ts";
import { calibrations } from "../calibration/calibrations.ts";
import { ownMaterials } from "../die/materials.ts";
import { experiments } from "../experiments/experiments.ts";
import { runs } from "../runs/runs.ts";
import { tools } from "../toolbox/tools.ts";
import { newId } from "../workspace/collection.ts";

/** What a pack holds, by its folder. Each kind refers only to those before it. */
export const KINDS = { calibrations, materials: ownMaterials, runs, tools, experiments };

export type PackedKind = keyof typeof KINDS;
export type Counts = Record<PackedKind, number>;
/** An item is added, is here already just as in the pack, or is here in another version, which is left as it is. */
export type ItemOutcome = "added" | "present" | "differing";

export const KIND_NAMES = Object.keys(KINDS) as PackedKind[];

/** Tells a pack from any other ZIP, even one that holds nothing else. */
export const LABEL_FILE = "dietorque-pack.json";

export const countsBy = (count: (kind: PackedKind) => number): Counts =>
  Object.fromEntries(KIND_NAMES.map((kind) => [kind, count(kind)])) as Counts;

/** As in "1 experiment, 11 runs"; empty where there are none. */
export function listCounts(counts: Counts): Words {
  const texts: Record<PackedKind, Words> = {
    experiments: msg`${counted(counts.experiments, "experiment")}`,
    tools: msg`${counted(counts.tools, "tool")}`,
    runs: msg`${counted(counts.runs, "run")}`,
    materials: msg`${counted(counts.materials, "material")}`,
    calibrations: msg`${counted(counts.calibrations, "calibration")}`,
  };
  return joined(KIND_NAMES.map((kind) => counts[kind] > 0 && texts[kind]).reverse(), ", ");
}

export function describeUnpacked({ added, present, differing }: Record<ItemOutcome, Counts>): Words {
  const [fresh, same, other] = [added, present, differing].map(listCounts);
  const texts = [fresh ? msg`Added: ${fresh}.` : msg`Nothing was added.`, same && msg`Here already: ${same}.`];
  return joined([...texts, other && msg`Different here, and left as they are: ${other}.`]);
}

/** `name` is the experiment's, or null for a backup. */
export function packFileName(name: string | null): string {
  const stem = name?.replace(/[^\p{L}\p{N} _-]+/gu, "_").slice(0, 80) ?? "dietorque-backup";
  return `${stem}-${newId().slice(0, 15)}.zip`;
}
