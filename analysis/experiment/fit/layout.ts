import { median, sum } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { type Notice, noticesOf } from "../../quantities/notice.ts";
import { counted, msg } from "../../wording/message.ts";
import { type Factor, isCategory, rising } from "../model/factor.ts";
import { distinctTerms } from "../model/regressors.ts";
import { blockCount, isRepeated, type Observations, type Row, settingsOf } from "../model/rows.ts";
import { columnCount, crossedTerms, factorialTerms, MOST_TERMS, orderOf, type Powers } from "../model/terms.ts";
import type { Level } from "../model/variables.ts";
import { inestimableOf, judgeCells, judgeCorners, strayLevelWarnings } from "./plan-gaps.ts";

/** What kind of plan the rows form, and so which terms the full model has. */
export interface PlanLayout {
  /**
   * "factorial" has two levels, and perhaps centre runs. "crossed" has every combination of any levels, and "array" a
   * balanced choice of them. The others are named for their model.
   */
  kind: "factorial" | "crossed" | "array" | "quadratic" | "linear" | "power";
  terms: Powers[];
  /** By factor: the levels that means are given at, and averaged over. */
  levels: Level[][];
  hasCentre: boolean;
  /** Of the corners, if they are a regular fraction. */
  resolution: number | null;
  warnings: Notice[];
}

type Choice = Pick<PlanLayout, "kind" | "terms"> & { warnings?: Notice[] };

/** A quantity with more values than this is a regression's, and has no levels to speak of. */
const MOST_LEVELS = 12;
/** A plan is still itself with this share of its settings. */
const NEARLY_ALL = 0.75;
/** On one degree of freedom an effect must be 13 times its error to pass, and on two, 4 times. */
const LEAST_ERROR_DF = 2;

export function planLayout(observations: Observations, unmeasured: Row[], power: boolean): PlanLayout {
  const { factors, rows } = observations;
  const levels = factors.map((factor, index) => testedLevels(factor, index, rows));
  const choice: Choice = power
    ? { kind: "power", terms: factorialTerms(factors.length, 1) }
    : modelFor(observations, unmeasured, levels);
  const { kind, terms } = choice;
  const isFactorial = kind === "factorial";
  const hasCorners = ["factorial", "quadratic"].includes(kind) && factors.every(({ scale }) => scale !== "category");
  const { resolution = null, warnings = [] } = hasCorners ? judgeCorners(factors, rows, unmeasured, isFactorial) : {};
  const highest = orderOf(terms[terms.length - 1]);
  const isCutShort = isFactorial && highest < factors.length && settingsOf(rows).length > terms.length + 1;
  const text = msg`Interactions of more than ${counted(highest, "factor")} are left out, since a fit takes ${MOST_TERMS} terms at most.`;
  warnings.push(...noticesOf({ "too-many-terms": isCutShort && text }));
  return {
    kind,
    terms,
    levels: levels.map((own, index) =>
      isFactorial || own.length < 2 || (own.length > MOST_LEVELS && !isCategory(factors[index]))
        ? [factors[index].low, factors[index].high]
        : own,
    ),
    hasCentre: isFactorial && rows.some((row) => row.kind === "centre"),
    resolution,
    warnings: [...warnings, ...(choice.warnings ?? []), ...strayLevelWarnings(observations, unmeasured)],
  };
}

/** Levels that span this ratio, in steps that grow, are too far apart for a parabola. */
const WIDE_RATIO = 8;

/** Whether a factor's levels rise by ratios, as 0.01, 0.02, 0.05, 0.1 do, and the model has too few terms to follow them. */
export function isPlannedInRatios({ factors, rows }: Observations, { terms }: PlanLayout): boolean {
  const amounts = [...factors.keys()].filter((index) => !isCategory(factors[index]));
  const hasLogarithms = rows.every(
    ({ levels, measured }) => measured > 0 && amounts.every((at) => Number(levels[at]) > 0),
  );
  const risesByRatios = (index: number): boolean => {
    const values = rising(rows.map(({ levels }) => Number(levels[index])));
    const [least, middle, most] = [values[0], median(values), values[values.length - 1]];
    const isWide = most >= WIDE_RATIO * least && middle < (Math.sqrt(least * most) + (least + most) / 2) / 2;
    return isWide && values.length > Math.max(3, ...terms.map((powers) => powers[index] + 1));
  };
  return hasLogarithms && amounts.some(risesByRatios) && !isRepeated(settingsOf(rows));
}

/** Star points are no levels, and values as near as 15.9° and 16.1° are one. */
function testedLevels(factor: Factor, index: number, rows: Row[]): Level[] {
  if (isCategory(factor)) return factor.labels;
  if (!factor.curved) return [factor.low, factor.high];
  const inside = rows.filter(({ coded }) => Math.abs(coded[index]) <= 1).map(({ levels }) => Number(levels[index]));
  const values = rising(inside);
  const near = 0.025 * (Number(factor.high) - Number(factor.low));
  const isNew = (value: number, last: number): boolean => value - last > near || (last > 0 && value > 1.2 * last);
  const kept = values.slice(0, 1);
  for (const value of values) if (isNew(value, kept[kept.length - 1])) kept.push(value);
  return kept;
}

