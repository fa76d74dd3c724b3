import { OPERATIONS, relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { type Block, warningBlocks } from "../../analysis/display/blocks.ts";
import { pointsOf } from "../../analysis/display/chart.ts";
import { conditionFacts } from "../../analysis/display/condition-facts.ts";
import { readingMarks } from "../../analysis/display/cut/charts.ts";
import { methodBlocks } from "../../analysis/display/cut/method.ts";
import { operationIn } from "../../analysis/quantities/quantity.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import { loadName, valuesOf } from "../../analysis/signal/channel.ts";
import { lowPass } from "../../analysis/signal/rc-filter.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Report } from "../report/report.ts";
import { checksumOf } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { cutContext } from "./cut-context.ts";
import { type OpenedTrace, openRun } from "./open-trace.ts";
import { provenanceBlocks } from "./provenance.ts";
import { runs, sampleFileOf } from "./runs.ts";
import { findingSections, findingsOf, type TraceFindings } from "./trace-findings.ts";
import { twinFlags } from "./twins.ts";

const CHART_POINTS = 1500;

export async function runReport(workspace: Workspace, id: string): Promise<Report> {
  const opened = await openRun(workspace, id);
  return traceReport(workspace, opened, findingsOf(opened), sampleFileOf(workspace, id));
}

/** `path` is the file that the samples were read from. */
export async function traceReport(
  workspace: Workspace,
  opened: OpenedTrace,
  findings: TraceFindings,
  path: string,
): Promise<Report> {
  const { name, simulated, run } = opened;
  const { notes, ...conditions } = relevantConditions(opened.conditions);
  const { results, warnings } = findings;
  const [samples, ...cuts] = findingSections(opened, findings, await cutContext(workspace, conditions));
  const operation = operationIn(conditions);

  const paragraphs = (notes?.split("\n") ?? [])
    .filter((text) => text.trim())
    .map((text): Block => ({ kind: "paragraph", text }));
  const twins = run && runs.has(workspace, run.id) ? await twinFlags(workspace, run) : [];
  return {
    title: name || "Run",
    subtitle: [OPERATIONS[operation].label, conditions.thread, conditions.material].filter(Boolean).join(" · "),
    author: conditions.operator,
    simulated,
    sections: [
      { heading: "Warnings", blocks: warningBlocks([...warnings, ...twins]) },
      { heading: "Conditions", blocks: [{ kind: "facts", facts: conditionFacts(conditions) }] },
      { heading: "Notes", blocks: paragraphs },
      ...cuts,
      { ...samples, blocks: [...samples.blocks, recordingChart(opened, findings)] },
      {
        heading: "Method",
        blocks:
          results.length > 0
            ? methodBlocks(
                operation,
                results.some(({ byHand }) => byHand),
              )
            : [],
      },
      { heading: "Where the data came from", blocks: provenanceBlocks(opened, await checksumOf(path)) },
    ],
  };
}

function recordingChart(opened: OpenedTrace, { unit, results }: TraceFindings): Block {
  const { trace, filter } = opened;
  const values = valuesOf(trace.columns[0], trace.channels[0]);
  const whole = {
    timeS: trace.timeS,
    columns: [values, lowPass(trace.timeS, withoutSpikes(values).values, filter)],
  };
  const { timeS, columns } = thinTo(whole, CHART_POINTS);
  const broken = (values: Float64Array) =>
    pointsOf(timeS, values).flatMap((point, index): (typeof point)[] => {
      const spansGap = trace.gaps.some(({ fromS, toS }) => timeS[index - 1] <= fromS && timeS[index] >= toS);
      return spansGap ? [[point[0], Number.NaN], point] : [point];
    });
  return {
    kind: "chart",
    chart: {
      title: "The whole recording",
      x: { label: "Time, s" },
      y: { label: labelWithUnit(loadName(unit), unit) },
      marks: [
        { kind: "line", name: "Unfiltered", points: broken(columns[0]), tone: "muted", thin: true },
        { kind: "line", name: "Filtered", points: broken(columns[1]), thin: true },
        ...readingMarks(
          results.flatMap(({ readings }) => readings),
          true,
        ),
      ],
    },
  };
}
