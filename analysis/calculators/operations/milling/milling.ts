import { significant } from "../../../quantities/wording.ts";
import { msg } from "../../../wording/message.ts";
import { defineCalculator, type Formula, powerLaw, type Working, worked } from "../../working/working.ts";
import { HANDBOOK, predictLoad, recordShift } from "../handbook.ts";
import { recordDrive } from "../machine.ts";
import { chooseCut, EFFICIENCY, type MillingCut, type Pass, planPasses } from "./conditions.ts";
import { type MillingInputs, millingInputs } from "./inputs.ts";
import { FORCE_LAWS, MILLING_MATERIALS } from "./tables.ts";

export const milling = defineCalculator({
  name: "milling",
  title: msg`Milling`,
  summary: msg`Passes, feed, speed, power, forces and times for an end mill in a shoulder or a slot.`,
  source: HANDBOOK,
  inputs: millingInputs,
  example: { material: "carbon-steel", hardness: 200, diameter: 20, teeth: 4, depth: 5, width: 20 },
  calculate,
});

function calculate(inputs: MillingInputs, work: Working): void {
  const { diameter: D, length: l, overrun } = inputs;
  const pass = planPasses(work, inputs);
  const cut = chooseCut(work, inputs, pass);
  const { powerKw, feedRateMmMin, lifeMin } = cut;
  const torqueNm = recordDrive(work, powerKw, cut.rpm, EFFICIENCY);
  const [P_z, P_y] = pass.kind === "slot" ? [null, null] : shoulderForces(work, inputs, pass, cut);
  if (!P_z)
    work.warn("no-handbook-value", msg`The handbook gives the forces on shoulders and faces only, not in slots.`);
  const forceN = work.main("forceN", msg`Tangential force P_z`, "N", P_z);
  work.result("radialForceN", msg`Radial force P_y`, "N", P_y);

  // Past half the diameter the handbook's root falls again, though the cutter must still travel its radius.
  const t = pass.depthMm;
  const entry =
    t < D / 2 ? worked("l_e = √(t·(D − t))", { t, D }, Math.sqrt(t * (D - t))) : worked("l_e = D / 2", { t, D }, D / 2);
  const entryMm = work.step(msg`Entry, and exit`, "mm", entry);
  const stroke = worked(
    "L = passes·(l + 2·l_e + 2·overrun)",
    { passes: pass.count, l, l_e: entryMm, overrun },
    pass.count * (l + 2 * entryMm + 2 * overrun),
  );
  const tool = { label: msg`Cutters to regrind a shift`, lives: 1 };
  recordShift(work, inputs, { stroke, feedRateMmMin, lifeMin, serviceShare: 0.035, tool });

  const travel = { entryMm, lengthMm: l, feedRateMmMin };
  predictLoad(work, msg`Mean torque`, "N·m", torqueNm, travel);
  if (forceN !== null) predictLoad(work, msg`Tangential force P_z`, "N", forceN, travel);
}

/** The tangential and the radial force of 4.5. */
function shoulderForces(work: Working, inputs: MillingInputs, pass: Pass, cut: MillingCut): Formula[] {
  const { diameter: D, hardness: HB, teeth } = inputs;
  const { depthMm: t, widthMm } = pass;
  const { feedMmTooth: S_z, speedMMin, powerKw } = cut;
  const { factor, hardness } = MILLING_MATERIALS[inputs.material].force;
  const factors = {
    K_m: factor,
    K_HB: work.factor(msg`Force factor: hardness`, powerLaw("K_HB", hardness[0], { HB: [HB, hardness[1]] })),
    "0.25·z": 0.25 * teeth,
    "0.05·B": 0.05 * widthMm,
  };
  const by = (symbol: string, [constant, q, x, y]: readonly number[]): Formula =>
    powerLaw(symbol, constant, { D: [D, q], "t/D": [t / D, x], S_z: [S_z, y], ...factors });
  const P_z = by("P_z", FORCE_LAWS.tangential);
  const byForceKw = (P_z.result * speedMMin) / 60_000;
  if (byForceKw > 2 * powerKw) {
    work.warn(
      "power-understated",
      msg`The handbook's power takes no account of the width or the teeth. Its force times its speed is ${significant(byForceKw, 3)} kW: choose the motor by that.`,
    );
  }
  return [P_z, by("P_y", FORCE_LAWS.radial)];
}
