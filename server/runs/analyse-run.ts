import type { AnalysedCuts } from "../../analysis/cut/analyse-cuts.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { loadUnit } from "../../analysis/quantities/operations.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { cutsOfRun } from "./cuts-of-run.ts";
import { type LoadedRun, loadRun } from "./load-run.ts";
import { cacheKeyOf, readCache, writeCache } from "./run-cache.ts";
import { type Spread, spreadOf } from "./run-samples.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

const CURVE_POINTS = 600;
const OUTLINE_POINTS = 80;

/** All that is derived from a run. Loads are in `unit`, which is N·m unless the run is uncalibrated or measures a force. */
export interface RunAnalysis extends AnalysedCuts {
  samples: number;
  startS: number;
  durationS: number;
  unit: string | null;
  /** Of the unfiltered torque. Null without samples. */
  statistics: Spread | null;
  /** The largest filtered torque, of either sign. */
  peakNm: number;
  /** Thinned by minimum and maximum. */
  curve: { timeS: number[]; torqueNm: number[]; filteredNm: number[] };
  /** SHA-256 of samples.csv. */
  checksum: string;
  /** On the samples themselves. Each cut has them too. */
  doubts: Notice[];
}

/** What a list shows of an analysis. The figures beside `results` are the first cut's. */
export interface RunBrief
  extends Pick<RunAnalysis, "samples" | "startS" | "durationS" | "unit" | "peakNm" | "results"> {
  cuts: number;
  cuttingTorqueNm: number | null;
  totalTorqueNm: number | null;
  kc: number | null;
  doubts: Notice[];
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
  const { timeS, torqueNm, filteredNm, checksum } = loaded;
  const unit = loadUnit(run.conditions, run.calibration, run.channels[0].unit);
  const { cuts, results, warnings } = cutsIn(run, loaded, unit);
  const thinned = thinTo({ timeS, columns: [torqueNm, filteredNm] }, CURVE_POINTS);
  const curve = { timeS: [...thinned.timeS], torqueNm: [...thinned.columns[0]], filteredNm: [...thinned.columns[1]] };
  return {
    samples: timeS.length,
    startS: timeS[0] ?? 0,
    durationS: (timeS.at(-1) ?? 0) - (timeS[0] ?? 0),
    unit,
    statistics: spreadOf(torqueNm),
    peakNm: curve.filteredNm.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0),
    cuts,
    results,
    warnings: [...loaded.warnings, ...warnings],
    curve,
    checksum,
    doubts: loaded.doubts,
  };
}

function cutsIn(run: Run, loaded: LoadedRun, unit: string | null): AnalysedCuts {
  const none = { cuts: [], results: [] };
  if (run.status === "recording") return { ...none, warnings: [] };
  if (loaded.timeS.length > 0) return cutsOfRun(loaded, unit, run, loaded.doubts);
  return { ...none, warnings: [...loaded.doubts, notice("no-samples", "This run has no samples.")] };
}

function briefOf({ samples, startS, durationS, unit, peakNm, results, curve, ...whole }: RunAnalysis): RunBrief {
  const { cuttingTorqueNm = null, totalTorqueNm = null, kc = null, doubts = whole.doubts } = results.at(0) ?? {};
  const filtered = { timeS: Float64Array.from(curve.timeS), columns: [Float64Array.from(curve.filteredNm)] };
  const { timeS, columns } = thinTo(filtered, OUTLINE_POINTS);
  const { min = 0, max = 0 } = spreadOf(columns[0]) ?? {};
  const percent = (part: number, all: number): number => (all > 0 ? Math.round((100 * part) / all) : 0);
  const outline = Array.from(timeS, (atS, index): [number, number] => [
    percent(atS - startS, durationS),
    percent(columns[0][index] - min, max - min),
  ]);
  const first = { cuttingTorqueNm, totalTorqueNm, kc, doubts };
  return { samples, startS, durationS, unit, peakNm, cuts: results.length, results, ...first, outline };
}
