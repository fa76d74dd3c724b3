// Each level of a category against its reference: contrasts of the full model, which is fitted in logarithms.

import { sum } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { sidakAlpha, studentCritical } from "../../statistics/distributions.ts";
import type { Variance } from "../../statistics/replicates.ts";
import { msg } from "../../wording/message.ts";
import { codedLevel } from "../model/factor.ts";
import { type Estimate, estimateOf, fitModel, intervalOf, type Model } from "../model/model.ts";
import { type ModelTerm, valueInRow } from "../model/regressors.ts";
import type { Row } from "../model/rows.ts";
import type { Product } from "../model/terms.ts";
import type { Level } from "../model/variables.ts";
import type { Against, Change, Contrast, Fit } from "./fit-result.ts";
import { differenceOfLevels } from "./level-means.ts";

const percentOf = (logRatio: number): number => 100 * Math.expm1(logRatio);

function changeOf(estimate: Estimate, error: Variance | null, count: number): Change {
  const interval = error?.variance ? intervalOf(estimate, error, percentOf, sidakAlpha(count)) : null;
  return { percent: percentOf(estimate.value), interval };
}

/** The normal deviate that is passed four times in five. */
const FOUR_IN_FIVE = 0.8416;
const MOST_CUTS = 1000;

/** The standard error falls with the root of the count of cuts, and the degrees of freedom grow with it. Null past 1,000. */
function cutsToSettle(
  { value, share }: Estimate,
  { variance, df }: Variance,
  cuts: number,
  count: number,
): number | null {
  const t = Math.abs(value) / Math.sqrt(variance * share);
  for (let more = 2; more <= MOST_CUTS; more += more < 20 ? 2 : more < 100 ? 10 : 100) {
    const growth = 1 + more / cuts;
    if (t * Math.sqrt(growth) > studentCritical(df * growth, sidakAlpha(count)) + FOUR_IN_FIVE) return more;
  }
  return null;
}

type Chosen = NonNullable<Fit["reference"]>;

const blockSize = (rows: Row[]): number => rows.length / new Set(rows.map(({ stretch }) => stretch)).size;

/** What the cuts of a block share weighs less in a comparison that takes only a `part` of each block. */
function errorOfPart({ residual, residualSs, residualDf, isWidened }: Model, part: number): Variance | null {
  if (!residual || !isWidened || !(part < 1)) return residual;
  const [shared, own] = [part * residual.variance, ((1 - part) * residualSs) / residualDf];
  return { variance: shared + own, df: (shared + own) ** 2 / (shared ** 2 / residual.df + own ** 2 / residualDf) };
}

/** `at` fixes another factor at a level. `lists` is how many such lists are to hold at once. */
function contrastsOf(fit: Fit, { factor, level: reference }: Chosen, model: Model, at?: Chosen, lists = 1): Contrast[] {
  const fixed = at ? { [at.factor]: codedLevel(fit.factors[at.factor], at.level) } : {};
  const rows = fit.rows.filter(({ levels }) => !at || levels[at.factor] === at.level);
  const error = errorOfPart(model, blockSize(rows) / blockSize(fit.rows));
  const countAt = (level: Level): number => rows.filter(({ levels }) => levels[factor] === level).length;
  const difference = differenceOfLevels(fit, model, factor, fixed);
  const others = fit.factors[factor].labels.filter((level) => level !== reference);
  const count = lists * others.length;
  return others
    .filter((level) => countAt(level) > 0 && countAt(reference) > 0)
    .map((level): Contrast => {
      const [n, estimate] = [countAt(level), difference(level, reference)];
      const { percent, interval } = changeOf(estimate, error, count);
      const verdict = !interval ? "untested" : interval[1] < 0 ? "lower" : interval[0] > 0 ? "higher" : "unsettled";
      const isOpen = verdict === "unsettled" && error && !at;
      const moreCuts = isOpen ? cutsToSettle(estimate, error, n + countAt(reference), count) : null;
      return { level, n, percent, interval, efficiencyPercent: 1e4 / (100 + percent), verdict, moreCuts };
    });
}

export function againstOf(fit: Fit, terms: ModelTerm[]): Against | null {
  const { reference, full, factors, findings } = fit;
  if (!reference) return null;
  const { factor, level } = reference;
  const fault =
    findings[factor] === "confounded"
      ? msg`"${factors[factor].name}" changes only together with another factor or the blocks, so its levels cannot be compared. Cut them under the same conditions, or leave the other out.`
      : findings[factor] === "absent" &&
        msg`The terms lack "${factors[factor].name}", so its levels cannot be compared. Add it.`;
  if (fault) refuseAt("reference", fault);
  const within = [...factors.keys()].flatMap((other) => {
    if (other === factor || findings[other] === "confounded") return [];
    const pair = factors.map((_, index) => Number(index === factor || index === other));
    const isPair = ({ powers }: Product): boolean => String(powers) === String(pair);
    const model = full.terms.some(isPair) ? full : fitModel(fit, [...terms, pair]);
    const cells = new Set(fit.rows.map(({ levels }) => JSON.stringify([levels[factor], levels[other]])));
    const empty = Math.max(0, fit.levels[factor].length * fit.levels[other].length - cells.size);
    // An empty cell costs the interaction a term. Any further one that is lost is mixed with another factor.
    if (model.inestimable.filter(isPair).length > empty) return [];
    return fit.levels[other].map((own, _, { length }) => {
      const at = { factor: other, level: own };
      return { ...at, contrasts: contrastsOf(fit, reference, model, at, length) };
    });
  });
  const slope = full.terms.map(({ kind }) => Number(kind === "drift"));
  return {
    factor,
    reference: level,
    overall: contrastsOf(fit, reference, full),
    within: within.filter(({ contrasts }) => contrasts.length > 0),
    drift: slope.includes(1) ? changeOf(estimateOf(full, slope), full.residual, 1) : null,
    cuts: cutsAgainst(fit, reference),
  };
}

function cutsAgainst({ rows, runIn, factors, full }: Fit, { factor, level }: Chosen): Against["cuts"] {
  const isKnown = ({ levels, block }: Row): boolean =>
    rows.some((row) => row.block === block) &&
    factors.every(({ labels }, index) => labels.length === 0 || labels.includes(levels[index]));
  return [...rows, ...runIn.filter(isKnown)].map((row, place) => {
    const asReference = { ...row, coded: row.coded.with(factor, codedLevel(factors[factor], level)) };
    const expected = sum(full.terms.map((term) => term.coefficient * valueInRow(term, asReference)));
    const percent = percentOf(Math.log(row.measured) - expected);
    return { level: row.levels[factor], percent, isRunIn: place >= rows.length };
  });
}
