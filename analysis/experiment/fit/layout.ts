import { median, sum } from "simple-statistics";
import { InputError } from "../../quantities/input-error.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { counted } from "../../quantities/numbers.ts";
import { listed } from "../../quantities/wording.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import { type Factor, isCategory, type Level, settingText } from "../model/factor.ts";
import { type Observations, type Row, settingsOf } from "../model/rows.ts";
import {
  columnCount,
  crossedTerms,
  divides,
  everyChoice,
  factorialTerms,
  MOST_TERMS,
  orderOf,
  type Powers,
  productsIn,
  termName,
  valueOfTerm,
} from "../model/terms.ts";
import type { ChosenColumns } from "../table/choose-columns.ts";
import { judgeCorners, strayLevelWarnings } from "./layout-warnings.ts";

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

const ofKind = (rows: Row[], kind: Row["kind"]): Row[] => rows.filter((row) => row.kind === kind);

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
  if (isFactorial && highest < factors.length && settingsOf(rows).length > terms.length + 1) {
    warnings.push(
      notice(
        "too-many-terms",
        `Interactions of more than ${counted(highest, "factor")} are left out, since a fit takes ${MOST_TERMS} terms at most.`,
      ),
    );
  }
  return {
    kind,
    terms,
    levels: levels.map((own, index) =>
      isFactorial || own.length < 2 || (own.length > MOST_LEVELS && !isCategory(factors[index]))
        ? [factors[index].low, factors[index].high]
        : own,
    ),
    hasCentre: isFactorial && ofKind(rows, "centre").length > 0,
    resolution,
    warnings: [...warnings, ...(choice.warnings ?? []), ...strayLevelWarnings(observations, unmeasured)],
  };
}

/** Levels that span this ratio, in steps that grow, are too far apart for a parabola. */
const WIDE_RATIO = 8;

/** Whether a factor's levels rise by ratios, as 0.01, 0.02, 0.05, 0.1 do, and the model has too few terms to follow them. */
export function isPlannedInRatios({ factors, rows }: Observations, { terms }: PlanLayout): boolean {
  const amounts = [...factors.keys()].filter((index) => !isCategory(factors[index]));
  if (rows.some(({ levels, measured }) => measured <= 0 || amounts.some((index) => Number(levels[index]) <= 0)))
    return false;
  return amounts.some((index) => {
    const values = [...new Set(rows.map(({ levels }) => Number(levels[index])))];
    const [least, middle, most] = [Math.min(...values), median(values), Math.max(...values)];
    const isWide = most >= WIDE_RATIO * least && middle < (Math.sqrt(least * most) + (least + most) / 2) / 2;
    return (
      isWide &&
      values.length > Math.max(3, ...terms.map((powers) => powers[index] + 1)) &&
      !isRepeated(settingsOf(rows))
    );
  });
}

const isRepeated = (settings: Row[][]): boolean =>
  2 * settings.filter(({ length }) => length > 1).length > settings.length;

/** Star points are no levels, and values as near as 15.9° and 16.1° are one. */
function testedLevels(factor: Factor, index: number, rows: Row[]): Level[] {
  if (isCategory(factor)) return factor.labels;
  if (!factor.curved) return [factor.low, factor.high];
  const inside = rows.filter(({ coded }) => Math.abs(coded[index]) <= 1).map(({ levels }) => Number(levels[index]));
  const values = [...new Set(inside)].sort((first, second) => first - second);
  const near = 0.025 * (Number(factor.high) - Number(factor.low));
  const isNew = (value: number, last: number): boolean => value - last > near || (last > 0 && value > 1.2 * last);
  const kept = values.slice(0, 1);
  for (const value of values) if (isNew(value, kept[kept.length - 1])) kept.push(value);
  return kept;
}

