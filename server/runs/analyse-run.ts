import type { Cut } from "../../analysis/cut/model/cut.ts";
import type { CutLink } from "../../analysis/cut/model/span.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseTrace, type TraceAnalysis } from "./analyse-trace.ts";
import { indexOfLink, withFormerSpans } from "./linked-cut.ts";
import { cached, cacheKeyOf } from "./run-cache.ts";
import { loadRun } from "./run-samples.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

const CURVE_POINTS = 600;
const OUTLINE_POINTS = 80;

/** All that is derived from a run. Loads are in `unit`. */
export interface RunAnalysis extends TraceAnalysis {
  /** The largest filtered torque, of either sign. */
  peak: number;
  /** Thinned by minimum and maximum. */
  curve: { timeS: number[]; values: number[]; filtered: number[] };
  /** SHA-256 of samples.csv. */
  checksum: string;
  /** On the samples themselves. Each cut has them too. */
  doubts: Notice[];
}

/** What a list shows of an analysis. Its cuts have no charts. */
export interface RunBrief
  extends Pick<RunAnalysis, "samples" | "startS" | "durationS" | "unit" | "peak" | "results" | "doubts"> {
  struckCount: number;
  /** The filtered curve, as points in a square from 0 to 100. */
  outline: [number, number][];
}

const underWay = new Map<string, Promise<RunAnalysis>>();

/** Cached in the workspace. A run that is still being recorded gets its curve and statistics, but no cuts yet. */
export async function analyseRun(workspace: Workspace, idOrRun: string | Stored<Run>): Promise<RunAnalysis> {
  const run = typeof idOrRun === "string" ? await runs.read(workspace, idOrRun) : idOrRun;
  if (run.status === "recording") return analyse(workspace, run);
  const [id, key] = [run.id, await cacheKeyOf(workspace, run)];
  async function once(): Promise<RunAnalysis> {
    const analysis = await cached(workspace, { id, key, part: "analysis" }, () => analyse(workspace, run));
    await cached(workspace, { id, key, part: "brief" }, async () => briefOf(analysis));
    return analysis;
  }
  const task = `${workspace} ${id} ${key}`;
  const analysis = underWay.get(task) ?? once().finally(() => underWay.delete(task));
  underWay.set(task, analysis);
  return analysis;
}

export async function briefOfRun(workspace: Workspace, run: Stored<Run>): Promise<RunBrief> {
  return briefOf(await analyseRun(workspace, run));
}

async function analyse(workspace: Workspace, run: Stored<Run>): Promise<RunAnalysis> {
  const loaded = await loadRun(workspace, run);
  const { timeS, values, filtered, checksum } = loaded;
  const analysis = analyseTrace(loaded, run, loaded.doubts);
  const thinned = thinTo({ timeS, columns: [values, filtered] }, CURVE_POINTS);
  const curve = { timeS: [...thinned.timeS], values: [...thinned.columns[0]], filtered: [...thinned.columns[1]] };
  return {
    ...analysis,
    peak: curve.filtered.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0),
    warnings: [...loaded.warnings, ...analysis.warnings],
    curve,
    checksum,
    doubts: loaded.doubts,
  };
}

export const withoutCharts = (cut: Cut): Cut => ({ ...cut, curve: null, spectrum: null });

/** The cut that a link means, if one lies there now, with its run. */
export async function linkedCut(
  workspace: Workspace,
  link: CutLink,
): Promise<{ run: Stored<Run>; analysis: RunAnalysis; index: number }> {
  const stored = await runs.read(workspace, link.run);
  const analysis = await analyseRun(workspace, stored);
  const run = link.span ? stored : await withFormerSpans(workspace, stored, async () => analysis.results);
  return { run, analysis, index: indexOfLink(run, analysis.results, link) };
}

function briefOf({ samples, startS, durationS, unit, peak, results, struck, curve, doubts }: RunAnalysis): RunBrief {
  const filtered = { timeS: Float64Array.from(curve.timeS), columns: [Float64Array.from(curve.filtered)] };
  const { timeS, columns } = thinTo(filtered, OUTLINE_POINTS);
  const { min, max } = spreadOf(columns[0]);
  const percent = (part: number, all: number): number => (all > 0 ? Math.round((100 * part) / all) : 0);
  const outline = Array.from(timeS, (atS, index): [number, number] => [
    percent(atS - startS, durationS),
    percent(columns[0][index] - min, max - min),
  ]);
  const cuts = { results: results.map(withoutCharts), struckCount: struck.length };
  return { samples, startS, durationS, unit, peak, doubts, outline, ...cuts };
}
