import type { Fit } from "../../experiment/fit/fit-result.ts";
import { levelMeans, separableFactors, tukeyPairs } from "../../experiment/fit/level-means.ts";
import { powerLaw } from "../../experiment/fit/power-law.ts";
import { bestSetting, equationFit, finalModel, type Prediction } from "../../experiment/fit/prediction.ts";
import type { SeveralFits } from "../../experiment/fit/several-responses.ts";
import { signalToNoise } from "../../experiment/fit/signal-to-noise.ts";
import type { Source } from "../../experiment/model/anova.ts";
import type { Level } from "../../experiment/model/factor.ts";
import type { Model } from "../../experiment/model/model.ts";
import type { FisherTest } from "../../statistics/distributions.ts";
import { naturalEquationBlock } from "./sections/equations.ts";

// A fit as scripts get it. These keys are fixed.

const testJson = (test?: FisherTest | null): object | null => (test ? { f: test.f, p: test.p } : null);

const settingJson = ({ factors }: Fit, levels: (Level | null)[]): object =>
  Object.fromEntries(factors.map(({ name }, index) => [name, levels[index]]));

function predictionJson(fit: Fit, prediction?: Prediction | null): object | null {
  if (!prediction) return null;
  return {
    setting: settingJson(fit, prediction.levels),
    value: prediction.value,
    confidenceInterval: prediction.confidence,
    predictionInterval: prediction.prediction,
    measured: prediction.measured,
  };
}

export function fitJson(fit: Fit, chosen?: Prediction): object {
  const { full, reduced, cochran, rows, factors, equation } = fit;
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
    findings: Object.fromEntries(factors.map(({ name }, index) => [name, fit.findings[index]])),
    equation: {
      text: naturalEquationBlock(fit).text,
      r2: equation.r2,
      lackOfFit: testJson(equation.lackOfFit?.test),
    },
    power: powerJson(fit),
    anova: anovaJson(fit.anova, full),
    sumsOfSquares: "Type III",
    levelMeans: separableFactors(fit).flatMap((place) =>
      levelMeans(fit, place).map((mean) => ({ factor: factors[place].name, ...mean })),
    ),
    pairs: tukeyPairs(fit).map((pair) => ({ ...pair, factor: factors[pair.factor].name })),
    signalToNoise: signalToNoiseJson(fit),
    groups: fit.groups,
    ...againstJson(fit),
    full: modelJson(fit, full),
    // A power law is under `power`, whether it was asked for or chosen.
    reduced: reduced && !powerLaw(fit) ? modelJson(fit, finalModel(equationFit(fit))) : null,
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

function againstJson({ against, factors, runIn }: Fit): object {
  return {
    reference: against && { factor: factors[against.factor].name, level: against.reference },
    against: against?.overall ?? [],
    againstWithin: (against?.within ?? []).map(({ factor, level, contrasts }) => ({
      factor: factors[factor].name,
      level,
      against: contrasts,
    })),
    drift: against?.drift ?? null,
    runIn: runIn.map(({ label }) => label),
  };
}

export function compromiseJson({ fits, best }: SeveralFits): object | null {
  if (!best) return null;
  return {
    setting: settingJson(fits[0], best.levels),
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

function anovaJson(sources: Source[], { totalSs }: Model): object[] {
  return sources.map(({ term, df, ss, share, test }) => ({
    term,
    df,
    sumOfSquares: ss,
    f: test?.f ?? null,
    p: test?.p ?? null,
    percent: totalSs > 0 ? 100 * share : null,
  }));
}

function powerJson(fit: Fit): object | null {
  const law = powerLaw(fit);
  if (!law) return null;
  const byFactor = (key: "value" | "interval"): object =>
    Object.fromEntries(law.exponents.map((exponent) => [fit.factors[exponent.factor].name, exponent[key]]));
  return {
    coefficient: law.coefficient.value,
    exponents: byFactor("value"),
    intervals: { coefficient: law.coefficient.interval, exponents: byFactor("interval") },
    multipliers: law.multipliers.map((each) => ({ ...each, factor: fit.factors[each.factor].name })),
  };
}

function signalToNoiseJson(fit: Fit): object | null {
  const ratios = signalToNoise(fit);
  if (!ratios) return null;
  return {
    kind: ratios.kind,
    settings: ratios.settings.map(({ levels, ...figures }) => ({ setting: settingJson(fit, levels), ...figures })),
    levelMeans: ratios.factors.flatMap(({ factor, means }) =>
      means.map((mean) => ({ factor: fit.factors[factor].name, ...mean })),
    ),
    anova: anovaJson(ratios.anova, ratios.model),
  };
}

function modelJson({ rows }: Fit, model: Model): object {
  return {
    terms: model.terms.map(({ term, coefficient, standardError, t, p, vif, sequentialSs }) => ({
      term,
      coefficient,
      standardError,
      t,
      p,
      vif,
      sequentialSs,
    })),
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
