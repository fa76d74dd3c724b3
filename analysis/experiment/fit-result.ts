import type { Notice } from "../quantities/notice.ts";
import type { BoxCox } from "../statistics/box-cox.ts";
import type { FisherTest } from "../statistics/distributions.ts";
import type { Lenth } from "../statistics/lenth.ts";
import type { Cochran, Grubbs, Variance } from "../statistics/replicates.ts";
import type { PlanLayout } from "./layout.ts";
import type { Model } from "./model.ts";
import type { Observations } from "./observations.ts";

/** Plain data, with null for what is undefined. With `log`, every figure but `measured` is of the logarithm. */
export interface Fit extends Observations {
  log: boolean;
  layout: PlanLayout["kind"];
  resolution: number | null;
  /** Every term that the plan can estimate, or exactly the terms that were asked for. */
  full: Model;
  /** The significant terms and their parents. Null if the terms were asked for. */
  reduced: Model | null;
  pureError: Variance | null;
  /** How far the centre runs lie above the corners' equation. Null without centre runs. */
  curvature: { coefficient: number; standardError: number | null; test: FisherTest | null } | null;
  /** In place of Student's test where the full model leaves no residual. It is on the scale of effects, 2·b. */
  lenth: Lenth | null;
  /** `row` is a place in `rows`: one of the most scattered repeats, or the value that was tested. */
  cochran: (Cochran & { row: number }) | null;
  grubbs: (Grubbs & { row: number })[];
  boxCox: BoxCox | null;
  simulated: boolean;
  /** Which columns were used. */
  notes: string[];
  warnings: Notice[];
}
