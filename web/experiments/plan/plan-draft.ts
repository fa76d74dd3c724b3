import { operationFor, relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import { conditionOfFactor } from "../../../analysis/experiment/plan/at-the-bench.ts";
import {
  centreOf,
  isPlanCategory,
  levelsOf,
  parseLevels,
  typedLevels,
} from "../../../analysis/experiment/plan/plan-factor.ts";
import { type Design, DIE_TEMPLATE, type PlanFactor } from "../../../analysis/experiment/plan/plan-options.ts";
import type { ConditionsChange } from "../../../analysis/quantities/conditions.ts";
import { changedConditions, EXAMPLE_CONDITIONS } from "../../../analysis/quantities/conditions.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { parseTyped } from "../../../analysis/quantities/numbers.ts";
import type { ConditionId, Conditions } from "../../../analysis/quantities/quantity.ts";
import { GEOMETRY_IDS } from "../../../analysis/tool/geometry.ts";
import { changedWithThread } from "../../../analysis/tool/setup.ts";
import type { NewExperiment } from "../../../server/experiments/plan-experiment.ts";

export interface FactorDraft extends Record<"name" | "low" | "high" | "centre", string> {
  /** A list, in place of low, high and centre. */
  levels?: string;
  category?: boolean;
  /** The condition that it sets, where its name does not say so. Null sets none. */
  link?: ConditionId | null;
}

/** A new plan as it is being typed. */
export interface PlanDraft {
  name: string;
  response: string;
  factors: FactorDraft[];
  design: Design;
  fraction: number;
  replicates?: number;
  centreRuns?: number;
  blocks?: number;
  seed?: number;
  reference?: string;
  runIn?: number;
  /** The standard deviation that one measurement is expected to have. */
  scatter?: number;
  conditions: Conditions;
  /** Those of them that the user gave. */
  typed: ConditionsChange;
}

export const EMPTY_FACTOR: FactorDraft = { name: "", low: "", high: "", centre: "" };

const newSeed = (): number => 1 + Math.floor(Math.random() * 99_999);

export function dieDraft(): PlanDraft {
  return {
    name: "Die experiment",
    response: "kc",
    factors: DIE_TEMPLATE.factors.map(({ name, low, high, centre }) => ({
      name,
      low: `${low}`,
      high: `${high}`,
      centre: `${centre}`,
    })),
    design: "full",
    fraction: 0,
    centreRuns: DIE_TEMPLATE.centreRuns,
    seed: newSeed(),
    conditions: {},
    typed: {},
  };
}

/** The levels that could be a reference. */
export function categoryLevels({ factors }: PlanDraft): string[] {
  return factors
    .flatMap((draft) => readable(draft) ?? [])
    .filter(isPlanCategory)
    .flatMap(levelsOf)
    .map(String);
}

/** Without what was chosen for other factors, and no longer applies. */
export function withinFactors(draft: PlanDraft): PlanDraft {
  const reference = categoryLevels(draft).find((level) => level === draft.reference);
  if (reference !== undefined) return { ...draft, design: "full", fraction: 0, centreRuns: undefined };
  const hasCentre = draft.factors.map(readable).some((factor) => !factor || centreOf(factor) !== undefined);
  return { ...draft, reference, runIn: undefined, centreRuns: hasCentre ? draft.centreRuns : undefined };
}

/** The example's thread and material stand in only while the plan is one of measured cuts with a die. */
export function withExample(draft: PlanDraft): PlanDraft {
  const typed = changedConditions({}, draft.typed);
  const { lands: _lands, chamferDeg: _chamfer, rakeDeg: _rake, ...example } = EXAMPLE_CONDITIONS;
  const isOfDie =
    operationFor(typed).example === EXAMPLE_CONDITIONS &&
    draft.factors.some((factor) => GEOMETRY_IDS.includes(conditionOfDraft(factor, typed) ?? "notes"));
  return { ...draft, conditions: relevantConditions(isOfDie ? changedWithThread(example, draft.typed) : typed) };
}

export function factorOf({ name, levels, category, ...typed }: FactorDraft, index: number): PlanFactor {
  const refuse = (key: keyof PlanFactor, message: string): never => {
    throw new InputError(message, { field: `factors.${index}.${key}` });
  };
  if (!name.trim()) refuse("name", "Give the factor a name.");
  if (levels !== undefined) {
    if (!levels.trim()) refuse("levels", "Give numbers or words, with commas.");
    return { name: name.trim(), levels: parseLevels(levels, `factors.${index}.levels`), category };
  }
  const cells = (["low", "high"] as const).map((key) => typed[key].trim() || refuse(key, "Give a number or a word."));
  const [low, high] = typedLevels(cells, `factors.${index}.${parseTyped(cells[0]) === undefined ? "low" : "high"}`);
  const centre = typed.centre.trim()
    ? (parseTyped(typed.centre) ?? refuse("centre", "The centre must be a number."))
    : undefined;
  return { name: name.trim(), low, high, centre };
}

export function requestOf(draft: PlanDraft): NewExperiment {
  const { name, response, conditions, factors, scatter: _scatter, typed: _typed, ...options } = draft;
  if (!name.trim()) throw new InputError("Give the experiment a name.", { field: "name" });
  if (!response.trim()) throw new InputError("Name what you will measure.", { field: "response" });
  const links = Object.fromEntries(
    factors.flatMap((factor) => (factor.link === undefined ? [] : [[factor.name.trim(), factor.link]])),
  );
  return { name, response: response.trim(), conditions, links, plan: { ...options, factors: factors.map(factorOf) } };
}

export function readable(draft: FactorDraft): PlanFactor | null {
  try {
    return factorOf(draft, 0);
  } catch {
    return null;
  }
}

export function conditionNamed(draft: FactorDraft, shared: Conditions): ConditionId | null {
  const factor = readable(draft);
  return factor && conditionOfFactor(readHeading(factor.name), levelsOf(factor), shared);
}

export const conditionOfDraft = (draft: FactorDraft, shared: Conditions): ConditionId | null =>
  draft.link ?? conditionNamed(draft, shared);
