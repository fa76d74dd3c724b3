import { sum } from "simple-statistics";
import { type Notice, notice } from "../quantities/notice.ts";
import { listed, percentText } from "../quantities/wording.ts";
import { leastSquares } from "../statistics/least-squares.ts";
import type { Source } from "./anova.ts";
import type { Model, Regressor } from "./model.ts";
import { factorsIn } from "./terms.ts";

/** Factors go together if more than this share of the variation could be either's. */
const COMMON_SHARE = 0.15;

/**
 * Where factors go together, their Type III sums of squares leave out all that they have in common. So each source's share
 * is what it adds to those before it, and the factor that explains the most alone comes first.
 */
export function withShares(
  sources: Source[],
  model: Model,
  regressors: Regressor[],
  response: number[],
): { anova: Source[]; warnings: Notice[] } {
  const { totalSs, residualSs } = model;
  if (Math.abs(sum(sources.map(({ ss }) => ss)) + residualSs - totalSs) <= 1e-9 * totalSs)
    return { anova: sources, warnings: [] };
  const base = regressors.filter(({ kind }) => kind !== "effect" && kind !== "drift");
  const sharesOf = (order: Source[]): number[] => {
    const own = order.map(({ factors }) =>
      regressors.filter(({ powers }) => String(factorsIn(powers)) === String(factors)),
    );
    const all = [...base, ...own.flat()];
    const { sequentialSs } = leastSquares(
      all.map(({ column }) => column),
      response,
    );
    return own.map((some) => sum(some.map((each) => sequentialSs[all.indexOf(each)])) / totalSs);
  };
  const mains = sources
    .filter(({ factors }) => factors.length === 1)
    .map((source) => ({ source, alone: sharesOf([source])[0] }))
    .sort((first, second) => second.alone - first.alone);
  const order = [...mains.map(({ source }) => source), ...sources.filter(({ factors }) => factors.length > 1)];
  const shares = sharesOf(order);
  const anova = sources.map((source) => ({ ...source, share: shares[order.indexOf(source)] }));
  const followers = mains.filter(({ alone }, place) => alone - shares[place] > COMMON_SHARE);
  const leader = mains.find(({ source }, place) => shares[place] - source.ss / totalSs > COMMON_SHARE);
  if (!leader || followers.length === 0) return { anova, warnings: [] };
  const text = `"${leader.source.term}" alone explains ${percentText(leader.alone)} of the variation, but in these rows it goes with ${listed(followers.map(({ source }) => `"${source.term}"`))}, so a part of that may not be its own. Vary them apart to be sure.`;
  return { anova, warnings: [notice("factors-go-together", text)] };
}
