import { calibrations } from "../calibration/calibrations.ts";
import { ownMaterials } from "../die/materials.ts";
import { experiments } from "../experiments/experiments.ts";
import { runs } from "../runs/runs.ts";
import { tools } from "../toolbox/tools.ts";

/** What a pack holds, by its folder. Each kind refers only to those before it. */
export const KINDS = { calibrations, materials: ownMaterials, runs, tools, experiments };

export type Kind = keyof typeof KINDS;
export type Counts = Record<Kind, number>;

export const KIND_NAMES = Object.keys(KINDS) as Kind[];

/** Tells a pack from any other ZIP, even one that holds nothing else. */
export const LABEL_FILE = "dietorque-pack.json";

export const noCounts = (): Counts => ({ calibrations: 0, materials: 0, runs: 0, tools: 0, experiments: 0 });

/** A copy of stored data with other runs in it. Wherever a run is referred to, its id stands under the key `run`. */
export function withRunIds<Value>(value: Value, change: (id: string) => string): Value {
  return JSON.parse(JSON.stringify(value), (key, inner) =>
    key === "run" && typeof inner === "string" ? change(inner) : inner,
  );
}
