import { channelLabel } from "../../analysis/cut/model/channel-measure.ts";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { OPERATIONS, relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { asAppendix, sectionOf } from "../../analysis/display/blocks.ts";
import type { Chart } from "../../analysis/display/chart.ts";
import { conditionFacts } from "../../analysis/display/condition-facts.ts";
import { loadLabel, readingCurves } from "../../analysis/display/cut/charts.ts";
import { methodBlocks } from "../../analysis/display/cut/method.ts";
import { type Curve, plotChart } from "../../analysis/display/cut/plot-chart.ts";
import { cutSections, traceSection } from "../../analysis/display/cut/sections.ts";
import { shownCut } from "../../analysis/display/cut/shown-in.ts";
import { operationIn } from "../../analysis/quantities/quantity.ts";
import { shownLine, valueHeading, valuesOf } from "../../analysis/signal/channel.ts";
import { lowPass } from "../../analysis/signal/rc-filter.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Report } from "../report/report.ts";
import { checksumOf } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseOpened, type TraceAnalysis } from "./analyse-trace.ts";
import { type OpenedTrace, openRun } from "./open-trace.ts";
import { predictorFor } from "./predictor.ts";
import { provenanceBlocks } from "./provenance.ts";
import { runs } from "./runs.ts";
import { twinFlags, twinsOf } from "./twins.ts";

const CHART_POINTS = 1500;

export async function runReport(workspace: Workspace, id: string, full: boolean): Promise<Report> {
  const opened = await openRun(workspace, id);
  return traceReport(workspace, opened, analyseOpened(opened), full);
}

export async function traceReport(
  workspace: Workspace,
  opened: OpenedTrace,
  analysis: TraceAnalysis,
  full: boolean,
): Promise<Report> {
  const { name, simulated, run, trace } = opened;
  const { notes, ...conditions } = relevantConditions(opened.conditions);
  const { results, struck, warnings } = analysis;
  const predict = full ? await predictorFor(workspace, conditions) : undefined;
  const context = { conditions, channel: trace.channels[0], predict };
  const { operation: _inSubtitle, operator: _asAuthor, ...told } = conditions;
  const operation = operationIn(conditions);

  const paragraphs = notes?.split("\n").filter((text) => text.trim());
  const twins = run && runs.has(workspace, run.id) ? twinFlags(await twinsOf(workspace, run)) : [];
  const hasByHand = results.some(({ byHand }) => byHand);
  const samples = traceSection(analysis, trace.channels[0], simulated);
  // A lone cut has been drawn already.
  const isDrawn = results.length === 1 && results[0].curve !== null && struck.length === 0;
  const recording = (isDrawn && !full ? [] : trace.channels.slice(0, full ? undefined : 1)).map((_, index) =>
    recordingChart(opened, results, index),
  );
  return {
    title: name || msg`Run`,
    subtitle: OPERATIONS[operation].label,
    author: conditions.operator,
    simulated,
    sections: [
      sectionOf(msg`Warnings`, warnings, twins),
      ...cutSections(results, context, struck),
      { ...sectionOf(msg`Recording @@ the whole trace`, recording[0]), appendix: isDrawn },
      sectionOf(msg`Conditions`, conditionFacts(told), run && !full && { label: msg`Run`, cell: run.id }),
      sectionOf(msg`Notes`, paragraphs),
      { ...sectionOf(samples.heading, samples.blocks, recording.slice(1)), appendix: results.length > 0 },
      ...asAppendix([
        sectionOf(msg`Method`, methodBlocks(operation, hasByHand)),
        sectionOf(msg`Where the data came from`, full && provenanceBlocks(opened, await checksumOf(opened.path))),
      ]),
    ],
  };
}

/** Of one channel. Only the leading one is filtered. */
function recordingChart({ trace, filter }: OpenedTrace, results: Cut[], index: number): Chart {
  const channel = trace.channels[index];
  const { unit, factor } = shownLine(channel);
  const values = valuesOf(trace.columns[index], channel).map((value) => factor * value);
  const filtered = index === 0 ? [lowPass(trace.timeS, withoutSpikes(values).values, filter)] : [];
  const whole = { timeS: trace.timeS, columns: [values, ...filtered] };
  const { timeS, columns } = thinTo(whole, CHART_POINTS);
  const along = { x: timeS, gaps: trace.gaps, thin: true };
  if (index > 0) {
    const name = channelLabel(valueHeading(channel));
    return plotChart(name, { curves: [{ name, ...along, y: columns[0] }], yLabel: name });
  }
  const readings = results.flatMap((cut) => shownCut(cut, channel).readings);
  const curves: Curve[] = [
    { name: msg`Unfiltered`, ...along, y: columns[0], tone: "muted" },
    { name: msg`Filtered`, ...along, y: columns[1] },
    ...readingCurves(readings, true),
  ];
  return plotChart(msg`The whole recording`, { curves, yLabel: loadLabel(unit) });
}
