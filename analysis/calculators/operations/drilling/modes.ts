import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import { powerLaw, type Terms } from "../../working/power-law.ts";
import type { Formula, Working } from "../../working/working.ts";
import { type Pace, product } from "../handbook.ts";
import type { Drill } from "./factors.ts";
import type { DrillingInputs } from "./inputs.ts";
import { CLASSES, DRILLING_MATERIALS, SERIES } from "./tables.ts";

const LEAST_LIFE_MIN = 10;

/** The feed of 3.3 or 3.9, before it goes to a step of the machine. */
export function modeFeed(work: Working, { mode, heavy, through }: DrillingInputs, drill: Drill): number {
  const d = drill.diameterMm;
  const laws = { moderate: [0.02, 0.8], normal: d <= 10 ? [0.025, 1] : [0.063, 0.6], forced: [0.08, 0.6] };
  const [constant, q] = laws[mode];
  const factors = mode === "normal" ? { ...drill.feed, K_heavy: heavy || through ? 0.6 : 1 } : drill.feed;
  if (mode !== "normal" && (heavy || through)) {
    work.warn(
      "no-handbook-value",
      `The ${mode} mode has no factor for a through hole, a flimsy part or a slope. The normal mode's is 0.6.`,
    );
  }
  const feed = powerLaw("S", constant, { d: [d, q], ...factors });
  return work.step({ key: "computedFeedMmRev", label: "Feed by formula", unit: "mm/rev", ...feed });
}

/** The law of 3.4. */
function speedForLife({ material }: DrillingInputs, drill: Drill, S: number, T: number): Formula {
  const { constant, q, m, y } = DRILLING_MATERIALS[material].family.speed;
  return powerLaw("v", constant, { d: [drill.diameterMm, q], K: product(drill.speed) }, { T: [T, m], S: [S, y] });
}

/** The inverse of 3.4. The handbook's own, in 3.9, has exponents that do not match it, and leaves out K_V. */
export function lifeAt(
  work: Working,
  label: string,
  inputs: DrillingInputs,
  drill: Drill,
  S: number,
  v: number,
): number {
  const { constant, q, m, y } = DRILLING_MATERIALS[inputs.material].family.speed;
  return work.step({
    label,
    formula: `T = (${constant}·d^${q}·K / (v·S^${y}))^${1 / m}`,
    values: { d: drill.diameterMm, K: product(drill.speed), v, S },
    result: (speedForLife(inputs, drill, S, 1).result / v) ** (1 / m),
    unit: "min",
  });
}

/** The speed that the mode asks for at a feed, and the drill's life at that speed. */
export function modeSpeed(work: Working, inputs: DrillingInputs, drill: Drill, feedMmRev: number): Pace {
  if (inputs.life !== undefined && inputs.mode !== "normal") {
    work.warn(
      "input-unused",
      `In the ${inputs.mode} mode the tool life follows from the speed, so the one you gave is not used.`,
    );
  }
  if (inputs.baseSpeed !== undefined && inputs.mode !== "moderate") {
    work.warn("input-unused", "Only the moderate mode has a base speed, so the one you gave is not used.");
  }
  work.factor("Speed factors together", powerLaw("K", 1, drill.speed));
  return { moderate, normal, forced }[inputs.mode](work, inputs, drill, feedMmRev);
}

function forLife(work: Working, inputs: DrillingInputs, drill: Drill, S: number, T: number): Pace {
  const speedMMin = work.step({
    label: "Speed for the tool life",
    unit: "m/min",
    ...speedForLife(inputs, drill, S, T),
  });
  return { speedMMin, lifeMin: T };
}

function normal(work: Working, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  const d = drill.diameterMm;
  const [constant, n] = DRILLING_MATERIALS[inputs.material].family.life[CLASSES[inputs.class].life];
  const usual = { label: "Usual tool life", unit: "min", ...powerLaw("T", constant, { d: [d, n] }) };
  return forLife(work, inputs, drill, S, inputs.life ?? work.step(usual));
}

function moderate(work: Working, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  const { name, moderateMMin: range } = DRILLING_MATERIALS[inputs.material];
  const v_y = inputs.baseSpeed ?? (range && (range[0] + range[1]) / 2);
  if (v_y === undefined) {
    throw new InputError(`Table 23 has no moderate speed for ${name.toLowerCase()}. Give a base speed.`, {
      field: "baseSpeed",
    });
  }
  if (range) work.expectWithin("The base speed", v_y, range, "m/min", "of table 23");
  const { K_HBv, K_lv } = drill.speed;
  const speedMMin = work.step({ label: "Moderate speed", unit: "m/min", ...powerLaw("v", 1, { v_y, K_HBv, K_lv }) });
  return { speedMMin, lifeMin: lifeAt(work, "Tool life at that speed", inputs, drill, S, speedMMin) };
}

function forced(work: Working, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  const { K_M, K_HBv, K_lv } = drill.speed;
  const A_1 = SERIES[inputs.series].intensity;
  const squared: Terms = { K_M: [K_M, 2], K_HBv: [K_HBv, 2], K_lv: [K_lv, 2] };
  const A = work.factor("Intensity", powerLaw("A", 1, { A_1, ...squared, ...drill.feed }));
  const d = drill.diameterMm;
  const speedMMin = work.step({
    label: "Forced speed",
    formula: "v = √(A·d / S)",
    values: { A, d, S },
    result: Math.sqrt((A * d) / S),
    unit: "m/min",
  });
  const lifeMin = lifeAt(work, "Tool life at that speed", inputs, drill, S, speedMMin);
  if (lifeMin >= LEAST_LIFE_MIN) return { speedMMin, lifeMin };
  work.warn(
    "speed-lowered",
    `At the forced ${significant(speedMMin)} m/min the drill would last ${significant(lifeMin, 2)} min, so the speed is lowered to give ${LEAST_LIFE_MIN} min.`,
  );
  return forLife(work, inputs, drill, S, LEAST_LIFE_MIN);
}
