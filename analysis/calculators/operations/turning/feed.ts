import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import { powerLaw } from "../../working/power-law.ts";
import type { Working } from "../../working/working.ts";
import { gradeFactor } from "../handbook.ts";
import type { TurningInputs } from "./inputs.ts";
import type { Setup } from "./setup.ts";
import { FEED_LAWS, HOLDINGS, ROUGHNESSES } from "./tables.ts";

/** The feed of section 2.3, before the checks of strength and stiffness. */
export function chooseFeed(work: Working, inputs: TurningInputs, setup: Setup): number {
  const { feed, stage } = inputs;
  if (feed !== undefined) {
    const limit = roughnessLimit(work, inputs, setup);
    if (feed > limit)
      work.warn("too-rough", `For this roughness, table 8 allows a feed of only ${significant(limit)} mm/rev.`);
    return feed;
  }
  if (stage === "rough" || stage === "semi-finish") {
    return Math.min(formulaFeed(work, inputs, setup, stage), roughnessLimit(work, inputs, setup));
  }
  const gap = `The handbook has no feed formula for the ${stage} stage.`;
  if (!inputs.roughness) throw new InputError(`${gap} Give a roughness, or your own feed.`, { field: "roughness" });
  work.warn("no-handbook-value", `${gap} This feed is the largest that table 8 allows for the roughness.`);
  return roughnessLimit(work, inputs, setup);
}

function formulaFeed(work: Working, inputs: TurningInputs, setup: Setup, stage: keyof typeof FEED_LAWS): number {
  const { material, property, depthMm: t, thicknessMm: h, approachDeg: φ } = setup;
  const { diameter: d, length: L } = inputs;
  const row = material.feed?.[stage];
  if (!row) {
    const gap = `The handbook's tables 2 and 3 have no feed for ${material.name.toLowerCase()}.`;
    throw new InputError(`${gap} Give your own feed and spindle speed, and the forces are checked.`, { field: "feed" });
  }
  const ε = setup.insert.cornerDeg;
  const { symbol, value } = property;
  const [hardness, n] = material.feedHardness;
  const { feedConstant } = HOLDINGS[inputs.holding];
  const factors = {
    K_m: row.factor,
    K_mS: gradeFactor(row.grades, setup.grade, "table 3", material.name),
    K_HS: work.factor("Feed factor: material", powerLaw("K_HS", hardness, {}, { [symbol]: [value, n] })),
    K_φS: work.factor("Feed factor: angles", powerLaw("K_φS", 2.9, { ε: [ε, 0.16] }, { φ: [φ, 0.46] })),
    K_hold: work.factor("Feed factor: holding", powerLaw("K_hold", feedConstant, {}, { "L/d": [L / d, 0.19] })),
    K_crust: setup.crust ? 0.85 : 1,
    K_h: work.factor("Feed factor: insert", powerLaw("K_h", 0.92, { h: [h, 0.28] }, { t: [t, 0.26] })),
  };
  const [constant, z, x] = FEED_LAWS[stage];
  const feed = powerLaw("S", constant, { d: [d, z], ...factors }, { t: [t, x] });
  return work.step({ label: "Feed by formula", unit: "mm/rev", ...feed });
}

function roughnessLimit(work: Working, { roughness }: TurningInputs, setup: Setup): number {
  if (!roughness) return Number.POSITIVE_INFINITY;
  const { insert, thicknessMm, depthMm: t } = setup;
  const { feeds } = ROUGHNESSES[roughness];
  const step = { label: "Feed that the roughness allows", unit: "mm/rev" };
  if (!feeds) return work.step({ ...step, formula: "0.25·t (handbook table 8)", values: { t }, result: 0.25 * t });
  const r = insert.noseRadiiMm[insert.thicknessesMm.indexOf(thicknessMm)];
  if (r === undefined) {
    const way = `Choose a thickness of ${insert.thicknessesMm.join(", ")} mm.`;
    throw new InputError(`Roughness goes by the nose radius, and table 5 has none for ${thicknessMm} mm. ${way}`, {
      field: "thickness",
    });
  }
  return work.step({ ...step, formula: "Handbook table 8, by the nose radius r", values: { r }, result: feeds[r] });
}
