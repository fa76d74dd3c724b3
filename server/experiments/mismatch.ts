import { parseThread } from "../../analysis/die/thread.ts";
import { conditionsOfLevels } from "../../analysis/experiment/at-the-bench.ts";
import type { ConditionId, Conditions } from "../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import type { Experiment, ExperimentRow } from "./experiment-schema.ts";

/** What makes a cut this row's: its levels, die and material. A blank's size, say, may differ from cut to cut. */
export function demandsOf({ factors, conditions }: Experiment, { levels, conditions: own }: ExperimentRow): Conditions {
  const { thread, material, lands, chamferDeg, rakeDeg } = { ...conditions, ...own };
  const all = { thread, material, lands, chamferDeg, rakeDeg, ...conditionsOfLevels(factors, levels) };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** Says where a run's conditions contradict a row's. What the run does not state contradicts nothing. */
export function mismatchOf(
  experiment: Experiment,
  row: ExperimentRow,
  actual: Conditions,
  owner: "run" | "bench" = "run",
): string | null {
  const demands = Object.entries(demandsOf(experiment, row)) as [ConditionId, string | number][];
  const faults = demands
    .filter(([key, wanted]) => actual[key] !== undefined && spelled(key, actual[key]) !== spelled(key, wanted))
    .map(([key, wanted]) => `${quantityWords(key).label} is ${actual[key]}, not ${wanted}`);
  return faults.length > 0 ? `The ${owner}'s conditions are not the row's. ${faults.join(". ")}.` : null;
}

function spelled(key: ConditionId, value: string | number): string {
  try {
    if (key !== "thread") return String(value).toLowerCase();
    const { nominalMm, pitchMm } = parseThread(String(value));
    return `${nominalMm} ${pitchMm}`;
  } catch {
    return String(value);
  }
}
