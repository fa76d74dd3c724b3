import { mean } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { quantity } from "../../quantities/quantity.ts";
import { quoted } from "../../quantities/wording.ts";
import { ALPHA } from "../../statistics/distributions.ts";
import { eitherOf, msg } from "../../wording/message.ts";
import { actualLevel, codedLevel, type Factor, isCategory } from "../model/factor.ts";
import { estimateOf, type Interval, intervalOf, type Model, termValues } from "../model/model.ts";
import { isPositive, type Row, responseOf, settingsOf } from "../model/rows.ts";
import { factorsIn, type Powers } from "../model/terms.ts";
import type { Level } from "../model/variables.ts";
import type { Goal } from "../table/fit-options.ts";
import { equationFit, type Fit, finalModel, inResponseUnits, responseAt, usesFactor } from "./fit-result.ts";
import { searchTested } from "./search.ts";

/** Whether the centre runs show a curve that the equation does not have. */
export function missesCurve(fit: Fit): boolean {
  return (equationFit(fit).curvature?.test?.p ?? 1) < ALPHA;
}

/** In the response's own units, even for a logged fit. */
export interface Prediction {
  /** By factor; null where the equation does not depend on it. */
  levels: (Level | null)[];
  value: number;
  /** 95% intervals: for the mean at this setting, and for one new measurement. */
  confidence: Interval | null;
  prediction: Interval | null;
  /** The names of the factors that are set outside their tested range. */
  outside: string[];
  /**
   * Why the equation does not hold here: it misses a curve, or gives no positive value of a positive response. Where
   * rows were `measured` at the setting, the value is then their mean; elsewhere it is the equation's, with no interval.
   */
  fault: "curve" | "impossible" | null;
  measured: boolean;
}

/** The final equation at a setting, given by factor name. */
export function predictAt(fit: Fit, setting: Record<string, Level | undefined>): Prediction {
  if (fit.recast) return predictAt(fit.recast, setting);
  const levels = fit.factors.map((factor, index) => {
    const level = setting[factor.name];
    const isLacking = level === undefined && usesFactor(finalModel(fit), index);
    if (isLacking) refuseAt(`at.${factor.name}`, msg`The equation needs a level of "${factor.name}". Give one.`);
    return level === undefined ? null : checkedLevel(factor, level);
  });
  return predictionOf(fit, levels);
}

function checkedLevel(factor: Factor, level: Level): Level {
  const { name, labels, low, high } = factor;
  const label = labels.find((each) => String(each) === String(level));
  if (label !== undefined) return label;
  if (!isCategory(factor) && typeof level === "number" && Math.abs(codedLevel(factor, level)) <= 1e6) return level;
  const text = isCategory(factor)
    ? msg`"${name}" cannot be "${level}". Give ${eitherOf(labels.map(quoted))}.`
    : msg`"${name}" cannot be "${level}". Give a number near ${low} to ${high}.`;
  refuseAt(`at.${name}`, text);
}

export const codedSetting = ({ factors }: Fit, levels: (Level | null)[]): number[] =>
  levels.map((level, index) => (level === null ? 0 : codedLevel(factors[index], level)));

export const isImpossible = (fit: Fit, value: number): boolean => !fit.log && value <= 0 && isPositive(fit);

/** The rows that were cut at a setting. */
export function rowsAt({ rows }: Fit, levels: (Level | null)[]): Row[] {
  return rows.filter((row) => levels.every((level, index) => level === null || level === row.levels[index]));
}

