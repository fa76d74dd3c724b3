import { findCuts } from "./find-cuts.ts";
import { sweptCut } from "./workshop-cuts.ts";

/** How the fit does on each of a row of simulated workshop cuts. One that is found as two counts as lost. */
export function scoredSweep(firstSeed, count) {
  return Array.from({ length: count }, (_, index) => {
    const { trace, conditions, truth, mishaps } = sweptCut(firstSeed + index);
    const { cuts } = findCuts(trace, conditions);
    const name = `${firstSeed + index}: ${mishaps.join(", ")}`;
    if (cuts.length !== 1) return { name, isLost: true };
    const [{ cuttingTorqueNm, cuttingTorqueIntervalNm, doubts }] = cuts;
    const [lowNm, highNm] = cuttingTorqueIntervalNm;
    return {
      name,
      percent: 100 * Math.abs(cuttingTorqueNm / truth.cuttingNm - 1),
      isDoubted: doubts.length > 0,
      isHeld: lowNm <= truth.cuttingNm && truth.cuttingNm <= highNm,
    };
  });
}
