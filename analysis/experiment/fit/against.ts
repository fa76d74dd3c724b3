// Each level of a category against its reference: contrasts of the full model, which is fitted in logarithms.

import { InputError } from "../../quantities/input-error.ts";
import { ALPHA, studentCritical } from "../../statistics/distributions.ts";
import { codedLevel, type Level } from "../model/factor.ts";
import { type ModelTerm, modelOf, regressorsOf } from "../model/fitting.ts";
import { estimateOf, type Model } from "../model/model.ts";
import type { Row } from "../model/rows.ts";
import type { Against, Change, Contrast, Fit } from "./fit-result.ts";
import { averagedAt } from "./level-means.ts";

const percentOf = (logRatio: number): number => 100 * Math.expm1(logRatio);

/** Šidák's critical value, for so many intervals at once. */
const criticalFor = (count: number, df: number): number => studentCritical(df, 1 - (1 - ALPHA) ** (1 / count));

function changeOf(model: Model, weights: number[], count: number): Change & { t: number } {
  const { value, share } = estimateOf(model, weights);
  const error = Math.sqrt((model.residual?.variance ?? 0) * share);
  const half = model.residual && error > 0 ? criticalFor(count, model.residual.df) * error : null;
  const interval: Change["interval"] = half === null ? null : [percentOf(value - half), percentOf(value + half)];
  return { percent: percentOf(value), interval, t: Math.abs(value) / error };
}

/** The normal deviate that is passed four times in five. */
const FOUR_IN_FIVE = 0.8416;
const MOST_CUTS = 1000;

/** The standard error falls with the root of the count of cuts, and the degrees of freedom grow with it. Null past 1,000. */
function cutsToSettle(t: number, cuts: number, count: number, df: number): number | null {
  for (let more = 2; more <= MOST_CUTS; more += more < 20 ? 2 : more < 100 ? 10 : 100) {
    const growth = 1 + more / cuts;
    if (t * Math.sqrt(growth) > criticalFor(count, df * growth) + FOUR_IN_FIVE) return more;
  }
  return null;
}

type Chosen = NonNullable<Fit["reference"]>;

const blockSize = (rows: Row[]): number => rows.length / new Set(rows.map(({ stretch }) => stretch)).size;

/** What the cuts of a block share weighs less in a comparison that takes only a `part` of each block. */
function narrowed(model: Model, part: number): Model {
  const { residual, residualSs, residualDf, isWidened } = model;
  if (!residual || !isWidened || !(part < 1)) return model;
  const [shared, own] = [part * residual.variance, ((1 - part) * residualSs) / residualDf];
  const variance = shared + own;
  return { ...model, residual: { variance, df: variance ** 2 / (shared ** 2 / residual.df + own ** 2 / residualDf) } };
}

/** `at` fixes another factor at a level. `lists` is how many such lists are to hold at once. */
function contrastsOf(fit: Fit, { factor, level: reference }: Chosen, whole: Model, at?: Chosen, lists = 1): Contrast[] {
  const fixed = at ? { [at.factor]: codedLevel(fit.factors[at.factor], at.level) } : {};
  const rows = fit.rows.filter(({ levels }) => !at || levels[at.factor] === at.level);
  const model = narrowed(whole, blockSize(rows) / blockSize(fit.rows));
  const countAt = (level: Level): number => rows.filter(({ levels }) => levels[factor] === level).length;
  const weightsAt = (level: Level): number[] =>
    averagedAt(fit, model, { ...fixed, [factor]: codedLevel(fit.factors[factor], level) });
  const base = weightsAt(reference);
  const others = fit.factors[factor].labels.filter((level) => level !== reference);
  const count = lists * others.length;
  return others
    .filter((level) => countAt(level) > 0 && countAt(reference) > 0)
    .map((level): Contrast => {
      const weights = weightsAt(level).map((weight, term) => weight - base[term]);
      const { percent, interval, t } = changeOf(model, weights, count);
      const verdict = !interval ? "untested" : interval[1] < 0 ? "lower" : interval[0] > 0 ? "higher" : "unsettled";
      const n = countAt(level);
      const moreCuts =
        verdict === "unsettled" && model.residual && !at
          ? cutsToSettle(t, n + countAt(reference), count, model.residual.df)
          : null;
      return { level, n, percent, interval, efficiencyPercent: 1e4 / (100 + percent), verdict, moreCuts };
    });
}

export function againstOf(fit: Fit, terms: ModelTerm[]): Against | null {
  const { reference, full, factors } = fit;
  if (!reference) return null;
  const { factor, level } = reference;
  refuseUncompared(fit, reference);
  const within = [...factors.keys()].flatMap((other) => {
    if (other === factor || fit.findings[other] === "confounded") return [];
    const pair = factors.map((_, index) => Number(index === factor || index === other));
    const model = full.terms.some(({ powers }) => String(powers) === String(pair))
      ? full
      : modelOf(fit, [...terms, pair]);
    const cells = new Set(fit.rows.map(({ levels }) => JSON.stringify([levels[factor], levels[other]])));
    const empty = Math.max(0, fit.levels[factor].length * fit.levels[other].length - cells.size);
    // An empty cell costs the interaction a term. Any further one that is lost is mixed with another factor.
    if (model.inestimable.filter(({ powers }) => String(powers) === String(pair)).length > empty) return [];
    return fit.levels[other].map((own, _, { length }) => {
      const at = { factor: other, level: own };
      return { ...at, contrasts: contrastsOf(fit, reference, model, at, length) };
    });
  });
  const slope = full.terms.map(({ kind }) => Number(kind === "drift"));
  const { percent, interval } = changeOf(full, slope, 1);
  return {
    factor,
    reference: level,
    overall: contrastsOf(fit, reference, full),
    within: within.filter(({ contrasts }) => contrasts.length > 0),
    drift: slope.includes(1) ? { percent, interval } : null,
    cuts: cutsAgainst(fit, reference, terms),
  };
}

function refuseUncompared({ factors, findings }: Fit, { factor }: Chosen): void {
  const { name } = factors[factor];
  const text =
    findings[factor] === "confounded"
      ? `"${name}" changes only together with another factor or the blocks, so its levels cannot be compared. Cut them under the same conditions, or leave the other out.`
      : findings[factor] === "absent" && `The terms lack "${name}", so its levels cannot be compared. Add it.`;
  if (text) throw new InputError(text, { field: "reference" });
}

function cutsAgainst(fit: Fit, { factor, level }: Chosen, terms: ModelTerm[]): Against["cuts"] {
  const isKnown = ({ levels, block }: Row): boolean =>
    fit.rows.some((row) => row.block === block) &&
    fit.factors.every(({ labels }, index) => labels.length === 0 || labels.includes(levels[index]));
  const all = [...fit.rows, ...fit.runIn.filter(isKnown)];
  const rows = all.map((row) => ({ ...row, coded: row.coded.with(factor, codedLevel(fit.factors[factor], level)) }));
  const columns = new Map(regressorsOf({ ...fit, rows }, terms).map(({ term, column }) => [term, column]));
  return all.map(({ levels, measured }, place) => {
    const expected = fit.full.terms.reduce(
      (sum, { term, coefficient }) => sum + coefficient * (columns.get(term)?.[place] ?? 0),
      0,
    );
    return {
      level: levels[factor],
      percent: percentOf(Math.log(measured) - expected),
      isRunIn: place >= fit.rows.length,
    };
  });
}
