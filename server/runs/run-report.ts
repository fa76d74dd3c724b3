import type { Material } from "../../analysis/die/materials.ts";
import { type Block, warningBlocks } from "../../analysis/display/blocks.ts";
import { pointsOf } from "../../analysis/display/chart.ts";
import { conditionFacts } from "../../analysis/display/condition-facts.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import { toTorqueNm } from "../../analysis/signal/calibration.ts";
import { lowPass } from "../../analysis/signal/rc-filter.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Report } from "../report/report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { checksumOf } from "./analyse-run.ts";
import { type OpenedTrace, openRun } from "./open-trace.ts";
import { provenanceBlocks } from "./provenance.ts";
import { sampleFileOf } from "./runs.ts";
import { findingSections, findingsOf, type TraceFindings } from "./trace-findings.ts";

const CHART_POINTS = 1500;

export async function runReport(workspace: Workspace, id: string): Promise<Report> {
  const opened = await openRun(workspace, id);
  return traceReport(opened, findingsOf(opened), await materialLibrary(workspace), sampleFileOf(workspace, id));
}

/** `path` is the file that the samples were read from. */
export async function traceReport(
  opened: OpenedTrace,
  findings: TraceFindings,
  materials: Material[],
  path: string,
): Promise<Report> {
  const { name, conditions, simulated } = opened;
  const [samples, ...cuts] = findingSections(opened, findings, materials);
  return {
    title: name || "Run",
    subtitle: ["Torque of a threading die", conditions.thread, conditions.material].filter(Boolean).join(" · "),
    simulated,
    sections: [
      { heading: "Warnings", blocks: warningBlocks(findings.warnings) },
      { heading: "Conditions", blocks: [{ kind: "facts", facts: conditionFacts(conditions) }] },
      ...cuts,
      { ...samples, blocks: [...samples.blocks, recordingChart(opened, findings)] },
      { heading: "Where the data came from", blocks: provenanceBlocks(opened, await checksumOf(path)) },
    ],
  };
}

function recordingChart(opened: OpenedTrace, { unit }: TraceFindings): Block {
  const { trace, filter } = opened;
  const torqueNm = toTorqueNm(trace.columns[0], opened);
  const whole = { timeS: trace.timeS, columns: [torqueNm, lowPass(trace.timeS, torqueNm, filter)] };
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
      y: { label: labelWithUnit("Torque", unit) },
      marks: [
        { kind: "line", name: "Unfiltered", points: broken(columns[0]), tone: "muted", thin: true },
        { kind: "line", name: "Filtered", points: broken(columns[1]), thin: true },
      ],
    },
  };
}
