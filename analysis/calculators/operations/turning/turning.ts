import { radians } from "../../../quantities/angles.ts";
import { refuseAt } from "../../../quantities/input-error.ts";
import { significant, unitText } from "../../../quantities/wording.ts";
import { joined, lowered, msg, type Words } from "../../../wording/message.ts";
import { notation } from "../../working/notation.ts";
import { defineCalculator, powerLaw, type Working, worked } from "../../working/working.ts";
import { gradeFactor, HANDBOOK, predictLoad, recordShift } from "../handbook.ts";
import { actualSpeed, steppedRpm } from "../machine.ts";
import { checkFeed, chooseFeed } from "./feed.ts";
import { type TurningInputs, turningInputs } from "./inputs.ts";
import { depthOfCut, planStages, type Setup, setUp } from "./setup.ts";
import { LATHES, type Lathe } from "./tables.ts";

const EFFICIENCY = 0.75;
const APPROACH_MM = 2;

export const turning = defineCalculator({
  name: "turning",
  title: msg`Turning`,
  summary: msg`Feed, speed, force, checks, lathe and times for outside turning with a carbide insert.`,
  source: HANDBOOK,
  inputs: turningInputs,
  example: { material: "carbon-steel", hardness: 200, diameter: 100, length: 500, stage: "semi-finish", depth: 1.5 },
  calculate,
});

function calculate(inputs: TurningInputs, work: Working): void {
  const { diameter: d, length, cutLength = length, overrun } = inputs;
  if (cutLength > length)
    refuseAt("cutLength", msg`The turned length, ${cutLength} mm, is more than the blank's ${length} mm. Shorten it.`);
  const t = depthOfCut(work, inputs);
  planStages(work, inputs, t);
  const setup = setUp(work, inputs, t);
  const { feedMmRev: S, forceN } = checkFeed(work, inputs, setup, chooseFeed(work, inputs, setup));
  work.main("feedMmRev", msg`Feed S`, "mm/rev", S);

  const advised = advisedSpeed(work, inputs, setup, S);
  const wantedRpm = inputs.rpm ?? advised?.rpm;
  if (wantedRpm === undefined) {
    const text = msg`Table 11 has no speed factor for ${lowered(setup.material.name)}. Give your own spindle speed.`;
    refuseAt("rpm", text);
  }
  const powerKwPerRpm = ((forceN ?? 0) * Math.PI * d) / (6e7 * EFFICIENCY);
  const n = chooseLathe(work, inputs, { rpm: wantedRpm, feedMmRev: S, powerKwPerRpm });
  const v = actualSpeed(work, d, n);
  const P_z = work.main("forceN", msg`Main force P_z`, "N", forceN);
  const η = EFFICIENCY;
  const power = P_z === null ? null : worked("P_z·v / (60000·η)", { P_z, v, η }, (P_z * v) / (60_000 * η));
  work.main("machinePowerKw", msg`Motor power needed`, "kW", power);
  const torque = P_z === null ? null : worked("M = P_z·d / 2000", { P_z, d }, (P_z * d) / 2000);
  const torqueNm = work.result("torqueNm", msg`Torque M`, "N·m", torque);

  const [T, v_T] = [inputs.life, advised?.speedMMin];
  const life = v_T ? worked("T·(v_T / v)^2.5", { T, v_T, v }, T * (v_T / v) ** 2.5) : worked(msg`As given`, { T }, T);
  const lifeMin = work.result("toolLifeMin", msg`Tool life at this speed`, "min", life);
  const feedRateMmMin = work.result("feedRateMmMin", msg`Feed rate v_s`, "mm/min", powerLaw("v_s", 1, { S, n }));
  const φ = setup.approachDeg;
  // Past 90° the corner leads, and the whole edge is in at once.
  const entryMm = φ < 90 ? t / Math.tan(radians(φ)) : 0;
  const stroke = worked(
    `L = l + ${APPROACH_MM} + t / tan φ + overrun`,
    { l: cutLength, t, φ, overrun },
    cutLength + APPROACH_MM + entryMm + overrun,
  );
  const tool = { label: msg`Inserts a shift`, lives: setup.insert.corners };
  recordShift(work, inputs, { stroke, feedRateMmMin, lifeMin, serviceShare: 0.035, tool });

  if (forceN === null || torqueNm === null) return;
  const travel = { entryMm, lengthMm: cutLength, feedRateMmMin };
  predictLoad(work, msg`Torque`, "N·m", torqueNm, travel);
  predictLoad(work, msg`Main force P_z`, "N", forceN, travel);
}

