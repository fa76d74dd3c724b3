import type { Fit } from "../../experiment/fit-result.ts";
import type { Model } from "../../experiment/model.ts";
import { bestSetting, type Prediction } from "../../experiment/prediction.ts";

/** A fit as scripts get it. These keys are fixed. */
export function fitJson(fit: Fit, chosen?: Prediction): object {
  const { full, reduced, curvature, cochran, rows } = fit;
  const predictionJson = (prediction?: Prediction | null): object | null =>
    prediction
      ? {
          setting: Object.fromEntries(fit.factors.map(({ name }, index) => [name, prediction.levels[index]])),
          value: prediction.value,
          confidenceInterval: prediction.confidence,
          predictionInterval: prediction.prediction,
        }
      : null;
  return {
    n: rows.length,
    response: fit.response.name,
    unit: fit.response.unit,
    notes: fit.notes,
    log: fit.log,
    factors: fit.factors.map(({ name }) => name),
    coding: fit.factors.map(({ name, low, high }) => ({ name, low, high })),
    full: modelJson(fit, full),
    reduced: reduced && modelJson(fit, reduced),
    inestimable: full.inestimable.map(({ term }) => term),
    pureError: fit.pureError,
    curvature: curvature?.test ? { f: curvature.test.f, p: curvature.test.p } : null,
    lenth: fit.lenth,
    cochran: cochran && { g: cochran.g, critical: cochran.critical, p: cochran.p },
    outliers: fit.grubbs
      .filter(({ g, critical }) => g > critical)
      .map(({ row, g, critical }) => ({ row: rows[row].label, g, critical })),
    boxCoxLambda: fit.boxCox?.lambda ?? null,
    lowest: predictionJson(bestSetting(fit, "lowest")),
    highest: predictionJson(bestSetting(fit, "highest")),
    at: predictionJson(chosen),
    simulated: fit.simulated,
    warnings: fit.warnings,
  };
}

function modelJson({ rows }: Fit, model: Model): object {
  const test = model.lackOfFit?.test;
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
    lackOfFit: test ? { f: test.f, p: test.p } : null,
    rows: model.rows.map((figures, place) => ({ row: rows[place].label, ...figures })),
  };
}
