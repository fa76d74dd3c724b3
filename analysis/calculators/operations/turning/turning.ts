import type { Chart } from "../../../display/chart.ts";
import { radians } from "../../../quantities/angles.ts";
import { InputError } from "../../../quantities/input-error.ts";
import { defineCalculator } from "../../working/calculator.ts";
import { powerLaw } from "../../working/power-law.ts";
import type { Exhibits, ResultTable, Working } from "../../working/working.ts";
import { actualSpeed, gradeFactor, HANDBOOK, steppedRpm } from "../handbook.ts";
import { recordShift } from "../shift.ts";
import { steadyCut } from "../steady-cut.ts";
import { chooseFeed } from "./feed.ts";
import { type Check, checkFeed } from "./force.ts";
import { type TurningInputs, turningInputs } from "./inputs.ts";
import { chooseLathe } from "./lathe.ts";
import { type Setup, setUp } from "./setup.ts";
import { depthOfCut, planStages } from "./stages.ts";

const EFFICIENCY = 0.75;
const APPROACH_MM = 2;

export const turning = defineCalculator({
  name: "turning",
  title: "Turning",
  summary: "Feed, speed, force, checks, lathe and times for outside turning with a carbide insert.",
  source: HANDBOOK,
  inputs: turningInputs,
  example: { material: "carbon-steel", hardness: 200, diameter: 100, length: 500, stage: "semi-finish", depth: 1.5 },
  calculate,
});

function calculate(inputs: TurningInputs, work: Working): Exhibits {
  const { diameter: d, length, cutLength = length, overrun } = inputs;
  if (cutLength > length) {
    throw new InputError(`The turned length, ${cutLength} mm, is more than the blank's ${length} mm. Shorten it.`, {
      field: "cutLength",
    });
  }
  const t = depthOfCut(work, inputs);
  const stages = planStages(work, inputs, t);
  const setup = setUp(work, inputs, t);
  const { feedMmRev: S, forceN, checks } = checkFeed(work, inputs, setup, chooseFeed(work, inputs, setup));
  work.add({ feedMmRev: { label: "Feed S", value: S, unit: "mm/rev", main: true } });

  const advised = advisedSpeed(work, inputs, setup, S);
  const wantedRpm = inputs.rpm ?? advised?.rpm;
  if (wantedRpm === undefined) {
    const gap = `Table 11 has no speed factor for ${setup.material.name.toLowerCase()}.`;
    throw new InputError(`${gap} Give your own spindle speed.`, { field: "rpm" });
  }
  const powerKwPerRpm = ((forceN ?? 0) * Math.PI * d) / (6e7 * EFFICIENCY);
  const n = chooseLathe(work, inputs, { rpm: wantedRpm, feedMmRev: S, powerKwPerRpm });
  const v = actualSpeed(work, d, n);
  const torqueNm = recordLoad(work, forceN, d, v);

  const lifeMin = work.step({
    key: "toolLifeMin",
    label: "Tool life at this speed",
    formula: advised ? "T·(v_T / v)^2.5" : "As given",
    values: { T: inputs.life, ...(advised && { v_T: advised.speedMMin, v }) },
    result: inputs.life * (advised ? (advised.speedMMin / v) ** 2.5 : 1),
    unit: "min",
  });
  const feedRate = powerLaw("v_s", 1, { S, n });
  const feedRateMmMin = work.step({ key: "feedRateMmMin", label: "Feed rate v_s", unit: "mm/min", ...feedRate });
  const φ = setup.approachDeg;
  // Past 90° the corner leads, and the whole edge is in at once.
  const entryMm = φ < 90 ? t / Math.tan(radians(φ)) : 0;
  const strokeMm = work.step({
    label: "Stroke L",
    formula: `L = l + ${APPROACH_MM} + t / tan φ + overrun`,
    values: { l: cutLength, t, φ, overrun },
    result: cutLength + APPROACH_MM + entryMm + overrun,
    unit: "mm",
  });
  const tool = { label: "Inserts a shift", lives: setup.insert.corners };
  recordShift(work, inputs, { strokeMm, feedRateMmMin, lifeMin, serviceShare: 0.035, tool });

  if (forceN === null || torqueNm === null) return { tables: { stages } };
  const pass = { entryMm, lengthMm: cutLength, feedRateMmMin };
  return {
    tables: { stages, checks: checksTable(checks, forceN) },
    charts: [checksChart(checks, forceN)],
    predictions: [steadyCut("Torque", "N·m", torqueNm, pass), steadyCut("Main force P_z", "N", forceN, pass)],
  };
}

