// The package's whole public interface. Whatever is listed here must keep working in every later release.

export { findCuts } from "./cut/find-cuts.ts";
export type { Cut } from "./cut/threading/cut.ts";
export { grooveOf, kcOf } from "./die/groove.ts";
export type { Conditions } from "./quantities/conditions.ts";
export { InputError } from "./quantities/input-error.ts";
export { cutoffHz, lowPass, type RcFilter } from "./signal/rc-filter.ts";
