import { z } from "zod";
import { type CutMeasure, cutMeasureSchema, isChannelMeasure } from "../../../analysis/cut/model/channel-measure.ts";
import { withoutDefaults } from "../../../analysis/quantities/change-schema.ts";
import { conditionsChangeSchema } from "../../../analysis/quantities/conditions.ts";
import { refuseAt } from "../../../analysis/quantities/input-error.ts";
import { MEASURED } from "../../../analysis/quantities/quantity.ts";
import { ticked } from "../../../analysis/quantities/ticks.ts";
import { changedWithThread } from "../../../analysis/tool/setup.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { type Experiment, experimentSchema, modelSchema, reportChoicesSchema } from "../experiment-schema.ts";
import { withConditions } from "../plan-experiment.ts";
import { responseFor } from "../responses.ts";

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

export function withChange(stored: Experiment, change: ExperimentChange): Experiment {
  const { name = stored.name, conditions = {}, measure, ticks = {} } = change;
  const before = measure ? withMeasure(stored, measure) : stored;
  const model = { ...before.model, ...change.model };
  const report = { ...before.report, ...change.report };
  model.goals = { ...before.model.goals, ...model.goals };
  model.otherTerms = { ...before.model.otherTerms, ...model.otherTerms };
  model.responses = ticked(model.responses, ticks.responses);
  model.categories = ticked(model.categories, ticks.categories);
  report.omit = ticked(report.omit, ticks.omit);
  return withConditions({ ...before, name, model, report }, changedWithThread(stored.conditions, conditions));
}

/** Fits another figure of the same cuts. */
function withMeasure(experiment: Experiment, measure: CutMeasure): Experiment {
  const { rows, response: before, otherResponses: others, model } = experiment;
  const refusal = msg`Values of "${before.name}" were typed into this experiment, so its response cannot change.`;
  if (rows.some((row) => [row, ...row.earlier].some(({ entry }) => entry?.kind === "typed")))
    refuseAt("measure", refusal);
  const response = responseFor(isChannelMeasure(measure) ? measure : MEASURED[measure].heading);
  // What was typed beside the cuts stays in sight.
  const otherResponses = [...others.filter((other) => other.measure !== measure), ...(before.measure ? [] : [before])];
  const responses = model.responses.filter((name) => name !== response.name);
  return { ...experiment, response, otherResponses, model: { ...model, responses } };
}
