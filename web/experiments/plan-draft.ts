import { DIE_TEMPLATE, type PlanFactor } from "../../analysis/experiment/plan-options.ts";
import { EXAMPLE_CONDITIONS } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { parseTyped } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { NewExperiment } from "../../server/experiments/plan-experiment.ts";

export type FactorDraft = Record<keyof PlanFactor, string>;

/** A new plan as it is being typed. */
export interface PlanDraft {
  name: string;
  response: string;
  factors: FactorDraft[];
  fraction: number;
  replicates?: number;
  centreRuns?: number;
  blocks?: number;
  seed?: number;
  /** The standard deviation that one measurement is expected to have. */
  scatter?: number;
  conditions: Conditions;
}

export const EMPTY_FACTOR: FactorDraft = { name: "", low: "", high: "", centre: "" };

const newSeed = (): number => 1 + Math.floor(Math.random() * 99_999);

export function dieDraft(): PlanDraft {
  const { lands: _lands, chamferDeg: _chamfer, rakeDeg: _rake, ...conditions } = EXAMPLE_CONDITIONS;
  return {
    name: "Die experiment",
    response: "kc",
    factors: DIE_TEMPLATE.factors.map(({ name, low, high, centre }) => ({
      name,
      low: `${low}`,
      high: `${high}`,
      centre: `${centre}`,
    })),
    fraction: 0,
    replicates: 1,
    centreRuns: DIE_TEMPLATE.centreRuns,
    blocks: 1,
    seed: newSeed(),
    conditions,
  };
}

export function factorOf({ name, ...typed }: FactorDraft, index: number): PlanFactor {
  const refuse = (key: keyof PlanFactor, message: string): never => {
    throw new InputError(message, { field: `factors.${index}.${key}` });
  };
  if (!name.trim()) refuse("name", "Give the factor a name.");
  const [low, high] = (["low", "high"] as const).map(
    (key) => parseTyped(typed[key]) ?? (typed[key].trim() || refuse(key, "Give a number or a word.")),
  );
  // Beside a number, "30°" is a slip, where "D16T" beside "5086" is a name.
  for (const [key, level] of [
    ["low", low],
    ["high", high],
  ] as const) {
    if (/^[-−]?[\d.,]+\s*[^\d]*$/.test(`${level}`) && typeof level === "string" && typeof low !== typeof high) {
      refuse(key, `"${level}" is not a number. Put the unit in the factor's name.`);
    }
  }
  const centre = typed.centre.trim()
    ? (parseTyped(typed.centre) ?? refuse("centre", "The centre must be a number."))
    : undefined;
  return { name: name.trim(), low, high, centre };
}

export function requestOf(draft: PlanDraft): NewExperiment {
  const { name, response, conditions, factors, scatter: _scatter, ...options } = draft;
  if (!name.trim()) throw new InputError("Give the experiment a name.", { field: "name" });
  if (!response.trim()) throw new InputError("Name what you will measure.", { field: "response" });
  return { name, response: response.trim(), conditions, plan: { ...options, factors: factors.map(factorOf) } };
}
