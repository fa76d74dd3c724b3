import type { Notice } from "../../quantities/notice.ts";
import type { BoxCox } from "../../statistics/box-cox.ts";
import type { FisherTest } from "../../statistics/distributions.ts";
import type { Lenth } from "../../statistics/lenth.ts";
import type { Scatter } from "../../statistics/replicates.ts";
import type { Words } from "../../wording/message.ts";
import type { Effect } from "../model/anova.ts";
import { equationAt, type Interval, type Model } from "../model/model.ts";
import type { Observations } from "../model/rows.ts";
import type { Confounding, Finding } from "../model/significance.ts";
import type { Level } from "../model/variables.ts";
import type { Goal } from "../table/fit-options.ts";
import type { GroupTorques } from "./group-torques.ts";
import type { PlanLayout } from "./layout.ts";

export interface Change {
  percent: number;
  /** Null where the model leaves no error. */
  interval: Interval | null;
}

/** A level's response over the reference's, less 100%. The intervals of one list hold all at once. */
export interface Contrast extends Change {
  level: Level;
  n: number;
  /** The reference's response over the level's. */
  efficiencyPercent: number;
  verdict: "lower" | "higher" | "unsettled" | "untested";
  /** If it is unsettled: about how many more cuts, of it and of the reference together, would settle a difference this large. */
  moreCuts: number | null;
}

export interface Against {
  factor: number;
  reference: Level;
  /** On average over the other factors' levels. */
  overall: Contrast[];
  /** At each level of each other factor. */
  within: { factor: number; level: Level; contrasts: Contrast[] }[];
  /** From the first cut to the last. Null where the order cannot tell it from the levels. */
  drift: Change | null;
  /** Every cut against what the model gives the reference at that cut's setting and place in the order. */
  cuts: { level: Level; percent: number; isRunIn: boolean }[];
}

/** Plain data, with null for what is undefined. With `log`, every figure but `measured` is of the logarithm. */
export interface Fit extends Observations, Scatter {
  layout: PlanLayout["kind"];
  resolution: number | null;
  /** By factor: the levels that means are given at, and averaged over. */
  levels: Level[][];
  /** Null if neither the user nor the response's name tells which way is better. */
  goal: Goal | null;
  /** Every term that the plan can estimate, or exactly the terms that were asked for. */
  full: Model;
  /** The significant terms and their parents, less any curve that swings. Null if the terms were asked for, and for a power law. */
  reduced: Model | null;
  /** The equation, where it is no polynomial: a power law, or one with a value for each level. See `equationFit`. */
  recast: Fit | null;
  /** Of the full model. */
  anova: Effect[];
  /** By factor. */
  findings: Finding[];
  confounded: Confounding[];
  /** How the printed equation, which has no blocks and no curvature term, meets all rows. */
  equation: Pick<Model, "r2" | "lackOfFit">;
  /** How far the centre runs lie above the corners' equation. Null without centre runs. */
  curvature: { coefficient: number; standardError: number | null; test: FisherTest | null } | null;
  /** In place of Student's test where the full model leaves no residual. It is on the scale of effects, 2·b. */
  lenth: Lenth | null;
  /** Null without a reference. */
  against: Against | null;
  boxCox: BoxCox | null;
  /** By level of a lone category, where the table has the torques of its cuts. */
  groups: GroupTorques[];
  simulated: boolean;
  /** Which columns were used, and why. */
  notes: Words[];
  warnings: Notice[];
}

/** The fit whose final model is the printed equation. Its scales may differ from those of the tests. */
export const equationFit = (fit: Fit): Fit => fit.recast ?? fit;

/** The model of a fit's equation, on that fit's own scales. */
export const finalModel = ({ full, reduced }: Pick<Fit, "full" | "reduced">): Model => reduced ?? full;

export const inResponseUnits = ({ log }: Pick<Fit, "log">, value: number): number => (log ? Math.exp(value) : value);

/** The value of a fit's equation at a coded setting, in the response's own units. */
export const responseAt = (fit: Fit, coded: number[], model: Model = finalModel(fit)): number =>
  inResponseUnits(fit, equationAt(model, coded));

export function usesFactor({ terms }: Model, factor: number): boolean {
  return terms.some(({ powers, coefficient }) => powers[factor] > 0 && coefficient !== 0);
}

/** The row of the analysis of variance that holds this factor alone. */
export const mainEffect = ({ anova }: Fit, factor: number): Effect | undefined =>
  anova.find(({ factors }) => factors.length === 1 && factors[0] === factor);
