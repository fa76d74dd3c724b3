import { InputError } from "../../quantities/input-error.ts";
import { quantity } from "../../quantities/quantity.ts";
import { findColumn, type Table } from "../../quantities/table.ts";
import { boxCox } from "../../statistics/box-cox.ts";
import { fisherTest } from "../../statistics/distributions.ts";
import type { Variance } from "../../statistics/replicates.ts";
import { msg } from "../../wording/message.ts";
import { anovaOf, withShares } from "../model/anova.ts";
import { tellsDrift } from "../model/drift.ts";
import { fitModel, type Model } from "../model/model.ts";
import { columnsOf } from "../model/regressors.ts";
import { MOST_ROWS, scatterOf } from "../model/rows.ts";
import { confoundingIn, findingsOf, judgedByLenth, keptTerms } from "../model/significance.ts";
import type { Variable } from "../model/variables.ts";
import { modelTerms } from "../table/asked-terms.ts";
import { type ChosenColumns, chooseColumns } from "../table/choose-columns.ts";
import type { FitOptions, Goal } from "../table/fit-options.ts";
import { observationsOf } from "../table/observations.ts";
import { separateCuts } from "../table/readings.ts";
import { againstOf } from "./against.ts";
import { equationFigures, withEquation } from "./equation.ts";
import type { Fit } from "./fit-result.ts";
import { groupTorques } from "./group-torques.ts";
import { isPlannedInRatios, planLayout } from "./layout.ts";
import { fitWarnings } from "./warnings.ts";

/**
 * Rows with no response are left out, but still set the factors' levels, so an unfinished plan may be passed whole.
 * Of several responses it fits the first.
 */
export function fitExperiment(table: Table, options: FitOptions = {}): Fit {
  if (table.rowNumbers.length > MOST_ROWS) {
    throw new InputError(
      msg`The table has ${table.rowNumbers.length} rows, and a fit takes 10,000 at most. Average the repeats, or fit a part.`,
    );
  }
  const chosen = chooseColumns(table, options);
  const { power = false } = options;
  const read = observationsOf(table, chosen, options);
  const cuts = separateCuts(table, chosen, read.observations.rows);
  const observations = { ...read.observations, rows: cuts.rows };
  const { factors, rows, reference } = observations;
  const layout = planLayout(observations, read.unmeasured, power);
  if (!observations.log && !chosen.terms && isPlannedInRatios(observations, layout)) {
    const notes = [...(options.notes ?? []), msg`The levels rise by ratios, so the model is a power law.`];
    return fitExperiment(table, { ...options, power: true, notes });
  }
  // Curvature comes first, so that a centre run never stands in for a missing corner.
  const centre = layout.hasCentre ? (["curvature"] as const) : [];
  const usual = [...centre, ...layout.terms];
  const planned = chosen.terms ? modelTerms(chosen.terms, chosen.factors, factors, power) : usual;
  const drift = reference && tellsDrift(observations, planned) ? (["drift"] as const) : [];
  const terms = [...planned, ...drift];
  const scatter = scatterOf(observations);
  // Cuts that a drift sets apart are no repeats.
  const fitted = { ...observations, pureError: drift.length > 0 ? null : scatter.pureError };
  const full = fitModel(fitted, terms);
  const shared = withShares(fitted, full, anovaOf(full, factors, layout.levels));
  const { anova, margins } = judgedByLenth(full, shared.anova);
  const kept = [...centre, ...keptTerms(layout.terms, anova), ...drift];
  const reduced = chosen.terms || power ? null : fitModel(fitted, kept);
  const final = reduced ?? full;
  const confounded = confoundingIn(full);
  const slope = full.terms.find(({ kind }) => kind === "drift")?.coefficient;
  const measured = rows.map((row) => row.measured);
  const hasError = final.residualSs > 0 && final.residualDf > 1;

  const fit: Fit = {
    ...(slope ? scatterOf(observations, slope) : scatter),
    ...fitted,
    layout: layout.kind,
    resolution: layout.resolution,
    levels: layout.levels,
    goal: goalOf(observations.response, chosen, options),
    full,
    reduced,
    anova,
    findings: findingsOf(full, anova, margins, confounded),
    confounded,
    recast: null,
    equation: final,
    curvature: layout.hasCentre ? curvatureOf(chosen.terms ? fitModel(fitted, usual) : full, fitted.pureError) : null,
    lenth: margins,
    against: null,
    boxCox: hasError ? boxCox(columnsOf(final.terms, rows), final.unscaledCovariance, measured) : null,
    groups: groupTorques(table, observations, options),
    simulated: table.simulated,
    notes: chosen.notes,
    warnings: [table, chosen, read, cuts, layout, shared].flatMap(({ warnings }) => warnings),
  };
  const told = { ...fit, equation: equationFigures(fit), against: againstOf(fit, terms) };
  const whole = reduced && !reference ? withEquation(told, layout.terms) : told;
  return { ...whole, warnings: [...whole.warnings, ...fitWarnings(whole, terms, options)] };
}

function goalOf({ role }: Variable, { response }: ChosenColumns, { goals = {} }: FitOptions): Goal | null {
  const given = Object.entries(goals).find(([name]) => findColumn({ columns: [response] }, name));
  return given?.[1] ?? (role && quantity(role).better) ?? null;
}

function curvatureOf({ terms, unscaledCovariance }: Model, error: Variance | null): Fit["curvature"] {
  const index = terms.findIndex(({ kind }) => kind === "curvature");
  if (index < 0) return null;
  return {
    coefficient: terms[index].coefficient,
    standardError: error && Math.sqrt(error.variance * unscaledCovariance[index][index]),
    test: fisherTest(terms[index].adjustedSs, 1, error),
  };
}
