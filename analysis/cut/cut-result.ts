import { type Notice, type Refusal, refusal } from "../quantities/notice.ts";
import { significant } from "../quantities/numbers.ts";
import { OPERATIONS, type OperationId } from "../quantities/operations.ts";
import { MEASURED, type Measure } from "../quantities/quantity.ts";
import { withUnit } from "../quantities/wording.ts";
import type { ReadLevel } from "./reading.ts";

/** Null where a cut does not give one. A steady torque in N·m is also its `cuttingTorqueNm`. */
export type Figures = Record<Measure, number | null>;

/** A cut as lists, experiments and tools see it, whatever its operation and however it was read. */
export interface CutResult extends Figures {
  operation: OperationId;
  /** Of `steadyLevel` and the zero; and of a die's torques, which stay in the readings' unit if those are no N·m. */
  unit: string | null;
  /** From first contact to the end. */
  fromS: number;
  toS: number;
  /** A reading is zeroNm + driftNmPerS · (time − fromS) + sign · load. */
  sign: 1 | -1;
  zeroNm: number;
  driftNmPerS: number;
  /** The standard uncertainty of k_c. */
  kcUncertainty: number | null;
  /** What must stand beside the ±, such as that the blank was not measured. */
  kcNote: string | null;
  /** Why there is no k_c, and what to do for one. */
  whyNoKc: string | null;
  /** How far the tool went through the work. */
  lengthMm: number | null;
  /** The recording ends within the cut. */
  isCutOff: boolean;
  doubts: Notice[];
  /** A level was read by hand, or a boundary moved. */
  byHand: "read" | "moved" | null;
  readings: ReadLevel[];
  /** The figures before that. Null if nothing was done by hand, or no cut had been found there. */
  automatic: Figures | null;
}

export const BY_HAND_LABELS = { read: "Read by hand", moved: "Read by hand: boundary moved" } as const;

/** One figure of a cut in its measure's own unit, or why the cut cannot give it. */
export function measuredValue(result: CutResult, measure: Measure): { kind: "value"; value: number } | Refusal {
  const { label } = MEASURED[measure];
  if (result.operation === "threading" && result.unit !== "N·m")
    return refusal("uncalibrated", "The run is uncalibrated. Give it a calibration on its page.");
  const value = result[measure];
  if (value !== null) return { kind: "value", value };
  if (measure === "kc" && result.whyNoKc) return refusal("no-kc", result.whyNoKc);
  if (!OPERATIONS[result.operation].measures.includes(measure)) {
    const operation = OPERATIONS[result.operation].label;
    return refusal("other-operation", `The run's operation is "${operation}", which does not give "${label}".`);
  }
  return result.operation === "threading"
    ? refusal("not-read", `"${label}" has not been read for this cut. Read it by hand on the run's page.`)
    : refusal("other-unit", `The run's readings are in ${result.unit ?? "no stated unit"}, so it gives no "${label}".`);
}

/** For beside a figure in any list or table: "Read by hand (automatic: 2496)". Null where nothing was done by hand. */
export function byHandNote(result: CutResult, measure: Measure = leadingMeasure(result)): string | null {
  if (!result.byHand) return null;
  const automatic = result.automatic?.[measure] ?? null;
  const unit = measureUnit(result, measure);
  const beside = automatic === null ? "no automatic value" : `automatic: ${withUnit(significant(automatic), unit)}`;
  return `${BY_HAND_LABELS[result.byHand]} (${beside})`;
}

/** The figure that stands for a cut where there is room for one. */
export function leadingMeasure(result: CutResult): Measure {
  const order = ["kc", "steadyLevel", "cuttingTorqueNm"] as const;
  return order.find((measure) => result[measure] !== null) ?? "totalTorqueNm";
}

export function measureUnit({ unit }: CutResult, measure: Measure): string | null {
  if (measure === "kc") return "N/mm²";
  if (measure === "steadyForceN") return "N";
  return measure === "torqueRatio" ? null : unit;
}
