import { OPERATIONS } from "../../cut/operations/operations.ts";
import type { OperationId } from "../../quantities/quantity.ts";
import { msg } from "../../wording/message.ts";
import { asBlocks, type Block } from "../blocks.ts";

const BY_HAND = msg`A level that is read by hand is the mean of the unfiltered samples over the stretch that the user marked, less their mean over the stretch marked as zero. Where a boundary was moved by hand, the level is read at that boundary. Either takes the place of the automatic value in k_c.`;

/** How a cut's figures are found, for a report. */
export function methodBlocks(operation: OperationId, hasByHand: boolean = false): Block[] {
  const { staging, equations, symbols } = OPERATIONS[operation];
  return asBlocks(
    staging.words.method,
    equations.map((text): Block => ({ kind: "equation", text })),
    equations.length > 0 && symbols,
    hasByHand && BY_HAND,
  );
}
