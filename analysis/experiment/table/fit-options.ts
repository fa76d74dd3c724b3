import type { Conditions } from "../../quantities/quantity.ts";
import type { Table } from "../../quantities/table.ts";
import type { Words } from "../../wording/message.ts";

/** Which way a response is better. A number is a target, in the response's unit. */
export type Goal = "lowest" | "highest" | number;

/** Whatever is left out is chosen from the table. Columns go by their names. */
export interface FitOptions {
  response?: string;
  /** Several responses of the same rows, in place of `response`: a fit each, and the best compromise. */
  responses?: string[];
  /** By response. Without one, a force, a torque or a roughness should be low, and a tool's life high. */
  goals?: Record<string, Goal>;
  /** The responses that are a channel's figure. One that is negative throughout is fitted by its size. */
  bySize?: string[];
  factors?: string[];
  /** The factors whose numbers are only names, as coatings 1, 2 and 3. A factor of words is always a category. */
  categories?: string[];
  block?: string;
  /** Rows that share a value of it are readings of one cut. `tableOfCuts` averages them. */
  cutColumn?: string;
  /** Exactly these terms, such as ["A", "B", "A*B", "A^2", "curvature"], in place of the full and reduced models. */
  terms?: string[];
  /** The same for the further responses, by name. Without this, `terms` holds for all. */
  otherTerms?: Record<string, string[] | null>;
  /** Fits the natural logarithm of the response. */
  log?: boolean;
  /** Fits the power law y = C·A^a·B^b, by the logarithms of the response and of the numeric factors. */
  power?: boolean;
  /** The level that the other levels of its factor are compared with, in percent; or "FACTOR=LEVEL". It implies `log`. */
  reference?: string;
  /** How many cuts at the start of each block are left out. */
  runIn?: number;
  /** By row, what its stored cut tells: a number that sorts it among the cuts, and what each sizing turn carries. */
  cuts?: { order: number | null; sizingShares: number[] | null }[];
  /** What all rows share. With a thread, k_c is computed from a column of M_cut. */
  conditions?: Conditions;
  /** How the table was prepared, to be told along with the choice of columns. */
  notes?: Words[];
}

export interface FitInput {
  table: Table;
  options: FitOptions;
}
