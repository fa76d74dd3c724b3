import { analyseDie, type DieAnalysis, scaled } from "../../die/analyse-die.ts";
import type { DieInputs } from "../../die/die-inputs.ts";
import type { Material } from "../../die/materials.ts";
import { travelsMm } from "../../die/predict.ts";
import { feedMmS } from "../../die/torque-curve.ts";

/** What `dietorque die --json` prints, and the route answers. */
export function dieJson(analysis: DieAnalysis, withCurve: boolean): object {
  const { inputs, die, figures, teeth, lands, sweep, curve, warnings } = analysis;
  const travelMm = travelsMm(curve);
  const points = {
    travelMm,
    timeS: travelMm.map((atMm) => atMm / feedMmS(die.groove.pitchMm, inputs.rpm)),
    torqueNm: figures.kc && travelMm.map(curve.totalNmAt),
  };
  return {
    thread: die.groove.name,
    ...figures,
    overPhases: {
      imbalance: [sweep.best.imbalance, sweep.worst.imbalance],
      sideForceN: [sweep.best, sweep.worst].map(({ sideShare }) => scaled(figures.tangentialForceN, sideShare)),
    },
    teeth: teeth.map(({ section: _section, lineMm: _lineMm, ...tooth }) => tooth),
    lands,
    stageEndsMm: curve.stageEndsMm,
    ...(withCurve && { curve: points }),
    warnings,
  };
}

/** A job, since a very flat chamfer has hundreds of teeth to clip at every phase. */
export function modelDie(inputs: DieInputs, materials: Material[]): object {
  return dieJson(analyseDie(inputs, materials), true);
}
