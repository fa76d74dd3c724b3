import type { Bins } from "../../analysis/cut/curve/bins.ts";
import { valueAt } from "../../analysis/cut/curve/bins.ts";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { advancingS } from "../../analysis/cut/model/cut.ts";
import { asAppendix, type Section } from "../../analysis/display/blocks.ts";
import { cutTable } from "../../analysis/display/cut/result-facts.ts";
import { sectionsOfCut, traceSection } from "../../analysis/display/cut/sections.ts";
import { shownCut } from "../../analysis/display/cut/shown-in.ts";
import { localTime } from "../../analysis/display/local-time.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseRun, type RunAnalysis, withoutCharts } from "./analyse-run.ts";
import { predictorFor } from "./predictor.ts";
import { provenanceBlocks } from "./provenance.ts";
import { flagsOf, type RunFlag } from "./run-flags.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";
import { twinFlags } from "./twins.ts";

export interface RunDetail {
  run: Stored<Run>;
  analysis: RunAnalysis;
  flags: RunFlag[];
  /** The die model's or the calculator's curve from first contact, where the conditions suffice for one. */
  predicted: Bins | null;
  /** The cut that `sections` are about. Only it keeps its curve and spectrum, since a long run may hold hundreds. */
  cutIndex: number;
  sections: Section[];
}

export async function runDetail(workspace: Workspace, id: string, askedCut: number): Promise<RunDetail> {
  const run = await runs.read(workspace, id);
  const analysis = await analyseRun(workspace, id);
  const { results } = analysis;
  const cutIndex = results[askedCut] ? askedCut : 0;
  const shown = results.at(cutIndex);
  const context = { conditions: run.conditions, channel: run.channels[0] };
  const prediction = shown?.curve ? (await predictorFor(workspace, run.conditions))(shown) : null;
  const {
    channels = [],
    follows = [],
    appendix = [],
  } = shown ? sectionsOfCut(shown, { ...context, predict: () => prediction }) : {};
  const table = results.length > 1 ? cutTable(results.map((cut) => shownCut(cut, run.channels[0]))) : [];
  const samples = traceSection(analysis, run.channels[0], run.source.simulated);
  const record = provenanceBlocks({ ...run, run, trace: run }, analysis.checksum, localTime);
  return {
    run,
    analysis: {
      ...analysis,
      results: results.map((cut) => (cut === shown ? cut : withoutCharts(cut))),
      struck: analysis.struck.map(withoutCharts),
    },
    flags: [...flagsOf(run, analysis.peak), ...(await twinFlags(workspace, run))],
    predicted: shown && prediction?.kind === "prediction" ? withHalts(prediction.curve, shown) : null,
    cutIndex,
    sections: [
      ...channels,
      ...(table.length > 0 ? [{ heading: "Cuts", blocks: table }] : []),
      ...asAppendix(follows),
      ...appendix,
      { heading: "Record", blocks: [...samples.blocks, ...record], appendix: true },
    ],
  };
}

/** A predicted curve stands still wherever the tool did. */
function withHalts(model: Bins, cut: Cut): Bins {
  if (cut.leftOut.length === 0 || !cut.curve) return model;
  const timesS = cut.curve.timeS.filter((atS) => atS >= cut.fromS);
  return {
    timeS: timesS.map((atS) => atS - cut.fromS),
    values: timesS.map((atS) => valueAt(model, advancingS(cut, cut.fromS, atS))),
  };
}
