import type { Cut } from "../../analysis/cut/model/cut.ts";
import type { CutLink } from "../../analysis/cut/model/span.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { analyseTrace, type TraceAnalysis } from "./analyse-trace.ts";
import { indexOfLink, withFormerSpans } from "./linked-cut.ts";
import { loadRun } from "./load-run.ts";
import { cacheKeyOf, readCache, writeCache } from "./run-cache.ts";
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
export async function analyseRun(workspace: Workspace, id: string): Promise<RunAnalysis> {
  const run = await runs.read(workspace, id);
  if (run.status === "recording") return analyse(workspace, run);
  const key = await cacheKeyOf(workspace, run);
  const task = `${workspace} ${id} ${key}`;
  const analysis = underWay.get(task) ?? analyseOnce(workspace, run, key).finally(() => underWay.delete(task));
  underWay.set(task, analysis);
  return analysis;
}

export async function briefOfRun(workspace: Workspace, id: string): Promise<RunBrief> {
  return briefOf(await analyseRun(workspace, id));
}

async function analyseOnce(workspace: Workspace, run: Stored<Run>, key: string): Promise<RunAnalysis> {
  const cached = await readCache<RunAnalysis>(workspace, run.id, "analysis", key);
  const analysis = cached ?? (await analyse(workspace, run));
  if (!cached) await writeCache(workspace, run.id, "analysis", key, analysis);
  if (!(await readCache(workspace, run.id, "brief", key))) {
    await writeCache(workspace, run.id, "brief", key, briefOf(analysis));
  }
  return analysis;
}

async function analyse(workspace: Workspace, run: Stored<Run>): Promise<RunAnalysis> {
  const loaded = await loadRun(workspace, run);
  const { timeS, values, filtered, checksum } = loaded;
  const analysis = analyseTrace(loaded, run, loaded.doubts, { seeksCuts: run.status !== "recording" });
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
  const [stored, analysis] = [await runs.read(workspace, link.run), await analyseRun(workspace, link.run)];
  const run = link.span ? stored : await withFormerSpans(workspace, stored, async () => analysis.results);
  return { run, analysis, index: indexOfLink(run, analysis.results, link) };
}

function briefOf({ samples, startS, durationS, unit, peak, results, struck, curve, doubts }: RunAnalysis): RunBrief {
  const filtered = { timeS: Float64Array.from(curve.timeS), columns: [Float64Array.from(curve.filtered)] };
  const { timeS, columns } = thinTo(filtered, OUTLINE_POINTS);
  const { min = 0, max = 0 } = spreadOf(columns[0]) ?? {};
  const percent = (part: number, all: number): number => (all > 0 ? Math.round((100 * part) / all) : 0);
  const outline = Array.from(timeS, (atS, index): [number, number] => [
    percent(atS - startS, durationS),
    percent(columns[0][index] - min, max - min),
  ]);
  return {
    samples,
    startS,
    durationS,
    unit,
    peak,
    results: results.map(withoutCharts),
    doubts,
    struckCount: struck.length,
    outline,
  };
}
