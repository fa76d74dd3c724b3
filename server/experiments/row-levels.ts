import type { Level } from "../../analysis/experiment/model/factor.ts";
import { isSameLevel } from "../../analysis/experiment/plan/plan-factor.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type ConditionId, quantity } from "../../analysis/quantities/quantity.ts";
import { asCondition } from "../../analysis/quantities/row-conditions.ts";
import { listed } from "../../analysis/quantities/wording.ts";
import type { Experiment } from "./experiment-schema.ts";

export type ExperimentFactor = Experiment["factors"][number];

export function factorNamed({ factors }: Experiment, name: string): ExperimentFactor {
  const factor = factors.find((each) => each.name === name);
  if (factor) return factor;
  throw new InputError(
    `This experiment has no factor "${name}". Its factors are ${listed(
      factors.map((each) => `"${each.name}"`),
      15,
    )}.`,
    {
      field: "factor",
    },
  );
}

export const levelsInRows = ({ rows }: Pick<Experiment, "rows">, name: string): Level[] => [
  ...new Set(rows.map(({ levels }) => levels[name])),
];

/** A level that the factor can have, spelt as its other rows spell it. */
export function checkLevel(experiment: Experiment, name: string, given: Level): Level {
  const factor = factorNamed(experiment, name);
  const levels = levelsInRows(experiment, name);
  const text = String(given).trim();
  const level =
    levels.find((each) => String(each) === text) ??
    levels.find((each) => isSameLevel(each, text)) ??
    (typeof given === "string" ? text : given);
  const refuse = (fault: string): never => {
    throw new InputError(`Factor "${name}": ${fault}`, { field: "levels" });
  };
  if (text === "" || text.length > 100) refuse("a level is a number, or a word of up to 100 letters.");
  const isNumeric = levels.every((each) => typeof each === "number") && !experiment.model.categories.includes(name);
  if (isNumeric && typeof level === "string") refuse(`"${level}" is not a number, as its other levels are.`);
  if (factor.condition && asCondition(factor.condition, factor, level) === undefined)
    refuse(`${level} is no possible ${quantity(factor.condition).label.toLowerCase()}.`);
  return level;
}

/** Makes a factor set this condition on the bench. With null it is meant to set none. */
export function withLink(experiment: Experiment, name: string, condition: ConditionId | null): Experiment {
  const factor = factorNamed(experiment, name);
  const holder = experiment.factors.find((other) => other !== factor && condition && other.condition === condition);
  if (holder) throw new InputError(`The factor "${holder.name}" sets that condition already.`, { field: "condition" });
  if (condition === "notes" || condition === "operation")
    throw new InputError("A factor cannot set the notes or the operation.", { field: "condition" });
  const linked = { name, unit: factor.unit, condition, ...(condition ? {} : { byHand: true }) };
  const changed = { ...experiment, factors: experiment.factors.map((each) => (each === factor ? linked : each)) };
  for (const level of levelsInRows(changed, name)) checkLevel(changed, name, level);
  return changed;
}