/** The speed that gives the wanted tool life (2.4, 2.5), where table 11 has the material. */
function advisedSpeed(
  work: Working,
  { life: T, diameter: d }: TurningInputs,
  { material, property, grade, crust, insert, approachDeg: φ, depthMm: t }: Setup,
  S: number,
): { speedMMin: number; rpm: number } | undefined {
  if (!material.speedGrades) return undefined;
  work.expectWithin("The tool life", T, [15, 60], "min", "that the handbook plans for");
  const ε = insert.cornerDeg;
  const { symbol, value } = property;
  const [hardness, n] = material.speedHardness;
  const factors = {
    K_Hv: work.factor("Speed factor: material", powerLaw("K_Hv", hardness, {}, { [symbol]: [value, n] })),
    // As printed, though φ and ε may be swapped: the handbook's one example is too incomplete to tell.
    K_φv: work.factor("Speed factor: angles", powerLaw("K_φv", 3.62, { φ: [φ, 0.004] }, { ε: [ε, 0.29] })),
    K_mv: gradeFactor(material.speedGrades[crust ? "crust" : "clean"], grade, "table 11", material.name),
  };
  const [constant, y] = material.speed[S <= 0.4 ? "light" : "heavy"];
  const speed = powerLaw("v_T", constant, factors, { T: [T, 0.4], t: [t, 0.15], S: [S, y] });
  const speedMMin = work.step({ label: "Speed for the tool life", unit: "m/min", ...speed });
  return { speedMMin, rpm: steppedRpm(work, speedMMin, d) };
}

/** Records the force, the power and the torque, and gives the torque. */
function recordLoad(work: Working, P_z: number | null, d: number, v: number): number | null {
  const power = { label: "Motor power needed", unit: "kW", main: true };
  const torque = { label: "Torque M", unit: "N·m" };
  work.add({ forceN: { label: "Main force P_z", value: P_z, unit: "N", main: true } });
  if (P_z === null) {
    work.add({ machinePowerKw: { ...power, value: null }, torqueNm: { ...torque, value: null } });
    return null;
  }
  const [formula, result] = ["P_z·v / (60000·η)", (P_z * v) / (60_000 * EFFICIENCY)] as const;
  work.step({ key: "machinePowerKw", ...power, formula, values: { P_z, v, η: EFFICIENCY }, result });
  return work.step({
    key: "torqueNm",
    ...torque,
    formula: "M = P_z·d / 2000",
    values: { P_z, d },
    result: (P_z * d) / 2000,
  });
}

function checksTable(checks: Check[], forceN: number): ResultTable {
  return {
    caption: "Checks of strength and stiffness",
    columns: { check: "Check", allowedForceN: "Allowed P_z, N", usedPercent: "Used, %" },
    rows: checks.map((check) => ({ ...check, usedPercent: (100 * forceN) / check.allowedForceN })),
  };
}

function checksChart(checks: Check[], forceN: number): Chart {
  return {
    title: "How near each limit the cut is",
    x: { label: "Share of the allowed force, %" },
    y: { label: "", categories: checks.map(({ check }) => check) },
    heightPx: 200,
    marks: [
      { kind: "bars", points: checks.map(({ check, allowedForceN }) => [(100 * forceN) / allowedForceN, check]) },
      { kind: "rule", axis: "x", at: 100, label: "Limit", tone: "danger" },
    ],
  };
}
