import { significant } from "../../../quantities/numbers.ts";
import { defineCalculator } from "../../working/calculator.ts";
import { powerLaw, type Terms } from "../../working/power-law.ts";
import { type Exhibits, Working } from "../../working/working.ts";
import { actualSpeed, HANDBOOK, plannedLife, recordDrive, steppedRpm } from "../handbook.ts";
import { stepUp } from "../machine-steps.ts";
import { recordShift } from "../shift.ts";
import { DRILL_POINT_LENGTH, steadyCut } from "../steady-cut.ts";
import { type Drill, drillFactors } from "./factors.ts";
import { type DrillingInputs, drillingInputs } from "./inputs.ts";
import { lifeAt, modeFeed, modeSpeed } from "./modes.ts";
import { planSequence } from "./sequence.ts";
import { DRILLING_MATERIALS, FEED_STEPS_MM_REV, MACHINES, POINTS, SPINDLE_STEPS_RPM } from "./tables.ts";

const EFFICIENCY = 0.8;
const EXIT_MM = 2;

export const drilling = defineCalculator({
  name: "drilling",
  title: "Drilling",
  summary: "The tools for a hole, and a twist drill's feed, speed, thrust, power, machine and times.",
  source: HANDBOOK,
  inputs: drillingInputs,
  example: { material: "carbon-steel", hardness: 200, diameter: 20, depth: 60 },
  calculate,
});

function calculate(inputs: DrillingInputs, work: Working): Exhibits {
  const { diameter, holeIt, depth: l, through } = inputs;
  const sequence = holeIt === undefined ? undefined : planSequence(work, diameter, holeIt);
  const d = sequence?.drillMm ?? diameter;
  work.add({ drillDiameterMm: { label: "Drill's diameter d", value: d, unit: "mm" } });
  const drill = drillFactors(work, inputs, d);

  const S = fitToMachine(work, inputs, drill, inputs.feed ?? steppedFeed(work, inputs, drill));
  const { rpm: n, lifeMin, thrustN, powerKw } = cutAt(work, inputs, drill, S);
  const torqueNm = recordDrive(work, powerKw, n, EFFICIENCY);

  const { entry } = POINTS[inputs.point];
  const exit = through ? EXIT_MM : 0;
  const strokeMm = work.step({
    label: "Stroke L",
    formula: `L = ${entry}·d + l + exit`,
    values: { d, l, exit },
    result: entry * d + l + exit,
    unit: "mm",
  });
  const feedRateMmMin = S * n;
  work.add({ feedRateMmMin: { label: "Feed rate v_s", value: feedRateMmMin, unit: "mm/min" } });
  const tool = { label: "Drills a shift", lives: inputs.regrinds + 1 };
  recordShift(work, inputs, { strokeMm, feedRateMmMin, lifeMin, serviceShare: d <= 12 ? 0.035 : 0.04, tool });

  const pass = { entryMm: DRILL_POINT_LENGTH * d, lengthMm: l, feedRateMmMin, blind: !through };
  return {
    tables: sequence && { tools: sequence.tools },
    predictions: [steadyCut("Torque", "N·m", torqueNm, pass), steadyCut("Thrust", "N", thrustN, pass)],
  };
}

function steppedFeed(work: Working, inputs: DrillingInputs, drill: Drill): number {
  const { feedSteps = FEED_STEPS_MM_REV } = inputs;
  const wanted = modeFeed(work, inputs, drill);
  const result = stepUp(feedSteps, wanted);
  if (wanted > result * 1.001 || wanted < Math.min(...feedSteps) / Math.SQRT2) {
    work.warn(
      "feed-past-steps",
      `The formula's feed, ${significant(wanted)} mm/rev, is past the machine's steps, so ${result} mm/rev is used. Give your own machine's feed steps.`,
    );
  }
  const formula = "The next step up";
  return work.step({ label: "Machine's feed", formula, values: { S: wanted }, result, unit: "mm/rev" });
}

/** Chooses the machine (3.7), and lowers a computed feed step by step until that machine can bear it. */
function fitToMachine(work: Working, inputs: DrillingInputs, drill: Drill, wanted: number): number {
  const { machine: chosen, feed, feedSteps = FEED_STEPS_MM_REV } = inputs;
  const machines = MACHINES.filter(({ name, drillMm }) => (chosen ? name === chosen : drill.diameterMm <= drillMm));
  const lower = feed === undefined ? feedSteps.filter((step) => step < wanted).toSorted((a, b) => b - a) : [];
  for (const feedMmRev of [wanted, ...lower]) {
    const { thrustN, powerKw } = cutAt(new Working(), inputs, drill, feedMmRev);
    const machine = machines.find((each) => thrustN <= each.thrustN && powerKw / EFFICIENCY <= each.powerKw);
    if (!machine) continue;
    work.add({ machine: { label: "Machine", value: machine.name } });
    if (drill.diameterMm > machine.drillMm)
      work.warn("drill-too-large", `The ${machine.name} takes drills up to ${machine.drillMm} mm.`);
    if (feedMmRev < wanted) {
      work.warn(
        "feed-lowered",
        `The ${machine.name} bears ${machine.thrustN} N and has ${machine.powerKw} kW, so the feed is lowered from ${wanted} to ${feedMmRev} mm/rev.`,
      );
    }
    return feedMmRev;
  }
  work.add({ machine: { label: "Machine", value: null } });
  work.warn(
    "machine-too-small",
    chosen
      ? `The ${chosen} does not have the size, thrust and power for this cut. Find a larger machine.`
      : "No machine of table 22 has the size, thrust and power for this cut. Find a larger machine.",
  );
  return wanted;
}

interface DrillingCut {
  rpm: number;
  lifeMin: number;
  thrustN: number;
  powerKw: number;
}

/** All that follows from the feed: speed, tool life, thrust and power (3.4–3.7). */
function cutAt(work: Working, inputs: DrillingInputs, drill: Drill, S: number): DrillingCut {
  const { hardness: HB, spindleSteps = SPINDLE_STEPS_RPM } = inputs;
  const d = drill.diameterMm;
  work.add({ feedMmRev: { label: "Feed S", value: S, unit: "mm/rev", main: true } });
  const pace = modeSpeed(work, inputs, drill, S);
  work.add({ computedSpeedMMin: { label: "Speed by formula", value: pace.speedMMin, unit: "m/min" } });
  const rpm = inputs.rpm ?? steppedRpm(work, pace.speedMMin, d, spindleSteps);
  const v = actualSpeed(work, d, rpm);

  const actual = { speedMMin: v, lifeMin: lifeAt(work, "Tool life at the machine's speed", inputs, drill, S, v) };
  const lifeMin = plannedLife(work, pace, actual, inputs.rpm !== undefined);
  work.add({ expectedLifeMin: { label: "Tool life at this speed", value: actual.lifeMin, unit: "min" } });

  const law = DRILLING_MATERIALS[inputs.material].family.load;
  const load: Terms = { d, S: [S, law.y], "HB/200": [HB / 200, law.n] };
  const [thrust, power] = [powerLaw("P_x", law.thrust, load), powerLaw("N", law.power, { v, ...load })];
  const thrustN = work.step({ key: "thrustN", label: "Thrust P_x", unit: "N", main: true, ...thrust });
  const powerKw = work.step({ key: "cuttingPowerKw", label: "Cutting power N", unit: "kW", main: true, ...power });
  return { rpm, lifeMin, thrustN, powerKw };
}
