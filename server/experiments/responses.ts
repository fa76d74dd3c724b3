import { isChannelMeasure, measureWords, partsOfMeasure } from "../../analysis/cut/model/channel-measure.ts";
import { OPERATIONS } from "../../analysis/cut/operations/operations.ts";
import { measureOfResponse } from "../../analysis/experiment/plan/at-the-bench.ts";
import { type Heading, readHeading } from "../../analysis/quantities/headings.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { MEASURED, operationIn } from "../../analysis/quantities/quantity.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import { INSPECTED, INSPECTED_KEYS } from "../../analysis/tool/inspection.ts";
import { msg } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import type { Experiment, Response } from "./experiment-schema.ts";

type Responses = Pick<Experiment, "response" | "otherResponses" | "conditions">;

export const responseOfHeading = ({ name, unit }: Heading): Response => ({
  name,
  unit,
  measure: measureOfResponse({ name, unit }),
});

/** From a heading such as "kc" or "Ra, µm", a channel's measure such as "mean:Fz, N", or the key of a thread's inspection. */
export function responseFor(text: string): Response {
  if (isChannelMeasure(text))
    return { name: measureWords(text).heading, unit: partsOfMeasure(text).heading.unit, measure: text };
  const inspection = INSPECTED_KEYS.find((key) => key === text);
  if (!inspection) return responseOfHeading({ name: text, unit: readHeading(text).unit });
  const { label, unit } = INSPECTED[inspection];
  return { name: english(labelWithUnit(label, unit)), unit, measure: null, inspection };
}

/** Those that were chosen, the first one first; then every other figure that a cut gives anyway. */
export function responsesOf({ response, otherResponses, conditions }: Responses): Response[] {
  const chosen = [response, ...otherResponses];
  const rest = OPERATIONS[operationIn(conditions)].measures
    .map((measure) => responseFor(MEASURED[measure].heading))
    .filter(({ name, measure }) => !chosen.some((other) => other.measure === measure || other.name === name));
  return [...chosen, ...rest];
}

/** Whether a cut at the bench fills a row. If not, its values are only typed. */
export function takesCuts({ response, otherResponses }: Responses): boolean {
  return [response, ...otherResponses].some(({ measure, inspection }) => measure !== null || inspection !== undefined);
}

export function withResponse(experiment: Experiment, text: string): Experiment {
  const { factors, response, otherResponses, model } = experiment;
  const added = responseFor(text);
  const isTaken =
    ["run", "block", ...[...factors, response, ...otherResponses].map(({ name }) => name)].includes(added.name) ||
    [response, ...otherResponses].some(({ measure }) => measure !== null && measure === added.measure);
  if (isTaken) refuseAt("name", msg`This experiment has "${added.name}" already. Choose another name.`);
  // Every cut gives its own figure at once, where values to be typed would leave the fit waiting.
  const responses = added.measure ? [...model.responses, added.name] : model.responses;
  return { ...experiment, otherResponses: [...otherResponses, added], model: { ...model, responses } };
}

/** Refused while any typed value would go with it. */
export function withoutResponse(experiment: Experiment, { name }: { name: string }): Experiment {
  const { otherResponses, rows, model } = experiment;
  const kept = otherResponses.filter((each) => each.name !== name);
  if (kept.length === otherResponses.length) refuseAt("name", msg`This experiment has no further response "${name}".`);
  if (rows.some((row) => [row, ...row.earlier].some(({ values }) => values?.[name] !== undefined)))
    throw new InputError(msg`Values of "${name}" were typed, so it stays. Under Fit it can be left out.`, {
      kind: "conflict",
    });
  const responses = model.responses.filter((each) => each !== name);
  return { ...experiment, otherResponses: kept, model: { ...model, responses } };
}
