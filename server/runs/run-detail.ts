import { valueAt } from "../../analysis/cut/curve/bins.ts";
import { isSteady } from "../../analysis/cut/steady/steady-cut.ts";
import { advancingS, type Cut } from "../../analysis/cut/threading/cut.ts";
import { predictionFor } from "../../analysis/cut/threading/predicted-cut.ts";
import type { Material } from "../../analysis/die/materials.ts";
import type { Section } from "../../analysis/display/blocks.ts";
import { cutTable } from "../../analysis/display/cut/result-facts.ts";
import { sectionsOfCut } from "../../analysis/display/cut/sections.ts";
import { predictedCorners } from "../../analysis/display/cut/steady-sections.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseRun, type RunAnalysis } from "./analyse-run.ts";
import { cutContext } from "./cut-context.ts";
import { flagsOf, type RunFlag } from "./run-flags.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";
import { twinFlags } from "./twins.ts";

export interface RunDetail {
  run: Stored<Run>;
  analysis: RunAnalysis;
  flags: RunFlag[];
  /** The die model's or the calculator's curve from first contact, where the conditions suffice for one. */
  predicted: { timeS: number[]; torqueNm: number[] } | null;
  /** The cut that `sections` are about. Only it keeps its curve and spectrum, since a long run may hold hundreds. */
  cutIndex: number;
  sections: Section[];
}

export async function runDetail(workspace: Workspace, id: string, askedCut: number): Promise<RunDetail> {
  const run = await runs.read(workspace, id);
  const analysis = await analyseRun(workspace, id);
  const { conditions } = run;
  const { results, unit } = analysis;
  const cutIndex = results[askedCut] ? askedCut : 0;
  const shown = analysis.cuts.at(cutIndex);
  const context = await cutContext(workspace, conditions, unit);
  const { materials, steadyPrediction } = context;
  let predicted: RunDetail["predicted"] = null;
  if (shown && !isSteady(shown)) predicted = unit === "N·m" ? dieCurve(shown, conditions, materials) : null;
  else if (shown && steadyPrediction?.kind === "prediction") {
    const { timeS, torqueNm } = predictedCorners(shown, steadyPrediction.level);
    predicted = { timeS: timeS.map((atS) => atS - timeS[0]), torqueNm };
  }
  const noCharts = { curve: { timeS: [], measuredNm: [], fittedNm: [] }, spectrum: null };
  const cuts = analysis.cuts.map((cut, index) => (index === cutIndex ? cut : { ...cut, ...noCharts }));
  return {
    run,
    analysis: { ...analysis, cuts },
    flags: [...flagsOf(run, analysis.peakNm), ...(await twinFlags(workspace, run))],
    predicted,
    cutIndex,
    sections: [
      ...sectionsOfCut(analysis, cutIndex, context),
      ...(results.length > 1 ? [{ heading: "Cuts", blocks: cutTable(results) }] : []),
    ],
  };
}

/** It stands still wherever the die did. */
function dieCurve(cut: Cut, conditions: Conditions, materials: Material[]): RunDetail["predicted"] {
  const curve = predictionFor(cut, conditions, materials)?.curve;
  if (!curve) return null;
  const model = { timeS: [...curve.timeS], values: [...curve.torqueNm] };
  if (cut.leftOut.length === 0) return { timeS: model.timeS, torqueNm: model.values };
  const contactS = cut.stages[0].fromS;
  const timesS = cut.curve.timeS.filter((atS) => atS >= contactS);
  return {
    timeS: timesS.map((atS) => atS - contactS),
    torqueNm: timesS.map((atS) => valueAt(model, advancingS(cut, contactS, atS))),
  };
}