/** The speed that gives the wanted tool life (2.4, 2.5), where table 11 has the material. */
function advisedSpeed(
  work: Working,
  { life: T, diameter: d }: TurningInputs,
  { material, property, grade, crust, insert, approachDeg: φ, depthMm: t }: Setup,
  S: number,
): { speedMMin: number; rpm: number } | undefined {
  if (!material.speedGrades) return undefined;
  work.expectWithin(msg`The tool life`, T, [15, 60], "min", msg`the handbook's norms`);
  const ε = insert.cornerDeg;
  const { symbol, value } = property;
  const [hardness, n] = material.speedHardness;
  const factors = {
    K_Hv: work.factor(msg`Speed factor: material`, powerLaw("K_Hv", hardness, {}, { [symbol]: [value, n] })),
    // As printed, though φ and ε may be swapped: the handbook's one example is too incomplete to tell.
    K_φv: work.factor(msg`Speed factor: angles`, powerLaw("K_φv", 3.62, { φ: [φ, 0.004] }, { ε: [ε, 0.29] })),
    K_mv: gradeFactor(material.speedGrades[crust ? "crust" : "clean"], grade, 11, material.name),
  };
  const [constant, y] = material.speed[S <= 0.4 ? "light" : "heavy"];
  const speed = powerLaw("v_T", constant, factors, { T: [T, 0.4], t: [t, 0.15], S: [S, y] });
  const speedMMin = work.step(msg`Speed for the tool life`, "m/min", speed);
  return { speedMMin, rpm: steppedRpm(work, speedMMin, d) };
}

interface Demand {
  rpm: number;
  feedMmRev: number;
  /** Zero where the force is unknown. */
  powerKwPerRpm: number;
}

/** The spindle's speed, brought within what the spindle and the feed drive can do. The user's own speed stays. */
function rpmOn(lathe: Lathe, inputs: TurningInputs, { rpm, feedMmRev }: Demand): number {
  const fastestFeed = lathe.perRev ? rpm : lathe.feed[1] / feedMmRev;
  return inputs.rpm ?? Math.max(lathe.rpm[0], Math.min(rpm, lathe.rpm[1], fastestFeed));
}

function faultsOf(lathe: Lathe, inputs: TurningInputs, demand: Demand): Words[] {
  const rpm = rpmOn(lathe, inputs, demand);
  const feed = demand.feedMmRev * (lathe.perRev ? 1 : rpm);
  const feedUnit = unitText(lathe.perRev ? "mm/rev" : "mm/min");
  const outside = (value: number, [low, high]: number[]): boolean => value < low || value > high * (1 + 1e-9);
  return [
    inputs.diameter > lathe.diameterMm && msg`It takes diameters up to ${lathe.diameterMm} mm.`,
    inputs.length > lathe.lengthMm && msg`It takes lengths up to ${lathe.lengthMm} mm.`,
    outside(rpm, lathe.rpm) && msg`Its spindle turns at ${notation(lathe.rpm.join("–"))} rpm.`,
    outside(feed, lathe.feed) && msg`It feeds at ${notation(lathe.feed.join("–"))} ${feedUnit}.`,
    demand.powerKwPerRpm * rpm > lathe.powerKw && msg`Its motor gives ${lathe.powerKw} kW.`,
  ].filter((fault) => fault !== false);
}

/** The least powerful lathe of table 12 that does the cut at, or else nearest to, the wanted speed. Gives its rpm. */
function chooseLathe(work: Working, inputs: TurningInputs, demand: Demand): number {
  const miss = (lathe: Lathe): number => Math.abs(rpmOn(lathe, inputs, demand) - demand.rpm);
  const able = LATHES.filter((lathe) => faultsOf(lathe, inputs, demand).length === 0);
  const lathe = LATHES.find(({ name }) => name === inputs.machine) ?? able.toSorted((a, b) => miss(a) - miss(b)).at(0);
  work.result("machine", msg`Lathe`, "", lathe?.name ?? null);
  if (!lathe) {
    work.warn(
      "machine-too-small",
      msg`No lathe of table 12 can make this cut. Check the size, speed, feed and power against your own lathe.`,
    );
    return demand.rpm;
  }
  const faults = faultsOf(lathe, inputs, demand);
  if (faults.length > 0) {
    const way =
      able.length > 0 ? msg`The ${notation(able[0].name)} can.` : msg`Lighten the cut, or find another lathe.`;
    work.warn("machine-too-small", joined([msg`The ${notation(lathe.name)} cannot make this cut.`, ...faults, way]));
  }
  const rpm = rpmOn(lathe, inputs, demand);
  if (rpm !== demand.rpm) {
    work.warn(
      "speed-changed",
      msg`The ${notation(lathe.name)}'s range of speeds and feeds changes the spindle speed from ${significant(demand.rpm)} to ${significant(rpm)} rpm.`,
    );
  }
  return rpm;
}
