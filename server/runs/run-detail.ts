import { predictionFor } from "../../analysis/cut/threading/predicted-cut.ts";
import type { Section } from "../../analysis/display/blocks.ts";
import { cutSections } from "../../analysis/display/cut/sections.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseRun, type RunAnalysis } from "./analyse-run.ts";
import { flagsOf, type RunFlag } from "./run-flags.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

export interface RunDetail {
  run: Stored<Run>;
  analysis: RunAnalysis;
  flags: RunFlag[];
  /** The die model's curve from first contact, where the conditions suffice for one. */
  predicted: { timeS: number[]; torqueNm: number[] } | null;
  /** The cut that `sections` are about. Only it keeps its curve and spectrum, since a long run may hold hundreds. */
  cutIndex: number;
  sections: Section[];
}

export async function runDetail(workspace: Workspace, id: string, askedCut: number): Promise<RunDetail> {
  const run = await runs.read(workspace, id);
  const analysis = await analyseRun(workspace, id);
  const { conditions } = run;
  const materials = await materialLibrary(workspace);
  const cutIndex = analysis.cuts[askedCut] ? askedCut : 0;
  const shown = analysis.cuts.slice(cutIndex, cutIndex + 1);
  const prediction = shown.length > 0 && run.calibration ? predictionFor(shown[0], conditions, materials) : null;
  const noCharts = { curve: { timeS: [], measuredNm: [], fittedNm: [] }, spectrum: null };
  const cuts = analysis.cuts.map((cut, index) => (index === cutIndex ? cut : { ...cut, ...noCharts }));
  return {
    run,
    analysis: { ...analysis, cuts },
    flags: flagsOf(run, analysis.peakNm),
    predicted: prediction && { timeS: [...prediction.curve.timeS], torqueNm: [...prediction.curve.torqueNm] },
    cutIndex,
    sections: cutSections(shown, { conditions, materials, unit: analysis.unit }),
  };
}
