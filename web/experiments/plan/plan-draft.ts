import { computed } from "@preact/signals";
import { operationFor, relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import type { Material } from "../../../analysis/die/materials.ts";
import { predictFromConditions } from "../../../analysis/die/predict.ts";
import { asBlocks, type Section } from "../../../analysis/display/blocks.ts";
import { planSections } from "../../../analysis/display/experiment/plan-sections.ts";
import { conditionOfFactor, conditionsOfLevels } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { makePlan, type Plan, planTable } from "../../../analysis/experiment/plan/plan.ts";
import { centreOf, isPlanCategory, parseLevels, plannedLevels } from "../../../analysis/experiment/plan/plan-factor.ts";
import { DIE_TEMPLATE, type PlanFactor } from "../../../analysis/experiment/plan/plan-options.ts";
import {
  type ConditionsChange,
  changedConditions,
  EXAMPLE_CONDITIONS,
} from "../../../analysis/quantities/conditions.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError, unlessRefused } from "../../../analysis/quantities/input-error.ts";
import { notice } from "../../../analysis/quantities/notice.ts";
import type { ConditionId, Conditions } from "../../../analysis/quantities/quantity.ts";
import { significant } from "../../../analysis/quantities/wording.ts";
import { RIG_LIMIT_NM } from "../../../analysis/signal/channel.ts";
import { GEOMETRY_IDS } from "../../../analysis/tool/geometry.ts";
import { changedWithThread } from "../../../analysis/tool/setup.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { NewExperiment } from "../../../server/experiments/plan-experiment.ts";
import { keptDraft } from "../../client/kept.ts";
import { say } from "../../client/language.ts";

export interface FactorDraft {
  name: string;
  levels: string;
  /** Of two numbers only. */
  centre?: number;
  category?: boolean;
  /** The condition that it sets, where its name does not say so. Null sets none. */
  link?: ConditionId | null;
}

/** A new plan as it is being typed. */
export interface PlanDraft extends Omit<NewExperiment["plan"], "factors"> {
  name: string;
  response: string;
  factors: FactorDraft[];
  /** The standard deviation that one measurement is expected to have. */
  scatter?: number;
  conditions: Conditions;
  /** Those of them that the user gave. */
  typed: ConditionsChange;
}

export function dieDraft(): PlanDraft {
  const { factors, centreRuns } = DIE_TEMPLATE;
  return {
    name: say(msg`Die experiment`),
    response: "kc",
    factors: factors.map(({ name, low, high, centre }) => ({ name, levels: `${low}, ${high}`, centre })),
    centreRuns,
    seed: 1 + Math.floor(Math.random() * 99_999),
    conditions: {},
    typed: {},
  };
}

const kept = keptDraft("plan", (stored): PlanDraft => ({ ...dieDraft(), ...stored }));

export const planDraft = computed(() => withExample(withinFactors(kept.value)));

const isTwoLevel = ({ factors }: PlanDraft): boolean =>
  factors.every((each) => (readable(each)?.levels?.length ?? 2) <= 2);

export function changePlan(part: Partial<PlanDraft>): void {
  const [before, after] = [kept.value, { ...kept.value, ...part }];
  // Centre runs and fractions that suited one kind of plan do not suit another.
  const isOtherKind =
    (after.design ?? "full") !== (before.design ?? "full") || isTwoLevel(after) !== isTwoLevel(before);
  kept.value = isOtherKind ? { ...after, centreRuns: undefined, fraction: part.fraction ?? 0 } : after;
}

export function startOver(): void {
  kept.value = dieDraft();
}

/** The levels that could be a reference. */
export function categoryLevels({ factors }: PlanDraft): string[] {
  return factors
    .map(readable)
    .flatMap((factor) => (factor && isPlanCategory(factor) ? plannedLevels(factor).map(String) : []));
}

/** Without what was chosen for other factors, and no longer applies. */
function withinFactors(draft: PlanDraft): PlanDraft {
  const reference = categoryLevels(draft).find((level) => level === draft.reference);
  if (reference !== undefined) return { ...draft, design: "full", fraction: 0, centreRuns: undefined };
  const hasCentre = draft.factors.map(readable).some((factor) => !factor || centreOf(factor) !== undefined);
  return { ...draft, reference, runIn: undefined, centreRuns: hasCentre ? draft.centreRuns : undefined };
}

/** The example's thread and material stand in only while the plan is one of measured cuts with a die. */
function withExample(draft: PlanDraft): PlanDraft {
  const typed = changedConditions({}, draft.typed);
  const { lands: _lands, chamferDeg: _chamfer, rakeDeg: _rake, ...example } = EXAMPLE_CONDITIONS;
  const isOfDie =
    operationFor(typed).example === EXAMPLE_CONDITIONS &&
    variedBy(draft.factors, typed).some((id) => GEOMETRY_IDS.includes(id));
  return { ...draft, conditions: relevantConditions(isOfDie ? changedWithThread(example, draft.typed) : typed) };
}

function factorOf({ name, levels: typed, category, centre }: FactorDraft, index = 0): PlanFactor {
  if (!name.trim()) throw new InputError(msg`Give the factor a name.`, { field: `factors.${index}.name` });
  const field = `factors.${index}.levels`;
  if (!typed.trim()) throw new InputError(msg`Give numbers or words, with commas.`, { field });
  const levels = parseLevels(typed, field);
  const isNumeric = levels.every((level) => typeof level === "number");
  const isPair = isNumeric && levels.length === 2 && !category;
  return { name: name.trim(), levels, category: isNumeric ? category : undefined, centre: isPair ? centre : undefined };
}

export function requestOf(draft: PlanDraft): NewExperiment {
  const { name, response, conditions, factors, scatter: _scatter, typed: _typed, ...options } = draft;
  if (!name.trim()) throw new InputError(msg`Give the experiment a name.`, { field: "name" });
  if (!response.trim()) throw new InputError(msg`Name what you will measure.`, { field: "response" });
  const links = Object.fromEntries(
    factors.flatMap((factor) => (factor.link === undefined ? [] : [[factor.name.trim(), factor.link]])),
  );
  return { name, response: response.trim(), conditions, links, plan: { ...options, factors: factors.map(factorOf) } };
}

export const readable = (draft: FactorDraft): PlanFactor | null => unlessRefused(() => factorOf(draft));

export function conditionNamed(draft: FactorDraft, shared: Conditions): ConditionId | null {
  const factor = readable(draft);
  return factor && conditionOfFactor(readHeading(factor.name), plannedLevels(factor), shared);
}

const conditionOfDraft = (draft: FactorDraft, shared: Conditions): ConditionId | null =>
  draft.link ?? conditionNamed(draft, shared);

export const variedBy = (factors: FactorDraft[], shared: Conditions): ConditionId[] =>
  factors.flatMap((factor) => conditionOfDraft(factor, shared) ?? []);

/** The plan and its runs, with a warning if the die model expects any of them to overload the dynamometer. */
export function planPreview(draft: PlanDraft, materials?: Material[]): { plan: Plan; sections: Section[] } {
  const { response, scatter, conditions } = draft;
  const plan = makePlan(requestOf(draft).plan);
  planTable(plan, response);
  const sections = planSections(plan, scatter && Math.abs(scatter));
  const factors = draft.factors.map((each) => ({
    ...readHeading(each.name.trim()),
    condition: conditionOfDraft(each, conditions),
  }));
  const torquesNm = groupedBy(plan.runs, ({ levels }) => JSON.stringify(levels)).map(([{ levels }]) => {
    const cut = relevantConditions({ ...conditions, ...conditionsOfLevels(factors, levels) });
    return predictFromConditions(cut, materials)?.totalTorqueNm ?? 0;
  });
  const mostNm = Math.max(...torquesNm);
  const text = msg`The die model expects up to ${significant(mostNm, 3)} N·m, past the dynamometer's ${RIG_LIMIT_NM} N·m. A smaller thread or a softer material would stay within it.`;
  if (mostNm > RIG_LIMIT_NM) sections[0].blocks.push(...asBlocks(notice("would-overload", text)));
  return { plan, sections };
}
