import { significant } from "../../../quantities/numbers.ts";
import { type Calculation, defineCalculator } from "../../worksheet/calculator.ts";
import { Worksheet } from "../../worksheet/worksheet.ts";
import { actualSpeed, HANDBOOK, spindleRpm, torqueOfPower } from "../handbook.ts";
import { stepDown, stepUp } from "../machine-steps.ts";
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

function calculate(inputs: DrillingInputs): Calculation {
  const sheet = new Worksheet();
  const { diameter, holeIt, depth: l, through } = inputs;
  const sequence = holeIt === undefined ? undefined : planSequence(sheet, diameter, holeIt);
  const d = sequence?.drillMm ?? diameter;
  sheet.add({ drillDiameterMm: { label: "Drill's diameter d", value: d, unit: "mm" } });
  const drill = drillFactors(sheet, inputs, d);

  const S = fitToMachine(sheet, inputs, drill, inputs.feed ?? steppedFeed(sheet, inputs, drill));
  const { rpm: n, lifeMin, thrustN, powerKw } = cutAt(sheet, inputs, drill, S);
  const torqueNm = torqueOfPower(sheet, powerKw, n);

  const { entry } = POINTS[inputs.point];
  const exit = through ? EXIT_MM : 0;
  const strokeMm = sheet.step({
    label: "Stroke L",
    formula: `L = ${entry}·d + l + exit`,
    values: { d, l, exit },
    result: entry * d + l + exit,
    unit: "mm",
  });
  const feedRateMmMin = S * n;
  sheet.add({ feedRateMmMin: { label: "Feed rate v_s", value: feedRateMmMin, unit: "mm/min" } });
  const tool = { label: "Drills a shift", lives: inputs.regrinds + 1 };
  recordShift(sheet, inputs, { strokeMm, feedRateMmMin, lifeMin, serviceShare: d <= 12 ? 0.035 : 0.04, tool });

  const pass = { entryMm: DRILL_POINT_LENGTH * d, lengthMm: l, feedRateMmMin, blind: !through };
  return sheet.finish({
    tables: sequence && { tools: sequence.tools },
    predictions: [steadyCut("Torque", "N·m", torqueNm, pass), steadyCut("Thrust", "N", thrustN, pass)],
  });
}

function steppedFeed(sheet: Worksheet, inputs: DrillingInputs, drill: Drill): number {
  const { feedSteps = FEED_STEPS_MM_REV } = inputs;
  const wanted = modeFeed(sheet, inputs, drill);
  const result = stepUp(feedSteps, wanted);
  if (wanted > result * 1.001 || wanted < Math.min(...feedSteps) / Math.SQRT2) {
    sheet.warn(
      "feed-past-steps",
      `The formula's feed, ${significant(wanted)} mm/rev, is past the machine's steps, so ${result} mm/rev is used. Give your own machine's feed steps.`,
    );
  }
  const formula = "The next step up";
  return sheet.step({ label: "Machine's feed", formula, values: { S: wanted }, result, unit: "mm/rev" });
}

/** Chooses the machine (3.7), and lowers a computed feed step by step until that machine can bear it. */
function fitToMachine(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, wanted: number): number {
  const { machine: chosen, feed, feedSteps = FEED_STEPS_MM_REV } = inputs;
  const machines = MACHINES.filter(({ name, drillMm }) => (chosen ? name === chosen : drill.diameterMm <= drillMm));
  const lower = feed === undefined ? feedSteps.filter((step) => step < wanted).toSorted((a, b) => b - a) : [];
  for (const feedMmRev of [wanted, ...lower]) {
    const { thrustN, powerKw } = cutAt(new Worksheet(), inputs, drill, feedMmRev);
    const machine = machines.find((each) => thrustN <= each.thrustN && powerKw / EFFICIENCY <= each.powerKw);
    if (!machine) continue;
    sheet.add({ machine: { label: "Machine", value: machine.name } });
    if (drill.diameterMm > machine.drillMm)
      sheet.warn("drill-too-large", `The ${machine.name} takes drills up to ${machine.drillMm} mm.`);
    if (feedMmRev < wanted) {
      sheet.warn(
        "feed-lowered",
        `The ${machine.name} bears ${machine.thrustN} N and has ${machine.powerKw} kW, so the feed is lowered from ${wanted} to ${feedMmRev} mm/rev.`,
      );
    }
    return feedMmRev;
  }
  sheet.add({ machine: { label: "Machine", value: null } });
  sheet.warn(
    "machine-too-small",
    chosen
      ? `The ${chosen} does not have the size, thrust and power for this cut. Find a larger machine.`
      : "No machine of table 22 has the size, thrust and power for this cut. Find a larger machine.",
  );
  return wanted;
}

interface Cut {
  rpm: number;
  lifeMin: number;
  thrustN: number;
  powerKw: number;
}

/** All that follows from the feed: speed, tool life, thrust and power (3.4–3.7). */
function cutAt(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, S: number): Cut {
  const { hardness: HB, spindleSteps = SPINDLE_STEPS_RPM } = inputs;
  const d = drill.diameterMm;
  sheet.add({ feedMmRev: { label: "Feed S", value: S, unit: "mm/rev", main: true } });
  const pace = modeSpeed(sheet, inputs, drill, S);
  sheet.add({ computedSpeedMMin: { label: "Speed by formula", value: pace.speedMMin, unit: "m/min" } });
  const wantedRpm = spindleRpm(pace.speedMMin, d);
  const rpm =
    inputs.rpm ??
    sheet.step({
      label: "Machine's spindle speed",
      formula: "The next step down from n = 1000·v / (π·d)",
      values: { v: pace.speedMMin, d, n: wantedRpm },
      result: stepDown(spindleSteps, wantedRpm),
      unit: "rpm",
    });
  const v = actualSpeed(sheet, d, rpm);

  const expectedMin = lifeAt(sheet, "Tool life at the machine's speed", inputs, drill, S, v);
  const tooFast = rpm > wantedRpm * 1.001;
  if (tooFast) {
    sheet.warn(
      "life-shortened",
      `${rpm} rpm is faster than the ${significant(wantedRpm)} rpm advised, and shortens the drill's life to ${significant(expectedMin, 3)} min.`,
    );
  }
  // The handbook's norms keep the planned life, though the step down lengthens it.
  const lifeMin = tooFast || inputs.rpm !== undefined ? expectedMin : pace.lifeMin;
  sheet.add({
    toolLifeMin: { label: "Tool life planned for", value: lifeMin, unit: "min" },
    expectedLifeMin: { label: "Tool life at this speed", value: expectedMin, unit: "min" },
  });

  const { thrust, power, y, n } = DRILLING_MATERIALS[inputs.material].family.load;
  const load = d * S ** y * (HB / 200) ** n;
  const thrustN = sheet.step({
    key: "thrustN",
    main: true,
    label: "Thrust P_x",
    formula: `P_x = ${thrust}·d·S^${y}·(HB/200)^${n}`,
    values: { d, S, HB },
    result: thrust * load,
    unit: "N",
  });
  const powerKw = sheet.step({
    key: "cuttingPowerKw",
    main: true,
    label: "Cutting power N",
    formula: `N = ${power}·v·d·S^${y}·(HB/200)^${n}`,
    values: { v, d, S, HB },
    result: power * v * load,
    unit: "kW",
  });
  sheet.step({
    key: "machinePowerKw",
    label: "Motor power needed",
    formula: "N / η",
    values: { N: powerKw, η: EFFICIENCY },
    result: powerKw / EFFICIENCY,
    unit: "kW",
  });
  return { rpm, lifeMin, thrustN, powerKw };
}
