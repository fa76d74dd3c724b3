import type { Material } from "../../../analysis/die/materials.ts";
import { predictFromConditions } from "../../../analysis/die/predict.ts";
import type { Notice } from "../../../analysis/quantities/notice.ts";
import { notice } from "../../../analysis/quantities/notice.ts";
import { counted, significant } from "../../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../../analysis/quantities/quantity.ts";
import { RIG_LIMIT_NM } from "../../../analysis/signal/calibration.ts";

/** A warning if the die model expects any of these cuts to overload the dynamometer. */
export function overloadWarning(cuts: Conditions[], materials?: Material[]): Notice | null {
  const known = new Map<string, number>();
  const torquesNm = cuts.map((conditions) => {
    const key = JSON.stringify(conditions);
    const torqueNm = known.get(key) ?? predictFromConditions(conditions, materials)?.totalTorqueNm ?? 0;
    known.set(key, torqueNm);
    return torqueNm;
  });
  const over = torquesNm.filter((torqueNm) => torqueNm > RIG_LIMIT_NM);
  if (over.length === 0) return null;
  return notice(
    "would-overload",
    `The die model expects ${counted(over.length, "run")} to pass the dynamometer's ${RIG_LIMIT_NM} N·m, with up to ${significant(Math.max(...over), 3)} N·m. A smaller thread or a softer material would stay within it.`,
  );
}
