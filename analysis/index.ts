// The package's whole public interface. Whatever is listed here must keep working in every later release.
import { findCuts as findCutsWithNotices } from "./cut/find-cuts.ts";
import type { Cut as CutWithNotices, FoundCuts } from "./cut/threading/cut.ts";
import { type WithTexts, withTexts } from "./quantities/notice.ts";

export { grooveOf, kcOf } from "./die/groove.ts";
export { InputError } from "./quantities/input-error.ts";
export type { Conditions } from "./quantities/quantity.ts";
export { cutoffHz, lowPass, type RcFilter } from "./signal/rc-filter.ts";

export type Cut = WithTexts<CutWithNotices>;

/** Every cut in a trace. Its `warnings` and `doubts` are texts, with `warningCodes` and `doubtCodes` beside them. */
export function findCuts(...given: Parameters<typeof findCutsWithNotices>): WithTexts<FoundCuts> {
  return withTexts(findCutsWithNotices(...given));
}
