// The runs are the truth: what the rows were really cut under, and where that is not what was planned.

import { relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { conditionValue } from "../../analysis/display/tool/name-conditions.ts";
import type { Level } from "../../analysis/experiment/model/variables.ts";
import { demandsOf, levelsInRows } from "../../analysis/experiment/plan/at-the-bench.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import {
  CONDITION_IDS,
  type ConditionId,
  type Conditions,
  quantity,
  quantityWords,
} from "../../analysis/quantities/quantity.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { conditionKey, GEOMETRY_IDS } from "../../analysis/tool/geometry.ts";
import { joined, listed, msg, type Words } from "../../analysis/wording/message.ts";
import type { Experiment } from "./experiment-schema.ts";
import { conditionsOfRow, levelStated } from "./row-levels.ts";
import { isKept, rowsText, type SheetRow } from "./sheet-rows.ts";

/** Runs that were stored with another value of a condition than the plan gives their rows. */
export interface PlanDifference {
  condition: ConditionId;
  rows: number[];
  /** The plan's value, with its unit. */
  planned: Words;
  text: Words;
  /** Where the condition is a factor's: the level that each of `rows` was really cut at. Null if a run states none. */
  cutAt: { factor: string; levels: Level[] } | null;
}

export interface ActualConditions {
  /** What every filled row had; before there is one, what was planned. No factor's is among them. */
  common: Conditions;
  /** The conditions that differ from row to row, and are no factor. */
  varying: ConditionId[];
  differences: PlanDifference[];
  warnings: Notice[];
}

/** k_c is worked out with these. */
const SIZES: ConditionId[] = ["blankMm", "areaMm2"];
const MOST_GROUPS = 4;

const conditionText = (id: ConditionId, value?: Level): Words => conditionValue(id, value, msg`not stated`);

const byValue = (id: ConditionId, rows: SheetRow[]): SheetRow[][] =>
  groupedBy(rows, ({ actual }) => conditionKey(id, actual[id]));

/** "dry in row 1; oil in rows 2–11", or a range where there are many. */
export function valuesByRow(id: ConditionId, rows: SheetRow[]): Words {
  const groups = byValue(id, rows);
  const values = groups.flatMap(([{ actual }]) => actual[id] ?? []);
  const inRows = (value: Words, some: SheetRow[]): Words => msg`${value} in ${rowsText(some)} @@ a value in rows`;
  const each = groups.map((group) => inRows(conditionText(id, group[0].actual[id]), group));
  if (groups.length <= MOST_GROUPS) return joined(each, "; ");
  const texts = values.map((value) => conditionText(id, value));
  if (quantity(id).letters) return inRows(listed(texts, 8), rows);
  const [least, most] = [Math.min, Math.max].map((extreme) => conditionText(id, extreme(...values.map(Number))));
  return inRows(msg`from ${least} to ${most}`, rows);
}

export function actualConditions(experiment: Experiment, rows: SheetRow[]): ActualConditions {
  const kept = rows.filter(isKept);
  const ids = CONDITION_IDS.filter(
    (id) => id !== "notes" && !experiment.factors.some(({ condition }) => condition === id),
  );
  // A run that is silent where another is not may have had anything. A typed row is only taken at its word.
  const telling = (id: ConditionId): SheetRow[] =>
    kept.filter(({ entry, actual }) => entry?.kind === "run" || actual[id] !== undefined);
  const differing = ids.filter((id) => byValue(id, telling(id)).length > 1);
  const common = ids.flatMap((id) => {
    const value = kept.length > 0 ? telling(id).at(0)?.actual[id] : experiment.conditions[id];
    return value === undefined || differing.includes(id) ? [] : [[id, value]];
  });
  const isOwn = (id: ConditionId): boolean => rows.some(({ conditions }) => conditions?.[id] !== undefined);
  const differences = differencesOf(experiment, kept);
  // A row's own doubt names a wrong die or material.
  const isNews = ({ condition, rows: [row] }: PlanDifference): boolean =>
    !differing.includes(condition) &&
    !(condition in demandsOf(experiment, experiment.rows[row - 1])) &&
    (SIZES.includes(condition) || rows[row - 1].actual[condition] !== undefined);
  return {
    common: Object.fromEntries(common),
    varying: ids.filter((id) => differing.includes(id) || isOwn(id)),
    differences,
    warnings: [
      ...varyingWarnings(experiment, differing, telling),
      ...differences.filter(isNews).map(({ text }) => notice("plan-differs", msg`${text} The runs' value counts.`)),
    ],
  };
}

