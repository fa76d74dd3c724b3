import { z } from "zod";
import { cutMeasureSchema } from "../../../analysis/cut/model/channel-measure.ts";
import { withoutDefaults } from "../../../analysis/quantities/change-schema.ts";
import { conditionsChangeSchema } from "../../../analysis/quantities/conditions.ts";
import { ticked } from "../../../analysis/quantities/ticks.ts";
import { changedWithThread } from "../../../analysis/tool/setup.ts";
import type { Experiment } from "../experiment-schema.ts";
import { experimentSchema, modelSchema, reportChoicesSchema } from "../experiment-schema.ts";
import { withConditions, withMeasure } from "../plan-experiment.ts";

/** By name: whether each is to be in a list. Those that are not named stay as they are. */
const ticksSchema = z.record(z.string().max(200), z.boolean());

export const experimentChangeSchema = z
  .strictObject({
    name: experimentSchema.shape.name,
    conditions: conditionsChangeSchema,
    measure: cutMeasureSchema,
    model: withoutDefaults(modelSchema),
    report: withoutDefaults(reportChoicesSchema),
    ticks: z.strictObject({ responses: ticksSchema, categories: ticksSchema, omit: ticksSchema }).partial(),
  })
  .partial();

export type ExperimentChange = z.output<typeof experimentChangeSchema>;

export function withChange(
  stored: Experiment,
  { conditions = {}, measure, ticks = {}, ...change }: ExperimentChange,
): Experiment {
  const before = measure ? withMeasure(stored, measure) : stored;
  const model = {
    ...before.model,
    ...change.model,
    goals: { ...before.model.goals, ...change.model?.goals },
    otherTerms: { ...before.model.otherTerms, ...change.model?.otherTerms },
  };
  const report = { ...before.report, ...change.report };
  const changed = {
    ...before,
    name: change.name ?? before.name,
    model: {
      ...model,
      responses: ticked(model.responses, ticks.responses),
      categories: ticked(model.categories, ticks.categories),
    },
    report: { ...report, omit: ticked(report.omit, ticks.omit) },
  };
  return withConditions(changed, changedWithThread(stored.conditions, conditions));
}
