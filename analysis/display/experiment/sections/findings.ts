import { type Factor, levelText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import type { Term } from "../../../experiment/model.ts";
import { finalModel } from "../../../experiment/prediction.ts";
import { orderOf } from "../../../experiment/terms.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed, percentText, withUnit } from "../../../quantities/wording.ts";
import { termText } from "./equations.ts";
import { byStrength, effectsOf } from "./verdicts.ts";

const MOST_NAMED = 8;

const isInteraction = ({ powers }: Term): boolean => powers.filter(Boolean).length > 1;
const labelsOf = (factors: Factor[]): string =>
  listed(
    factors.map(({ label }) => label),
    MOST_NAMED,
  );

/** What the response depends on and by how much, in plain sentences. */
export function findings(fit: Fit): string[] {
  const { factors, response } = fit;
  const effects = effectsOf(fit);
  const found = byStrength(effects.filter((term) => term.significant));
  if (found.length === 0) return [`No factor has a significant effect on ${response.label}.`, caveat(fit, true)];

  const factorsIn = (terms: Term[], power: number = 1): Factor[] => [
    ...new Set(terms.flatMap(({ powers }) => factors.filter((_, index) => powers[index] >= power))),
  ];
  const active = factorsIn(found);
  const idle = factorsIn(effects).filter((factor) => !active.includes(factor));
  const curved = factorsIn(found, 2);
  const changes = found.flatMap((term) => changeOf(fit, term));
  const interactions = found.filter(isInteraction).map((term) => termText(fit, term));
  return [
    `${response.label} depends on ${labelsOf(active)}${idle.length > 0 ? `, but not significantly on ${labelsOf(idle)}` : ""}.`,
    changes.length > 0 && `On average, changing ${listed(changes, MOST_NAMED, changes.length > 2 ? "; " : ", ")}.`,
    curved.length > 0 && `It bends along ${labelsOf(curved)}.`,
    interactions.length > 0
      ? `The effect of one factor depends on the level of another in ${listed(interactions)}.`
      : effects.some(isInteraction) && "No interaction is significant.",
    caveat(fit, idle.length > 0),
  ].filter((sentence) => sentence !== false);
}

/** A main effect, from the low to the high level. Odd powers above the first would add to it, so it is then left unsaid. */
function changeOf(fit: Fit, { term, powers }: Term): string[] {
  const { terms } = finalModel(fit);
  const index = powers.indexOf(1);
  if (orderOf(powers) !== 1 || terms.some((other) => other.powers[index] > 2)) return [];
  const factor = fit.factors[index];
  const effect = 2 * (terms.find((other) => other.term === term)?.coefficient ?? 0);
  const size = fit.log
    ? percentText(Math.abs(Math.expm1(effect)))
    : withUnit(significant(Math.abs(effect), 3), fit.response.unit);
  const range = `from ${levelText(factor, factor.low)} to ${levelText(factor, factor.high)}`;
  return [`${factor.label} ${range} ${effect > 0 ? "raises" : "lowers"} it by ${size}`];
}

function caveat({ full, lenth }: Fit, someIdle: boolean): string {
  if (full.residualSs === 0 && !lenth) return "None of this could be tested, since the model leaves no error.";
  return someIdle && full.residualDf < 3
    ? "With so few repeats only large effects show, so repeat some runs before ruling a factor out."
    : "";
}
