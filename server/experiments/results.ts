import { DIE_FACTORS, type Material, type MaterialData } from "../../analysis/die/materials.ts";
import { type Block, type Section, warningBlocks } from "../../analysis/display/blocks.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { resultSections } from "../../analysis/display/experiment/fit-sections.ts";
import { hasEquation, naturalEquationBlock } from "../../analysis/display/experiment/sections/equations.ts";
import { compareModels } from "../../analysis/experiment/compare/compare.ts";
import { fitExperiment } from "../../analysis/experiment/fit/fit.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { fitResponses } from "../../analysis/experiment/fit/several-responses.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { columnHolding } from "../../analysis/quantities/row-conditions.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isOpen } from "./change-rows.ts";
import { type ExperimentTable, experimentTable } from "./experiment-table.ts";
import { materialOfFit } from "./fitted-material.ts";
import type { Sheet } from "./read-sheet.ts";
import { levelCurves, modelCurves } from "./report/curves.ts";
import { counts, rowsText } from "./sheet-rows.ts";

export interface ResultView {
  /** What the experiment still lacks, or why there is no result. */
  needs: string | null;
  sections: Section[];
}

export interface FitView extends ResultView {
  fit: Fit | null;
  /** Those of the further responses that were chosen. */
  otherFits: Fit[];
  /** The names of the further responses that could be. */
  otherResponses: string[];
  /** They come before `sections`, and are all that shows at first. */
  conclusions: Section[];
  /** The equation in the factors' own units, if there is one to speak of. */
  summary: string | null;
  /** The fit as a body for POST /api/materials, or why it cannot be one. */
  material: MaterialData | string | null;
}

/** A result, or else the words that say why there is none. */
type Attempt<Result> = { result: Result; needs: string | null } | { result: null; needs: string };

function attempt<Result>(work: () => Result, needs: string | null): Attempt<Result> {
  try {
    return { result: work(), needs };
  } catch (error) {
    if (error instanceof InputError) return { result: null, needs: error.message };
    throw error;
  }
}

export function attemptFit({ sheet, table, options }: ExperimentTable): Attempt<Fit> {
  const values = sheet.rows.filter(counts).length;
  const open = sheet.rows.filter(isOpen);
  const least = Math.min(sheet.factors.length + 1, sheet.rows.length);
  const progress = `${values} of ${counted(sheet.rows.length, "row")} ${values === 1 ? "has" : "have"} a value.`;
  const toDo = open.length > 0 ? `Still to cut or type: ${rowsText(open)}.` : "Redo or include the other rows.";
  if (values < least) {
    const minimum = `A first fit takes ${least}: one for the mean, and one for each factor.`;
    return { result: null, needs: `${progress} ${minimum} ${toDo}` };
  }
  const provisional = open.length > 0 ? `${progress} The result is provisional, and will change. ${toDo}` : null;
  return attempt(() => fitExperiment(table, options), provisional);
}

export async function fitView(workspace: Workspace, id: string): Promise<FitView> {
  const opened = await experimentTable(workspace, id);
  const { result: fit, needs } = attemptFit(opened);
  const { table, options, otherResponses } = opened;
  if (!fit)
    return { needs, fit, otherFits: [], otherResponses, conclusions: [], sections: [], summary: null, material: null };
  const made = materialOfFit(opened.sheet, fit, await materialLibrary(workspace));
  // A further response that cannot be fitted does not hide the first.
  const several = options.responses && attempt(() => fitResponses(table, options, fit), needs);
  const { conclusions, details } = resultSections(fit, several?.result, {
    curves: await levelCurves(workspace, opened.sheet, fit),
  });
  return {
    needs: several?.needs ?? needs,
    fit,
    otherFits: several?.result?.fits.slice(1) ?? [],
    otherResponses,
    conclusions,
    sections: details,
    summary: hasEquation(fit) && !fit.against ? naturalEquationBlock(fit).text : null,
    material: made.kind === "material" ? made.material : made.text,
  };
}

export async function comparisonView(workspace: Workspace, id: string): Promise<ResultView> {
  const opened = await experimentTable(workspace, id);
  const { result: fit, needs } = attemptFit(opened);
  if (!fit) return { needs, sections: [] };
  const compared = attemptComparison(
    opened,
    fit,
    await materialLibrary(workspace),
    await modelCurves(workspace, opened.sheet),
  );
  const [first, ...rest] = compared.result ?? [];
  const sections = first
    ? [{ ...first, blocks: [...warningBlocks(opened.sheet.warnings), ...first.blocks] }, ...rest]
    : [];
  return { needs: compared.needs ?? needs, sections };
}

function attemptComparison(
  { sheet, table, options }: ExperimentTable,
  fit: Fit,
  materials: Material[],
  curves: Block[],
): Attempt<Section[]> {
  const lack = lackForComparison(sheet);
  if (lack) return { result: null, needs: lack };
  return attempt(() => {
    const comparison = compareModels(table, options, materials, fit);
    if (!sheet.common.material && !columnHolding(table, "material"))
      comparison.warnings.push(
        notice(
          "material-unknown",
          "The conditions name no material, so the published equations are those for D16T, unscaled.",
        ),
      );
    return compareSections(comparison, curves);
  }, null);
}

function lackForComparison({ response, factors, rows }: Sheet): string | null {
  if (response.measure !== "kc") {
    return `The models predict k_c in N/mm², and this experiment's response is "${response.name}", so there is nothing to compare.`;
  }
  const isKnown = DIE_FACTORS.every(
    (key) => rows.every((row) => row.actual[key] !== undefined) || factors.some(({ condition }) => condition === key),
  );
  return isKnown
    ? null
    : "The models need each die's lands, chamfer and rake. Give those that are not factors in the conditions, under Plan.";
}