function varyingWarnings(
  { factors, response }: Experiment,
  differing: ConditionId[],
  telling: (id: ConditionId) => SheetRow[],
): Notice[] {
  const follows = (id: ConditionId, causes: Experiment["factors"]): boolean =>
    groupedBy(telling(id), ({ levels }) => JSON.stringify(causes.map(({ name }) => levels[name]))).every(
      (group) => byValue(id, group).length === 1,
    );
  const geometry = factors.filter(({ condition }) => condition && GEOMETRY_IDS.includes(condition));
  const tools = factors.filter(({ condition }) => condition === "tool");
  // Another die cannot but be another tool, and another tool has a geometry of its own.
  const causesOf = (id: ConditionId): Experiment["factors"] =>
    id === "tool" ? geometry : GEOMETRY_IDS.includes(id) ? tools : [];
  const named = differing.filter((id) => !follows(id, causesOf(id)));
  const isAllowed = (id: ConditionId): boolean => response.measure === "kc" && SIZES.includes(id);
  return groupedBy(named, isAllowed).map((ids) => {
    const detail = joined(ids.map((id) => msg`${quantityWords(id).label}: ${valuesByRow(id, telling(id))}.`));
    const ofSizes = msg`The sizes differ between rows, and each row's k_c is worked out with its own. ${detail}`;
    const ofOthers = msg`Conditions that are no factor differ between rows, which can pass for an effect or hide one. ${detail}`;
    return isAllowed(ids[0]) ? notice("blank-varies", ofSizes) : notice("condition-varies", ofOthers);
  });
}

function differencesOf(experiment: Experiment, kept: SheetRow[]): PlanDifference[] {
  const cut = kept
    .filter(({ entry }) => entry?.kind === "run")
    .map((row) => ({ row, plan: relevantConditions(conditionsOfRow(experiment, row)) }));
  return CONDITION_IDS.filter((id) => id !== "notes").flatMap((id) => {
    const off = cut.filter(
      ({ row, plan }) => plan[id] !== undefined && conditionKey(id, plan[id]) !== conditionKey(id, row.actual[id]),
    );
    return groupedBy(off, ({ plan }) => plan[id]).map((group): PlanDifference => {
      const rows = group.map(({ row }) => row);
      const planned = conditionText(id, group[0].plan[id]);
      return {
        condition: id,
        rows: rows.map(({ row }) => row),
        planned,
        text: msg`${quantityWords(id).label}: the plan has ${planned}, and the runs have ${valuesByRow(id, rows)}.`,
        cutAt: levelsCut(experiment, id, rows),
      };
    });
  });
}

function levelsCut(experiment: Experiment, id: ConditionId, rows: SheetRow[]): PlanDifference["cutAt"] {
  const factor = experiment.factors.find(({ condition }) => condition === id);
  const values = rows.flatMap(({ actual }) => actual[id] ?? []);
  if (!factor || values.length < rows.length) return null;
  const { dimension } = quantity(id);
  const size = (factor.unit && dimension && sizeIn(dimension, factor.unit)) || 1;
  const planned = levelsInRows(experiment, factor.name);
  const levelOf = (value: Level): Level =>
    typeof value === "number"
      ? Number((value / size).toPrecision(10))
      : (levelStated(factor, planned, { [id]: value }) ?? value);
  return { factor: factor.name, levels: values.map(levelOf) };
}
