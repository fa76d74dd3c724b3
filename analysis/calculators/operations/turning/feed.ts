import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import type { Worksheet } from "../../worksheet/worksheet.ts";
import { gradeFactor, product } from "../handbook.ts";
import type { TurningInputs } from "./inputs.ts";
import type { Setup } from "./setup.ts";
import { FEED_LAWS, HOLDINGS, ROUGHNESSES } from "./tables.ts";

/** The feed of section 2.3, before the checks of strength and stiffness. */
export function chooseFeed(sheet: Worksheet, inputs: TurningInputs, setup: Setup): number {
  const { feed, stage } = inputs;
  if (feed !== undefined) {
    const limit = roughnessLimit(sheet, inputs, setup);
    if (feed > limit)
      sheet.warn("too-rough", `For this roughness, table 8 allows a feed of only ${significant(limit)} mm/rev.`);
    return feed;
  }
  if (stage === "rough" || stage === "semi-finish") {
    return Math.min(formulaFeed(sheet, inputs, setup, stage), roughnessLimit(sheet, inputs, setup));
  }
  const gap = `The handbook has no feed formula for the ${stage} stage.`;
  if (!inputs.roughness) throw new InputError(`${gap} Give a roughness, or your own feed.`, { field: "roughness" });
  sheet.warn("no-handbook-value", `${gap} This feed is the largest that table 8 allows for the roughness.`);
  return roughnessLimit(sheet, inputs, setup);
}

function formulaFeed(sheet: Worksheet, inputs: TurningInputs, setup: Setup, stage: keyof typeof FEED_LAWS): number {
  const { material, property, depthMm: t, thicknessMm: h, approachDeg: φ } = setup;
  const { diameter: d, length: L } = inputs;
  const row = material.feed?.[stage];
  if (!row) {
    const gap = `The handbook's tables 2 and 3 have no feed for ${material.name.toLowerCase()}.`;
    throw new InputError(`${gap} Give your own feed and spindle speed, and the forces are checked.`, { field: "feed" });
  }
  const ε = setup.insert.cornerDeg;
  const [hardness, n] = material.feedHardness;
  const { feedConstant } = HOLDINGS[inputs.holding];
  const factors = {
    K_m: row.factor,
    K_mS: gradeFactor(row.grades, setup.grade, "table 3", material.name),
    K_HS: sheet.factor(
      "Feed factor: material",
      `K_HS = ${hardness} / ${property.symbol}^${n}`,
      { [property.symbol]: property.value },
      hardness / property.value ** n,
    ),
    K_φS: sheet.factor("Feed factor: angles", "K_φS = 2.9·ε^0.16 / φ^0.46", { ε, φ }, (2.9 * ε ** 0.16) / φ ** 0.46),
    K_hold: sheet.factor(
      "Feed factor: holding",
      `K_hold = ${feedConstant} / (L/d)^0.19`,
      { L, d },
      feedConstant / (L / d) ** 0.19,
    ),
    K_crust: setup.crust ? 0.85 : 1,
    K_h: sheet.factor("Feed factor: insert", "K_h = 0.92·h^0.28 / t^0.26", { h, t }, (0.92 * h ** 0.28) / t ** 0.26),
  };
  const [constant, z, x] = FEED_LAWS[stage];
  return sheet.step({
    label: "Feed by formula",
    formula: `S = ${constant}·d^${z} / t^${x} · ${Object.keys(factors).join("·")}`,
    values: { d, t, ...factors },
    result: ((constant * d ** z) / t ** x) * product(factors),
    unit: "mm/rev",
  });
}

function roughnessLimit(sheet: Worksheet, { roughness }: TurningInputs, setup: Setup): number {
  if (!roughness) return Number.POSITIVE_INFINITY;
  const { insert, thicknessMm, depthMm: t } = setup;
  const { feeds } = ROUGHNESSES[roughness];
  const step = { label: "Feed that the roughness allows", unit: "mm/rev" };
  if (!feeds) return sheet.step({ ...step, formula: "0.25·t (handbook table 8)", values: { t }, result: 0.25 * t });
  const r = insert.noseRadiiMm[insert.thicknessesMm.indexOf(thicknessMm)];
  if (r === undefined) {
    const way = `Choose a thickness of ${insert.thicknessesMm.join(", ")} mm.`;
    throw new InputError(`Roughness goes by the nose radius, and table 5 has none for ${thicknessMm} mm. ${way}`, {
      field: "thickness",
    });
  }
  return sheet.step({ ...step, formula: "Handbook table 8, by the nose radius r", values: { r }, result: feeds[r] });
}
