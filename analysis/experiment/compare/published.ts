import { type DieFactor, type DieFactors, isDieFactor } from "../../die/materials.ts";
import { msg } from "../../wording/message.ts";
import { type Fit, finalModel, responseAt, usesFactor } from "../fit/fit-result.ts";
import { codedLevel, isCategory } from "../model/factor.ts";

export const PUBLICATION = msg`K. A. Ivanov, Development and study of a new design of cutting-deforming threading dies, doctoral thesis, Ruse, 2010`;

/** The material for which the equations and factors below were measured. */
export const PUBLISHED_MATERIAL = "D16T";

/** Equations 5.23 and 5.25 of Ivanov 2010, as printed. docs/thesis.md tells how they differ from a fit of its data. */
export const PUBLISHED_EQUATIONS = [
  {
    name: "published-coded",
    text: "2001 + 134 (z − 6)/2 − 213 (κ_r − 23)/7 − 305 (γ_p − 10)/10",
    kcOf: ({ lands, chamferDeg, rakeDeg }: DieFactors): number =>
      2001 + (134 * (lands - 6)) / 2 - (213 * (chamferDeg - 23)) / 7 - (305 * (rakeDeg - 10)) / 10,
  },
  {
    name: "published-natural",
    text: "2603.85 + 67 z − 16.14 κ_r − 30.5 γ_p",
    kcOf: ({ lands, chamferDeg, rakeDeg }: DieFactors): number =>
      2603.85 + 67 * lands - 16.14 * chamferDeg - 30.5 * rakeDeg,
  },
] as const;

/** The die for which every correction factor is 1. */
const REFERENCE_DIE: DieFactors = { lands: 5, chamferDeg: 20, rakeDeg: 20 };

/** Ivanov 2010, table 5.12. */
const PUBLISHED_CORRECTIONS = [
  { role: "lands", levels: [4, 5, 6, 7, 8], factors: [0.96, 1, 1.04, 1.08, 1.12] },
  { role: "chamferDeg", levels: [15, 20, 25, 30], factors: [1.05, 1, 0.96, 0.91] },
  { role: "rakeDeg", levels: [0, 5, 10, 15, 20], factors: [1.41, 1.31, 1.21, 1.1, 1] },
] as const;

export interface Correction {
  factor: DieFactor;
  level: number;
  published: number;
  /** Null if the equation has no term for this, or gives no positive k_c there. */
  fitted: number | null;
}

/** k_c at each tabulated level over k_c of the reference die. Factors other than the die's stay at their middle. */
export function correctionFactors(fit: Fit): Correction[] {
  if (fit.recast) return correctionFactors(fit.recast);
  const kcOf = (die: DieFactors): number => {
    const coded = fit.factors.map((factor) =>
      isDieFactor(factor.role) && !isCategory(factor) ? codedLevel(factor, die[factor.role]) : 0,
    );
    return responseAt(fit, coded);
  };
  const reference = kcOf(REFERENCE_DIE);
  const isHeld = (role: DieFactor): boolean =>
    fit.factors.some((factor, at) => factor.role === role && !isCategory(factor) && usesFactor(finalModel(fit), at));
  return PUBLISHED_CORRECTIONS.flatMap(({ role, levels, factors }) =>
    levels.map((level, index) => {
      const kc = kcOf({ ...REFERENCE_DIE, [role]: level });
      const isKnown = isHeld(role) && kc > 0 && kc < Infinity && reference > 0;
      return { factor: role, level, published: factors[index], fitted: isKnown ? kc / reference : null };
    }),
  );
}
