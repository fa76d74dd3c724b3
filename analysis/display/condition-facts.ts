import type { Conditions } from "../quantities/conditions.ts";
import { significant } from "../quantities/numbers.ts";
import type { Fact } from "./blocks.ts";

export const CONDITION_WORDS: Record<keyof Conditions, { label: string; unit?: string }> = {
  thread: { label: "Thread" },
  material: { label: "Material" },
  lands: { label: "Lands z" },
  chamferDeg: { label: "Chamfer κ_r", unit: "°" },
  rakeDeg: { label: "Rake γ_p", unit: "°" },
  rpm: { label: "Spindle speed", unit: "rpm" },
  hardnessHB: { label: "Hardness", unit: "HB" },
  blankMm: { label: "Blank diameter", unit: "mm" },
  blankLengthMm: { label: "Blank length", unit: "mm" },
  blankChamferDeg: { label: "Blank's chamfer", unit: "°" },
  areaMm2: { label: "Groove area f", unit: "mm²" },
  fluid: { label: "Fluid" },
  fluidFactor: { label: "Fluid factor" },
  operator: { label: "Operator" },
  notes: { label: "Notes" },
};

/** The conditions that are known. */
export function conditionFacts(conditions: Conditions): Fact[] {
  return Object.entries(CONDITION_WORDS).flatMap(([key, words]) => {
    const value = conditions[key as keyof Conditions];
    if (value === undefined) return [];
    return { ...words, cell: typeof value === "string" ? value : { text: significant(value, 6), value } };
  });
}
