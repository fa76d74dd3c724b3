import type { CutContext } from "../../analysis/display/cut/sections.ts";
import { isThreading } from "../../analysis/quantities/operations.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** What cuts are held against. The calculators are loaded only for a steady cut, so that a command starts fast. */
export async function cutContext(
  workspace: Workspace,
  conditions: Conditions,
  unit: string | null,
): Promise<Required<CutContext>> {
  const materials = await materialLibrary(workspace);
  if (isThreading(conditions)) return { conditions, materials, steadyPrediction: null };
  const { predictSteady } = await import("../../analysis/calculators/predict-steady.ts");
  return { conditions, materials, steadyPrediction: predictSteady(conditions, unit, materials) };
}
