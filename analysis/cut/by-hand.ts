import { groupedBy } from "../quantities/grouped.ts";
import { type Notice, notice, type Refusal, refusal } from "../quantities/notice.ts";
import { fixed } from "../quantities/wording.ts";
import { msg, type Words } from "../wording/message.ts";
import type { ChannelTrace } from "./curve/bins.ts";
import { meanOfSpan, type SpanMean } from "./curve/load-sums.ts";
import type { FoundCut } from "./curve/staging.ts";
import { type Cut, type StagedCut, unstaged } from "./model/cut.ts";
import { figuresIn } from "./model/figures.ts";
import {
  LEVEL_KEYS,
  READ_AS,
  type ReadAs,
  type Reading,
  type ReadLevel,
  type StageCorrection,
} from "./model/reading.ts";
import { indexAtSpan, type Span } from "./model/span.ts";

/** What a reading's two stretches give, or why they give nothing. A stretch that has no samples is null. */
export function levelFrom(
  reading: Reading,
  level: SpanMean | null,
  ofZero: SpanMean | null,
): { kind: "level"; level: ReadLevel } | Refusal {
  const { zeroS, levelS } = reading;
  if (zeroS && zeroS[0] < levelS[1] && levelS[0] < zeroS[1])
    return refusal("spans-overlap", msg`The zero and the level overlap. Mark the zero where nothing is being cut.`);
  const zero = zeroS ? ofZero : { mean: 0, uncertainty: 0 };
  if (!level) return refusal("no-samples", msg`There are no samples in the level's stretch. Widen it.`);
  if (!zero) return refusal("no-samples", msg`There are no samples in the zero's stretch. Widen it.`);
  const value = Math.abs(level.mean - zero.mean);
  const uncertainty = Math.hypot(level.uncertainty, zero.uncertainty);
  if (value <= 2 * uncertainty + 1e-12 * Math.abs(zero.mean))
    return refusal("no-load", msg`The level cannot be told from the zero. Mark it where the load is steady.`);
  const sign = level.mean < zero.mean ? -1 : 1;
  const { spread, samples } = level;
  return { kind: "level", level: { ...reading, value, uncertainty, sign, zero: zero.mean, spread, samples } };
}

/** The index of the found cut in which a level's middle lies; −1 if there is none. */
export function foundCutAt(cuts: Pick<Cut, "fromS" | "toS" | "stages">[], [fromS, toS]: Span): number {
  const middleS = (fromS + toS) / 2;
  return cuts.findIndex((cut) => cut.stages.length > 0 && cut.fromS <= middleS && middleS <= cut.toS);
}

interface Handwork {
  corrections: StageCorrection[];
  readings: Reading[];
  /** Those that the operation's cuts have. */
  levels: ReadAs[];
}

/** Lays moved boundaries and readings over the cuts that were found. Readings that lie in none make cuts of their own. */
export function withHandwork(
  found: FoundCut[],
  { corrections, readings, levels }: Handwork,
  trace: ChannelTrace,
  figured: (staged: StagedCut, span: Span) => Cut,
): { results: Cut[]; warnings: Notice[] } {
  const warnings: Notice[] = [];
  const automatic = found.map(({ staged }) => figured(staged, [staged.fromS, staged.toS]));

  const moved = new Map<number, StagedCut>();
  for (const { span, boundariesS } of corrections) {
    const index = indexAtSpan(automatic, span);
    const outcome = movedCut(found[index], boundariesS);
    if (outcome.kind === "moved") moved.set(index, outcome);
    else
      warnings.push(
        notice(outcome.code, msg`The correction by hand at ${fixed(span[0], 1)} s is not used. ${outcome.text}`),
      );
  }
  const staged = found.map((cut, index) => moved.get(index) ?? cut.staged);

  const read = readings.flatMap((reading) => {
    const { as, levelS, zeroS } = reading;
    const outcome = levelFrom(reading, meanOfSpan(trace, ...levelS), zeroS && meanOfSpan(trace, ...zeroS));
    if (outcome.kind === "level") return [outcome.level];
    const text = msg`The ${READ_AS[as]} read by hand at ${fixed(levelS[0], 1)} s is not used. ${outcome.text}`;
    warnings.push(notice("reading-unused", text));
    return [];
  });
  const readIn = (index: number): ReadLevel[] => read.filter(({ levelS }) => foundCutAt(staged, levelS) === index);

  function withReadings(cut: StagedCut, span: Span, all: ReadLevel[]): Cut {
    const own = [...new Map(all.map((level) => [level.as, level])).values()];
    const byHand = own.length > 0 ? "read" : "moved";
    return { ...figured(overruled(cut, own, levels, trace), span), byHand, readings: own };
  }
  const ofFound = automatic.map((cut, index) =>
    moved.has(index) || readIn(index).length > 0
      ? {
          ...withReadings(staged[index], cut.span, readIn(index)),
          isMoved: moved.has(index),
          automatic: figuresIn(cut),
        }
      : cut,
  );
  const apart = groupedBy(readIn(-1), ({ span }) => span.join());
  return { results: [...ofFound, ...apart.map((own) => withReadings(spannedBy(own), own[0].span, own))], warnings };
}

function movedCut(cut: FoundCut | undefined, boundariesS: number[]): ReturnType<FoundCut["movedTo"]> {
  const unused = (text: Words): Refusal => refusal("correction-unused", text);
  if (!cut) return unused(msg`No cut is found there now.`);
  const count = cut.staged.stages.length + 1;
  if (boundariesS.length !== count)
    return unused(msg`It has ${boundariesS.length} boundaries, and the cut has ${count}.`);
  if (boundariesS.some((atS, index) => !(atS >= (boundariesS[index - 1] ?? atS))))
    return unused(msg`Its boundaries are out of order.`);
  return cut.movedTo(boundariesS);
}

/** With no stages to go by, a cut reaches from its zero to its levels. */
function spannedBy(levels: ReadLevel[]): StagedCut {
  const [{ sign, zero, zeroS }] = levels;
  const timesS = levels.flatMap(({ levelS }) => levelS);
  const fromS = Math.min(...timesS, zeroS?.[1] ?? Infinity);
  const toS = Math.max(...timesS, zeroS?.[0] ?? -Infinity);
  return unstaged({ fromS, toS, sign, zero, driftPerS: 0 });
}

function overruled(
  before: StagedCut,
  readings: ReadLevel[],
  [main, ...others]: ReadAs[],
  trace: ChannelTrace,
): StagedCut {
  const cut = { ...before, doubts: [...before.doubts] };
  for (const { as, value } of readings) if (others.includes(as)) cut[LEVEL_KEYS[as]] = value;
  // An M_cut that was read under another operation is this one's level too.
  const level = readings.find(({ as }) => as === main) ?? readings.find(({ as }) => as === "cuttingTorqueNm");
  if (level) Object.assign(cut, { [LEVEL_KEYS[main]]: level.value, levelUncertainty: level.uncertainty });

  if (readings.length > 0 && cut.totalLevel !== null && cut.totalLevel < 0.98 * (cut.cuttingLevel ?? 0))
    cut.doubts.push(notice("total-below-cutting", msg`M_total is less than M_cut, which cannot be. Read both again.`));
  if (readings.some(({ levelS }) => trace.gaps.some(({ fromS, toS }) => fromS < levelS[1] && toS > levelS[0])))
    cut.doubts.push(notice("gap-in-reading", msg`Samples are missing from a level that was read by hand.`));
  return cut;
}
