import * as z from "zod";
import { foundCutAt, levelFrom } from "../../analysis/cut/by-hand.ts";
import { boundariesOf, type Cut } from "../../analysis/cut/model/cut.ts";
import { READ_AS, type Reading, readingSchema, type StageCorrection } from "../../analysis/cut/model/reading.ts";
import { indexAtSpan, type Span, sharedS, spanSchema } from "../../analysis/cut/model/span.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { fixed } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { RunAnalysis } from "./analyse-run.ts";
import { runJobs } from "./jobs.ts";
import type { Run } from "./run-schema.ts";

export const cutChoiceSchema = z.union([z.int().nonnegative(), spanSchema]);

/** A cut by its number from 0, or by its span, which stays right whatever has changed since it was read. */
export type CutChoice = z.infer<typeof cutChoiceSchema>;

export const indexOfChoice = (cuts: Cut[], choice: CutChoice): number =>
  typeof choice === "number" ? choice : indexAtSpan(cuts, choice);

const readingChangeSchema = readingSchema.omit({ span: true }).extend({
  cut: cutChoiceSchema
    .optional()
    .describe(
      "From 0, or its span. It counts only where the level lies in no cut that was found; the next free number makes a new cut",
    ),
  zeroS: readingSchema.shape.zeroS.default(null).describe("From and to. Null counts from the readings' own zero"),
  levelS: readingSchema.shape.levelS.nullable().describe("From and to. Null takes this cut's reading back"),
});

export const handChangeSchema = z
  .object({
    /** Null boundaries give the cut back to the automatic fit. */
    stageCorrection: z.strictObject({ cut: cutChoiceSchema, boundariesS: z.array(z.number()).max(6).nullable() }),
    reading: readingChangeSchema,
    strike: z.strictObject({ cut: cutChoiceSchema, isStruck: z.boolean() }),
  })
  .partial();

type HandChange = z.infer<typeof handChangeSchema>;
type Edits = Required<HandChange>;

/** What a change makes of the run's corrections, once it has been checked against its cuts and samples. */
export async function handEdit(workspace: Workspace, run: Stored<Run>, change: HandChange): Promise<Partial<Run>> {
  const { stageCorrection, reading, strike } = change;
  if (!stageCorrection && !reading && !strike) return {};
  const analysis = await runJobs.analyseRun(workspace, run);
  return {
    ...(stageCorrection && { stageCorrections: correctionEdit(run, analysis, stageCorrection) }),
    ...(reading && { readings: await readingEdit(workspace, run, analysis.results, reading) }),
    ...(strike && { struckOut: strikeEdit(run, analysis, strike) }),
  };
}

/** A number counts among the cuts of which it is one now. */
function strikeEdit(run: Run, { results, struck }: RunAnalysis, { cut: choice, isStruck }: Edits["strike"]): Span[] {
  const cuts = isStruck ? [...results, ...struck] : [...struck, ...results];
  const cut = cuts[indexOfChoice(cuts, choice)];
  if (!cut) refuseAt("strike", msg`This run has no such cut now. Open it again.`);
  return [...run.struckOut.filter((span) => sharedS(span, cut.span) === 0), ...(isStruck ? [cut.span] : [])];
}

function correctionEdit(
  run: Run,
  { results, startS, durationS }: RunAnalysis,
  { cut: choice, boundariesS }: Edits["stageCorrection"],
): StageCorrection[] {
  const refusal = (message: Words): InputError => new InputError(message, { field: "stageCorrection" });
  const cut = results[indexOfChoice(results, choice)];
  if (!cut?.stages.length)
    throw refusal(msg`This run has no cut with the index ${String(choice)}. Its first cut is 0.`);
  const found = boundariesOf(cut);
  if (boundariesS && boundariesS.length !== found.length)
    throw refusal(msg`This cut has ${found.length} stage boundaries. Give all of them.`);
  // The fit may itself put a boundary a little outside the samples.
  const [fromS, toS] = [Math.min(startS, ...found), Math.max(startS + durationS, ...found)];
  if (boundariesS?.some((atS, index) => atS < (boundariesS[index - 1] ?? fromS) || atS > toS))
    throw refusal(msg`The stage boundaries must be in order, from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s.`);

  const staging = operationFor(run.conditions).staging.id;
  const isOther = (other: StageCorrection): boolean =>
    other.staging !== staging || results[indexAtSpan(results, other.span)] !== cut;
  return [...run.stageCorrections.filter(isOther), ...(boundariesS ? [{ span: cut.span, staging, boundariesS }] : [])];
}

async function readingEdit(
  workspace: Workspace,
  run: Stored<Run>,
  results: Cut[],
  { cut: choice, as, zeroS, levelS }: Edits["reading"],
): Promise<Reading[]> {
  const refused = (message: Words): InputError => new InputError(message, { field: "reading" });
  const chosen = choice === undefined ? (levelS ? results.length - 1 : 0) : indexOfChoice(results, choice);
  // A level goes to the found cut in which it lies; else to the one read by hand that was chosen; else to a new one.
  const lying = levelS ? foundCutAt(results, levelS) : chosen;
  const cut: Cut | undefined =
    lying >= 0 ? results[lying] : results[chosen]?.stages.length === 0 ? results[chosen] : undefined;
  const isReplaced = (other: Reading): boolean => {
    const found = foundCutAt(results, other.levelS);
    return other.as === as && results[found >= 0 ? found : indexAtSpan(results, other.span)] === cut;
  };
  if (!levelS) {
    if (!run.readings.some(isReplaced)) throw refused(msg`Cut ${chosen + 1} has no ${READ_AS[as]} read by hand.`);
    return run.readings.filter((other) => !isReplaced(other));
  }

  if (as === "totalTorqueNm" && !operationFor(run.conditions).staging.levels.includes(as))
    throw refused(msg`Only a die's cut has an M_total. Keep this as the steady level.`);
  const reading = { span: cut?.span ?? levelS, as, zeroS, levelS };
  const meanOf = async ([fromS, toS]: Span) => (await runJobs.spanStatistics(workspace, run.id, { fromS, toS })).read;
  const read = levelFrom(reading, await meanOf(levelS), zeroS && (await meanOf(zeroS)));
  if (read.kind === "refused") throw refused(read.text);
  // In the place of the one before, so that the cuts read by hand keep their numbers.
  const replaced = new Set(run.readings.map((other) => (isReplaced(other) ? reading : other)));
  return cut && replaced.has(reading) ? [...replaced] : [...run.readings, reading];
}