/** The richest model that the rows can estimate, and that leaves an error to test it against. */
function modelFor({ factors, rows }: Observations, unmeasured: Row[], levels: Level[][]): Choice {
  const count = factors.length;
  const [settings, planned, blocks] = [settingsOf(rows), [...rows, ...unmeasured], blockCount(rows)];
  const degrees = (highest: number): number[] =>
    levels.map(({ length }, index) =>
      isCategory(factors[index]) ? 1 : Math.max(1, Math.min(highest, length > MOST_LEVELS ? 3 : length - 1)),
    );
  const mains = (highest: number = MOST_LEVELS): Powers[] => crossedTerms(degrees(highest), 1);
  const withSlopes = (terms: Powers[]): Powers[] => distinctTerms([...factorialTerms(count, 2), ...terms]);
  /** These terms, if the rows can estimate them and have so many degrees of freedom left. */
  const leaving = (errorDf: number, terms: Powers[]): Powers[] | undefined => {
    const columns = columnCount(terms, factors);
    const fits = columns + blocks <= MOST_TERMS && (errorDf === 0 || rows.length - columns - blocks >= errorDf);
    return fits && columns < settings.length && inestimableOf(terms, factors, settings).length === 0
      ? terms
      : undefined;
  };

  const factorial: Choice = { kind: "factorial", terms: factorialTerms(count) };
  const settingCount = (kind: Row["kind"]): number => settings.filter(([row]) => row.kind === kind).length;
  const others = settingCount("other");
  const hasSigns = factors.every(({ scale }) => scale !== "category");
  const curvedCount = factors.filter(({ curved }) => curved).length;
  // Centre runs show a curve but not whose it is, unless only one factor has them.
  if (hasSigns && others === 0 && curvedCount !== 1 && settingCount("centre") <= 2 ** count)
    return curvedCount === 0 && isPlackettBurman(planned) ? { kind: "array", terms: mains(1) } : factorial;

  const cells = levels.reduce((product, { length }) => product * length, 1);
  const hasStars = rows.some(({ coded }) => factors.some((each, at) => !isCategory(each) && Math.abs(coded[at]) > 1));
  if (!hasStars && settings.length >= NEARLY_ALL * cells) {
    if (isRepeated(settings) && cells <= MOST_TERMS)
      return { kind: "crossed", ...judgeCells(crossedTerms(degrees(MOST_LEVELS), count), factors, settings, levels) };
    if (count === 1) return { kind: "crossed", terms: leaving(3, mains(3)) ?? leaving(1, mains(2)) ?? mains(1) };
    const interacting = leaving(4, crossedTerms(degrees(MOST_LEVELS), 2)) ?? leaving(3, withSlopes(mains()));
    return { kind: "crossed", terms: interacting ?? leaving(LEAST_ERROR_DF, mains()) ?? mains(1) };
  }
  const surface = leaving(0, withSlopes(mains(2)));
  if (!hasStars && !(surface && isSurfacePlan(factors, levels, planned)) && isArray(planned)) {
    // An array that is full by design keeps its curves. One that a lost run leaves a single degree of freedom cannot afford them.
    const isFull = columnCount(mains(), factors) + blocks === rows.length && unmeasured.length === 0;
    const curves = leaving(isFull ? 0 : LEAST_ERROR_DF, mains()) ?? leaving(LEAST_ERROR_DF, mains(2));
    return { kind: "array", terms: curves ?? mains(1) };
  }
  const isScattered = levels.some(({ length }, index) => !isCategory(factors[index]) && 2 * length > settings.length);
  const quadratic = (isScattered ? undefined : leaving(3, withSlopes(mains()))) ?? surface;
  if (quadratic) return { kind: "quadratic", terms: quadratic };
  if (hasSigns && settingCount("corner") > others && (others > 0 || curvedCount === 1)) return factorial;
  return { kind: "linear", terms: leaving(LEAST_ERROR_DF, mains()) ?? leaving(LEAST_ERROR_DF, mains(2)) ?? mains(1) };
}

/** Whether nearly all levels of any two factors meet, each pair less than `slack` rows away from its proportion. */
function meetInProportion(rows: Row[], slack: number): boolean {
  const byLevel = rows[0].coded.map((_, factor) => groupedBy(rows, ({ coded }) => coded[factor]));
  return byLevel.every((firsts, first) =>
    byLevel.slice(0, first).every((seconds, second) => {
      const met = new Set(rows.map(({ coded }) => `${coded[first]} ${coded[second]}`)).size;
      const isNear = (ones: Row[], others: Row[]): boolean => {
        const both = ones.filter(({ coded }) => coded[second] === others[0].coded[second]).length;
        return Math.abs(both - (ones.length * others.length) / rows.length) < slack;
      };
      if (met < NEARLY_ALL * firsts.length * seconds.length) return false;
      return firsts.every((ones) => seconds.every((others) => isNear(ones, others)));
    }),
  );
}

/** Whether the rows are an orthogonal array such as L9, or one that has lost a run or two. */
const isArray = (rows: Row[]): boolean =>
  [rows, settingsOf(rows).map(([row]) => row)].some((own) => meetInProportion(own, 0.75));

/** Box and Behnken's rows all have as many factors off the middle; a composite plan's have one or all. Both may be balanced. */
function isSurfacePlan(factors: Factor[], levels: Level[][], rows: Row[]): boolean {
  if (levels.some(({ length }, index) => length > 3 && !isCategory(factors[index]))) return false;
  const curved = [...factors.keys()].filter((index) => factors[index].curved);
  const counts = new Set(rows.map(({ coded }) => curved.filter((index) => Math.abs(coded[index]) >= 1).length));
  counts.delete(0);
  const isComposite = [...counts].every((count) => count === 1 || count === curved.length);
  return curved.length > 2 && (counts.size === 1 || isComposite);
}

/** A balanced two-level plan that is no regular fraction: each interaction is a little mixed with many factors. */
function isPlackettBurman(rows: Row[]): boolean {
  const { length } = settingsOf(rows);
  const isRegular = Number.isInteger(Math.log2(length)) || length >= NEARLY_ALL * 2 ** rows[0].coded.length;
  return !isRegular && sum(rows.map(({ coded }) => coded[0])) === 0 && meetInProportion(rows, 1e-9);
}
