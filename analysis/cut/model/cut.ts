import type { Notice } from "../../quantities/notice.ts";
import type { Measure, OperationId } from "../../quantities/quantity.ts";
import type { Spectrum } from "../../signal/spectrum.ts";
import { msg, type Words } from "../../wording/message.ts";
import type { ReadLevel } from "./reading.ts";
import { overlapS, type Span } from "./span.ts";

export interface Stage {
  /** From 1. */
  stage: number;
  name: Words;
  fromS: number;
  toS: number;
}

/** How a cut ends: through the blank, by a stop of the spindle, or with the recording. */
export type Ending = "exit" | "stopped" | "cut-off";

/** Standard uncertainties of k_c in N/mm², by cause. */
interface KcBudget {
  fit: number;
  /** Null where the calibration states none. */
  calibration: number | null;
  blank: number;
  /** The standard uncertainty of the blank's diameter behind `blank`. */
  blankMm: number;
}

export const LEFT_OUT_NAMES = {
  pause: msg`Spindle stopped`,
  reversal: msg`Backed off`,
  rubbing: msg`Rubbing`,
  "false-start": msg`False start`,
  clog: msg`Chips packed`,
  shoulder: msg`Against a shoulder`,
};

/** A stretch of a cut that the fit leaves out. In a pause or a reversal the cut does not advance. */
export interface LeftOut {
  kind: keyof typeof LEFT_OUT_NAMES;
  name: Words;
  fromS: number;
  toS: number;
}

/** Magnitudes above the zero line, in the channel's unit. Null where a cut has none. */
interface Levels {
  cuttingLevel: number | null;
  totalLevel: number | null;
  steadyLevel: number | null;
  peak: number | null;
}

/** Each is in the unit that its name gives, and null where the channel measures something else. */
export type Figures = Levels & Record<Measure, number | null>;

/** What the samples tell of a cut, whatever they are in. */
export interface StagedCut extends Levels {
  /** One after another. A cut that ends early lacks the last ones, and one that was only read by hand has none. */
  stages: Stage[];
  /** In order of time. A false start and rubbing lie before the first stage, and the others within the stages. */
  leftOut: LeftOut[];
  /** From first contact to the end. */
  fromS: number;
  toS: number;
  ending: Ending;
  /** Where its highest level is taken, but for what is left out. Every other channel's mean is taken there too. */
  levelS: Span | null;
  /** A reading is zero + driftPerS · (time − fromS) + sign · load. */
  sign: 1 | -1;
  zero: number;
  driftPerS: number;
  /** How much higher the zero came back after the cut, beyond its drift. */
  zeroShift: number;
  /** The standard uncertainty of the level that gives k_c, without the calibration's part. */
  levelUncertainty: number;
  /** How much the level rose while it held. It is negative where it sagged. */
  levelChangePercent: number;
  /** The load's integral over time. */
  impulse: number | null;
  /** The torque with which a tap was screwed back, as magnitudes. */
  reversal: { mean: number; peak: number } | null;
  /** The scatter about the fitted curve. */
  pulsation: { rms: number; percent: number; frequencyHz: number | null } | null;
  /** Each sizing turn's part of M_sizing; they add up to 1. Null without the spindle's speed or the exit. */
  sizingShares: number[] | null;
  /** Null where the curve cannot tell. */
  chamferedBlank: boolean | null;
  /** Why the figures may be wrong. A cut is confident only if this is empty. */
  doubts: Notice[];
  /** A few hundred points, and the pulsation's spectrum. A list leaves both out. */
  curve: { timeS: number[]; measured: number[]; fitted: number[] } | null;
  spectrum: Spectrum | null;
}

export interface SpecificForce {
  kc: number | null;
  /** Its standard uncertainty. */
  kcUncertainty: number | null;
  /** Null where the sizes count as exact. */
  kcBudget: KcBudget | null;
  /** What must stand beside the ±, such as that the blank was not measured. */
  kcNote: Words | null;
  /** Why there is no k_c where the operation has one, and what to do for it. */
  whyNoKc: Words | null;
  /** The area that was cut, where k_c rests on one. */
  areaMm2: number | null;
}

