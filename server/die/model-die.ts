import { analyseDie } from "../../analysis/die/analyse-die.ts";
import type { DieInputs } from "../../analysis/die/die-inputs.ts";
import type { Material } from "../../analysis/die/materials.ts";
import { dieJson } from "../../analysis/display/die/json.ts";

/** A job, since a very flat chamfer has hundreds of teeth to clip at every phase. */
export function modelDie(inputs: DieInputs, materials: Material[]): object {
  return dieJson(analyseDie(inputs, materials), true);
}
