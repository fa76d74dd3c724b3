import * as z from "zod";
import { foundCutAt, levelFrom } from "../../analysis/cut/by-hand.ts";
import { READ_AS, type Reading, readingSchema } from "../../analysis/cut/reading.ts";
import { boundariesOf } from "../../analysis/cut/threading/cut.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { fixed } from "../../analysis/quantities/numbers.ts";
import { isThreading } from "../../analysis/quantities/operations.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { RunAnalysis } from "./analyse-run.ts";
import { runJobs } from "./jobs.ts";
import type { Run } from "./run-schema.ts";

/** Null boundaries give the cut back to the automatic fit. */
export const stageChangeSchema = z.strictObject({
  cut: z.int().nonnegative(),
  boundariesS: z.array(z.number()).max(6).nullable(),
});

export const readingChangeSchema = readingSchema.extend({
  cut: readingSchema.shape.cut
    .optional()
    .describe(
      "From 0. It counts only where the level lies in no cut that was found; the next free number makes a new cut",
    ),
  zeroS: readingSchema.shape.zeroS.default(null).describe("From and to. Null counts from the readings' own zero"),
  levelS: readingSchema.shape.levelS.nullable().describe("From and to. Null takes this cut's reading back"),
});

type StageChange = z.infer<typeof stageChangeSchema>;
export type ReadingChange = z.infer<typeof readingChangeSchema>;

export async function checkBoundaries(
  workspace: Workspace,
  id: string,
  { cut, boundariesS }: StageChange,
): Promise<void> {
  if (!boundariesS) return;
  const { cuts, startS, durationS } = await runJobs.analyseRun(workspace, id);
  const refusal = (message: string): InputError => new InputError(message, { field: "stageCorrection" });
  if (!cuts[cut]) throw refusal(`This run has no cut with the index ${cut}. Its first cut is 0.`);
  const found = boundariesOf(cuts[cut]);
  if (boundariesS.length !== found.length)
    throw refusal(`This cut has ${found.length} stage boundaries. Give all of them.`);
  // The fit may itself put a boundary a little outside the samples.
  const [fromS, toS] = [Math.min(startS, ...found), Math.max(startS + durationS, ...found)];
  if (boundariesS.some((atS, index) => atS < (boundariesS[index - 1] ?? fromS) || atS > toS)) {
    throw refusal(`The stage boundaries must be in order, from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s.`);
  }
}

export function corrected(all: Run["stageCorrections"], change?: StageChange): Run["stageCorrections"] {
  if (!change) return all;
  const { cut, boundariesS } = change;
  return [...all.filter((other) => other.cut !== cut), ...(boundariesS ? [{ cut, boundariesS }] : [])];
}

/** Checks a change against the samples, and gives what makes it to a run's readings. */
export async function readingEdit(
  workspace: Workspace,
  run: Stored<Run>,
  change: ReadingChange,
): Promise<(all: Reading[]) => Reading[]> {
  const analysis = await runJobs.analyseRun(workspace, run.id);
  const { as, zeroS, levelS } = change;
  const index = cutFor(analysis, change);
  const inCut = analysis.results.at(index)?.readings ?? [];
  const isReplaced = (other: Reading): boolean =>
    other.as === as && inCut.some(({ cut, levelS }) => cut === other.cut && levelS[0] === other.levelS[0]);
  if (!levelS) {
    // A reading that gives no value belongs to no cut, and goes by its own number.
    const isGone = inCut.some((each) => each.as === as)
      ? isReplaced
      : (other: Reading) => other.as === as && other.cut === index;
    if (!run.readings?.some(isGone)) throw refused(`Cut ${index + 1} has no ${READ_AS[as]} read by hand.`);
    const { cuts, results } = analysis;
    // An experiment's row names a cut by its number, and would be given the next cut's value.
    if (index >= cuts.length && index < results.length - 1 && inCut.every(isGone))
      throw refused(
        `Without cut ${index + 1}, the later cuts would change their numbers. Undo those first, or read this one again.`,
      );
    return (all) => all.filter((other) => !isGone(other));
  }
  if (as === "totalTorqueNm" && !isThreading(run.conditions))
    throw refused("Only a die's cut has an M_total. Keep this as the steady level.");
  const isNew = index >= analysis.results.length;
  const cut = inCut[0]?.cut ?? (isNew ? Math.max(index, ...(run.readings ?? []).map((other) => other.cut + 1)) : index);
  const reading = { cut, as, zeroS, levelS };
  const meanOf = async ([fromS, toS]: [number, number]) =>
    (await runJobs.spanStatistics(workspace, run.id, { fromS, toS })).read;
  const read = levelFrom(reading, await meanOf(levelS), zeroS && (await meanOf(zeroS)));
  if (read.kind === "refused") throw refused(read.text);
  return (all) => [...all.filter((other) => !isReplaced(other)), reading];
}

const refused = (message: string): InputError => new InputError(message, { field: "reading" });

/** The found cut in which the level lies; else the one read by hand that was named, or the last of those; else a new one. */
function cutFor({ cuts, results }: RunAnalysis, { cut, levelS }: ReadingChange): number {
  if (!levelS) return cut ?? 0;
  const found = foundCutAt(results.slice(0, cuts.length), levelS);
  if (found >= 0) return found;
  const wanted = cut ?? results.length - 1;
  return wanted >= cuts.length ? Math.min(wanted, results.length) : results.length;
}
