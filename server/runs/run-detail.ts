import { type Bins, valueAt } from "../../analysis/cut/curve/bins.ts";
import { advancingS, type Cut } from "../../analysis/cut/model/cut.ts";
import { asAppendix, type Section, sectionOf, withBlocks } from "../../analysis/display/blocks.ts";
import { cutTable } from "../../analysis/display/cut/result-facts.ts";
import { sectionsOfCut, traceSection } from "../../analysis/display/cut/sections.ts";
import { shownCut } from "../../analysis/display/cut/shown-in.ts";
import { localTime, msg } from "../../analysis/wording/message.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseRun, withoutCharts } from "./analyse-run.ts";
import { predictorFor } from "./predictor.ts";
import { provenanceBlocks } from "./provenance.ts";
import { flagsOf } from "./run-flags.ts";
import { runs } from "./runs.ts";
import { twinFlags, twinsOf } from "./twins.ts";

export type RunDetail = Awaited<ReturnType<typeof runDetail>>;

export async function runDetail(workspace: Workspace, id: string, asked: { cut: number }) {
  const run = await runs.read(workspace, id);
  const analysis = await analyseRun(workspace, run);
  const { results } = analysis;
  const cutIndex = results[asked.cut] ? asked.cut : 0;
  const shown = results.at(cutIndex);
  const context = { conditions: run.conditions, channel: run.channels[0] };
  const prediction = shown?.curve ? (await predictorFor(workspace, run.conditions))(shown) : null;
  const parts = shown ? sectionsOfCut(shown, { ...context, predict: () => prediction }) : null;
  const table = results.length > 1 ? cutTable(results.map((cut) => shownCut(cut, run.channels[0]))) : [];
  const samples = traceSection(analysis, run.channels[0], run.source.simulated);
  const record = provenanceBlocks({ ...run, run, trace: run }, analysis.checksum, localTime);
  const sections: Section[] = [
    ...(parts?.channels ?? []),
    ...withBlocks([sectionOf(msg`Cuts`, table)]),
    ...asAppendix(parts ? [...parts.follows, ...parts.appendix] : []),
    { heading: msg`Record @@ of how a run was made`, blocks: [...samples.blocks, ...record], appendix: true },
  ];
  return {
    run,
    analysis: {
      ...analysis,
      results: results.map((cut) => (cut === shown ? cut : withoutCharts(cut))),
      struck: analysis.struck.map(withoutCharts),
    },
    flags: [...flagsOf(run, analysis.peak), ...twinFlags(await twinsOf(workspace, run))],
    /** The die model's or the calculator's curve from first contact, where the conditions suffice for one. */
    predicted: shown && prediction?.kind === "prediction" ? withHalts(prediction.curve, shown) : null,
    /** The cut that `sections` are about. Only it keeps its curve and spectrum, since a long run may hold hundreds. */
    cutIndex,
    sections,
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
