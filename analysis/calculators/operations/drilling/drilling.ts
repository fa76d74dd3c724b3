import { refuseAt } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/wording.ts";
import { msg } from "../../../wording/message.ts";
import { notation } from "../../working/notation.ts";
import { defineCalculator, powerLaw, type Terms, Working, worked } from "../../working/working.ts";
import { DRILL_POINT_LENGTH, HANDBOOK, predictLoad, recordShift } from "../handbook.ts";
import { actualSpeed, plannedLife, recordDrive, stepDown, steppedRpm, stepUp } from "../machine.ts";
import { type Drill, drillFactors, lifeAt, modeFeed, modeSpeed } from "./conditions.ts";
import { type DrillingInputs, drillingInputs } from "./inputs.ts";
import {
  DRILL_SIZES_MM,
  DRILLING_MATERIALS,
  FEED_STEPS_MM_REV,
  MACHINES,
  POINTS,
  SEQUENCES,
  SPINDLE_STEPS_RPM,
} from "./tables.ts";

const EFFICIENCY = 0.8;
const EXIT_MM = 2;

export const drilling = defineCalculator({
  name: "drilling",
  title: msg`Drilling`,
  summary: msg`The tools for a hole, and a twist drill's feed, speed, thrust, power, machine and times.`,
  source: HANDBOOK,
  inputs: drillingInputs,
  example: { material: "carbon-steel", hardness: 200, diameter: 20, depth: 60 },
  calculate,
});

function calculate(inputs: DrillingInputs, work: Working): void {
  const { diameter, holeIt, depth: l, through } = inputs;
  const drillMm = holeIt === undefined ? diameter : planSequence(work, diameter, holeIt);
  const d = work.result("drillDiameterMm", msg`Drill's diameter d`, "mm", drillMm);
  const drill = drillFactors(work, inputs, d);

  const S = fitToMachine(work, inputs, drill, inputs.feed ?? steppedFeed(work, inputs, drill));
  const { rpm: n, lifeMin, thrustN, powerKw } = drillingCut(work, inputs, drill, S);
  const torqueNm = recordDrive(work, powerKw, n, EFFICIENCY);

  const { entry } = POINTS[inputs.point];
  const exit = through ? EXIT_MM : 0;
  const stroke = worked(`L = ${entry}·d + l + exit`, { d, l, exit }, entry * d + l + exit);
  const feedRateMmMin = work.result("feedRateMmMin", msg`Feed rate v_s`, "mm/min", S * n);
  const tool = { label: msg`Drills a shift`, lives: inputs.regrinds + 1 };
  recordShift(work, inputs, { stroke, feedRateMmMin, lifeMin, serviceShare: d <= 12 ? 0.035 : 0.04, tool });

  const travel = { entryMm: DRILL_POINT_LENGTH * d, lengthMm: l, feedRateMmMin, blind: !through };
  predictLoad(work, msg`Torque`, "N·m", torqueNm, travel);
  predictLoad(work, msg`Thrust`, "N", thrustN, travel);
}

function steppedFeed(work: Working, inputs: DrillingInputs, drill: Drill): number {
  const { feedSteps = FEED_STEPS_MM_REV } = inputs;
  const wanted = modeFeed(work, inputs, drill);
  const result = stepUp(feedSteps, wanted);
  if (wanted > result * 1.001 || wanted < Math.min(...feedSteps) / Math.SQRT2) {
    work.warn(
      "feed-past-steps",
      msg`The formula's feed, ${significant(wanted)} mm/rev, is past the machine's steps, so ${result} mm/rev is used. Give your own machine's feed steps.`,
    );
  }
  return work.step(msg`Machine's feed`, "mm/rev", worked(msg`The next step up`, { S: wanted }, result));
}

