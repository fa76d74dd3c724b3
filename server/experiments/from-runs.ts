import { z } from "zod";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { spanSchema } from "../../analysis/cut/model/span.ts";
import { OPERATIONS, relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { MOST_ROWS } from "../../analysis/experiment/model/rows.ts";
import type { Level } from "../../analysis/experiment/model/variables.ts";
import { MOST_FACTORS } from "../../analysis/experiment/plan/plan-options.ts";
import { columnQuantity, type Heading } from "../../analysis/quantities/headings.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import {
  CONDITION_IDS,
  type ConditionId,
  MEASURED,
  type Measure,
  quantity,
  quantityWords,
} from "../../analysis/quantities/quantity.ts";
import { refusedAs } from "../../analysis/quantities/schema-words.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import { levelsOfRuns, likelyReference } from "../../analysis/tool/differ-by.ts";
import { capitalised, listed, msg } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { linkedCut } from "../runs/analyse-run.ts";
import { byCuttingOrder, type Run } from "../runs/run-schema.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Experiment, type ExperimentRow, firstRowId } from "./experiment-schema.ts";
import { experimentOf, openRow, sharedConditions } from "./plan-experiment.ts";
import { responseFor } from "./responses.ts";

const traitSchema = z.enum([...CONDITION_IDS, "name"]);

export const chosenRunsSchema = z.strictObject({
  cuts: z
    .array(z.strictObject({ run: z.string(), span: spanSchema }))
    .min(2, refusedAs(msg`Choose two cuts or more.`))
    .max(MOST_ROWS),
  /** What they differ by. */
  by: z.array(traitSchema).min(1).max(MOST_FACTORS),
});

/** An experiment whose rows are stored cuts, in the order in which they were made. */
export async function experimentOfRuns(
  workspace: Workspace,
  { cuts, by }: z.output<typeof chosenRunsSchema>,
): Promise<Experiment> {
  const found: { run: Stored<Run>; cut: Cut }[] = [];
  for (const link of cuts) {
    const { run, analysis, index } = await linkedCut(workspace, link);
    if (index < 0)
      throw new InputError(msg`The cut that was ticked in "${run.name}" is no longer there.`, { kind: "conflict" });
    found.push({ run, cut: analysis.results[index] });
  }
  found.sort((a, b) => (a.run.id === b.run.id ? a.cut.span[0] - b.cut.span[0] : byCuttingOrder(a.run, b.run)));
  const runs = found.map(({ run }) => run);
  const traits = [...new Set(by)];
  const factors = traits.map((trait) =>
    trait === "name" ? VARIANT : { ...conditionHeading(trait), condition: trait },
  );
  const levels = traits.map((trait) => statedLevels(runs, trait));
  const rows = found.map(({ run, cut }, index): ExperimentRow => {
    const setting = Object.fromEntries(factors.map(({ name }, at) => [name, levels[at][index]]));
    const entry = { kind: "run", run: run.id, span: cut.span } as const;
    return { ...openRow({ levels: setting, kind: null }, null, firstRowId(index)), entry };
  });
  const conditions = sharedConditions(runs.map((run) => relevantConditions(run.conditions)));
  const response = responseFor(MEASURED[sharedMeasure(found.map(({ cut }) => cut))].heading);
  const name = `${english(OPERATIONS[found[0].cut.operation].label)} by ${english(listed(factors.map(({ name }) => name)))}`;
  const category = levels.find(([first]) => typeof first === "string");
  const reference = category ? likelyReference(category.map(String)) : null;
  return experimentOf(
    { name, origin: msg`stored runs`, plan: null, conditions, rows, factors, response },
    { reference },
  );
}

/** The factor of runs that differ by their names. */
const VARIANT = { name: "Variant", unit: null, condition: null, byHand: true };

function statedLevels(runs: Stored<Run>[], trait: ConditionId | "name"): Level[] {
  const levels = levelsOfRuns(runs, trait);
  const silent = runs[levels.indexOf(undefined)];
  if (silent) refuseAt("by", msg`The run "${silent.name}" does not state what the others differ by.`);
  return levels as Level[];
}

/** A heading that is read as this condition again. It is a key, so it is English; `variableOf` gives its words. */
function conditionHeading(id: ConditionId): Heading {
  const { unit = null } = quantityWords(id);
  const { label, names } = quantity(id);
  const name = columnQuantity({ name: english(label), unit }) === id ? label : capitalised(names.split(",")[0]);
  return { name: english(labelWithUnit(name, unit)), unit };
}

/** k_c where every cut has one; else the first figure that they all give. */
function sharedMeasure(cuts: Cut[]): Measure {
  const [{ operation }] = cuts;
  const other = cuts.find((cut) => cut.operation !== operation);
  if (other)
    throw new InputError(
      msg`These cuts are of two operations, ${OPERATIONS[operation].label} and ${OPERATIONS[other.operation].label}. Tick those of one.`,
    );
  const measure = OPERATIONS[operation].measures.find((each) => cuts.every((cut) => cut[each] !== null));
  if (measure) return measure;
  throw new InputError(msg`These cuts have no figure in common. Give each run its unit or its calibration.`);
}
