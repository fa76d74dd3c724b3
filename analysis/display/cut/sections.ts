import type { Cut } from "../../cut/model/cut.ts";
import type { PredictedCut } from "../../cut/operations/operation.ts";
import { OPERATIONS, relevantConditions } from "../../cut/operations/operations.ts";
import type { Refusal } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Section } from "../blocks.ts";
import { predictionBlocks } from "./against-prediction.ts";
import { byHandBlocks, cutTable, resultFacts } from "./result-facts.ts";
import { noteBlocks, pulsationBlocks, resultBlocks, sizingBlocks, uncertaintyBlocks } from "./stage-blocks.ts";

export interface CutContext {
  conditions: Conditions;
  predict?: (cut: Cut) => PredictedCut | Refusal | null;
}

/** A run may hold hundreds of holes. Those beyond are in the table, and in full only if read by hand. */
const MOST_IN_FULL = 20;

/** One cut, for a page, a report and the terminal. The analysis's warnings, with the cuts' doubts, are the caller's to show. */
export function sectionsOfCut(cut: Cut | undefined, context: CutContext): Section[] {
  if (!cut) return [];
  const conditions = relevantConditions(context.conditions);
  const byHand = { heading: "Read by hand", blocks: byHandBlocks(cut) };
  if (cut.stages.length === 0) {
    const notes = noteBlocks([cut.kcNote, cut.whyNoKc]);
    return [{ ...byHand, blocks: [{ kind: "facts", facts: resultFacts(cut) }, ...notes, ...byHand.blocks] }];
  }
  return [
    { heading: OPERATIONS[cut.operation].staging.words.heading, blocks: resultBlocks(cut, conditions) },
    byHand,
    { heading: "Uncertainty of k_c", blocks: uncertaintyBlocks(cut, conditions) },
    { heading: "Sizing turns", blocks: sizingBlocks(cut) },
    { heading: "Pulsation", blocks: pulsationBlocks(cut, conditions) },
    { heading: "Measured against predicted", blocks: predictionBlocks(cut, context.predict?.(cut) ?? null) },
  ].filter(({ blocks }) => blocks.length > 0);
}

/** Every cut, after a table of them if there are several. */
export function cutSections(cuts: Cut[], context: CutContext): Section[] {
  if (cuts.length < 2) return sectionsOfCut(cuts.at(0), context);
  const rest = noteBlocks([
    cuts.length > MOST_IN_FULL && `The first ${MOST_IN_FULL} follow in full. The run's page shows any other.`,
  ]);
  const inFull = cuts.flatMap((cut, index) =>
    (index < MOST_IN_FULL || cut.byHand ? sectionsOfCut(cut, context) : []).map(({ heading, blocks }) => ({
      heading: `Cut ${index + 1}: ${heading}`,
      blocks,
    })),
  );
  return [{ heading: "Cuts", blocks: [...cutTable(cuts), ...rest] }, ...inFull];
}
