import { equationFit, type Fit, finalModel } from "../../experiment/fit/fit-result.ts";
import { levelMeans, separableFactors, tukeyPairs } from "../../experiment/fit/level-means.ts";
import { powerLawConstants } from "../../experiment/fit/power-law.ts";
import { bestSetting, type Prediction } from "../../experiment/fit/prediction.ts";
import type { SeveralFits } from "../../experiment/fit/several-responses.ts";
import { signalToNoise } from "../../experiment/fit/signal-to-noise.ts";
import type { Effect } from "../../experiment/model/anova.ts";
import type { Model, Term } from "../../experiment/model/model.ts";
import type { FisherTest } from "../../statistics/distributions.ts";
import { naturalEquationBlock } from "./sections/equations.ts";

// A fit as scripts get it. These keys are fixed.

const testJson = (test?: FisherTest | null): object | null => (test ? { f: test.f, p: test.p } : null);

/** Results know a factor by its place, and scripts by its name. */
const byFactor = ({ factors }: Fit, values: unknown[]): object =>
  Object.fromEntries(factors.map(({ name }, index) => [name, values[index]]));

const withNames = <Item extends { factor: number }>({ factors }: Fit, items: Item[]): object[] =>
  items.map((item) => ({ ...item, factor: factors[item.factor].name }));

function predictionJson(fit: Fit, predicted?: Prediction | null): object | null {
  if (!predicted) return null;
  const { levels, value, confidence: confidenceInterval, prediction: predictionInterval, measured } = predicted;
  return { setting: byFactor(fit, levels), value, confidenceInterval, predictionInterval, measured };
}

export function fitJson(fit: Fit, chosen?: Prediction): object {
  const { full, reduced, cochran, rows, factors, equation, against } = fit;
  const within = (against?.within ?? []).map(({ contrasts, ...at }) => ({ ...at, against: contrasts }));
  return {
    n: rows.length,
    response: fit.response.name,
    unit: fit.response.unit,
    goal: fit.goal,
    notes: fit.notes,
    log: fit.log,
    factors: factors.map(({ name }) => name),
    coding: factors.map(({ name, low, high, labels }) => ({
      name,
      low,
      high,
      ...(labels.length > 0 && { levels: labels }),
    })),
    significant: factors.filter((_, index) => fit.findings[index] === "significant").map(({ name }) => name),
    findings: byFactor(fit, fit.findings),
    equation: { text: naturalEquationBlock(fit).text, r2: equation.r2, lackOfFit: testJson(equation.lackOfFit?.test) },
    power: powerJson(fit),
    anova: anovaJson(fit.anova, full),
    sumsOfSquares: "Type III",
    levelMeans: separableFactors(fit).flatMap((place) =>
      levelMeans(fit, place).map((mean) => ({ factor: factors[place].name, ...mean })),
    ),
    pairs: withNames(fit, tukeyPairs(fit)),
    signalToNoise: signalToNoiseJson(fit),
    groups: fit.groups,
    reference: against && { factor: factors[against.factor].name, level: against.reference },
    against: against?.overall ?? [],
    againstWithin: withNames(fit, within),
    drift: against?.drift ?? null,
    runIn: fit.runIn.map(({ label }) => label),
    full: modelJson(fit, full),
    // A power law is under `power`, whether it was asked for or chosen.
    reduced: reduced && !powerLawConstants(fit) ? modelJson(fit, finalModel(equationFit(fit))) : null,
    inestimable: full.inestimable.map(({ term }) => term),
    pureError: fit.pureError,
    curvature: testJson(fit.curvature?.test),
    lenth: fit.lenth,
    cochran: cochran && { g: cochran.g, critical: cochran.critical, p: cochran.p },
    outliers: fit.grubbs
      .filter(({ flagged }) => flagged)
      .map(({ row, g, critical }) => ({ row: rows[row].label, g, critical })),
    boxCoxLambda: fit.boxCox?.lambda ?? null,
    lowest: predictionJson(fit, bestSetting(fit, "lowest")),
    highest: predictionJson(fit, bestSetting(fit, "highest")),
    onTarget: typeof fit.goal === "number" ? predictionJson(fit, bestSetting(fit, fit.goal)) : null,
    at: predictionJson(fit, chosen),
    simulated: fit.simulated,
    warnings: fit.warnings,
  };
}

export function compromiseJson({ fits, best }: SeveralFits): object | null {
  if (!best) return null;
  return {
    setting: byFactor(fits[0], best.levels),
    desirability: best.desirability,
    responses: best.responses.map(({ goal, predicted, desirability }, place) => ({
      response: fits[place].response.name,
      goal,
      value: predicted.value,
      confidenceInterval: predicted.confidence,
      desirability,
    })),
  };
}

function anovaJson(effects: Effect[], { totalSs }: Model): object[] {
  return effects.map(({ term, df, ss, share, test }) => ({
    term,
    df,
    sumOfSquares: ss,
    f: test?.f ?? null,
    p: test?.p ?? null,
    percent: totalSs > 0 ? 100 * share : null,
  }));
}

function powerJson(fit: Fit): object | null {
  const law = powerLawConstants(fit);
  if (!law) return null;
  const exponents = (key: "value" | "interval"): object =>
    Object.fromEntries(law.exponents.map((exponent) => [fit.factors[exponent.factor].name, exponent[key]]));
  return {
    coefficient: law.coefficient.value,
    exponents: exponents("value"),
    intervals: { coefficient: law.coefficient.interval, exponents: exponents("interval") },
    multipliers: withNames(fit, law.multipliers),
  };
}

function signalToNoiseJson(fit: Fit): object | null {
  const ratios = signalToNoise(fit);
  if (!ratios) return null;
  return {
    kind: ratios.kind,
    settings: ratios.settings.map(({ levels, ...figures }) => ({ setting: byFactor(fit, levels), ...figures })),
    levelMeans: withNames(fit, ratios.means),
    anova: anovaJson(ratios.anova, ratios.model),
  };
}

function termJson({ term, coefficient, standardError, t, p, vif, sequentialSs }: Term): object {
  return { term, coefficient, standardError, t, p, vif, sequentialSs };
}

function modelJson({ rows }: Fit, model: Model): object {
  return {
    terms: model.terms.map(termJson),
    natural: Object.fromEntries(model.natural.map(({ term, coefficient }) => [term, coefficient])),
    residualDf: model.residualDf,
    residualSs: model.residualSs,
    r2: model.r2,
    adjustedR2: model.adjustedR2,
    predictedR2: model.predictedR2,
    lackOfFit: testJson(model.lackOfFit?.test),
    rows: model.rows.map((figures, place) => ({ row: rows[place].label, ...figures })),
  };
}
