import { groupedBy } from "../../quantities/grouped.ts";
import { ALPHA, fisherP } from "../../statistics/distributions.ts";
import { type Lenth, lenth } from "../../statistics/lenth.ts";
import type { Effect } from "./anova.ts";
import type { Model } from "./model.ts";
import { divides, factorsIn, orderOf, type Powers } from "./terms.ts";

/**
 * What the experiment shows of a factor. "hinted": only an interaction of it passes its own test, and not the stricter
 * one below. "unseen": it was tested, and is not significant. "absent": no term holds it.
 */
export type Finding = "significant" | "hinted" | "unseen" | "untested" | "confounded" | "absent";

/**
 * A factor has one main effect but many interactions. Were each tested at α, an idle factor of a 2⁴ plan would be named
 * in one experiment of three. So its interactions share this level, and it is named in about one of twenty.
 */
export const INTERACTIONS_ALPHA = ALPHA / 5;

/** With so few effects Lenth's margin is passed by chance far less often than α says, and needs no such allowance. */
const FEW_EFFECTS = 7;

/** A factor whose effect the rows cannot tell from those of other factors, or from the blocks. */
export interface Confounding {
  factor: number;
  factors: number[];
  blocks: boolean;
}

export function confoundingIn({ inestimable, terms }: Model): Confounding[] {
  const lost = inestimable.filter(({ powers }) => orderOf(powers) === 1);
  return groupedBy(lost, ({ powers }) => String(powers)).flatMap((own) => {
    const factor = own[0].powers.indexOf(1);
    const others = terms.filter(({ term }) => own.some((each) => each.with.includes(term)));
    const factors = [...new Set(others.flatMap(({ powers }) => factorsIn(powers)))].filter((other) => other !== factor);
    const blocks = others.some(({ kind }) => kind === "block");
    return blocks || factors.length > 0 ? { factor, factors, blocks } : [];
  });
}

/** With no residual, effects of one degree of freedom each are judged against the small ones among them. */
export function judgedByLenth(model: Model, anova: Effect[]): { anova: Effect[]; margins: Lenth | null } {
  const unjudged = { anova, margins: null };
  if (model.residualDf > 0 || anova.some(({ df }) => df > 1)) return unjudged;
  const margins = lenth(anova.map((effect) => evenEffect(model, effect.ss)));
  if (!margins) return unjudged;
  const passes = (ss: number): boolean => evenEffect(model, ss) > margins.margin;
  // Among three effects, one must be 19 times the next to pass. That none is says nothing, and is no reason to drop them.
  if (anova.length <= 3 && !anova.some(({ ss }) => passes(ss))) return unjudged;
  return { anova: anova.map((effect) => ({ ...effect, significant: passes(effect.ss) })), margins };
}

/** An incomplete plan knows some effects less well than others; they are shrunk to a common precision. */
function evenEffect({ terms, unscaledCovariance }: Model, ss: number): number {
  const variances = terms.flatMap(({ kind }, index) => (kind === "effect" ? unscaledCovariance[index][index] : []));
  return 2 * Math.sqrt(ss * Math.min(...variances));
}

/**
 * Lenth's idea for a full array of more levels, such as four factors in an L9: the small ones among all lines, squares and
 * contrasts stand in for the error. It is too weak to drop a term by, so it only names the factors that stand out.
 */
function standsOut({ ss, df }: Effect, anova: Effect[]): boolean {
  const sizes = anova.flatMap(({ parts }) =>
    parts.flatMap((part) => Array<number>(part.df).fill(Math.sqrt(part.ss / part.df))),
  );
  const margins = anova.length > 2 ? lenth(sizes) : null;
  if (!margins || margins.pseudoStandardError === 0) return false;
  return fisherP(ss / df / margins.pseudoStandardError ** 2, df, margins.df) < ALPHA;
}

export function findingsOf(full: Model, anova: Effect[], margins: Lenth | null, confounded: Confounding[]): Finding[] {
  return full.terms[0].powers.map((_, index) => {
    if (confounded.some(({ factor, factors }) => factor === index || factors.includes(index))) return "confounded";
    const own = anova.filter(({ factors }) => factors.includes(index));
    if (own.length === 0) return "absent";
    if (full.residualDf === 0 && !margins)
      return own.some((effect) => standsOut(effect, anova)) ? "significant" : "untested";
    const interactions = own.filter(({ factors }) => factors.length > 1);
    const isSure = ({ factors, test, ss }: Effect): boolean =>
      factors.length === 1 ||
      (test
        ? test.p < INTERACTIONS_ALPHA / interactions.length
        : !margins || anova.length <= FEW_EFFECTS || evenEffect(full, ss) > margins.simultaneousMargin);
    const found = own.filter(({ significant }) => significant);
    return found.some(isSure) ? "significant" : found.length > 0 ? "hinted" : "unseen";
  });
}

/** The significant parts of the significant effects, and their parents. */
export function keptTerms(terms: Powers[], anova: Effect[]): Powers[] {
  const wanted = anova
    .filter(({ significant }) => significant)
    .flatMap(({ parts }) =>
      parts.some((part) => part.significant) ? parts.filter((part) => part.significant) : parts,
    );
  return terms.filter((powers) => wanted.some((part) => divides(powers, part.powers)));
}
