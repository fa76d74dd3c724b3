import { indexAt } from "../../../analysis/signal/trace.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { Properties } from "./tdms-segments.ts";

// NI's scales, with the properties and formulas that npTDMS documents.

type Scale = (value: number) => number;
type Setting = (key: string) => number;

type Scaling = { kind: "known"; scales: Scale[] } | { kind: "unknown"; name: string };

const LONGEST_CHAIN = 16;
const LONGEST_POLYNOMIAL = 32;
const LONGEST_LIST = 10_000;

const listOf = (setting: Setting, key: string, size: number = setting(`${key}_Size`)): number[] =>
  Array.from({ length: Math.min(size, LONGEST_LIST) }, (_, index) => setting(`${key}[${index}]`));

/** By NI's number for a bridge: of Poisson's ratio and the leads' factor, the k, a and b of strain = −k·v / (G·(a + b·v)). */
const BRIDGES: Record<number, (poisson: number, leads: number) => number[]> = {
  10183: () => [1, 1, 0],
  10184: (poisson) => [2, 1 + poisson, 0],
  10185: (poisson) => [2, 1 + poisson, 1 - poisson],
  10188: (poisson, leads) => [4 * leads, 1 + poisson, 2 * (1 - poisson)],
  10189: (_, leads) => [2 * leads, 1, 0],
  10271: (_, leads) => [4 * leads, 1, 2],
  10272: (_, leads) => [4 * leads, 1, 2],
};

/** A setting that is missing is NaN, and so is then the scale's value. */
const KINDS = new Map<string, (setting: Setting) => Scale>([
  ["AdvancedAPI", () => (value) => value],
  [msg`Linear`, (setting) => polynomial([setting("Y_Intercept"), setting(msg`Slope`)])],
  [msg`Polynomial`, (setting) => polynomial(listOf(setting, msg`Coefficients`, setting("Coefficients_Size") || 4))],
  [msg`Table`, (setting) => table(listOf(setting, "Pre_Scaled_Values"), listOf(setting, "Scaled_Values"))],
  [msg`Strain`, strain],
]);

function polynomial(coefficients: number[]): Scale {
  if (coefficients.length > LONGEST_POLYNOMIAL) return () => Number.NaN;
  return (value) => coefficients.reduceRight((sum, coefficient) => sum * value + coefficient, 0);
}

/** Straight between its points, and level beyond its ends. */
function table(from: number[], to: number[]): Scale {
  if (from[0] > from[1]) for (const list of [from, to]) list.reverse();
  const isOrdered = from.every((each, index) => index === 0 || each > from[index - 1]);
  if (!isOrdered || from.length < 2 || from.length !== to.length || to.some(Number.isNaN)) return () => Number.NaN;
  return (value) => {
    const high = Math.min(from.length - 1, Math.max(1, indexAt(from, value)));
    const share = (value - from[high - 1]) / (from[high] - from[high - 1]);
    return to[high - 1] + (to[high] - to[high - 1]) * Math.max(0, Math.min(1, share));
  };
}

function strain(setting: Setting): Scale {
  const leads = 1 + setting("Lead_Wire_Resistance") / setting("Gage_Resistance");
  const [k, a, b] = BRIDGES[setting(msg`Configuration`)]?.(setting("Poisson_Ratio"), leads) ?? [];
  const gain = setting("Bridge_Shunt_Calibration_Gain_Adjustment") / setting("Gage_Factor");
  const [idleV, excitationV] = [setting("Initial_Bridge_Voltage"), setting("Voltage_Excitation")];
  return (volts) => {
    const v = (volts - idleV) / excitationV;
    return (-k * gain * v) / (a + b * v);
  };
}

/** The scales from a channel's stored numbers to its unit: its own, else its group's, else the file's. */
export function scalingOf(owners: Properties[]): Scaling {
  const properties = owners.find((each) => scaleCount(each) > 0 && each.get("NI_Scaling_Status") !== "scaled");
  const scales: Scale[] = [];
  // The last scale gives the result, and each names the one that feeds it. One with no type is the stored number.
  for (let at = properties ? scaleCount(properties) - 1 : 0; properties?.has(`NI_Scale[${at}]_Scale_Type`); ) {
    const name = String(properties.get(`NI_Scale[${at}]_Scale_Type`));
    const setting: Setting = (key) => Number(properties.get(`NI_Scale[${at}]_${name}_${key}`));
    const scale = KINDS.get(name)?.(setting);
    if (!scale || !Number.isFinite(scale(0)) || scales.length > LONGEST_CHAIN) return { kind: "unknown", name };
    scales.unshift(scale);
    at = setting("Input_Source");
  }
  return { kind: "known", scales };
}

function scaleCount(properties: Properties): number {
  const numbers = [...properties.keys()].map((key) => Number(/^NI_Scale\[(\d+)\]_Scale_Type$/.exec(key)?.[1] ?? -1));
  return Number(properties.get("NI_Number_Of_Scales") ?? numbers.reduce((most, each) => Math.max(most, each + 1), 0));
}
