import { InputError } from "../quantities/input-error.ts";
import type { Table } from "../quantities/table.ts";
import { boxCox } from "../statistics/box-cox.ts";
import { fisherTest } from "../statistics/distributions.ts";
import { type Lenth, lenth } from "../statistics/lenth.ts";
import { cochran, grubbs, pureError, type Variance } from "../statistics/replicates.ts";
import { chooseColumns } from "./choose-columns.ts";
import type { FitOptions } from "./fit-options.ts";
import type { Fit } from "./fit-result.ts";
import { fitWarnings } from "./fit-warnings.ts";
import { planLayout } from "./layout.ts";
import { fitModel, type Model, type Regressor } from "./model.ts";
import { observationsOf, repeatsOf } from "./observations.ts";
import { askedTerms, regressorsOf } from "./regressors.ts";
import { divides } from "./terms.ts";

const MOST_ROWS = 10_000;

/** Rows with no response are left out, but still set the factors' levels, so an unfinished plan may be passed whole. */
export function fitExperiment(table: Table, options: FitOptions = {}): Fit {
  if (table.rowNumbers.length > MOST_ROWS) {
    throw new InputError(
      `The table has ${table.rowNumbers.length} rows, and a fit takes 10,000 at most. Average the repeats, or fit a part.`,
    );
  }
  const log = options.log ?? false;
  const chosen = chooseColumns(table, { ...options, terms: options.terms?.length ? options.terms : undefined });
  const { observations, unmeasured, warnings } = observationsOf(table, chosen, log);
  const { factors, rows } = observations;
  const measured = rows.map((row) => row.measured);
  const response = log ? measured.map(Math.log) : measured;
  const repeats = repeatsOf(rows);
  const groups = repeats.map((places) => places.map((place) => response[place]));
  const error = pureError(groups);
  const modelOf = (regressors: Regressor[]): Model => fitModel(regressors, response, factors, error);

  const layout = planLayout(observations, unmeasured);
  // Curvature comes first, so that a centre run never stands in for a missing corner.
  const planned = (): Regressor[] =>
    regressorsOf(observations, layout.hasCentre ? ["curvature", ...layout.terms] : layout.terms);
  const regressors = chosen.terms ? regressorsOf(observations, askedTerms(chosen)) : planned();
  const { model: full, margins } = judgedByLenth(modelOf(regressors));
  const kept = chosen.terms ? regressors : keptOf(regressors, full);
  const reduced = chosen.terms ? null : modelOf(kept);
  const final = reduced ?? full;
  const columns = final.terms
    .flatMap(({ term }) => kept.find((each) => each.term === term) ?? [])
    .map(({ column }) => column);

  const scatter = cochran(groups);
  const fit: Fit = {
    ...observations,
    log,
    layout: layout.kind,
    resolution: layout.resolution,
    full,
    reduced,
    pureError: error,
    curvature: layout.hasCentre ? curvatureOf(chosen.terms ? modelOf(planned()) : full, error) : null,
    lenth: margins,
    cochran: scatter && { ...scatter, row: repeats[scatter.group][0] },
    grubbs: groups.flatMap((values, group) => {
      const test = grubbs(values);
      return test ? [{ ...test, row: repeats[group][test.index] }] : [];
    }),
    boxCox: final.residualSs > 0 && final.residualDf > 1 ? boxCox(columns, final.unscaledCovariance, measured) : null,
    simulated: table.simulated,
    notes: chosen.notes,
    warnings: [...table.warnings, ...chosen.warnings, ...warnings, ...layout.warnings],
  };
  return { ...fit, warnings: [...fit.warnings, ...fitWarnings(fit)] };
}

/** The significant terms, their parents, and whatever is not an effect. */
function keptOf(regressors: Regressor[], { terms }: Model): Regressor[] {
  const significant = terms.filter((term) => term.significant);
  const kept = terms.filter(
    ({ kind, powers }) => kind !== "effect" || significant.some((term) => divides(powers, term.powers)),
  );
  return regressors.filter((regressor) => kept.some(({ term }) => term === regressor.term));
}

function judgedByLenth(model: Model): { model: Model; margins: Lenth | null } {
  if (model.residualDf > 0) return { model, margins: null };
  const variances = model.terms.map((_, index) => model.unscaledCovariance[index][index]);
  const least = Math.min(...variances.filter((_, index) => model.terms[index].kind === "effect"));
  // An incomplete plan knows some effects less well than others; they are shrunk to a common precision.
  const effects = model.terms.map(({ coefficient }, index) => 2 * coefficient * Math.sqrt(least / variances[index]));
  const margins = lenth(effects.filter((_, index) => model.terms[index].kind === "effect"));
  if (!margins) return { model, margins };
  const terms = model.terms.map((term, index) => ({ ...term, significant: Math.abs(effects[index]) > margins.margin }));
  return { model: { ...model, terms }, margins };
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
