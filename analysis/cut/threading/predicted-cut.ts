import { grooveOf } from "../../die/groove.ts";
import type { Material } from "../../die/materials.ts";
import { type CutPrediction, predictFromConditions } from "../../die/predict.ts";
import { feedMmS } from "../../die/torque-curve.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Cut } from "./cut.ts";

/** The usual chamfer of a blank, for one that the curve shows and the conditions do not give. */
const BLANK_CHAMFER_DEG = 30;

/** The die model's cut for the same conditions. A blank's length that was not given is taken from the measured cut. */
export function predictionFor(cut: Cut, conditions: Conditions, materials?: Material[]): CutPrediction | null {
  const { thread, rpm } = conditions;
  if (thread === undefined || rpm === undefined || !predictFromConditions(conditions, materials)) return null;
  const untilExitS = (cut.stages[2] ?? cut.stages[1]).toS - cut.stages[0].fromS;
  const blankLengthMm = untilExitS * feedMmS(grooveOf({ thread }).pitchMm, rpm);
  const blankChamferDeg = cut.chamferedBlank ? BLANK_CHAMFER_DEG : undefined;
  return predictFromConditions({ blankLengthMm, blankChamferDeg, ...conditions }, materials);
}
