import { type Conditions, conditionsSchema } from "../quantities/conditions.ts";
import type { Level } from "./factor.ts";
import { roleOf, type Variable, variableOf } from "./variables.ts";

/** The figures of a cut that can be an experiment's response. */
export const MEASURES = ["kc", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "peakTorqueNm"] as const;

export type Measure = (typeof MEASURES)[number];

/** The heading of each one's column. */
export const MEASURE_NAMES: Record<Measure, string> = {
  kc: "kc",
  cuttingTorqueNm: "cutting_torque_Nm",
  sizingTorqueNm: "M_sizing, N·m",
  totalTorqueNm: "M_total, N·m",
  peakTorqueNm: "M_peak, N·m",
};

export const MEASURE_LABELS: Record<Measure, string> = {
  kc: "Specific cutting force",
  cuttingTorqueNm: "Cutting torque",
  sizingTorqueNm: "Sizing torque",
  totalTorqueNm: "Total torque",
  peakTorqueNm: "Peak torque",
};

export const SETTABLE_CONDITIONS = [
  "lands",
  "chamferDeg",
  "rakeDeg",
  "thread",
  "material",
  "fluid",
  "rpm",
  "hardnessHB",
  "blankMm",
  "blankLengthMm",
] as const satisfies (keyof Conditions)[];

export type SettableCondition = (typeof SETTABLE_CONDITIONS)[number];

type Heading = Pick<Variable, "name" | "unit">;

const OTHER_NAMES: Partial<Record<SettableCondition, RegExp>> = {
  material: /^(material|материал)$/,
  fluid: /^((cutting)?fluid|coolant|сож)$/,
  rpm: /^((spindle|speed|spindlespeed|n)?rpm|spindle(speed)?)$/,
  hardnessHB: /^(hardness(hb)?|hb)$/,
  blankMm: /^blank(diameter)?(mm)?$/,
  blankLengthMm: /^blanklength(mm)?$/,
};

/** The condition of a run that a factor stands for, if its name says so and every level suits it. */
export function conditionOfFactor(heading: Heading, levels: Level[]): SettableCondition | null {
  const role = variableOf(heading, levels).role ?? (roleOf(heading) === "thread" ? "thread" : null);
  const plain = heading.name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const condition = SETTABLE_CONDITIONS.find((key) => key === role || OTHER_NAMES[key]?.test(plain));
  const isCoded = levels.every((level) => Math.abs(Number(level)) <= 1);
  const suits = (level: Level): boolean => !!condition && asCondition(condition, level) !== undefined;
  return condition && !isCoded && levels.every(suits) ? condition : null;
}

/** A material may be called by a number, such as 5086. */
function asCondition(condition: SettableCondition, level: Level): Level | undefined {
  const schema = conditionsSchema.shape[condition];
  return schema.safeParse(level).data ?? schema.safeParse(String(level)).data;
}

export function measureOfResponse(heading: Heading): Measure | null {
  const { role, unit } = variableOf(heading);
  if (role === "kc" && unit === "N/mm²") return "kc";
  if (role === "cuttingTorque" && unit === "N·m") return "cuttingTorqueNm";
  return MEASURES.find((measure) => MEASURE_NAMES[measure] === heading.name) ?? null;
}

/** The conditions that a row's levels set. */
export function conditionsOfLevels(
  factors: { name: string; condition: SettableCondition | null }[],
  levels: Record<string, Level>,
): Conditions {
  return Object.fromEntries(
    factors.flatMap(({ name, condition }) => (condition ? [[condition, asCondition(condition, levels[name])]] : [])),
  );
}

/** The words for each of an experiment's factors. */
export function factorVariables(factors: Heading[], rows: { levels: Record<string, Level> }[]): Variable[] {
  return factors.map((factor) => variableOf(factor, [...new Set(rows.map(({ levels }) => levels[factor.name]))]));
}
