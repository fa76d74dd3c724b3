import { InputError } from "../../../quantities/input-error.ts";
import { significant } from "../../../quantities/numbers.ts";
import type { Worksheet } from "../../worksheet/worksheet.ts";
import { product } from "../handbook.ts";
import type { Drill } from "./factors.ts";
import type { DrillingInputs } from "./inputs.ts";
import { CLASSES, DRILLING_MATERIALS, SERIES } from "./tables.ts";

const LEAST_LIFE_MIN = 10;

/** The feed of 3.3 or 3.9, before it goes to a step of the machine. */
export function modeFeed(sheet: Worksheet, { mode, heavy, through }: DrillingInputs, drill: Drill): number {
  const d = drill.diameterMm;
  const laws = { moderate: [0.02, 0.8], normal: d <= 10 ? [0.025, 1] : [0.063, 0.6], forced: [0.08, 0.6] };
  const [constant, q] = laws[mode];
  const factors = mode === "normal" ? { ...drill.feed, K_heavy: heavy || through ? 0.6 : 1 } : drill.feed;
  if (mode !== "normal" && (heavy || through)) {
    sheet.warn(
      "no-handbook-value",
      `The ${mode} mode has no factor for a through hole, a flimsy part or a slope. The normal mode's is 0.6.`,
    );
  }
  return sheet.step({
    key: "computedFeedMmRev",
    label: "Feed by formula",
    formula: `S = ${constant}·d^${q}·${Object.keys(factors).join("·")}`,
    values: { d, ...factors },
    result: constant * d ** q * product(factors),
    unit: "mm/rev",
  });
}

/** The law of 3.4, v = v_1 / T^m, as the speed that a drill would bear for one minute. */
function oneMinuteSpeed({ material }: DrillingInputs, drill: Drill, feedMmRev: number): number {
  const { constant, q, y } = DRILLING_MATERIALS[material].family.speed;
  return (constant * drill.diameterMm ** q * product(drill.speed)) / feedMmRev ** y;
}

/** The inverse of 3.4. The handbook's own, in 3.9, has exponents that do not match it, and leaves out K_V. */
export function lifeAt(
  sheet: Worksheet,
  label: string,
  inputs: DrillingInputs,
  drill: Drill,
  S: number,
  v: number,
): number {
  const { constant, q, m, y } = DRILLING_MATERIALS[inputs.material].family.speed;
  return sheet.step({
    label,
    formula: `T = (${constant}·d^${q}·K / (v·S^${y}))^${1 / m}`,
    values: { d: drill.diameterMm, K: product(drill.speed), v, S },
    result: (oneMinuteSpeed(inputs, drill, S) / v) ** (1 / m),
    unit: "min",
  });
}

export interface Pace {
  speedMMin: number;
  lifeMin: number;
}

/** The speed that the mode asks for at a feed, and the drill's life at that speed. */
export function modeSpeed(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, feedMmRev: number): Pace {
  if (inputs.life !== undefined && inputs.mode !== "normal") {
    sheet.warn(
      "input-unused",
      `In the ${inputs.mode} mode the tool life follows from the speed, so the one you gave is not used.`,
    );
  }
  if (inputs.baseSpeed !== undefined && inputs.mode !== "moderate") {
    sheet.warn("input-unused", "Only the moderate mode has a base speed, so the one you gave is not used.");
  }
  const values = drill.speed;
  sheet.factor("Speed factors together", `K = ${Object.keys(values).join("·")}`, values, product(values));
  return { moderate, normal, forced }[inputs.mode](sheet, inputs, drill, feedMmRev);
}

function forLife(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, S: number, T: number): Pace {
  const { constant, q, m, y } = DRILLING_MATERIALS[inputs.material].family.speed;
  const speedMMin = sheet.step({
    label: "Speed for the tool life",
    formula: `v = ${constant}·d^${q}·K / (T^${m}·S^${y})`,
    values: { d: drill.diameterMm, K: product(drill.speed), T, S },
    result: oneMinuteSpeed(inputs, drill, S) / T ** m,
    unit: "m/min",
  });
  return { speedMMin, lifeMin: T };
}

function normal(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  const d = drill.diameterMm;
  const [constant, n] = DRILLING_MATERIALS[inputs.material].family.life[CLASSES[inputs.class].life];
  const formula = `T = ${constant}·d^${n}`;
  const lifeMin =
    inputs.life ??
    sheet.step({ label: "Usual tool life", formula, values: { d }, result: constant * d ** n, unit: "min" });
  return forLife(sheet, inputs, drill, S, lifeMin);
}

function moderate(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  const { name, moderateMMin: range } = DRILLING_MATERIALS[inputs.material];
  const v_y = inputs.baseSpeed ?? (range && (range[0] + range[1]) / 2);
  if (v_y === undefined) {
    throw new InputError(`Table 23 has no moderate speed for ${name.toLowerCase()}. Give a base speed.`, {
      field: "baseSpeed",
    });
  }
  if (range) sheet.expectWithin("The base speed", v_y, range, "m/min", "of table 23");
  const { K_HBv, K_lv } = drill.speed;
  const values = { v_y, K_HBv, K_lv };
  const formula = "v = v_y·K_HBv·K_lv";
  const speedMMin = sheet.step({ label: "Moderate speed", formula, values, result: product(values), unit: "m/min" });
  return { speedMMin, lifeMin: lifeAt(sheet, "Tool life at that speed", inputs, drill, S, speedMMin) };
}

function forced(sheet: Worksheet, inputs: DrillingInputs, drill: Drill, S: number): Pace {
  const { K_M, K_HBv, K_lv } = drill.speed;
  const A_1 = SERIES[inputs.series].intensity;
  const A = sheet.factor(
    "Intensity",
    "A = A_1·(K_M·K_HBv·K_lv)²·K_S·K_HBS·K_lS",
    { A_1, K_M, K_HBv, K_lv, ...drill.feed },
    A_1 * (K_M * K_HBv * K_lv) ** 2 * product(drill.feed),
  );
  const d = drill.diameterMm;
  const speedMMin = sheet.step({
    label: "Forced speed",
    formula: "v = √(A·d / S)",
    values: { A, d, S },
    result: Math.sqrt((A * d) / S),
    unit: "m/min",
  });
  const lifeMin = lifeAt(sheet, "Tool life at that speed", inputs, drill, S, speedMMin);
  if (lifeMin >= LEAST_LIFE_MIN) return { speedMMin, lifeMin };
  sheet.warn(
    "speed-lowered",
    `At the forced ${significant(speedMMin)} m/min the drill would last ${significant(lifeMin, 2)} min, so the speed is lowered to give ${LEAST_LIFE_MIN} min.`,
  );
  return forLife(sheet, inputs, drill, S, LEAST_LIFE_MIN);
}
