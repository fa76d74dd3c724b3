import type { Notice } from "../../quantities/notice.ts";
import type { OperationId } from "../../quantities/operations.ts";
import type { Cut } from "../threading/cut.ts";

export const STEADY_STAGE_NAMES = ["Entry", "Level part", "Exit"];

/**
 * A drilled or reamed hole, or a pass of turning or milling. It has a die's cut's stages, zero and curve, so that both
 * are drawn alike; its loads are magnitudes above the zero in `steady.unit`, whatever their names say.
 */
export interface SteadyCut
  extends Pick<
    Cut,
    "stages" | "sign" | "zeroNm" | "driftNmPerS" | "curve" | "spectrum" | "corrected" | "workJ" | "powerW"
  > {
  operation: OperationId;
  /** The level part. */
  steady: { mean: number; unit: string | null; fromS: number; toS: number };
  /** The standard uncertainty of the mean, with its zero's. */
  meanUncertainty: number;
  /** How much the level rises from its start to its end. */
  trendPercent: number;
  /** The highest unfiltered load, but for lone spikes. */
  peak: number;
  /** The scatter about the level part's line. */
  pulsation: { rms: number; percent: number; frequencyHz: number | null };
  kc: number | null;
  ending: "exit" | "cut-off";
  doubts: Notice[];
}

export type AnyCut = Cut | SteadyCut;

export const isSteady = (cut: AnyCut): cut is SteadyCut => "steady" in cut;
