import { OPERATIONS, type OperationId } from "../../quantities/operations.ts";
import type { Block } from "../blocks.ts";

const paragraph = (text: string): Block => ({ kind: "paragraph", text });

const OF_A_DIE: Block[] = [
  paragraph(
    "A curve of five stages is fitted to the unfiltered torque: the cutting teeth enter, the sizing turns enter, the whole die works, the cutting teeth leave, and the sizing turns leave. Pauses, reversals, rubbing and packed chips are left out of the fit. M_cut is the torque once all cutting teeth are in, above the zero before the cut. M_total is that of the whole die, and K_M = M_total / M_cut.",
  ),
  { kind: "equation", text: "k_c = 2000 · M_cut / (d · f)" },
  paragraph("Here d is the blank's diameter in mm, and f the area of the thread's groove in mm²."),
];

const OF_A_STEADY_CUT = paragraph(
  "Each cut is divided into its entry, its level part and its exit. The level is the mean of the unfiltered samples of the level part, above the zero just before the cut; a drift of that zero is taken out where the idle readings on both sides show one. The peak is the highest unfiltered load, and the pulsation is the scatter about a straight line through the level part.",
);

const SYMBOLS =
  "Here M is the mean torque in N·m, F the mean force in N, d the diameter, f the feed of one revolution, a the depth of cut and b its width, all in mm.";

const BY_HAND = paragraph(
  "A level that is read by hand is the mean of the unfiltered samples over the stretch that the user marked, less their mean over the stretch marked as zero. Where a boundary was moved by hand, the level is read at that boundary. Either takes the place of the automatic value in k_c.",
);

/** How a cut's figures are found, for a report. */
export function methodBlocks(operation: OperationId, hasByHand: boolean = false): Block[] {
  const equations = Object.values(OPERATIONS[operation].formulas).map(
    ({ equation }): Block => ({ kind: "equation", text: equation }),
  );
  const steady = [OF_A_STEADY_CUT, ...equations, ...(equations.length > 0 ? [paragraph(SYMBOLS)] : [])];
  return [...(operation === "threading" ? OF_A_DIE : steady), ...(hasByHand ? [BY_HAND] : [])];
}
