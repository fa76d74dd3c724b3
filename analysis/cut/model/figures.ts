import { MEASURES, type Measure } from "../../quantities/quantity.ts";
import { fixed, significant, withUnit } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import { type CutMeasure, channelFor, isChannelMeasure, partsOfMeasure } from "./channel-measure.ts";
import type { Cut, Figures } from "./cut.ts";

export const BY_HAND_LABELS = { read: msg`Read by hand`, moved: msg`Read by hand: boundary moved` } as const;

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

/** A figure of any kind, in the unit that it has in this cut. */
export function figureOf(cut: Cut, measure: CutMeasure): { value: number | null; unit: string | null } {
  if (!isChannelMeasure(measure)) return { value: asRead(cut, measure), unit: measureUnit(cut, measure) };
  const channel = channelFor(cut, measure);
  return { value: channel?.[partsOfMeasure(measure).figure] ?? null, unit: channel?.unit ?? null };
}

/** Whether a figure is only the least that it can be, since its channel was clipped. */
export function isAtLeast(cut: Cut, measure: CutMeasure = "kc"): boolean {
  if (isChannelMeasure(measure)) return channelFor(cut, measure)?.isClipped === true;
  return cut.isClipped && measure !== "sizingTorqueNm" && measure !== "torqueRatio";
}

/** A figure's text, with the sign for "at least" where that holds. Beyond a negative figure lie only lower ones. */
export function bounded(text: Words, isBound: boolean | undefined): Words {
  return isBound && /\d/.test(english(text)) ? msg`${english(text).startsWith("−") ? "≤" : "≥"}\u00a0${text}` : text;
}

/** k_c and its ± to the same decimals. The ± is never under one unit of the last digit, which rounding alone may miss by. */
export function kcTexts(kc: number, uncertainty: number | null): [kc: Words, uncertainty: Words | null] {
  const decimals = Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(kc))));
  return [fixed(kc, decimals), uncertainty === null ? null : fixed(Math.max(uncertainty, 10 ** -decimals), decimals)];
}

/** The figure that stands for a cut where there is room for one. */
export function leadingFigure(cut: Cut): { measure: Measure; value: number | null; unit: string | null } {
  const order = ["kc", "steadyLevel", "cuttingTorqueNm"] as const;
  const measure = order.find((each) => asRead(cut, each) !== null) ?? "totalTorqueNm";
  return { measure, value: asRead(cut, measure), unit: measureUnit(cut, measure) };
}

/** For beside a figure in any list or table: "Read by hand (automatic: 2496)". Null where nothing was done by hand. */
export function byHandNote(cut: Cut, measure: Measure = leadingFigure(cut).measure): Words | null {
  if (!cut.byHand) return null;
  const automatic = cut.automatic && asRead(cut.automatic, measure);
  const unit = measureUnit(cut, measure);
  const beside =
    automatic === null ? msg`no automatic value` : msg`automatic: ${withUnit(significant(automatic), unit)}`;
  return msg`${BY_HAND_LABELS[cut.byHand]} (${beside})`;
}
