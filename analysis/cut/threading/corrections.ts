import { mean } from "simple-statistics";
import type { Refusal } from "../../quantities/notice.ts";
import { refusal } from "../../quantities/notice.ts";
import { meanBetween, medianOf, robustSpread, valueAt, valuesBetween } from "../curve/bins.ts";
import { type Halt, spindleTimeS } from "../curve/spindle-time.ts";
import type { FittedLevels } from "./levels.ts";

/**
 * Reads the levels where the user has put the boundaries, as with a ruler: M_cut at the end of stage 1, and M_total as
 * the mean of stage 3. A level whose boundaries were left alone keeps its fitted value. Gives the reason
 * if the boundaries cannot be used.
 */
export function correctedLevels(
  levels: FittedLevels,
  clockBoundariesS: number[],
  halts: Halt[],
): { kind: "corrected"; levels: FittedLevels } | Refusal {
  const boundariesS = clockBoundariesS.map((atS) => spindleTimeS(halts, atS));

  const { measured, fitted, turnS } = levels;
  const isMoved = (index: number): boolean => Math.abs(boundariesS[index] - levels.boundariesS[index]) > turnS / 100;
  const residuals = { ...measured, values: measured.values.map((value, bin) => value - fitted.values[bin]) };
  const near = (atS: number): number[] => valuesBetween(residuals, atS - turnS / 2, atS + turnS / 2);
  const levelAt = (atS: number): number => valueAt(fitted, atS) + meanWithoutSpikes(near(atS));
  const corrected = { ...levels, boundariesS };
  if (isMoved(1)) {
    corrected.cutting = levelAt(boundariesS[1]);
    // What a revolution's mean leaves of the pulsation.
    corrected.cuttingUncertainty = Math.hypot(levels.cuttingUncertainty, robustSpread(near(boundariesS[1])) / 3);
  }
  if (boundariesS.length > 3 && (isMoved(2) || isMoved(3))) {
    const [fromS, toS] = boundariesS.slice(2);
    corrected.total =
      toS - fromS < turnS
        ? levelAt((fromS + toS) / 2)
        : meanBetween(fitted, fromS, toS) + meanWithoutSpikes(valuesBetween(residuals, fromS, toS));
  }
  if (Math.min(corrected.cutting, corrected.total) < levels.total / 20) {
    return refusal("correction-unused", "There is hardly any torque where its stage 1 ends or its stage 3 lies.");
  }
  if (corrected.total < 0.95 * corrected.cutting)
    return refusal("correction-unused", "Its stage 3 has less torque than the end of its stage 1.");
  return { kind: "corrected", levels: { ...corrected, total: Math.max(corrected.total, corrected.cutting) } };
}

function meanWithoutSpikes(values: number[]): number {
  if (values.length === 0) return 0;
  const middle = medianOf(values);
  const spread = robustSpread(values.map((value) => value - middle));
  return mean(values.filter((value) => Math.abs(value - middle) <= 4 * spread));
}
