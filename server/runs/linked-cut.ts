import { access, constants, readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { type CutLink, indexAtSpan, type Span } from "../../analysis/cut/model/span.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Stored } from "../workspace/collection.ts";
import { ifPossible } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

/** Which of its run's present cuts a link means; −1 if none lies there now. */
export function indexOfLink(
  { formerCuts }: Pick<Run, "formerCuts">,
  cuts: Cut[],
  { span, formerCut = -1 }: CutLink,
): number {
  if (span || formerCuts?.spans) return indexAtSpan(cuts, span ?? formerCuts?.spans?.[formerCut]?.span ?? null);
  // Nothing has changed the run since its cuts went by their numbers.
  return formerCut < cuts.length ? formerCut : -1;
}

const UNSURE = notice(
  "cut-unsure",
  msg`An earlier version knew this cut only by its number, which may since have moved to another cut of the run. Look at its curve, and confirm it.`,
);

/** One doubt, until the user has looked at a link that rests on a number alone; else none. */
export function doubtsOnLink({ formerCuts }: Run, cuts: Cut[], { formerCut }: CutLink): Notice[] {
  const isSure = formerCut === undefined || !formerCuts || (formerCuts.spans?.[formerCut]?.isSure ?? cuts.length === 1);
  return isSure ? [] : [UNSURE];
}

/** The run, with the span that each number of format version 2 stood for. They are found once, and then stored. */
export async function withFormerSpans(
  workspace: Workspace,
  run: Stored<Run>,
  cutsOf: () => Promise<Cut[]>,
): Promise<Stored<Run>> {
  if (run.formerCuts?.spans !== null || run.status === "recording") return run;
  const { marks } = run.formerCuts;
  const [cuts, cached] = [await cutsOf(), await formerlyCached(workspace, run.id)];
  const spans = cuts.map(({ span }, index) => {
    const witnesses = [
      ...marks.filter(({ cut }) => cut === index).map((mark) => mark.span),
      ...cached.slice(index, index + 1),
    ];
    const places = witnesses.map((witness) => indexAtSpan(cuts, witness));
    return {
      span,
      isSure: cuts.length === 1 || (places.includes(index) && places.every((place) => place === index || place < 0)),
    };
  });
  const withSpans = <Item extends Run>(stored: Item): Item =>
    stored.formerCuts?.spans ? stored : { ...stored, formerCuts: { marks, spans } };
  // A workspace that is only for reading still opens.
  const isWritable = await ifPossible(() => access(runs.pathOf(workspace, run.id), constants.W_OK));
  const { formerCuts } = isWritable ? await runs.update(workspace, run.id, withSpans) : withSpans(run);
  return { ...run, formerCuts };
}

const cachedSchema = z.object({
  value: z.object({ results: z.array(z.object({ fromS: z.number(), toS: z.number() })) }),
});

/** Where the cuts lay when the earlier version last showed them. */
async function formerlyCached(workspace: Workspace, id: string): Promise<Span[]> {
  return readFile(join(workspace, "cache", "runs", `${id}.brief.json`), "utf8")
    .then((text) => cachedSchema.parse(JSON.parse(text)).value.results.map(({ fromS, toS }): Span => [fromS, toS]))
    .catch(() => []);
}
