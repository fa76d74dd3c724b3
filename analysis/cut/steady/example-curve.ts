import type { Conditions } from "../../quantities/quantity.ts";
import { kcPerLoad } from "./specific-force.ts";

/** Near a mild steel's. */
const EXAMPLE_KC = 3000;
const EXAMPLE_TORQUE_NM = 6;

/** The corners of a made-up steady cut for the simulator, in N·m from first contact. */
export function steadyCurve(conditions: Conditions): { timeS: number[]; values: number[] } {
  const perNm = kcPerLoad(conditions, "torque");
  const levelNm = perNm.kind === "value" ? EXAMPLE_KC / perNm.value : EXAMPLE_TORQUE_NM;
  return { timeS: [0, 2, 14, 16], values: [0, levelNm, levelNm, 0] };
}
