import type { RunDetail } from "../../server/runs/run-detail.ts";
import type { RunSamples } from "../../server/runs/run-samples.ts";
import { api } from "../client/api.ts";
import type { Curve } from "../components/time-plot.tsx";
import { spanAround } from "./cut-figures.tsx";
import { spanQuery } from "./view-address.ts";

const POINTS = 4000;

export interface OverlaidRun extends RunDetail {
  samples: RunSamples;
}

/** A run with the samples around its first cut, or with all of them if it has none. */
export async function loadOverlaid(id: string): Promise<OverlaidRun> {
  const path = `/runs/${encodeURIComponent(id)}`;
  const detail = await api<RunDetail>("GET", path);
  const cut = detail.analysis.cuts.at(0);
  const span = cut ? spanQuery(spanAround(cut)) : "";
  return { ...detail, samples: await api("GET", `${path}/samples?points=${POINTS}&${span}`) };
}

/** The filtered torque above the cut's zero line, from first contact. Null by revolutions without the spindle's speed. */
export function overlaidCurve(
  { run, analysis, samples }: OverlaidRun,
  byRevolutions: boolean,
): Pick<Curve, "x" | "y" | "gaps"> | null {
  const perS = byRevolutions ? (run.conditions.rpm ?? 0) / 60 : 1;
  if (perS === 0) return null;
  const { stages = [], sign = 1, zeroNm = 0, driftNmPerS = 0 } = analysis.cuts.at(0) ?? {};
  const contactS = stages.at(0)?.fromS ?? analysis.startS;
  const xAt = (atS: number): number => (atS - contactS) * perS;
  return {
    x: samples.timeS.map(xAt),
    y: samples.timeS.map((atS, index) => sign * (samples.filteredNm[index] - zeroNm - driftNmPerS * (atS - contactS))),
    gaps: run.gaps.map((gap) => ({ ...gap, fromS: xAt(gap.fromS), toS: xAt(gap.toS) })),
  };
}
