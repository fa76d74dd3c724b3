import type { DieFactor, DieFactors } from "../die/materials.ts";
import { isDieFactor } from "../die/materials.ts";
import { codedLevel, isCategory } from "./factor.ts";
import type { Fit } from "./fit-result.ts";
import { equationAt } from "./model.ts";
import { finalModel, inResponseUnits, usesFactor } from "./prediction.ts";
import { PUBLISHED_CORRECTIONS, REFERENCE_DIE } from "./published.ts";

export interface Correction {
  role: DieFactor;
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
    return inResponseUnits(fit, equationAt(finalModel(fit), coded));
  };
  const reference = kcOf(REFERENCE_DIE);
  return PUBLISHED_CORRECTIONS.flatMap(({ role, levels, factors }) =>
    levels.map((level, index) => {
      const kc = kcOf({ ...REFERENCE_DIE, [role]: level });
      const isKnown =
        fit.factors.some(
          (factor, at) => factor.role === role && !isCategory(factor) && usesFactor(finalModel(fit), at),
        ) &&
        kc > 0 &&
        kc < Infinity &&
        reference > 0;
      return { role, level, published: factors[index], fitted: isKnown ? kc / reference : null };
    }),
  );
}
