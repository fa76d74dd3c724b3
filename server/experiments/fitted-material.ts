import { mean } from "simple-statistics";
import { DIE_FACTORS, findMaterial, type Material, type MaterialData } from "../../analysis/die/materials.ts";
import { parseThread } from "../../analysis/die/thread.ts";
import { type Fit, finalModel, usesFactor } from "../../analysis/experiment/fit/fit-result.ts";
import { isCategory } from "../../analysis/experiment/model/factor.ts";
import { termName } from "../../analysis/experiment/model/terms.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Sheet } from "./read-sheet.ts";
import { counts } from "./sheet-rows.ts";

/** The fit as a material for the Die page. Refuses one that cannot be. */
export function materialOfFit(sheet: Sheet, fit: Fit, library: Material[]): MaterialData {
  const { name, factors, common: conditions, response } = sheet;
  if (response.measure !== "kc")
    throw new InputError(msg`The Die page predicts with k_c in N/mm², which is not this fit's response.`);
  const model = finalModel(fit);
  const used = fit.factors.filter((_, index) => usesFactor(model, index));
  const form = msg`The Die page takes a polynomial in lands, chamfer and rake, and no power law or category. Choose its terms by hand.`;
  const hasNumberedCategory = used.some((factor) => isCategory(factor) && typeof factor.low === "number");
  if (fit.layout === "power" || fit.recast || hasNumberedCategory) throw new InputError(form);
  const keys = fit.factors.map((factor) => factors.find((each) => each.name === factor.name)?.condition ?? "");
  const foreign = used.find((factor) => !DIE_FACTORS.some((key) => key === keys[fit.factors.indexOf(factor)]))?.name;
  if (foreign)
    throw new InputError(msg`The Die page knows only lands, chamfer and rake. Choose terms without "${foreign}".`);

  const ranges = DIE_FACTORS.flatMap((key) => {
    const index = keys.indexOf(key);
    const levels = index < 0 ? [conditions[key] ?? []].flat() : fit.rows.map((row) => Number(row.levels[index]));
    return levels.length > 0 ? [[key, [Math.min(...levels), Math.max(...levels)]]] : [];
  });
  const terms = model.natural.filter(({ coefficient }) => coefficient !== 0);
  const named = Object.fromEntries(terms.map((term) => [termName(term.powers, keys), term.coefficient]));
  const known = findMaterial(conditions.material ?? "", library);
  const ratios = sheet.rows
    .filter(counts)
    .flatMap(({ totalTorqueNm: total, cuttingTorqueNm: cut }) => (total && cut ? total / cut : []));
  return {
    name: `${conditions.material ?? name.slice(0, 150)}, ${sheet.simulated ? "simulated" : "own"} fit`.slice(-200),
    // Typed values give no M_total. With no K_M known at all, the sizing turns are taken to add nothing.
    kM: ratios.length > 0 ? Math.max(1, Number(mean(ratios).toFixed(3))) : (known?.kM ?? 1),
    equation: { coefficients: { intercept: 0, ...named }, ranges: Object.fromEntries(ranges), logged: fit.log },
    steel: known?.steel,
    pitchMm: conditions.thread === undefined ? undefined : parseThread(conditions.thread).pitchMm,
    hardnessHB: conditions.hardnessHB ?? known?.hardnessHB,
    fluid: conditions.fluid,
    origin: msg`Fitted to ${fit.rows.length} rows of the experiment "${name}" (${sheet.id}).`,
    simulated: sheet.simulated,
  };
}
