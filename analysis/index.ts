// The package's whole public interface.

import { analyseCuts } from "./cut/analyse-cuts.ts";
import { cutJson } from "./cut/cut-json.ts";
import { type Notice, type WithTexts, withTexts } from "./quantities/notice.ts";
import type { Conditions } from "./quantities/quantity.ts";
import { LOAD_UNITS } from "./quantities/units.ts";
import type { Gap } from "./signal/trace.ts";

export { grooveOf, kcOf } from "./die/groove.ts";
export { InputError } from "./quantities/input-error.ts";
export { cutoffHz, lowPass } from "./signal/rc-filter.ts";

/** Every cut in a trace. Its `warnings` and `doubts` are texts, with `warningCodes` and `doubtCodes` beside them. */
export function findCuts(
  { timeS, torqueNm, gaps = [] }: { timeS: Float64Array; torqueNm: Float64Array; gaps?: Gap[] },
  conditions: Conditions = {},
): WithTexts<{ cuts: ReturnType<typeof cutJson>[]; warnings: Notice[] }> {
  const { results, warnings } = analyseCuts({ timeS, values: torqueNm, gaps }, { conditions, unit: LOAD_UNITS.torque });
  return withTexts({ cuts: results.map(cutJson), warnings });
}
