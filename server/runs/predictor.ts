import { operationFor } from "../../analysis/cut/operations/operations.ts";
import type { CutContext } from "../../analysis/display/cut/sections.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** What cuts are held against. The handbook is loaded only where it is needed, so that a command starts fast. */
export async function predictorFor(
  workspace: Workspace,
  conditions: Conditions,
): Promise<Required<CutContext>["predict"]> {
  const materials = await materialLibrary(workspace);
  const predict =
    operationFor(conditions).predict ?? (await import("../../analysis/calculators/predict-steady.ts")).predictSteady;
  return (cut) => predict(cut, conditions, materials);
}