export function noKc(whyNoKc: Words | null): SpecificForce {
  return { kc: null, kcUncertainty: null, kcBudget: null, kcNote: null, whyNoKc, areaMm2: null };
}

/** One channel in a cut, above its own zero. The leading one's loads are magnitudes, and the others keep their signs. */
export interface ChannelFigures {
  name: string;
  unit: string | null;
  /** At first contact. */
  zero: number | null;
  /** Each is null where the channel has no readings. */
  mean: number | null;
  peak: number | null;
  /** The RMS about the level. */
  pulsation: number | null;
  /** Empty for a lone channel. */
  stageMeans: (number | null)[];
  isClipped: boolean;
}

/** One pass of a tool, whatever its operation and however it was read. Plain data, which survives JSON. */
export interface Cut extends StagedCut, Figures, SpecificForce {
  /** What it is known by: where it was found, or first read by hand. No correction moves it. */
  span: Span;
  operation: OperationId;
  /** Of its levels and its zero. */
  unit: string | null;
  /** Its levels, its peak and its k_c are then at least what they say, and have no ±. */
  isClipped: boolean;
  /** The calibration states no uncertainty, so the ± of k_c has no part for it. */
  lacksCalibration: boolean;
  /** The leading one first. */
  channels: ChannelFigures[];
  /** Of the forces that `of` names, where there are two or three. */
  resultant: (ChannelFigures & { of: string[] }) | null;
  /** How far the tool went through the work. */
  lengthMm: number | null;
  workJ: number | null;
  powerW: number | null;
  /** A level was read by hand, or a boundary moved. */
  byHand: "read" | "moved" | null;
  isMoved: boolean;
  readings: ReadLevel[];
  /** The figures before that. Null if nothing was done by hand, or no cut had been found there. */
  automatic: Figures | null;
}

/** What is known of a cut from its zero alone. */
export function unstaged(place: Pick<StagedCut, "fromS" | "toS" | "sign" | "zero" | "driftPerS">): StagedCut {
  return {
    ...place,
    ...{
      stages: [],
      leftOut: [],
      ending: "exit",
      levelS: null,
      zeroShift: 0,
      levelUncertainty: 0,
      levelChangePercent: 0,
    },
    ...{ cuttingLevel: null, totalLevel: null, steadyLevel: null, peak: null, impulse: null, pulsation: null },
    ...{ reversal: null, sizingShares: null, chamferedBlank: null, doubts: [], curve: null, spectrum: null },
  };
}

export function stagesBetween(boundariesS: number[], names: Words[]): Stage[] {
  return boundariesS
    .slice(1)
    .map((toS, index) => ({ stage: index + 1, name: names[index], fromS: boundariesS[index], toS }));
}

/** The time between two moments of a cut in which it advanced: without its pauses and reversals. */
export function advancingS({ leftOut }: Pick<Cut, "leftOut">, fromS: number, toS: number): number {
  return leftOut
    .filter(({ kind }) => kind === "pause" || kind === "reversal")
    .reduce((restS, halt) => restS - overlapS(halt, fromS, toS), toS - fromS);
}

export const highestLevel = (cut: Levels): number => cut.totalLevel ?? cut.steadyLevel ?? cut.cuttingLevel ?? 1;

/** The parts of `levelS` that are not left out. */
export function levelStretches({ levelS, leftOut }: Pick<Cut, "levelS" | "leftOut">): Span[] {
  if (!levelS) return [];
  const starts = [levelS[0], ...leftOut.map(({ toS }) => Math.max(toS, levelS[0]))];
  const ends = [...leftOut.map(({ fromS }) => Math.min(fromS, levelS[1])), levelS[1]];
  return starts.map((fromS, index): Span => [fromS, ends[index]]).filter(([fromS, toS]) => fromS < toS);
}

/** In the form that a stage correction takes. */
export function boundariesOf({ stages }: Pick<Cut, "stages">): number[] {
  return [...stages.slice(0, 1).map(({ fromS }) => fromS), ...stages.map(({ toS }) => toS)];
}
