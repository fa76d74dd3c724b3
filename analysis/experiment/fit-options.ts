import type { Conditions } from "../quantities/quantity.ts";

/** Whatever is left out is chosen from the table. */
export interface FitOptions {
  /** Column names. */
  response?: string;
  factors?: string[];
  block?: string;
  /** Exactly these terms, such as ["A", "B", "A*B", "A^2", "curvature"], in place of the full and reduced models. */
  terms?: string[];
  /** Fits the natural logarithm of the response. */
  log?: boolean;
  /** What all rows share. With a thread, k_c is computed from a column of M_cut. */
  conditions?: Conditions;
}
