import { extent, sum } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { distinctNotices, type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { findColumn, listColumns, type Table } from "../../quantities/table.ts";
import { msg } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import { actualLevel, isCategory } from "../model/factor.ts";
import { type Row, recoded } from "../model/rows.ts";
import type { Level } from "../model/variables.ts";
import type { FitOptions, Goal } from "../table/fit-options.ts";
import { fitExperiment } from "./fit.ts";
import { equationFit, type Fit, responseAt, usesFactor } from "./fit-result.ts";
import {
  codedSetting,
  distanceFrom,
  isImpossible,
  missesCurve,
  type Prediction,
  predictionOf,
  settingOf,
  shownModel,
} from "./prediction.ts";
import { searchTested } from "./search.ts";

/** The setting at which the geometric mean of the responses' desirabilities is highest (Derringer and Suich, 1980). */
interface Compromise {
  /** By factor; null where no equation depends on it. */
  levels: (Level | null)[];
  desirability: number;
  /** By fit. `range` is that of the measured values. */
  responses: { goal: Goal; range: [number, number]; predicted: Prediction; desirability: number }[];
}

export interface SeveralFits {
  fits: Fit[];
  /** Null if no equation depends on a factor, or no setting is of any use to all responses. */
  best: Compromise | null;
  /** Of the compromise; each fit has its own. */
  warnings: Notice[];
}

/** A fit for each of `options.responses`, on the same factors. */
export function fitResponses(table: Table, options: FitOptions, first?: Fit): SeveralFits {
  const [name, ...others] = options.responses ?? [];
  const fits = [first ?? fitExperiment(table, { ...options, response: name })];
  const isUnmeasured = (response: string): boolean =>
    (findColumn(table, response)?.values.filter(Number.isFinite).length ?? 2) < 2;
  const unmeasured = others.filter(isUnmeasured);
  for (const response of others.filter((each) => !unmeasured.includes(each))) {
    const terms = options.otherTerms ? (options.otherTerms[response] ?? undefined) : options.terms;
    const fit = fitExperiment(table, { ...options, response, terms });
    const isTwice = fits.some((each) => each.response.name === fit.response.name);
    if (isTwice) refuseAt("responses", msg`"${fit.response.name}" is named twice among the responses. Name it once.`);
    fits.push(fit);
  }
  const aimless = fits.flatMap(({ goal, response }) => (goal === null ? response : []));
  const curved = fits.filter(missesCurve).map(({ response }) => response);
  const warnings = noticesOf({
    "response-unmeasured": unmeasured.map(
      (each) => msg`"${each}" has too few values to be fitted, so the compromise leaves it out.`,
    ),
    "goal-assumed":
      aimless.length > 0 &&
      msg`No goal is given for ${listColumns(aimless)}, so lower is taken as better. If it is not, set the goal.`,
    "compromise-curved":
      curved.length > 0 &&
      msg`The centre runs show a curve in ${listColumns(curved)} that the equations do not have, so the compromise holds only near the corners.`,
  });
  return { fits, best: compromiseOf(fits.map(equationFit)), warnings };
}

/** The warnings of all fits and of their compromise. One that only some fits have says whose it is. */
export function allWarnings({ fits, warnings }: SeveralFits): Notice[] {
  const isShared = ({ text }: Notice): boolean =>
    fits.every((fit) => fit.warnings.some((each) => english(each.text) === english(text)));
  const own = fits.flatMap((fit) =>
    fit.warnings.map((each) => (isShared(each) ? each : notice(each.code, msg`${fit.response.label}: ${each.text}`))),
  );
  return distinctNotices([...own, ...warnings]);
}

/** From 0 at the worst value that was measured to 1 at the best, or at the target, in a straight line. */
function desirabilityOf(goal: Goal, [least, most]: [number, number], value: number): number {
  const best = goal === "lowest" ? least : goal === "highest" ? most : goal;
  if (least === most || value === best || (typeof goal === "string" && value < best === (goal === "lowest"))) return 1;
  const worst = value < best ? least : most;
  return value < best === worst < best && worst !== best ? Math.max(0, (value - worst) / (best - worst)) : 0;
}

const TIE_BREAK = 1e-7;

function compromiseOf(fits: Fit[]): Compromise | null {
  const models = fits.map(shownModel);
  // The search needs one coding. A factor that any equation knows only by its levels is sought only there.
  const factors = fits[0].factors.map(
    (factor, at) => fits.find((fit) => isCategory(fit.factors[at]))?.factors[at] ?? factor,
  );
  const isCoded = ({ coded }: Row): boolean => coded.every((value, at) => value !== 0 || !isCategory(factors[at]));
  const first = { ...fits[0], factors, rows: recoded(fits[0].rows, factors).filter(isCoded) };
  const heldBy = (place: number, levels: (Level | null)[]): (Level | null)[] =>
    levels.map((level, at) => (usesFactor(models[place], at) ? level : null));
  const scales = fits.map(({ goal, rows }) => ({
    goal: goal ?? "lowest",
    range: extent(rows.map(({ measured }) => measured)),
  }));
  const overall = (each: number[]): number => each.reduce((product, one) => product * one, 1) ** (1 / fits.length);
  // A response that was not measured at some level of a category cannot be judged there.
  const knows = (fit: Fit, levels: (Level | null)[]): boolean =>
    fit.factors.every((factor, at) => !isCategory(factor) || levels[at] === null || factor.labels.includes(levels[at]));
  const coded = searchTested(first, models, (at) => {
    const levels = first.factors.map((factor, index) =>
      isCategory(factor) && at[index] === 0 ? null : actualLevel(factor, at[index]),
    );
    const values = fits.map((fit, place) => responseAt(fit, codedSetting(fit, heldBy(place, levels)), models[place]));
    if (fits.some((fit, place) => !knows(fit, levels) || isImpossible(fit, values[place]))) return Number.MAX_VALUE;
    // Where desirabilities are level, at 0 or at 1, the values themselves lead the way.
    const distances = scales.map(
      ({ goal, range }, place) => distanceFrom(goal, values[place]) / (range[1] - range[0] || 1),
    );
    return (
      TIE_BREAK * sum(distances) -
      overall(scales.map(({ goal, range }, place) => desirabilityOf(goal, range, values[place])))
    );
  });
  const levels = settingOf(first, models, coded);
  if (levels.every((level) => level === null) || !fits.every((fit) => knows(fit, levels))) return null;
  const responses = fits.map((fit, place) => {
    const predicted = predictionOf(fit, heldBy(place, levels));
    const { goal, range } = scales[place];
    return { goal, range, predicted, desirability: desirabilityOf(goal, range, predicted.value) };
  });
  const desirability = overall(responses.map((each) => each.desirability));
  return desirability > 0 ? { levels, desirability, responses } : null;
}
