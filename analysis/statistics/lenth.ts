import { median } from "simple-statistics";
import { sidakAlpha, studentCritical } from "./distributions.ts";

export interface Lenth {
  pseudoStandardError: number;
  df: number;
  /** An effect larger than this is significant. */
  margin: number;
  /** The same, allowing for the number of effects that are tested at once. */
  simultaneousMargin: number;
}

/** Lenth's method: with no repeats, the many small effects stand in for the error. It needs three effects or more. */
export function lenth(effects: number[]): Lenth | null {
  if (effects.length < 3) return null;
  const sizes = effects.map(Math.abs);
  const rough = 1.5 * median(sizes);
  const pseudoStandardError = rough === 0 ? 0 : 1.5 * median(sizes.filter((size) => size < 2.5 * rough));
  const df = effects.length / 3;
  return {
    pseudoStandardError,
    df,
    margin: studentCritical(df) * pseudoStandardError,
    simultaneousMargin: studentCritical(df, sidakAlpha(effects.length)) * pseudoStandardError,
  };
}
