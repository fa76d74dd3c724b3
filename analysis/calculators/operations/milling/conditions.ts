import { refuseAt } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/wording.ts";
import { interpolate } from "../../../signal/trace.ts";
import { evenlySpaced } from "../../../statistics/evenly-spaced.ts";
import { joined, lowered, msg, type Words } from "../../../wording/message.ts";
import { notation } from "../../working/notation.ts";
import { powerLaw, type Terms, Working, worked } from "../../working/working.ts";
import { chooseOneOf, expectOrdinaryHardness, type FactorLaw, gradeFactor } from "../handbook.ts";
import type { Pace } from "../machine.ts";
import { actualSpeed, plannedLife, steppedRpm, stepUp } from "../machine.ts";
import type { MillingInputs } from "./inputs.ts";
import { DEPTH_SHARES, MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

/** The middle of the 0.2–0.3 mm of section 4.1. */
const FINISH_DEPTH_MM = 0.25;
export const EFFICIENCY = 0.85;

/** One of `count` equal passes. */
export interface Pass {
  kind: "shoulder" | "slot";
  count: number;
  depthMm: number;
  widthMm: number;
  overhangMm: number;
}

/** The stages and passes of section 4.1. A shoulder is shared out by depth, and a slot along the cutter's axis. */
export function planPasses(work: Working, inputs: MillingInputs): Pass {
  const { diameter: D, width: B, cut, stage } = inputs;
  const kind = cut === "shoulder" ? cut : "slot";
  const overhangMm = inputs.overhang ?? work.step(msg`Overhang`, "mm", powerLaw("l", 4, { D: [D, 0.75] }));
  if (B > overhangMm) {
    work.warn(
      "overhang-too-short",
      msg`The cut is wider than the cutter's ${significant(overhangMm, 3)} mm of overhang. Give the real overhang.`,
    );
  }
  let t = kind === "slot" ? slotDepth(work, inputs) : shoulderDepth(inputs);
  if (stage === "finish") work.expectWithin(msg`The depth`, t, [0.2, 0.3], "mm", msg`a usual finishing pass`);
  else if (kind === "shoulder") t -= finishAllowance(work, inputs, t, overhangMm);

  const limits = MILLING_MATERIALS[inputs.material].family.passLimit[cut === "slot" ? "blind" : "open"];
  const constant = limits[MILLING_GRADES[inputs.grade].carbide ? 1 : 0];
  const limit = worked(`${constant}·D^1.6`, { D, t·B: t * B }, constant * D ** 1.6);
  const limitMm2 = work.step(msg`Limit of t·B in one pass`, "mm²", limit);
  const count = Math.floor((t * B) / limitMm2) + 1;
  if (count > 1)
    work.warn(
      "several-passes",
      msg`The cut is too large for one pass. The results are for each of ${count}; the times for all.`,
    );
  const [depthMm, widthMm] = kind === "slot" ? [t, B / count] : [t / count, B];
  work.result("passes", msg`Passes`, "", count);
  work.result("passDepthMm", msg`Depth of a pass t`, "mm", depthMm);
  work.result("passWidthMm", msg`Width of a pass B`, "mm", widthMm);
  return { kind, count, depthMm, widthMm, overhangMm };
}

function shoulderDepth({ depth, diameter }: MillingInputs): number {
  if (depth !== undefined && depth <= diameter) return depth;
  const fault =
    depth === undefined ? msg`A shoulder needs its depth t.` : msg`A ${diameter} mm cutter cannot reach ${depth} mm.`;
  refuseAt("depth", msg`${fault} Give it across the cutter's axis, up to the diameter.`);
}

function slotDepth(work: Working, { depth, diameter, stage, tolerance }: MillingInputs): number {
  if (stage === "finish")
    refuseAt("stage", msg`The handbook has no finishing pass for a slot. Choose the rough stage, and a roughness.`);
  if (depth !== undefined && depth !== diameter) {
    work.warn(
      "input-unused",
      msg`A slot takes the whole diameter, so the depth t of ${depth} mm is not used. How deep it goes is the width B.`,
    );
  }
  if (tolerance !== undefined)
    work.warn("input-unused", msg`The handbook cuts a slot in one stage, so the tolerance is not used.`);
  return diameter;
}

/** What roughing must leave, where one stage cannot hold the tolerance. */
function finishAllowance(work: Working, inputs: MillingInputs, t: number, l: number): number {
  const { tolerance: δ, diameter: D, teeth: z, width: B, hardness: HB } = inputs;
  if (δ === undefined) return 0;
  const { name, accuracy, oneStage } = MILLING_MATERIALS[inputs.material];
  if (!accuracy || !oneStage) {
    work.warn(
      "no-handbook-value",
      msg`Table ${accuracy ? 25 : 24} lacks ${lowered(name)}, so the number of stages is unknown.`,
    );
    work.result("stages", msg`Stages @@ of machining`, "", null);
    return 0;
  }
  const [constant, n] = accuracy;
  const values = {
    δ,
    D,
    K_m: work.factor(msg`Accuracy factor: material`, powerLaw("K_m", constant, {}, { HB: [HB, n] })),
    K_z: work.factor(msg`Accuracy factor: teeth`, powerLaw("K_z", 4.28, {}, { z: [z, 1.05] })),
    K_l: work.factor(msg`Accuracy factor: overhang`, powerLaw("K_l", 8.56, {}, { "l/D": [l / D, 3.08] })),
  };
  const index = work.result("stageIndex", msg`Index of stages`, "", powerLaw("index", 1, values, { B }));
  work.expectWithin(msg`The depth in diameters`, t / D, [0.1, 1], "", msg`table ${25}`);
  const byTable = worked(msg`Handbook table ${25}`, { "t/D": t / D }, interpolate(DEPTH_SHARES, oneStage, t / D));
  const least = work.factor(msg`Least index for one stage`, byTable);
  work.result("stages", msg`Stages @@ of machining`, "", index < least ? 2 : 1);
  if (index >= least) return 0;
  if (t <= FINISH_DEPTH_MM)
    refuseAt("stage", msg`This tolerance needs a finishing pass, and ${t} mm is no more than one. Choose that stage.`);
  work.warn(
    "needs-finishing",
    msg`One stage cannot hold ${δ} mm. Roughing leaves ${FINISH_DEPTH_MM} mm: work that out at the finish stage.`,
  );
  return FINISH_DEPTH_MM;
}

/** The feed a tooth of section 4.2. */
function toothFeed(work: Working, inputs: MillingInputs, pass: Pass): number {
  const { diameter: D, hardness: HB, roughness: Ra } = inputs;
  const { depthMm: t, widthMm: B, overhangMm: l } = pass;
  const material = MILLING_MATERIALS[inputs.material];
  const [hardness, n] = material.feedHardness;
  const factors = {
    K_HB: work.factor(msg`Feed factor: hardness`, powerLaw("K_HB", hardness, {}, { HB: [HB, n] })),
    K_tool: MILLING_GRADES[inputs.grade].carbide ? 0.8 : 1,
    K_l: work.factor(msg`Feed factor: overhang`, powerLaw("K_l", 1.2, {}, { "l/D": [l / D, 0.21] })),
  };
  const slot = pass.kind === "slot";
  if (slot) work.expectWithin(msg`The roughness Ra`, Ra, [3.2, 50], "µm", msg`finishing to roughing`);
  const [constant, q, x, u] = slot ? material.family.slotFeed : material.feed[inputs.stage];
  const feed = slot
    ? powerLaw("S_z", constant, { D: [D, q], Ra: [Ra, x], ...factors }, { B: [B, u] })
    : powerLaw("S_z", constant, { D: [D, q], ...factors }, { t: [t, x], B: [B, u] });
  return work.step(msg`Feed by formula`, msg`mm/tooth`, feed);
}

/** The factors of 4.3 and 4.4, by their symbols. */
type Factors = Record<"speed" | "power", Record<string, number>>;

function speedAndPowerFactors(work: Working, inputs: MillingInputs): Factors {
  const { hardness: HB, life: T, grade } = inputs;
  const { name, family } = MILLING_MATERIALS[inputs.material];
  if (family.speed.hardness) expectOrdinaryHardness(work, HB);
  else work.expectWithin(msg`The hardness`, HB, [30, 220], "HB", msg`ordinary aluminium and copper alloys`);
  work.expectWithin(msg`The tool life`, T, [15, 60], "min", msg`the handbook's norms`);
  const [life, m] = family.life;
  const shared = {
    K_m: machinability(work, inputs),
    K_tool: gradeFactor(family.grades, grade, 30, name),
    K_T: work.factor(msg`Speed and power factor: life`, powerLaw("K_T", life, {}, { T: [T, m] })),
    K_crust: inputs.crust ? family.crust : 1,
  };
  if (grade === "R6M3")
    work.warn(
      "suspected-misprint",
      msg`Table 30's factor for R6M3, 1.9, is like a carbide's. The grade may be a misprint.`,
    );
  const byHardness = (label: Words, symbol: string, law?: FactorLaw): object | undefined =>
    law && { [symbol]: work.factor(label, powerLaw(symbol, law[0], {}, { HB: [HB, law[1]] })) };
  return {
    speed: { ...shared, ...byHardness(msg`Speed factor: hardness`, "K_HBv", family.speed.hardness) },
    power: { ...shared, ...byHardness(msg`Power factor: hardness`, "K_HBN", family.power.hardness) },
  };
}

function machinability(work: Working, { material, alloy }: MillingInputs): number {
  const { name, machinability: row } = MILLING_MATERIALS[material];
  if (typeof row === "number") {
    if (alloy) work.warn("input-unused", msg`The alloy ${notation(alloy)} is not used for ${lowered(name)}.`);
    return row;
  }
  if (alloy && alloy in row) return row[alloy];
  refuseAt("alloy", joined([msg`For ${lowered(name)}, table 29 goes by the grade.`, chooseOneOf(row)]));
}

export type MillingCut = Pace & Record<"feedMmTooth" | "feedRateMmMin" | "rpm" | "powerKw", number>;

/** The speed, the machine's steps and the power that follow from a feed (4.3, 4.4, 4.6). */
function millingCut(work: Working, inputs: MillingInputs, pass: Pass, factors: Factors, wanted: number): MillingCut {
  const { diameter: D, teeth: z, spindleSteps, feedSteps, life } = inputs;
  const { family } = MILLING_MATERIALS[inputs.material];
  const [symbol, size] = pass.kind === "slot" ? ["B", pass.widthMm] : ["t", pass.depthMm];

  function speedFor(label: Words, S_z: number): number {
    const [constant, q, x, y] = family.speed[pass.kind];
    const speed = powerLaw("v_T", constant, { D: [D, q], ...factors.speed }, { [symbol]: [size, x], S_z: [S_z, y] });
    return work.step(label, "m/min", speed);
  }
  let v_T = speedFor(msg`Speed for the tool life`, wanted);
  const n = inputs.rpm ?? steppedRpm(work, v_T, D, spindleSteps);
  const feedRate = worked(
    feedSteps ? msg`v_s = the next step up from S_z·z·n` : "v_s = S_z·z·n",
    { S_z: wanted, z, n },
    feedSteps ? stepUp(feedSteps, wanted * z * n) : wanted * z * n,
  );
  const feedRateMmMin = work.result("feedRateMmMin", msg`Feed rate v_s`, "mm/min", feedRate);
  const S_z = feedSteps ? feedRateMmMin / (z * n) : wanted;
  if (S_z < 0.999 * wanted || S_z > 1.6 * wanted) {
    work.warn(
      "feed-past-steps",
      msg`No feed step is near ${significant(wanted * z * n)} mm/min, so ${feedRateMmMin} mm/min is used.`,
    );
  }
  if (feedSteps) v_T = speedFor(msg`The same at the machine's feed`, S_z);
  work.main("feedMmTooth", msg`Feed S_z`, msg`mm/tooth`, S_z);
  const v = actualSpeed(work, D, n);

  // The formula holds at v_T, which is built into it. In a slot, B and S_z are printed as divisors, by mistake.
  const [constant, q, x, y] = family.power[pass.kind];
  const terms: Terms = { D: [D, q], [symbol]: [size, x], S_z: [S_z, y], ...factors.power, v };
  const power = powerLaw("N", constant, terms, { v_T });
  const powerKw = work.main("cuttingPowerKw", msg`Cutting power N`, "kW", power);

  const actual = { speedMMin: v, lifeMin: life * (v_T / v) ** (1 / family.life[1]) };
  const lifeMin = plannedLife(work, { speedMMin: v_T, lifeMin: life }, actual, inputs.rpm !== undefined);
  return { feedMmTooth: S_z, feedRateMmMin, rpm: n, speedMMin: v, powerKw, lifeMin };
}

/** The cut at the wanted feed. A computed one is lowered, by hundredths and to a tenth at most, until the motor can drive it. */
export function chooseCut(work: Working, inputs: MillingInputs, pass: Pass): MillingCut {
  const { motor = Infinity, feed } = inputs;
  const wanted = feed ?? toothFeed(work, inputs, pass);
  const factors = speedAndPowerFactors(work, inputs);
  const fitting = (feed === undefined ? evenlySpaced(wanted, wanted / 10, 90) : [wanted]).find(
    (each) => millingCut(new Working(), inputs, pass, factors, each).powerKw / EFFICIENCY <= motor,
  );
  if (fitting === undefined)
    work.warn(
      "machine-too-small",
      msg`A ${motor} kW motor cannot drive this cut. Take a smaller cut or a larger machine.`,
    );
  else if (fitting < wanted) {
    work.warn(
      "feed-lowered",
      msg`A ${motor} kW motor cannot drive ${significant(wanted, 3)} mm/tooth, so the feed is lowered.`,
    );
  }
  return millingCut(work, inputs, pass, factors, fitting ?? wanted);
}
