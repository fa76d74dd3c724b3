import { DIE_FACTORS } from "../../analysis/die/materials.ts";
import { asBlocks, type Section } from "../../analysis/display/blocks.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { resultSections } from "../../analysis/display/experiment/fit-sections.ts";
import { hasEquation, naturalEquationBlock } from "../../analysis/display/experiment/sections/equations.ts";
import { compareModels } from "../../analysis/experiment/compare/compare.ts";
import { fitExperiment } from "../../analysis/experiment/fit/fit.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { fitResponses } from "../../analysis/experiment/fit/several-responses.ts";
import { attempt } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../analysis/quantities/row-conditions.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isOpen } from "./change-rows.ts";
import { type ExperimentTable, experimentTable } from "./experiment-table.ts";
import { materialOfFit } from "./fitted-material.ts";
import type { Sheet } from "./read-sheet.ts";
import { levelCurves, modelCurves } from "./report/curves.ts";
import { counts, rowsText } from "./sheet-rows.ts";

/** The fit, if there can be one, and what the experiment still lacks. */
export function attemptFit({ sheet, table, options }: ExperimentTable): { fit: Fit | null; needs: Words | null } {
  const values = sheet.rows.filter(counts).length;
  const open = sheet.rows.filter(isOpen);
  const least = Math.min(sheet.factors.length + 1, sheet.rows.length);
  const progress = msg`Rows with a value: ${values} of ${sheet.rows.length}.`;
  const toDo = open.length > 0 ? msg`Still to cut or type: ${rowsText(open)}.` : msg`Redo or include the other rows.`;
  if (values < least) return { fit: null, needs: msg`${progress} A first fit takes ${least}. ${toDo}` };
  const { value: fit = null, refusal } = attempt(() => fitExperiment(table, options));
  const provisional = open.length > 0 ? msg`${progress} The result is provisional, and will change. ${toDo}` : null;
  return { fit, needs: refusal?.text ?? provisional };
}

export type FitView = Awaited<ReturnType<typeof fitView>>;

export async function fitView(workspace: Workspace, id: string) {
  const opened = await experimentTable(workspace, id);
  const { sheet, table, options, otherResponses } = opened;
  const { fit, needs } = attemptFit(opened);
  // A further response that cannot be fitted does not hide the first.
  const several = attempt(() => fit && options.responses && fitResponses(table, options, fit));
  const shown = fit && resultSections(fit, several.value, { curves: await levelCurves(workspace, sheet, fit) });
  const library = fit ? await materialLibrary(workspace) : [];
  const made = attempt(() => fit && materialOfFit(sheet, fit, library));
  const [verdict] =
    shown?.conclusions[0]?.blocks.flatMap((block) => (block.kind === "paragraph" ? block.text : [])) ?? [];
  return {
    needs: several.refusal?.text ?? needs,
    fit,
    /** Those of the further responses that were chosen, and the names of all that could be. */
    otherFits: several.value?.fits.slice(1) ?? [],
    otherResponses,
    /** They come before `sections`, and are all that shows at first. */
    conclusions: shown?.conclusions ?? [],
    sections: shown?.details ?? [],
    /** The equation in the factors' own units; where there is none to speak of, the verdict. */
    summary: fit && hasEquation(fit) && !fit.against ? naturalEquationBlock(fit).text : (verdict ?? null),
    /** The fit as a body for POST /api/materials. */
    material: made.value ?? null,
    whyNoMaterial: made.refusal?.text ?? null,
  };
}

export type ComparisonView = { needs: Words | null; sections: Section[] };

export async function comparisonView(workspace: Workspace, id: string): Promise<ComparisonView> {
  const opened = await experimentTable(workspace, id);
  const { sheet, table, options } = opened;
  const { fit, needs } = attemptFit(opened);
  const lack = fit && lackForComparison(sheet);
  if (!fit || lack) return { needs: lack ?? needs, sections: [] };
  const materials = await materialLibrary(workspace);
  const { value: comparison, refusal } = attempt(() => compareModels(table, options, materials, fit));
  if (!comparison) return { needs: refusal?.text ?? null, sections: [] };
  const unscaled = msg`The conditions name no material, so the published equations are those for D16T, unscaled.`;
  if (!sheet.common.material && !columnHolding(table, "material"))
    comparison.warnings.push(notice("material-unknown", unscaled));
  const sections = compareSections(comparison, await modelCurves(workspace, sheet));
  sections[0].blocks.unshift(...asBlocks(sheet.warnings));
  return { needs, sections };
}

function lackForComparison({ response, factors, rows }: Sheet): Words | null {
  if (response.measure !== "kc")
    return msg`The models predict k_c in N/mm², and this experiment's response is "${response.name}", so there is nothing to compare.`;
  const isKnown = (key: ConditionId): boolean =>
    rows.every((row) => row.actual[key] !== undefined) || factors.some(({ condition }) => condition === key);
  if (DIE_FACTORS.every(isKnown)) return null;
  return msg`The models need each die's lands, chamfer and rake. Give those that are not factors in the conditions, under Plan.`;
}
