import type { AnalysedCuts } from "../../cut/analyse-cuts.ts";
import { isSteady } from "../../cut/steady/steady-cut.ts";
import type { Material } from "../../die/materials.ts";
import { relevantConditions } from "../../quantities/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Section } from "../blocks.ts";
import { dieSections } from "./die-sections.ts";
import { byHandBlocks, cutTable, resultFacts } from "./result-facts.ts";
import { noteBlocks } from "./stage-blocks.ts";
import { type SteadyPrediction, steadySections } from "./steady-sections.ts";

export interface CutContext {
  conditions: Conditions;
  /** The library for a die's prediction; the published materials by default. */
  materials?: Material[];
  steadyPrediction?: SteadyPrediction | null;
}

type Cuts = Pick<AnalysedCuts, "cuts" | "results">;

/** A run may hold hundreds of holes. Those beyond are in the table, and in full only if read by hand. */
const MOST_IN_FULL = 20;

/** One cut, for a page, a report and the terminal. The analysis's warnings, with the cuts' doubts, are the caller's to show. */
export function sectionsOfCut({ cuts, results }: Cuts, index: number, context: CutContext): Section[] {
  const [cut, result] = [cuts.at(index), results.at(index)];
  if (!result) return [];
  const conditions = relevantConditions(context.conditions);
  const byHand = { heading: "Read by hand", blocks: byHandBlocks(result) };
  if (!cut) {
    const notes = noteBlocks([result.kcNote, result.operation !== "steady" && result.whyNoKc]);
    return [{ ...byHand, blocks: [{ kind: "facts", facts: resultFacts(result) }, ...notes, ...byHand.blocks] }];
  }
  const [first, ...rest] = isSteady(cut)
    ? steadySections(cut, result, conditions, context.steadyPrediction)
    : dieSections(cut, result, conditions, context.materials);
  return [first, byHand, ...rest].filter(({ blocks }) => blocks.length > 0);
}

/** Every cut, after a table of them if there are several. */
export function cutSections(analysed: Cuts, context: CutContext): Section[] {
  const { results } = analysed;
  if (results.length < 2) return sectionsOfCut(analysed, 0, context);
  const rest = noteBlocks([
    results.length > MOST_IN_FULL && `The first ${MOST_IN_FULL} follow in full. The run's page shows any other.`,
  ]);
  const inFull = results.flatMap(({ byHand }, index) =>
    (index < MOST_IN_FULL || byHand ? sectionsOfCut(analysed, index, context) : []).map(({ heading, blocks }) => ({
      heading: `Cut ${index + 1}: ${heading}`,
      blocks,
    })),
  );
  return [{ heading: "Cuts", blocks: [...cutTable(results), ...rest] }, ...inFull];
}