/** The richest model that the rows can estimate, and that leaves an error to test it against. */
function modelFor({ factors, rows }: Observations, unmeasured: Row[], levels: Level[][]): Choice {
  const count = factors.length;
  const settings = settingsOf(rows);
  const planned = [...rows, ...unmeasured];
  const factorial: Choice = { kind: "factorial", terms: factorialTerms(count) };
  const others = settingsOf(ofKind(rows, "other")).length;
  const curvedCount = factors.filter(({ curved }) => curved).length;
  const hasSigns = factors.every(({ scale }) => scale !== "category");
  // Centre runs show a curve but not whose it is, unless only one factor has them.
  if (hasSigns && others === 0 && curvedCount !== 1 && settingsOf(ofKind(rows, "centre")).length <= 2 ** count) {
    return curvedCount === 0 && isPlackettBurman(planned)
      ? { ...factorial, kind: "array", terms: mains(1) }
      : factorial;
  }

  function degrees(highest: number): number[] {
    return levels.map(({ length }, index) =>
      isCategory(factors[index]) ? 1 : Math.max(1, Math.min(highest, length > MOST_LEVELS ? 3 : length - 1)),
    );
  }
  function mains(highest: number = MOST_LEVELS): Powers[] {
    return crossedTerms(degrees(highest), 1);
  }
  const withSlopes = (terms: Powers[]): Powers[] => [
    ...terms.slice(0, count),
    ...factorialTerms(count, Math.min(2, count)).slice(count),
    ...terms.slice(count),
  ];
  const blockCount = new Set(rows.map(({ block }) => block)).size;
  const leaves = (terms: Powers[], errorDf: number): boolean => {
    const columns = columnCount(terms, factors);
    const fits = columns + blockCount <= MOST_TERMS && (errorDf === 0 || rows.length - columns - blockCount >= errorDf);
    return fits && columns < settings.length && inestimableOf(terms, factors, settings).length === 0;
  };
  const first = (kind: Choice["kind"], ...models: [Powers[], errorDf: number][]): Choice | undefined => {
    const found = models.find((model) => leaves(...model));
    return found && { kind, terms: found[0] };
  };
  const linear: Choice = { kind: "linear", terms: mains(1) };

  const cells = levels.reduce((product, { length }) => product * length, 1);
  const hasStars = rows.some(({ coded }) => factors.some((each, at) => !isCategory(each) && Math.abs(coded[at]) > 1));
  if (!hasStars && settings.length >= NEARLY_ALL * cells) {
    if (isRepeated(settings) && cells <= MOST_TERMS) {
      return crossedChoice(crossedTerms(degrees(MOST_LEVELS), count), factors, settings, levels);
    }
    const found =
      count === 1
        ? first("crossed", [mains(3), 3], [mains(2), 1])
        : first(
            "crossed",
            [crossedTerms(degrees(MOST_LEVELS), 2), 4],
            [withSlopes(mains()), 3],
            [mains(), LEAST_ERROR_DF],
          );
    return found ?? { ...linear, kind: "crossed" };
  }
  const isSurface =
    levels.every(({ length }, index) => length <= 3 || isCategory(factors[index])) &&
    isSurfacePlan(factors, planned) &&
    leaves(withSlopes(mains(2)), 0);
  if (!hasStars && !isSurface && isArray(planned)) {
    // An array that is full by design keeps its curves. One that a lost run leaves a single degree of freedom cannot afford them.
    const isFull = columnCount(mains(), factors) + blockCount === rows.length && unmeasured.length === 0;
    return (
      first("array", [mains(), isFull ? 0 : LEAST_ERROR_DF], [mains(2), LEAST_ERROR_DF]) ?? { ...linear, kind: "array" }
    );
  }

  const isScattered = levels.some(({ length }, index) => !isCategory(factors[index]) && 2 * length > settings.length);
  const quadratic = first(
    "quadratic",
    [withSlopes(mains(isScattered ? 2 : MOST_LEVELS)), 3],
    [withSlopes(mains(2)), 0],
  );
  if (quadratic) return quadratic;
  const hasCorners =
    hasSigns && settingsOf(ofKind(rows, "corner")).length > others && (others > 0 || curvedCount === 1);
  return hasCorners ? factorial : (first("linear", [mains(), 2], [mains(2), 2]) ?? linear);
}

/** The terms that have a column which the earlier ones explain. */
function inestimableOf(terms: Powers[], factors: Factor[], settings: Row[][]): Powers[] {
  const products = terms.flatMap((powers) => productsIn(powers, factors));
  const ones = settings.map(() => 1);
  const columns = products.map((product) => settings.map(([{ coded }]) => valueOfTerm(product, coded)));
  return leastSquares([ones, ...columns], ones).dependent.map(({ column }) => products[column - 1].powers);
}

