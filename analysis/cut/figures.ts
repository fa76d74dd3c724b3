import { grooveOf } from "../die/groove.ts";
import { feedMmS } from "../die/torque-curve.ts";
import { InputError } from "../quantities/input-error.ts";
import { loadIn, operationIn } from "../quantities/operations.ts";
import { type Conditions, MEASURES } from "../quantities/quantity.ts";
import type { CutResult, Figures } from "./cut-result.ts";
import { kcPerReading } from "./steady/specific-force.ts";
import { type AnyCut, isSteady } from "./steady/steady-cut.ts";
import { advancingS, type Cut } from "./threading/cut.ts";
import { specificForceOf } from "./threading/specific-force.ts";

/** What a cut's figures depend on, beside its samples. */
export interface Setting {
  conditions: Conditions;
  unit: string | null;
  calibrationUncertaintyNm: number | null;
}

type KcPart = Pick<CutResult, "kc" | "kcUncertainty" | "kcNote" | "whyNoKc">;

const noKc = (whyNoKc: string): KcPart => ({ kc: null, kcUncertainty: null, kcNote: null, whyNoKc });

export function figuresIn(source: Partial<Figures>): Figures {
  return Object.fromEntries(MEASURES.map((measure) => [measure, source[measure] ?? null])) as Figures;
}

/** A result with no figure yet. */
export function emptyResult(
  { conditions, unit }: Setting,
  place: Pick<CutResult, "fromS" | "toS" | "sign" | "zeroNm" | "driftNmPerS">,
): CutResult {
  return {
    operation: operationIn(conditions),
    ...figuresIn({}),
    ...noKc("k_c needs M_cut. Read it by hand on the run's page."),
    unit,
    ...place,
    lengthMm: null,
    isCutOff: false,
    doubts: [],
    byHand: null,
    readings: [],
    automatic: null,
  };
}

export function resultOfCut(cut: AnyCut, setting: Setting): CutResult {
  const { stages, sign, zeroNm, driftNmPerS, doubts } = cut;
  const [fromS, toS] = [stages[0].fromS, stages[stages.length - 1].toS];
  const shared: CutResult = {
    ...emptyResult(setting, { fromS, toS, sign, zeroNm, driftNmPerS }),
    isCutOff: cut.ending === "cut-off",
    doubts,
    byHand: cut.corrected ? "moved" : null,
  };
  if (!isSteady(cut)) {
    const { kc, kcUncertainty: budget } = cut;
    const kcPart = budget
      ? { kc, kcUncertainty: budget.combined, kcNote: budget.note, whyNoKc: null }
      : dieKc(cut.cuttingTorqueNm, 0, setting);
    return { ...shared, ...figuresIn(cut), ...kcPart, lengthMm: threadLengthMm(cut, setting.conditions) };
  }
  const { feedMmRev, rpm } = setting.conditions;
  return {
    ...shared,
    ...steadyFigures(cut.steady.mean, cut.meanUncertainty, setting),
    peakTorqueNm: setting.unit === "N·m" ? cut.peak : null,
    // The tool leaves the work as far behind as it entered it.
    lengthMm: feedMmRev && rpm ? (feedMmRev * rpm * (cut.steady.toS - fromS)) / 60 : null,
  };
}

/** k_c from a die's M_cut, with its standard uncertainty. */
export function dieKc(cuttingNm: number, cuttingUncertaintyNm: number, setting: Setting): KcPart {
  if (setting.unit !== "N·m") return noKc("k_c needs the torque in N·m, and the thread.");
  try {
    const level = { cuttingNm, cuttingUncertaintyNm };
    const { kc, kcUncertainty: budget } = specificForceOf(level, setting.conditions, setting.calibrationUncertaintyNm);
    if (!budget) return noKc("k_c needs the thread. Give it in the run's conditions.");
    return { kc, kcUncertainty: budget.combined, kcNote: budget.note, whyNoKc: null };
  } catch (error) {
    if (error instanceof InputError) return noKc(error.message);
    throw error;
  }
}

/** What follows from a steady level. The sizes count as exact. */
export function steadyFigures(
  level: number,
  uncertainty: number,
  { conditions, unit, calibrationUncertaintyNm }: Setting,
): KcPart & Pick<Figures, "steadyLevel" | "steadyForceN" | "cuttingTorqueNm"> {
  const known = loadIn(unit);
  const perReading = kcPerReading(conditions, unit);
  const combined = Math.hypot(uncertainty, calibrationUncertaintyNm ?? 0);
  return {
    steadyLevel: level,
    cuttingTorqueNm: known?.load === "torque" ? known.size * level : null,
    steadyForceN: known?.load === "force" ? known.size * level : null,
    ...(perReading.kind === "refused"
      ? noKc(perReading.text)
      : { kc: perReading.value * level, kcUncertainty: perReading.value * combined, kcNote: null, whyNoKc: null }),
  };
}

/** The blank's length, else how far the die went until its cutting teeth began to leave. */
function threadLengthMm(cut: Cut, { blankLengthMm, thread, rpm }: Conditions): number | null {
  if (cut.kc === null || thread === undefined || rpm === undefined) return blankLengthMm ?? null;
  const untilS = (cut.stages[2] ?? cut.stages[cut.stages.length - 1]).toS;
  return blankLengthMm ?? advancingS(cut, cut.stages[0].fromS, untilS) * feedMmS(grooveOf({ thread }).pitchMm, rpm);
}
