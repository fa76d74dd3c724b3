import type { Notice } from "../../quantities/notice.ts";
import type { RcFilter } from "../../signal/rc-filter.ts";
import type { Spectrum } from "../../signal/spectrum.ts";

/** For the nth cut, counted from zero: the start of each of its stages and the end of the last. */
export interface StageCorrection {
  cut: number;
  boundariesS: number[];
}

export interface CutOptions {
  stageCorrections?: StageCorrection[];
  calibrationUncertaintyNm?: number | null;
  /** Only the peak depends on it. */
  filter?: RcFilter;
  /** False where the readings are not in N·m: the levels are then in their unit, and there is no k_c, work or power. */
  calibrated?: boolean;
}

export const STAGE_NAMES = [
  "Cutting teeth enter",
  "Sizing turns enter",
  "Whole die works",
  "Cutting teeth leave",
  "Sizing turns leave",
];

export interface Stage {
  /** From 1 to 5. */
  stage: number;
  name: string;
  fromS: number;
  toS: number;
}

/** How a cut ends: through the blank, by a stop of the spindle, or with the recording. */
export type Ending = "exit" | "stopped" | "cut-off";

/** Standard uncertainties of k_c in N/mm², by cause. */
export interface KcUncertainty {
  fit: number;
  /** Null where the calibration states none. */
  calibration: number | null;
  blank: number;
  combined: number;
  /** The standard uncertainty of the blank's diameter behind `blank`. */
  blankMm: number;
  /** For beside the figure, where the blank was not measured: that measuring it would narrow the ±. */
  note: string | null;
}

export const LEFT_OUT_NAMES = {
  pause: "Spindle stopped",
  reversal: "Backed off",
  rubbing: "Rubbing",
  "false-start": "False start",
  clog: "Chips packed",
  shoulder: "Against a shoulder",
};

/** A stretch of a cut that the fit leaves out. In a pause or a reversal the cut does not advance. */
export interface LeftOut {
  kind: keyof typeof LEFT_OUT_NAMES;
  name: string;
  fromS: number;
  toS: number;
}

/** Plain data, which survives JSON. Torques are magnitudes above the zero line, whatever the sign of the readings. */
export interface Cut {
  cuttingTorqueNm: number;
  /** Holds the true M_cut in about 95 cases of 100, as far as the curve tells. The calibration is not in it. */
  cuttingTorqueIntervalNm: [low: number, high: number];
  sizingTorqueNm: number;
  totalTorqueNm: number;
  /** The highest torque behind the RC filter. */
  peakTorqueNm: number;
  /** Null without the thread, or without a calibration. */
  kc: number | null;
  /** One after another with no space between. A cut that did not reach its exit has fewer than five. */
  stages: Stage[];
  /** In order of time. A false start and rubbing lie before the first stage, and the others within the stages. */
  leftOut: LeftOut[];
  /** K_M = M_total / M_cut. */
  torqueRatio: number;
  kcUncertainty: KcUncertainty | null;
  /** The groove's area f behind k_c. */
  areaMm2: number | null;
  /** Each sizing turn's part of M_sizing; they add up to 1. Null without the spindle's speed or the exit. */
  sizingShares: number[] | null;
  workJ: number | null;
  /** At M_total. */
  powerW: number | null;
  /** The scatter about the fitted curve while the cutting teeth are fully in. */
  pulsation: { rmsNm: number; percent: number; frequencyHz: number | null };
  /** How the torque changed while the whole die worked, in % of M_total. It is negative where the level sagged. */
  levelChangePercent: number;
  /** How much higher the zero came back after the cut, beyond its drift. */
  zeroShiftNm: number;
  ending: Ending;
  /** Null where the curve cannot tell. */
  chamferedBlank: boolean | null;
  /** True if a stage boundary was moved by hand. */
  corrected: boolean;
  /** A reading is zeroNm + driftNmPerS · (time since first contact) + sign · torque. */
  sign: 1 | -1;
  zeroNm: number;
  driftNmPerS: number;
  /** Why the figures may be wrong. A cut is confident only if this is empty. */
  doubts: Notice[];
  /** A few hundred points for charts. */
  curve: { timeS: number[]; measuredNm: number[]; fittedNm: number[] };
  /** Of the pulsation. */
  spectrum: Spectrum | null;
}

export interface FoundCuts {
  cuts: Cut[];
  /** Includes the doubts of every cut. */
  warnings: Notice[];
}

/** The time between two moments of a cut in which it advanced: without its pauses and reversals. */
export function advancingS({ leftOut }: Pick<Cut, "leftOut">, fromS: number, toS: number): number {
  return leftOut
    .filter(({ kind }) => kind === "pause" || kind === "reversal")
    .reduce((restS, halt) => restS - Math.max(0, Math.min(toS, halt.toS) - Math.max(fromS, halt.fromS)), toS - fromS);
}

/** In the form that a stage correction takes. */
export function boundariesOf({ stages }: Pick<Cut, "stages">): number[] {
  return [stages[0].fromS, ...stages.map(({ toS }) => toS)];
}