/** An empty cell costs a category's interaction whole, since which part of it to keep would be an arbitrary choice. */
function crossedChoice(terms: Powers[], factors: Factor[], settings: Row[][], levels: Level[][]): Choice {
  const present = new Set(settings.map(([row]) => row.levels.join("\0")));
  const all = everyChoice(levels);
  if (present.size >= all.length) return { kind: "crossed", terms };
  const empty = all.filter((cell) => !present.has(cell.join("\0"))).map((cell) => settingText(factors, cell));
  const lost = inestimableOf(terms, factors, settings).filter((powers) => orderOf(powers) > 1);
  const kept = terms.filter((powers) => !lost.some((parent) => divides(parent, powers)));
  const names = factors.map(({ name }) => name);
  const dropped = terms.filter((powers) => !kept.includes(powers)).map((powers) => termName(powers, names));
  const text = `There is no value at ${listed(empty, 4, "; ")}.${dropped.length > 0 ? ` The model therefore leaves out ${listed(dropped)}.` : ""} Measure every combination to complete the plan.`;
  return { kind: "crossed", terms: kept, warnings: [notice("settings-missing", text)] };
}

/** How far, in rows, any two factors' levels are from meeting in proportion; and the least share that meet at all. */
function imbalanceOf(rows: Row[]): { rowsOff: number; met: number } {
  const tally = (key: (row: Row) => string): Map<string, number> =>
    rows.reduce((counts, row) => counts.set(key(row), (counts.get(key(row)) ?? 0) + 1), new Map<string, number>());
  const alone = rows[0].coded.map((_, index) => [...tally(({ coded }) => `${coded[index]}`)]);
  let [rowsOff, met] = [0, 1];
  alone.forEach((firsts, first) => {
    alone.slice(0, first).forEach((seconds, second) => {
      const pairs = tally(({ coded }) => `${coded[first]} ${coded[second]}`);
      met = Math.min(met, pairs.size / (firsts.length * seconds.length));
      for (const [one, ones] of met < NEARLY_ALL ? [] : firsts) {
        for (const [other, others] of seconds) {
          rowsOff = Math.max(rowsOff, Math.abs((pairs.get(`${one} ${other}`) ?? 0) - (ones * others) / rows.length));
        }
      }
    });
  });
  return { rowsOff, met };
}

/** Whether the rows are an orthogonal array such as L9, or one that has lost a run or two. */
function isArray(rows: Row[]): boolean {
  return [rows, settingsOf(rows).map(([row]) => row)]
    .map(imbalanceOf)
    .some(({ rowsOff, met }) => rowsOff < 0.75 && met >= NEARLY_ALL);
}

/** Box and Behnken's rows all have as many factors off the middle; a composite plan's have one or all. Both may be balanced. */
function isSurfacePlan(factors: Factor[], rows: Row[]): boolean {
  const curved = [...factors.keys()].filter((index) => factors[index].curved);
  const counts = new Set(rows.map(({ coded }) => curved.filter((index) => Math.abs(coded[index]) >= 1).length));
  counts.delete(0);
  return (
    curved.length > 2 && (counts.size === 1 || [...counts].every((count) => count === 1 || count === curved.length))
  );
}

/** A balanced two-level plan that is no regular fraction: each interaction is a little mixed with many factors. */
function isPlackettBurman(rows: Row[]): boolean {
  const { length } = settingsOf(rows);
  const isRegular = Number.isInteger(Math.log2(length)) || length >= NEARLY_ALL * 2 ** rows[0].coded.length;
  return !isRegular && sum(rows.map(({ coded }) => coded[0])) === 0 && imbalanceOf(rows).rowsOff === 0;
}

/** The terms that the user asked for, each once. */
export function askedTerms(chosen: ChosenColumns, factors: Factor[]): (Powers | "curvature")[] {
  const asked = (chosen.terms ?? []).map((parts) =>
    parts === "curvature"
      ? parts
      : chosen.factors.map((factor) =>
          parts.reduce((sum, { column, power }) => sum + (column === factor ? power : 0), 0),
        ),
  );
  const raised = factors.find(
    (factor, index) => isCategory(factor) && asked.some((term) => term !== "curvature" && term[index] > 1),
  );
  if (raised) {
    throw new InputError(`"${raised.name}" is a category, so it has no square or higher power. Leave that term out.`, {
      field: "terms",
    });
  }
  if (chosen.power && asked.some((term) => term === "curvature" || orderOf(term) > 1)) {
    throw new InputError("A power law has one exponent for each factor, and no other terms. List only factors.", {
      field: "terms",
    });
  }
  return [...new Map(asked.map((term) => [String(term), term])).values()];
}
