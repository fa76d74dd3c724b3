import { mean, sampleVariance } from "simple-statistics";
import { anovaOf, type Effect } from "../model/anova.ts";
import { fitModel, type Model } from "../model/model.ts";
import { isRepeated, settingsOf } from "../model/rows.ts";
import { factorsIn } from "../model/terms.ts";
import type { Level } from "../model/variables.ts";
import type { Goal } from "../table/fit-options.ts";
import type { Fit } from "./fit-result.ts";
import { levelMeans, separableFactors } from "./level-means.ts";

/** Taguchi's ratios, in dB. The higher is always the better. */
interface SignalToNoise {
  kind: "smaller-is-better" | "larger-is-better" | "nominal-is-best";
  settings: { levels: Level[]; n: number; mean: number; ratio: number }[];
  /** The mean ratio at each level of a factor. */
  means: { factor: number; level: Level; ratio: number }[];
  /** The ratios against the factors, with no interactions. */
  model: Model;
  anova: Effect[];
}

const RATIOS: Record<SignalToNoise["kind"], (values: number[]) => number> = {
  "smaller-is-better": (values) => -10 * Math.log10(mean(values.map((value) => value ** 2))),
  "larger-is-better": (values) => -10 * Math.log10(mean(values.map((value) => value ** -2))),
  "nominal-is-best": (values) =>
    values.length > 1 ? 10 * Math.log10(mean(values) ** 2 / sampleVariance(values)) : Number.NaN,
};

const kindOf = (goal: Goal | null): SignalToNoise["kind"] =>
  typeof goal === "number" ? "nominal-is-best" : goal === "highest" ? "larger-is-better" : "smaller-is-better";

/** Null unless most settings are repeated and no value is negative, and where a ratio would be infinite. */
export function signalToNoise(fit: Fit): SignalToNoise | null {
  const groups = settingsOf(fit.rows);
  if (!isRepeated(groups) || fit.layout === "power" || fit.rows.some(({ measured }) => measured < 0)) return null;
  const kind = kindOf(fit.goal);
  const settings = groups.map((rows) => {
    const values = rows.map(({ measured }) => measured);
    return { levels: rows[0].levels, n: values.length, mean: mean(values), ratio: RATIOS[kind](values) };
  });
  const separable = separableFactors(fit);
  if (separable.length === 0 || !settings.every(({ ratio }) => Number.isFinite(ratio))) return null;

  const mains = fit.anova
    .flatMap(({ parts }) => parts.map(({ powers }) => powers))
    .filter((powers) => factorsIn(powers).length === 1);
  const rows = groups.map(([row], place) => ({ ...row, block: "", measured: settings[place].ratio }));
  const ratios = { ...fit, rows, log: false, reference: null, pureError: null };
  const model = fitModel(ratios, fit.curvature ? ["curvature", ...mains] : mains);
  const means = separable.flatMap((factor) =>
    levelMeans(ratios, factor, model).map(({ level, mean }) => ({ factor, level, ratio: mean })),
  );
  return { kind, settings, means, model, anova: anovaOf(model, fit.factors, fit.levels) };
}
