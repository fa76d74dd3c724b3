import type { Level } from "../../analysis/experiment/model/variables.ts";
import { conditionsOfLevels, demandsOf, levelsInRows } from "../../analysis/experiment/plan/at-the-bench.ts";
import { isSameLevel } from "../../analysis/experiment/plan/plan-factor.ts";
import type { PlanFactor } from "../../analysis/experiment/plan/plan-options.ts";
import { refuseAt } from "../../analysis/quantities/input-error.ts";
import {
  type ConditionId,
  type Conditions,
  choiceName,
  quantity,
  quantityWords,
} from "../../analysis/quantities/quantity.ts";
import { asCondition } from "../../analysis/quantities/row-conditions.ts";
import { conditionKey, contradictions } from "../../analysis/tool/geometry.ts";
import { type Filling, joined, listed, lowered, msg, type Words } from "../../analysis/wording/message.ts";
import type { Experiment, ExperimentRow } from "./experiment-schema.ts";

export type ExperimentFactor = Experiment["factors"][number];

export function factorNames({ factors }: Experiment): Words {
  const names = factors.map(({ name }) => name);
  return listed(names, 15);
}

export function factorNamed(experiment: Experiment, name: string): ExperimentFactor {
  const factor = experiment.factors.find((each) => each.name === name);
  if (factor) return factor;
  refuseAt("factor", msg`This experiment has no factor "${name}". Its factors are: ${factorNames(experiment)}.`);
}

/** A level that the factor can have, spelt as its other rows spell it. */
export function checkLevel(experiment: Experiment, name: string, given: Level): Level {
  const factor = factorNamed(experiment, name);
  const levels = levelsInRows(experiment, name);
  const text = String(given).trim();
  const level =
    levels.find((each) => String(each) === text) ??
    levels.find((each) => isSameLevel(each, text)) ??
    (typeof given === "string" ? text : given);
  const isNumeric = levels.every((each) => typeof each === "number") && !experiment.model.categories.includes(name);
  const { condition } = factor;
  if (text === "" || text.length > 100)
    refuseAt("levels", msg`Factor "${name}": a level is a number, or a word of up to 100 letters.`);
  if (isNumeric && typeof level === "string")
    refuseAt("levels", msg`Factor "${name}": "${level}" is not a number, as its other levels are.`);
  if (condition && asCondition(condition, factor, level) === undefined)
    refuseAt("levels", msg`Factor "${name}": ${level} is no possible ${lowered(quantity(condition).label)}.`);
  return level;
}

/** Makes a factor set this condition on the bench. With null it is meant to set none. */
export function withLink(experiment: Experiment, name: string, condition: ConditionId | null): Experiment {
  const factor = factorNamed(experiment, name);
  const holder = experiment.factors.find((other) => other !== factor && condition && other.condition === condition);
  if (holder) refuseAt("condition", msg`The factor "${holder.name}" sets that condition already.`);
  if (condition === "notes" || condition === "operation")
    refuseAt("condition", msg`A factor cannot set the notes or the operation.`);
  const linked = { name, unit: factor.unit, condition, ...(condition ? {} : { byHand: true }) };
  const changed = { ...experiment, factors: experiment.factors.map((each) => (each === factor ? linked : each)) };
  for (const level of levelsInRows(changed, name)) checkLevel(changed, name, level);
  return changed;
}

/** Says where a run's conditions contradict a row's. What the run does not state contradicts nothing. */
export function mismatchOf(
  experiment: Experiment,
  row: ExperimentRow,
  actual: Conditions,
  owner: "run" | "bench" = "run",
): Words | null {
  const demands = demandsOf(experiment, row);
  const shown = (conditions: Conditions, id: ConditionId): Filling => {
    const value = conditions[id] ?? conditionKey(id, undefined) ?? "";
    return typeof value === "number" ? value : choiceName(id, value);
  };
  const faults = contradictions(demands, actual).map(
    (id) => msg`${quantityWords(id).label} is ${shown(actual, id)}, not ${shown(demands, id)}.`,
  );
  const lead =
    owner === "run" ? msg`The run's conditions are not the row's.` : msg`The bench's conditions are not the row's.`;
  return faults.length > 0 ? joined([lead, ...faults]) : null;
}

export function conditionsOfRow(
  { conditions, factors }: Experiment,
  { levels, conditions: own }: ExperimentRow,
): Conditions {
  return { ...conditions, ...own, ...conditionsOfLevels(factors, levels) };
}

/** Gives a factor's levels other names or values, wherever they stand: in the rows, in the plan and as the reference. */
export function withLevelsMoved<Item extends Experiment>(item: Item, name: string, moves: Map<Level, Level>): Item {
  const { plan, model, rows } = item;
  const moved = (level: Level): Level => moves.get(level) ?? level;
  const movedIn = ({ levels, low, high, ...factor }: PlanFactor): PlanFactor =>
    levels ? { ...factor, levels: levels.map(moved) } : { ...factor, low: moved(low ?? ""), high: moved(high ?? "") };
  const referring = <Part extends { reference?: string | null }>(part: Part): Part => {
    const prefix = part.reference?.startsWith(`${name}=`) ? `${name}=` : "";
    const move = [...moves].find(([from]) => isSameLevel(prefix + from, part.reference ?? ""));
    // A number of another factor may only look like the reference.
    return move && (typeof move[0] === "string" || model.categories.includes(name))
      ? { ...part, reference: prefix + move[1] }
      : part;
  };
  return {
    ...item,
    plan: plan && {
      ...referring(plan),
      factors: plan.factors.map((each) => (each.name === name ? movedIn(each) : each)),
    },
    model: referring(model),
    rows: rows.map((row) => ({ ...row, levels: { ...row.levels, [name]: moved(row.levels[name]) } })),
  };
}

/** The one of these levels at which a run with these conditions was cut. */
export function levelStated(factor: ExperimentFactor, levels: Level[], actual: Conditions): Level | undefined {
  const { name, condition: id } = factor;
  if (!id) return undefined;
  const stated = conditionKey(id, actual[id]);
  return levels.find((level) => conditionKey(id, conditionsOfLevels([factor], { [name]: level })[id]) === stated);
}
