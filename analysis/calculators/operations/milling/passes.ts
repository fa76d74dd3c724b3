import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import { interpolate } from "../../../statistics/interpolate.ts";
import { powerLaw } from "../../working/power-law.ts";
import type { Working } from "../../working/working.ts";
import type { MillingInputs } from "./inputs.ts";
import { DEPTH_SHARES, MILLING_GRADES, MILLING_MATERIALS } from "./tables.ts";

/** The middle of the 0.2–0.3 mm of section 4.1. */
const FINISH_DEPTH_MM = 0.25;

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
  const overhangMm =
    inputs.overhang ?? work.step({ label: "Overhang", unit: "mm", ...powerLaw("l", 4, { D: [D, 0.75] }) });
  if (B > overhangMm) {
    work.warn(
      "overhang-too-short",
      `The cut is wider than the cutter's ${significant(overhangMm, 3)} mm of overhang. Give the real overhang.`,
    );
  }
  let t = kind === "slot" ? slotDepth(work, inputs) : shoulderDepth(inputs);
  if (stage === "finish") work.expectWithin("The depth", t, [0.2, 0.3], "mm", "usual for a finishing pass");
  else if (kind === "shoulder") t -= finishAllowance(work, inputs, t, overhangMm);

  const limits = MILLING_MATERIALS[inputs.material].family.passLimit[cut === "slot" ? "blind" : "open"];
  const constant = limits[MILLING_GRADES[inputs.grade].carbide ? 1 : 0];
  const limitMm2 = work.step({
    label: "Limit of t·B in one pass",
    formula: `${constant}·D^1.6`,
    values: { D, t·B: t * B },
    result: constant * D ** 1.6,
    unit: "mm²",
  });
  const count = Math.floor((t * B) / limitMm2) + 1;
  if (count > 1)
    work.warn(
      "several-passes",
      `The cut is too large for one pass. The results are for each of ${count}; the times for all.`,
    );
  const [depthMm, widthMm] = kind === "slot" ? [t, B / count] : [t / count, B];
  work.add({
    passes: { label: "Passes", value: count },
    passDepthMm: { label: "Depth of a pass t", value: depthMm, unit: "mm" },
    passWidthMm: { label: "Width of a pass B", value: widthMm, unit: "mm" },
  });
  return { kind, count, depthMm, widthMm, overhangMm };
}

function shoulderDepth({ depth, diameter }: MillingInputs): number {
  if (depth !== undefined && depth <= diameter) return depth;
  const fault =
    depth === undefined ? "A shoulder needs its depth t." : `A ${diameter} mm cutter cannot reach ${depth} mm.`;
  throw new InputError(`${fault} Give it across the cutter's axis, up to the diameter.`, { field: "depth" });
}

function slotDepth(work: Working, { depth, diameter, stage, tolerance }: MillingInputs): number {
  if (stage === "finish") {
    throw new InputError("The handbook has no finishing pass for a slot. Choose the rough stage, and a roughness.", {
      field: "stage",
    });
  }
  if (depth !== undefined && depth !== diameter) {
    work.warn(
      "input-unused",
      `A slot takes the whole diameter, so the depth t of ${depth} mm is not used. How deep it goes is the width B.`,
    );
  }
  if (tolerance !== undefined)
    work.warn("input-unused", "The handbook cuts a slot in one stage, so the tolerance is not used.");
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
      `Table ${accuracy ? 25 : 24} lacks ${name.toLowerCase()}, so the number of stages is unknown.`,
    );
    work.add({ stages: { label: "Stages", value: null } });
    return 0;
  }
  const [constant, n] = accuracy;
  const values = {
    δ,
    D,
    K_m: work.factor("Accuracy factor: material", powerLaw("K_m", constant, {}, { HB: [HB, n] })),
    K_z: work.factor("Accuracy factor: teeth", powerLaw("K_z", 4.28, {}, { z: [z, 1.05] })),
    K_l: work.factor("Accuracy factor: overhang", powerLaw("K_l", 8.56, {}, { "l/D": [l / D, 3.08] })),
  };
  const index = work.step({ key: "stageIndex", label: "Index of stages", ...powerLaw("index", 1, values, { B }) });
  work.expectWithin("The depth in diameters", t / D, [0.1, 1], "", "of table 25");
  const least = work.factor("Least index for one stage", {
    formula: "Handbook table 25",
    values: { "t/D": t / D },
    result: interpolate(DEPTH_SHARES, oneStage, t / D),
  });
  work.add({ stages: { label: "Stages", value: index < least ? 2 : 1 } });
  if (index >= least) return 0;
  if (t <= FINISH_DEPTH_MM) {
    throw new InputError(`This tolerance needs a finishing pass, and ${t} mm is no more than one. Choose that stage.`, {
      field: "stage",
    });
  }
  work.warn(
    "needs-finishing",
    `One stage cannot hold ${δ} mm. Roughing leaves ${FINISH_DEPTH_MM} mm: work that out at the finish stage.`,
  );
  return FINISH_DEPTH_MM;
}
