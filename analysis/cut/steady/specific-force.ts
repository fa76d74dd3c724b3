import { InputError } from "../../quantities/input-error.ts";
import { type Refusal, refusal } from "../../quantities/notice.ts";
import { type Formula, type Load, loadIn, OPERATIONS, operationIn } from "../../quantities/operations.ts";
import { type Conditions, quantity } from "../../quantities/quantity.ts";
import { listed } from "../../quantities/wording.ts";

/** The k_c that a steady 1 N·m or 1 N stands for, or why the conditions give none. `load` is null for other readings. */
export function kcPerLoad(
  conditions: Conditions,
  load: Load | null,
): { kind: "value"; value: number; equation: string } | Refusal {
  const { label, formulas } = OPERATIONS[operationIn(conditions)];
  if (!formulas.torque && !formulas.force)
    return refusal("no-formula", "For k_c, choose the operation that this cut was, and give its sizes.");
  if (load === null)
    return refusal(
      "no-load",
      `k_c needs a torque or a force. Give the readings' unit or a calibration, or set "Readings are" in the conditions.`,
    );
  const formula = formulas[load];
  if (!formula) return refusal("other-load", `${label} gives k_c from the torque, and these readings are a force.`);
  const missing = formula.needs.filter((id) => conditions[id] === undefined);
  if (missing.length > 0) {
    const names = listed(missing.map((id) => quantity(id).label.toLowerCase()));
    return refusal("sizes-missing", `k_c from a ${load} needs more of the conditions: ${names}.`);
  }
  try {
    const value = formula.kcPerLoad(conditions as Parameters<Formula["kcPerLoad"]>[0]);
    return { kind: "value", value, equation: formula.equation };
  } catch (error) {
    if (error instanceof InputError) return refusal("sizes-impossible", error.message);
    throw error;
  }
}

/** The formula for readings in this unit, as `kcPerLoad` gives it. */
export function kcPerReading(conditions: Conditions, unit: string | null): ReturnType<typeof kcPerLoad> {
  const known = loadIn(unit);
  const perLoad = kcPerLoad(conditions, known?.load ?? null);
  return perLoad.kind === "value" && known ? { ...perLoad, value: known.size * perLoad.value } : perLoad;
}

export function steadyKc(level: number, conditions: Conditions, unit: string | null): number | null {
  const perReading = kcPerReading(conditions, unit);
  return perReading.kind === "value" ? level * perReading.value : null;
}
