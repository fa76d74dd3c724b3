import { type Notice, notice, type Refusal, refusal } from "../quantities/notice.ts";
import { fixed } from "../quantities/numbers.ts";
import { isThreading } from "../quantities/operations.ts";
import type { TorqueTrace } from "./curve/bins.ts";
import type { CutResult } from "./cut-result.ts";
import { dieKc, emptyResult, figuresIn, type Setting, steadyFigures } from "./figures.ts";
import { READ_AS, type Reading, type ReadLevel } from "./reading.ts";
import { meanOfSpan, type SpanMean } from "./steady/mean-of-span.ts";

/** What a reading's two stretches give, or why they give nothing. A stretch that has no samples is null. */
export function levelFrom(
  reading: Reading,
  level: SpanMean | null,
  ofZero: SpanMean | null,
): { kind: "level"; level: ReadLevel } | Refusal {
  const { zeroS, levelS } = reading;
  if (zeroS && zeroS[0] < levelS[1] && levelS[0] < zeroS[1])
    return refusal("spans-overlap", "The zero and the level overlap. Mark the zero where nothing is being cut.");
  const zero = zeroS ? ofZero : { mean: 0, uncertainty: 0 };
  if (!level) return refusal("no-samples", "There are no samples in the level's stretch. Widen it.");
  if (!zero) return refusal("no-samples", "There are no samples in the zero's stretch. Widen it.");
  const value = Math.abs(level.mean - zero.mean);
  const uncertainty = Math.hypot(level.uncertainty, zero.uncertainty);
  if (value <= 2 * uncertainty + 1e-12 * Math.abs(zero.mean))
    return refusal("no-load", "The level cannot be told from the zero. Mark it where the load is steady.");
  const sign = level.mean < zero.mean ? -1 : 1;
  const { spread, samples } = level;
  return { kind: "level", level: { ...reading, value, uncertainty, sign, zero: zero.mean, spread, samples } };
}

/** The index of the found cut in which a level's middle lies; −1 if there is none. */
export function foundCutAt(found: Pick<CutResult, "fromS" | "toS">[], [fromS, toS]: [number, number]): number {
  return found.findIndex((cut) => cut.fromS <= (fromS + toS) / 2 && (fromS + toS) / 2 <= cut.toS);
}

/**
 * Lays the readings over the cuts that were found. Those that lie in none make cuts of their own, which come last, so
 * that no found cut changes its number.
 */
export function withReadings(
  found: CutResult[],
  readings: Reading[],
  trace: TorqueTrace,
  setting: Setting,
): { results: CutResult[]; warnings: Notice[] } {
  const warnings: Notice[] = [];
  const levels = readings.flatMap((reading) => {
    const read = levelFrom(
      reading,
      meanOfSpan(trace, ...reading.levelS),
      reading.zeroS && meanOfSpan(trace, ...reading.zeroS),
    );
    if (read.kind === "level") return [read.level];
    warnings.push(
      notice(
        "reading-unused",
        `The ${READ_AS[reading.as]} read by hand at ${fixed(reading.levelS[0], 1)} s is not used. ${read.text}`,
      ),
    );
    return [];
  });
  const inCut = (index: number): ReadLevel[] => levels.filter(({ levelS }) => foundCutAt(found, levelS) === index);
  const apart = inCut(-1);
  const ownCuts = [...new Set(apart.map(({ cut }) => cut))]
    .sort((a, b) => a - b)
    .map((number) => {
      const own = apart.filter(({ cut }) => cut === number);
      return overruled(placedBy(own, setting), own, trace, setting);
    });
  const results = found.map((result, index) =>
    inCut(index).length === 0
      ? result
      : { ...overruled(result, inCut(index), trace, setting), automatic: result.automatic ?? figuresIn(result) },
  );
  return { results: [...results, ...ownCuts], warnings };
}

/** With no stages to go by, a cut reaches from its zero to its levels. */
function placedBy(levels: ReadLevel[], setting: Setting): CutResult {
  const [{ sign, zero, zeroS }] = levels;
  const timesS = levels.flatMap(({ levelS }) => levelS);
  const fromS = Math.min(...timesS, zeroS?.[1] ?? Infinity);
  const toS = Math.max(...timesS, zeroS?.[0] ?? -Infinity);
  return emptyResult(setting, { fromS, toS, sign, zeroNm: zero, driftNmPerS: 0 });
}

function overruled(before: CutResult, all: ReadLevel[], trace: TorqueTrace, setting: Setting): CutResult {
  const readings = [...new Map(all.map((level) => [level.as, level])).values()];
  const [cutting, total, steady] = Object.keys(READ_AS).map((as) => readings.find((level) => level.as === as));
  const result: CutResult = { ...before, byHand: "read", readings, doubts: [...before.doubts] };
  if (total) result.totalTorqueNm = total.value;
  if (isThreading(setting.conditions)) {
    if (steady) result.steadyLevel = steady.value;
    if (cutting)
      Object.assign(result, { cuttingTorqueNm: cutting.value }, dieKc(cutting.value, cutting.uncertainty, setting));
    const { cuttingTorqueNm, totalTorqueNm } = result;
    if (cuttingTorqueNm !== null && totalTorqueNm !== null) {
      result.sizingTorqueNm = totalTorqueNm - cuttingTorqueNm;
      result.torqueRatio = totalTorqueNm / cuttingTorqueNm;
      if (result.torqueRatio < 0.98)
        result.doubts.push(
          notice("total-below-cutting", "M_total is less than M_cut, which cannot be. Read both again."),
        );
    }
  } else {
    const level = steady ?? cutting;
    if (level) Object.assign(result, steadyFigures(level.value, level.uncertainty, setting));
  }
  const spansGap = ({ levelS }: ReadLevel): boolean =>
    trace.gaps.some(({ fromS, toS }) => fromS < levelS[1] && toS > levelS[0]);
  if (readings.some(spansGap))
    result.doubts.push(notice("gap-in-reading", "Samples are missing from a level that was read by hand."));
  return result;
}
