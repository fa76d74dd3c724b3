import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import { powerLaw, type Terms } from "../../working/power-law.ts";
import type { Working } from "../../working/working.ts";
import {
  actualSpeed,
  expectOrdinaryHardness,
  type FactorLaw,
  gradeFactor,
  plannedLife,
  steppedRpm,
} from "../handbook.ts";
import { stepUp } from "../machine-steps.ts";
import type { MillingInputs } from "./inputs.ts";
import type { Pass } from "./passes.ts";
import { MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

/** The feed a tooth of section 4.2. */
export function toothFeed(work: Working, inputs: MillingInputs, pass: Pass): number {
  const { diameter: D, hardness: HB, roughness: Ra } = inputs;
  const { depthMm: t, widthMm: B, overhangMm: l } = pass;
  const material = MILLING_MATERIALS[inputs.material];
  const [hardness, n] = material.feedHardness;
  const factors = {
    K_HB: work.factor("Feed factor: hardness", powerLaw("K_HB", hardness, {}, { HB: [HB, n] })),
    K_tool: MILLING_GRADES[inputs.grade].carbide ? 0.8 : 1,
    K_l: work.factor("Feed factor: overhang", powerLaw("K_l", 1.2, {}, { "l/D": [l / D, 0.21] })),
  };
  const slot = pass.kind === "slot";
  if (slot) work.expectWithin("The roughness Ra", Ra, [3.2, 50], "µm", "from finishing to roughing");
  const [constant, q, x, u] = slot ? material.family.slotFeed : material.feed[inputs.stage];
  const feed = slot
    ? powerLaw("S_z", constant, { D: [D, q], Ra: [Ra, x], ...factors }, { B: [B, u] })
    : powerLaw("S_z", constant, { D: [D, q], ...factors }, { t: [t, x], B: [B, u] });
  return work.step({ label: "Feed by formula", unit: "mm/tooth", ...feed });
}

/** The factors of 4.3 and 4.4, by their symbols. */
export type Factors = Record<"speed" | "power", Record<string, number>>;

export function speedAndPowerFactors(work: Working, inputs: MillingInputs): Factors {
  const { hardness: HB, life: T, grade } = inputs;
  const { name, family } = MILLING_MATERIALS[inputs.material];
  if (family.speed.hardness) expectOrdinaryHardness(work, HB);
  else work.expectWithin("The hardness", HB, [30, 220], "HB", "of ordinary aluminium and copper alloys");
  work.expectWithin("The tool life", T, [15, 60], "min", "that the handbook plans for");
  const [life, m] = family.life;
  const shared = {
    K_m: machinability(work, inputs),
    K_tool: gradeFactor(family.grades, grade, "table 30", name),
    K_T: work.factor("Speed and power factor: life", powerLaw("K_T", life, {}, { T: [T, m] })),
    K_crust: inputs.crust ? family.crust : 1,
  };
  if (grade === "R6M3")
    work.warn(
      "suspected-misprint",
      "Table 30's factor for R6M3, 1.9, is like a carbide's. The grade may be a misprint.",
    );
  const byHardness = (label: string, symbol: string, law?: FactorLaw): object | undefined =>
    law && { [symbol]: work.factor(label, powerLaw(symbol, law[0], {}, { HB: [HB, law[1]] })) };
  return {
    speed: { ...shared, ...byHardness("Speed factor: hardness", "K_HBv", family.speed.hardness) },
    power: { ...shared, ...byHardness("Power factor: hardness", "K_HBN", family.power.hardness) },
  };
}

function machinability(work: Working, { material, alloy }: MillingInputs): number {
  const { name, machinability: row } = MILLING_MATERIALS[material];
  if (typeof row === "number") {
    if (alloy) work.warn("input-unused", `The alloy ${alloy} is not used for ${name.toLowerCase()}.`);
    return row;
  }
  if (alloy && alloy in row) return row[alloy];
  throw new InputError(`For ${material}, table 29 goes by the alloy. Choose one of ${Object.keys(row).join(", ")}.`, {
    field: "alloy",
  });
}

export interface MillingCut {
  feedMmTooth: number;
  feedRateMmMin: number;
  rpm: number;
  speedMMin: number;
  powerKw: number;
  lifeMin: number;
}

/** The speed, the machine's steps and the power that follow from a feed (4.3, 4.4, 4.6). */
export function cutAt(work: Working, inputs: MillingInputs, pass: Pass, factors: Factors, wanted: number): MillingCut {
  const { diameter: D, teeth: z, spindleSteps, feedSteps, life } = inputs;
  const { family } = MILLING_MATERIALS[inputs.material];
  const [symbol, size] = pass.kind === "slot" ? ["B", pass.widthMm] : ["t", pass.depthMm];

  function speedFor(label: string, S_z: number): number {
    const [constant, q, x, y] = family.speed[pass.kind];
    const speed = powerLaw("v_T", constant, { D: [D, q], ...factors.speed }, { [symbol]: [size, x], S_z: [S_z, y] });
    return work.step({ label, unit: "m/min", ...speed });
  }
  let v_T = speedFor("Speed for the tool life", wanted);
  const n = inputs.rpm ?? steppedRpm(work, v_T, D, spindleSteps);
  const feedRateMmMin = work.step({
    key: "feedRateMmMin",
    label: "Feed rate v_s",
    formula: `v_s = ${feedSteps ? "the next step up from " : ""}S_z·z·n`,
    values: { S_z: wanted, z, n },
    result: feedSteps ? stepUp(feedSteps, wanted * z * n) : wanted * z * n,
    unit: "mm/min",
  });
  const S_z = feedSteps ? feedRateMmMin / (z * n) : wanted;
  if (S_z < 0.999 * wanted || S_z > 1.6 * wanted) {
    work.warn(
      "feed-past-steps",
      `No feed step is near ${significant(wanted * z * n)} mm/min, so ${feedRateMmMin} mm/min is used.`,
    );
  }
  if (feedSteps) v_T = speedFor("The same at the machine's feed", S_z);
  work.add({ feedMmTooth: { label: "Feed S_z", value: S_z, unit: "mm/tooth", main: true } });
  const v = actualSpeed(work, D, n);

  // The formula holds at v_T, which is built into it. In a slot, B and S_z are printed as divisors, by mistake.
  const [constant, q, x, y] = family.power[pass.kind];
  const terms: Terms = { D: [D, q], [symbol]: [size, x], S_z: [S_z, y], ...factors.power, v };
  const power = powerLaw("N", constant, terms, { v_T });
  const powerKw = work.step({ key: "cuttingPowerKw", label: "Cutting power N", unit: "kW", main: true, ...power });

  const actual = { speedMMin: v, lifeMin: life * (v_T / v) ** (1 / family.life[1]) };
  const lifeMin = plannedLife(work, { speedMMin: v_T, lifeMin: life }, actual, inputs.rpm !== undefined);
  return { feedMmTooth: S_z, feedRateMmMin, rpm: n, speedMMin: v, powerKw, lifeMin };
}
