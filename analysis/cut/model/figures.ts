import { significant } from "../../quantities/numbers.ts";
import type { Measure } from "../../quantities/quantity.ts";
import { MEASURES } from "../../quantities/quantity.ts";
import { withUnit } from "../../quantities/wording.ts";
import type { Cut, Figures } from "./cut.ts";

export const BY_HAND_LABELS = { read: "Read by hand", moved: "Read by hand: boundary moved" } as const;

export function figuresIn(source: Figures): Figures {
  const { cuttingLevel, totalLevel, peak } = source;
  const measures = Object.fromEntries(MEASURES.map((key) => [key, source[key]])) as Record<Measure, number | null>;
  return { ...measures, cuttingLevel, totalLevel, peak };
}

/** A figure to show beside `measureUnit`. Where the channel gives no N·m, a torque is its level as read. */
export function asRead(figures: Figures, measure: Measure): number | null {
  const { cuttingLevel: cutting, totalLevel: total, peak } = figures;
  const levels: Partial<Figures> = {
    cuttingTorqueNm: cutting,
    totalTorqueNm: total,
    sizingTorqueNm: cutting === null || total === null ? null : total - cutting,
    peakTorqueNm: cutting === null ? null : peak,
  };
  return figures[measure] ?? levels[measure] ?? null;
}

export function measureUnit({ unit }: Pick<Cut, "unit">, measure: Measure): string | null {
  if (measure === "kc") return "N/mm²";
  if (measure === "steadyForceN") return "N";
  return measure === "torqueRatio" ? null : unit;
}

/** The figure that stands for a cut where there is room for one. */
export function leadingFigure(cut: Cut): { measure: Measure; value: number | null; unit: string | null } {
  const order = ["kc", "steadyLevel", "cuttingTorqueNm"] as const;
  const measure = order.find((each) => asRead(cut, each) !== null) ?? "totalTorqueNm";
  return { measure, value: asRead(cut, measure), unit: measureUnit(cut, measure) };
}

/** For beside a figure in any list or table: "Read by hand (automatic: 2496)". Null where nothing was done by hand. */
export function byHandNote(cut: Cut, measure: Measure = leadingFigure(cut).measure): string | null {
  if (!cut.byHand) return null;
  const automatic = cut.automatic && asRead(cut.automatic, measure);
  const unit = measureUnit(cut, measure);
  const beside = automatic === null ? "no automatic value" : `automatic: ${withUnit(significant(automatic), unit)}`;
  return `${BY_HAND_LABELS[cut.byHand]} (${beside})`;
}