/** `known` is a fault of the equation near this setting, which its value here may not show. */
export function predictionOf(fit: Fit, levels: (Level | null)[], known: Prediction["fault"] = null): Prediction {
  const model = finalModel(fit);
  const coded = codedSetting(fit, levels);
  const estimate = estimateOf(model, termValues(model, coded));
  const isTested = (index: number): boolean =>
    fit.rows.some((row) => row.coded[index] <= coded[index]) &&
    fit.rows.some((row) => row.coded[index] >= coded[index]);
  const outside = fit.factors.filter((_, index) => levels[index] !== null && !isTested(index)).map(({ name }) => name);
  const isInside = fit.factors.some(
    ({ curved, levelFrom }, index) => curved && levels[index] !== null && Math.abs(coded[index]) < levelFrom,
  );
  const fault = isImpossible(fit, estimate.value) ? "impossible" : isInside && missesCurve(fit) ? "curve" : known;
  const rows = fault ? rowsAt(fit, levels) : [];
  const measured = rows.length > 0;
  const { value, share } = measured ? { value: mean(responseOf({ ...fit, rows })), share: 1 / rows.length } : estimate;
  const error = !fault ? model.residual : rows.length > 1 ? fit.pureError : null;
  // A force, a roughness or a life is never negative, however wide the interval.
  const floor =
    value > 0 && isImpossible(fit, 0) && fit.response.role && quantity(fit.response.role).better ? 0 : -Infinity;
  const back = (end: number): number => Math.max(floor, inResponseUnits(fit, end));
  const [confidence, prediction] = [share, share + 1].map((each) => intervalOf({ value, share: each }, error, back));
  return { levels, value: back(value), confidence, prediction, outside, fault, measured };
}

/** The actual levels of a coded setting, with null for the factors that no model holds. */
export function settingOf(fit: Fit, models: Model[], coded: number[]): (Level | null)[] {
  return fit.factors.map((factor, index) => {
    if (!models.some((model) => usesFactor(model, index))) return null;
    const tested = fit.rows.find((row) => Math.abs(row.coded[index] - coded[index]) < 1e-9);
    return tested?.levels[index] ?? actualLevel(factor, coded[index]);
  });
}

/** A power law that was asked for prints every exponent, but a setting is chosen only by those that the tests showed. */
export function shownModel(fit: Fit): Model {
  const model = finalModel(fit);
  if (fit.layout !== "power") return model;
  const isUnseen = (powers: Powers): boolean => factorsIn(powers).some((factor) => fit.findings[factor] === "unseen");
  return { ...model, terms: model.terms.map((term) => (isUnseen(term.powers) ? { ...term, coefficient: 0 } : term)) };
}

/** Where the final equation is nearest to the goal, as it stands. Null if it is flat. */
export function equationsBest(fit: Fit, goal: Goal): (Level | null)[] | null {
  const model = shownModel(fit);
  if (!fit.factors.some((_, index) => usesFactor(model, index))) return null;
  const coded = searchTested(fit, [model], (at) => distanceFrom(goal, responseAt(fit, at, model)));
  return settingOf(fit, [model], coded);
}

export const distanceFrom = (goal: Goal, value: number): number =>
  goal === "lowest" ? value : goal === "highest" ? -value : Math.abs(value - goal);

/** The best setting within all that was tested. Where the equation fails, it is the best of those that were measured. */
export function bestSetting(fit: Fit, goal: Goal): Prediction | null {
  if (fit.recast) return bestSetting(fit.recast, goal);
  const levels = equationsBest(fit, goal);
  const best = levels && predictionOf(fit, levels);
  if (!best?.fault && !missesCurve(fit)) return best;
  const isLost = best?.fault === "impossible";
  const measured = settingsOf(fit.rows.filter(({ kind }) => isLost || kind === "centre")).map((rows) => ({
    levels: rows[0].levels,
    distance: distanceFrom(goal, mean(rows.map((row) => row.measured))),
  }));
  const nearest = measured.reduce((least, each) => (each.distance < least.distance ? each : least));
  if (best && !best.fault && distanceFrom(goal, best.value) <= nearest.distance) return best;
  // With a flat equation and a centre that is the worse, all corners are alike.
  if (!best && distanceFrom(goal, responseAt(fit, [])) <= nearest.distance) return null;
  return predictionOf(fit, nearest.levels, isLost ? "impossible" : "curve");
}
