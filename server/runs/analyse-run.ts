import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { type CutResult, dieResult } from "../../analysis/cut/cut-result.ts";
import { findCuts } from "../../analysis/cut/find-cuts.ts";
import type { FoundCuts } from "../../analysis/cut/threading/cut.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type LoadedRun, loadRun } from "./load-run.ts";
import { cacheKeyOf, readCache, writeCache } from "./run-cache.ts";
import { type Spread, spreadOf } from "./run-samples.ts";
import type { Run } from "./run-schema.ts";
import { runs, sampleFileOf } from "./runs.ts";

const CURVE_POINTS = 600;
const OUTLINE_POINTS = 80;

/** All that is derived from a run. Torques are in `unit`, which is N·m unless the run is uncalibrated. */
export interface RunAnalysis extends FoundCuts {
  /** Each cut's figures, whatever its operation. An experiment's row names a cut by its index here. */
  results: CutResult[];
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
}

/** What a list shows of an analysis. The figures beside `results` are the first cut's. */
export interface RunBrief extends Pick<RunAnalysis, "samples" | "durationS" | "unit" | "peakNm" | "results"> {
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
  const { timeS, torqueNm, filteredNm, damagedLines } = loaded;
  const { cuts, warnings } = cutsOf(run, loaded);
  const damage =
    damagedLines > 0
      ? [notice("damaged-lines", `Left out of samples.csv: ${counted(damagedLines, "damaged line")}.`)]
      : [];
  const unit = run.calibration ? "N·m" : run.channels[0].unit;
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
    results: cuts.map((cut) => dieResult(cut, run.conditions, unit)),
    warnings: [...damage, ...warnings],
    curve,
    checksum: await checksumOf(sampleFileOf(workspace, run.id)),
  };
}

function cutsOf(run: Run, trace: LoadedRun): FoundCuts {
  if (run.status === "recording") return { cuts: [], warnings: [] };
  if (trace.timeS.length === 0) return { cuts: [], warnings: [notice("no-samples", "This run has no samples.")] };
  return findCuts(trace, run.conditions, {
    stageCorrections: run.stageCorrections,
    calibrationUncertaintyNm: run.calibration?.uncertaintyNm,
    calibrated: run.calibration !== null,
    filter: run.filter,
  });
}

export async function checksumOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const bytes of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(bytes);
  return hash.digest("hex");
}

function briefOf({ samples, startS, durationS, unit, peakNm, results, curve }: RunAnalysis): RunBrief {
  const { cuttingTorqueNm = null, totalTorqueNm = null, kc = null, doubts = [] } = results.at(0) ?? {};
  const whole = { timeS: Float64Array.from(curve.timeS), columns: [Float64Array.from(curve.filteredNm)] };
  const { timeS, columns } = thinTo(whole, OUTLINE_POINTS);
  const { min = 0, max = 0 } = spreadOf(columns[0]) ?? {};
  const percent = (part: number, all: number): number => (all > 0 ? Math.round((100 * part) / all) : 0);
  const outline = Array.from(timeS, (atS, index): [number, number] => [
    percent(atS - startS, durationS),
    percent(columns[0][index] - min, max - min),
  ]);
  const first = { cuttingTorqueNm, totalTorqueNm, kc, doubts };
  return { samples, durationS, unit, peakNm, cuts: results.length, results, ...first, outline };
}
