import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import type { Worksheet } from "../../worksheet/worksheet.ts";
import { actualSpeed, expectOrdinaryHardness, gradeFactor, type PowerLaw, product, spindleRpm } from "../handbook.ts";
import { stepDown, stepUp } from "../machine-steps.ts";
import type { MillingInputs } from "./inputs.ts";
import type { Pass } from "./passes.ts";
import { MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

/** The feed a tooth of section 4.2. */
export function toothFeed(sheet: Worksheet, inputs: MillingInputs, pass: Pass): number {
  const { diameter: D, hardness: HB, roughness: Ra } = inputs;
  const { depthMm: t, widthMm: B, overhangMm: l } = pass;
  const material = MILLING_MATERIALS[inputs.material];
  const [hardness, n] = material.feedHardness;
  const factors = {
    K_HB: sheet.factor("Feed factor: hardness", `K_HB = ${hardness} / HB^${n}`, { HB }, hardness / HB ** n),
    K_tool: MILLING_GRADES[inputs.grade].carbide ? 0.8 : 1,
    K_l: sheet.factor("Feed factor: overhang", "K_l = 1.2 / (l/D)^0.21", { l, D }, 1.2 / (l / D) ** 0.21),
  };
  const slot = pass.kind === "slot";
  if (slot) sheet.expectWithin("The roughness Ra", Ra, [3.2, 50], "µm", "from finishing to roughing");
  const [constant, q, x, u] = slot ? material.family.slotFeed : material.feed[inputs.stage];
  return sheet.step({
    label: "Feed by formula",
    formula: `S_z = ${constant}·D^${q}${slot ? "·Ra" : " / t"}^${x} / B^${u} · K_HB·K_tool·K_l`,
    values: { D, ...(slot ? { Ra } : { t }), B, ...factors },
    result: ((constant * D ** q * (slot ? Ra ** x : t ** -x)) / B ** u) * product(factors),
    unit: "mm/tooth",
  });
}

/** The factors of 4.3 and 4.4, by their symbols. */
export type Factors = Record<"speed" | "power", Record<string, number>>;

export function speedAndPowerFactors(sheet: Worksheet, inputs: MillingInputs): Factors {
  const { hardness: HB, life: T, grade } = inputs;
  const { name, family } = MILLING_MATERIALS[inputs.material];
  if (family.speed.hardness) expectOrdinaryHardness(sheet, HB);
  else sheet.expectWithin("The hardness", HB, [30, 220], "HB", "of ordinary aluminium and copper alloys");
  sheet.expectWithin("The tool life", T, [15, 60], "min", "that the handbook plans for");
  const [life, m] = family.life;
  const shared = {
    K_m: machinability(sheet, inputs),
    K_tool: gradeFactor(family.grades, grade, "table 30", name),
    K_T: sheet.factor("Speed and power factor: life", `K_T = ${life} / T^${m}`, { T }, life / T ** m),
    K_crust: inputs.crust ? family.crust : 1,
  };
  if (grade === "R6M3")
    sheet.warn(
      "suspected-misprint",
      "Table 30's factor for R6M3, 1.9, is like a carbide's. The grade may be a misprint.",
    );
  const byHardness = (label: string, symbol: string, law?: PowerLaw): object | undefined =>
    law && { [symbol]: sheet.factor(label, `${symbol} = ${law[0]} / HB^${law[1]}`, { HB }, law[0] / HB ** law[1]) };
  return {
    speed: { ...shared, ...byHardness("Speed factor: hardness", "K_HBv", family.speed.hardness) },
    power: { ...shared, ...byHardness("Power factor: hardness", "K_HBN", family.power.hardness) },
  };
}

function machinability(sheet: Worksheet, { material, alloy }: MillingInputs): number {
  const { name, machinability: row } = MILLING_MATERIALS[material];
  if (typeof row === "number") {
    if (alloy) sheet.warn("input-unused", `The alloy ${alloy} is not used for ${name.toLowerCase()}.`);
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
export function cutAt(
  sheet: Worksheet,
  inputs: MillingInputs,
  pass: Pass,
  factors: Factors,
  wanted: number,
): MillingCut {
  const { diameter: D, teeth: z, spindleSteps, feedSteps, life } = inputs;
  const { family } = MILLING_MATERIALS[inputs.material];
  const [symbol, size] = pass.kind === "slot" ? ["B", pass.widthMm] : ["t", pass.depthMm];

  function speedFor(label: string, S_z: number): number {
    const [constant, q, x, y] = family.speed[pass.kind];
    return sheet.step({
      label,
      formula: `v_T = ${constant}·D^${q} / (${symbol}^${x}·S_z^${y}) · ${Object.keys(factors.speed).join("·")}`,
      values: { D, [symbol]: size, S_z, ...factors.speed },
      result: ((constant * D ** q) / (size ** x * S_z ** y)) * product(factors.speed),
      unit: "m/min",
    });
  }
  let v_T = speedFor("Speed for the tool life", wanted);
  const wantedRpm = spindleRpm(v_T, D);
  const n =
    inputs.rpm ??
    sheet.step({
      label: "Spindle speed for it",
      formula: `${spindleSteps ? "The next step down from " : ""}1000·v_T / (π·D)`,
      values: { v_T, D },
      result: spindleSteps ? stepDown(spindleSteps, wantedRpm) : wantedRpm,
      unit: "rpm",
    });
  const feedRateMmMin = sheet.step({
    key: "feedRateMmMin",
    label: "Feed rate v_s",
    formula: `v_s = ${feedSteps ? "the next step up from " : ""}S_z·z·n`,
    values: { S_z: wanted, z, n },
    result: feedSteps ? stepUp(feedSteps, wanted * z * n) : wanted * z * n,
    unit: "mm/min",
  });
  const S_z = feedSteps ? feedRateMmMin / (z * n) : wanted;
  if (S_z < 0.999 * wanted || S_z > 1.6 * wanted) {
    sheet.warn(
      "feed-past-steps",
      `No feed step is near ${significant(wanted * z * n)} mm/min, so ${feedRateMmMin} mm/min is used.`,
    );
  }
  if (feedSteps) v_T = speedFor("The same at the machine's feed", S_z);
  sheet.add({ feedMmTooth: { label: "Feed S_z", value: S_z, unit: "mm/tooth", main: true } });
  const v = actualSpeed(sheet, D, n);

  // The formula holds at v_T, which is built into it. In a slot, B and S_z are printed as divisors, by mistake.
  const [constant, q, x, y] = family.power[pass.kind];
  const powerKw = sheet.step({
    key: "cuttingPowerKw",
    main: true,
    label: "Cutting power N",
    formula: `N = ${constant}·D^${q}·${symbol}^${x}·S_z^${y} · ${Object.keys(factors.power).join("·")} · v/v_T`,
    values: { D, [symbol]: size, S_z, ...factors.power, "v/v_T": v / v_T },
    result: (constant * D ** q * size ** x * S_z ** y * product(factors.power) * v) / v_T,
    unit: "kW",
  });

  const expectedMin = life * (v_T / v) ** (1 / family.life[1]);
  const tooFast = v > 1.001 * v_T;
  if (tooFast) {
    sheet.warn(
      "life-shortened",
      `${significant(v)} m/min is faster than the ${significant(v_T)} m/min advised, and shortens the cutter's life to ${significant(expectedMin, 3)} min.`,
    );
  }
  const lifeMin = tooFast || inputs.rpm !== undefined ? expectedMin : life;
  sheet.add({ toolLifeMin: { label: "Tool life planned for", value: lifeMin, unit: "min" } });
  return { feedMmTooth: S_z, feedRateMmMin, rpm: n, speedMMin: v, powerKw, lifeMin };
}