/** Chooses the machine (3.7), and lowers a computed feed step by step until that machine can bear it. */
function fitToMachine(work: Working, inputs: DrillingInputs, drill: Drill, wanted: number): number {
  const { machine: chosen, feed, feedSteps = FEED_STEPS_MM_REV } = inputs;
  const machines = MACHINES.filter(({ name, drillMm }) => (chosen ? name === chosen : drill.diameterMm <= drillMm));
  const lower = feed === undefined ? feedSteps.filter((step) => step < wanted).toSorted((a, b) => b - a) : [];
  for (const feedMmRev of [wanted, ...lower]) {
    const { thrustN, powerKw } = drillingCut(new Working(), inputs, drill, feedMmRev);
    const machine = machines.find((each) => thrustN <= each.thrustN && powerKw / EFFICIENCY <= each.powerKw);
    if (!machine) continue;
    work.result("machine", msg`Machine`, "", machine.name);
    if (drill.diameterMm > machine.drillMm)
      work.warn("drill-too-large", msg`The ${notation(machine.name)} takes drills up to ${machine.drillMm} mm.`);
    if (feedMmRev < wanted) {
      work.warn(
        "feed-lowered",
        msg`The ${notation(machine.name)} bears ${machine.thrustN} N and has ${machine.powerKw} kW, so the feed is lowered from ${wanted} to ${feedMmRev} mm/rev.`,
      );
    }
    return feedMmRev;
  }
  work.result("machine", msg`Machine`, "", null);
  work.warn(
    "machine-too-small",
    chosen
      ? msg`The ${notation(chosen)} does not have the size, thrust and power for this cut. Find a larger machine.`
      : msg`No machine of table 22 has the size, thrust and power for this cut. Find a larger machine.`,
  );
  return wanted;
}

type DrillingCut = Record<"rpm" | "lifeMin" | "thrustN" | "powerKw", number>;

/** All that follows from the feed: speed, tool life, thrust and power (3.4–3.7). */
function drillingCut(work: Working, inputs: DrillingInputs, drill: Drill, S: number): DrillingCut {
  const { hardness: HB, spindleSteps = SPINDLE_STEPS_RPM } = inputs;
  const d = drill.diameterMm;
  work.main("feedMmRev", msg`Feed S`, "mm/rev", S);
  const pace = modeSpeed(work, inputs, drill, S);
  work.result("computedSpeedMMin", msg`Speed by formula`, "m/min", pace.speedMMin);
  const rpm = inputs.rpm ?? steppedRpm(work, pace.speedMMin, d, spindleSteps);
  const v = actualSpeed(work, d, rpm);

  const expectedMin = work.result("expectedLifeMin", msg`Tool life at this speed`, "min", lifeAt(inputs, drill, S, v));
  const lifeMin = plannedLife(work, pace, { speedMMin: v, lifeMin: expectedMin }, inputs.rpm !== undefined);

  const law = DRILLING_MATERIALS[inputs.material].family.load;
  const load: Terms = { d, S: [S, law.y], "HB/200": [HB / 200, law.n] };
  const thrustN = work.main("thrustN", msg`Thrust P_x`, "N", powerLaw("P_x", law.thrust, load));
  const powerKw = work.main("cuttingPowerKw", msg`Cutting power N`, "kW", powerLaw("N", law.power, { v, ...load }));
  return { rpm, lifeMin, thrustN, powerKw };
}

/** Records the tools that make a hole of a tolerance grade, and gives the standard drill that starts it (3.1). */
function planSequence(work: Working, D: number, holeIt: number): number {
  work.expectWithin(msg`The hole's diameter`, D, [10, 30], "mm", msg`table ${15}`);
  const following = SEQUENCES.find(({ fromIt }) => holeIt >= fromIt)?.tools ?? [];
  const allowances = following.map(({ tool, allowance }) => work.step(msg`${tool}'s allowance`, "mm", allowance(D)));
  const leftFrom = (index: number): number => allowances.slice(index).reduce((sum, each) => sum + each, 0);
  const largest = worked("d = D − 2·Σt", { D, Σt: leftFrom(0) }, D - 2 * leftFrom(0));
  const largestMm = work.step(msg`Largest drill`, "mm", largest);
  if (largestMm < 0.5)
    refuseAt("holeIt", msg`Table 15's allowances leave no room for a drill in a ${D} mm hole. Leave out the IT grade.`);
  const listed = largestMm >= 8 && largestMm < 31;
  if (!listed) {
    work.warn(
      "no-handbook-value",
      msg`The handbook lists drills of 8–30.75 mm only. Take your nearest under ${significant(largestMm)} mm.`,
    );
  }
  const drillMm = listed ? stepDown(DRILL_SIZES_MM, largestMm) : largestMm;
  const diameters = [drillMm, ...following.map((_, index) => D - 2 * leftFrom(index + 1))];
  if (following.length === 0 && drillMm < D)
    work.warn("no-standard-drill", msg`There is no standard ${D} mm drill: ${drillMm} mm is next.`);
  work.table("tools", msg`Tools for a hole of IT${holeIt}`, diameters, {
    tool: [msg`Tool`, (_, index) => following[index - 1]?.tool ?? msg`Drill`],
    diameterMm: [msg`Diameter, mm`, (diameterMm) => diameterMm],
    depthMm: [msg`Depth of cut, mm`, (diameterMm, index) => (diameterMm - (diameters[index - 1] ?? 0)) / 2],
  });
  return drillMm;
}
