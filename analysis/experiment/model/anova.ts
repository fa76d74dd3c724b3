import { mean, sum } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { percentText, quoted } from "../../quantities/wording.ts";
import { ALPHA, type FisherTest, fisherTest } from "../../statistics/distributions.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import { listed, msg } from "../../wording/message.ts";
import { codedLevels, type Factor } from "./factor.ts";
import type { Model } from "./model.ts";
import { columnsOf } from "./regressors.ts";
import { type Observations, responseOf } from "./rows.ts";
import { factorsIn, orderOf, type Powers, type Product, partOfTerm } from "./terms.ts";
import type { Level } from "./variables.ts";

/** What some terms explain together. Without a test, all that is not zero counts as significant. */
interface Share {
  df: number;
  ss: number;
  test: FisherTest | null;
  significant: boolean;
}

/** A row of the analysis of variance: a factor with its curves or levels, or an interaction with all of its parts. */
export interface Effect extends Share {
  /** "A" or "A*B". */
  term: string;
  /** The places of its factors. */
  factors: number[];
  /** Of the total sum of squares, from 0 to 1. */
  share: number;
  /** Its line, square and so on, each after those before it. */
  parts: (Share & { powers: Powers })[];
}

/** The product of what these factors put into a term, each averaged over its coded `levels`. */
export const averagedPart = (term: Product, factors: number[], levels: number[][]): number =>
  factors.reduce((product, at) => product * mean(levels[at].map((coded) => partOfTerm(term, at, coded))), 1);

/**
 * Type III sums of squares. An effect is tested on the equation averaged over the other factors' levels, each level
 * with the same weight, so that neither the order of the factors nor the count of rows at a level changes the question.
 */
export function anovaOf(model: Model, factors: Factor[], testedLevels: Level[][]): Effect[] {
  const { terms, unscaledCovariance, residual, totalSs } = model;
  const tested = terms.filter(({ kind }) => kind === "effect");
  const levels = codedLevels(factors, testedLevels);
  const names = factors.map(({ name }) => name);
  const shareOf = (squares: number[]): Share => {
    const ss = sum(squares) > 1e-20 * totalSs ? sum(squares) : 0;
    const test = fisherTest(ss, squares.length, residual);
    return { df: squares.length, ss, test, significant: test ? test.p < ALPHA : ss > 0 };
  };

  const effects = groupedBy(tested, ({ powers }) => String(factorsIn(powers))).map((members): Effect => {
    members.sort((first, second) => orderOf(first.powers) - orderOf(second.powers));
    const own = factorsIn(members[0].powers);
    // A member's coefficient in the averaged equation, as weights on the model's coefficients.
    const averaged = members.map(({ powers, contrasts }) =>
      terms.flatMap((term, index) => {
        if (own.some((at) => term.powers[at] !== powers[at] || term.contrasts[at] !== contrasts[at])) return [];
        const others = factorsIn(term.powers).filter((at) => !own.includes(at));
        const weight = averagedPart(term, others, levels);
        return weight === 0 ? [] : { index, weight };
      }),
    );
    const squares = sequentialSquares(
      averaged.map((weights) => sum(weights.map(({ index, weight }) => weight * terms[index].coefficient))),
      averaged.map((firsts) =>
        averaged.map((seconds) =>
          sum(firsts.flatMap((a) => seconds.map((b) => a.weight * b.weight * unscaledCovariance[a.index][b.index]))),
        ),
      ),
    );
    return {
      term: own.map((at) => names[at]).join("*"),
      factors: own,
      ...shareOf(squares),
      share: totalSs > 0 ? shareOf(squares).ss / totalSs : 0,
      parts: groupedBy([...members.keys()], (place) => String(members[place].powers)).map((places) => ({
        powers: members[places[0]].powers,
        ...shareOf(places.map((place) => squares[place])),
      })),
    };
  });
  return effects.sort((first, second) => first.factors.length - second.factors.length);
}

/** What each estimate explains after those before it: the last is swept out of the others, and so on backwards. */
function sequentialSquares(estimates: number[], covariance: number[][]): number[] {
  const squares = estimates.map(() => 0);
  for (let last = estimates.length - 1; last >= 0; last--) {
    const variance = covariance[last][last];
    if (!(variance > 0)) continue;
    squares[last] = estimates[last] ** 2 / variance;
    for (let row = 0; row < last; row++) {
      const slope = covariance[row][last] / variance;
      estimates[row] -= slope * estimates[last];
      for (let column = 0; column < last; column++) covariance[row][column] -= slope * covariance[last][column];
    }
  }
  return squares;
}

/** Factors go together if more than this share of the variation could be either's. */
const COMMON_SHARE = 0.15;

/**
 * Where factors go together, their Type III sums of squares leave out all that they have in common. So each effect's share
 * is what it adds to those before it, and the factor that explains the most alone comes first.
 */
export function withShares(
  fit: Observations,
  model: Model,
  effects: Effect[],
): { anova: Effect[]; warnings: Notice[] } {
  const { terms, totalSs, residualSs } = model;
  if (Math.abs(sum(effects.map(({ ss }) => ss)) + residualSs - totalSs) <= 1e-9 * totalSs)
    return { anova: effects, warnings: [] };
  const base = terms.filter(({ kind }) => kind !== "effect" && kind !== "drift");
  const sharesOf = (order: Effect[]): number[] => {
    const own = order.map(({ factors }) => terms.filter(({ powers }) => String(factorsIn(powers)) === String(factors)));
    const all = [...base, ...own.flat()];
    const { sequentialSs } = leastSquares(columnsOf(all, fit.rows), responseOf(fit));
    return own.map((some) => sum(some.map((each) => sequentialSs[all.indexOf(each)])) / totalSs);
  };
  const mains = effects
    .filter(({ factors }) => factors.length === 1)
    .map((effect) => ({ effect, alone: sharesOf([effect])[0] }))
    .sort((first, second) => second.alone - first.alone);
  const order = [...mains.map(({ effect }) => effect), ...effects.filter(({ factors }) => factors.length > 1)];
  const shares = sharesOf(order);
  const anova = effects.map((effect) => ({ ...effect, share: shares[order.indexOf(effect)] }));
  const followers = mains.filter(({ alone }, place) => alone - shares[place] > COMMON_SHARE);
  const leader = mains.find(({ effect }, place) => shares[place] - effect.ss / totalSs > COMMON_SHARE);
  if (!leader || followers.length === 0) return { anova, warnings: [] };
  const text = msg`"${leader.effect.term}" alone explains ${percentText(leader.alone)} of the variation, but in these rows it goes with ${listed(followers.map(({ effect }) => quoted(effect.term)))}, so a part of that may not be its own. Vary them apart to be sure.`;
  return { anova, warnings: [notice("factors-go-together", text)] };
}
