import type { ChannelTrace } from "./bins.ts";
import { samplesBetween } from "./bins.ts";

// A cut advances with the spindle's turns, not with the clock. Spindle time is the clock's less the halts so far.

/** The spindle stood, or ran back and forward again. Its times are the clock's. */
export interface Halt {
  kind: "pause" | "reversal";
  fromS: number;
  toS: number;
}

export function spindleTimeS(halts: Halt[], clockS: number): number {
  return halts.reduce((atS, { fromS, toS }) => atS - Math.max(0, Math.min(clockS, toS) - fromS), clockS);
}

export function clockTimeS(halts: Halt[], spindleS: number): number {
  return halts.reduce((atS, { fromS, toS }) => (atS > fromS ? atS + toS - fromS : atS), spindleS);
}

/** The samples outside the halts, in spindle time. */
export function withoutHalts(trace: ChannelTrace, halts: Halt[]): ChannelTrace {
  if (halts.length === 0) return trace;
  const pieces = [{ toS: -Infinity }, ...halts].map(({ toS }, index) =>
    samplesBetween(trace, toS, halts[index]?.fromS ?? Infinity),
  );
  const count = pieces.reduce((sum, piece) => sum + piece.timeS.length, 0);
  const [timeS, values] = [new Float64Array(count), new Float64Array(count)];
  let [at, haltedS] = [0, 0];
  for (const [index, piece] of pieces.entries()) {
    if (index > 0) haltedS += halts[index - 1].toS - halts[index - 1].fromS;
    values.set(piece.values, at);
    for (const atS of piece.timeS) timeS[at++] = atS - haltedS;
  }
  const gaps = trace.gaps.map((gap) => ({
    ...gap,
    fromS: spindleTimeS(halts, gap.fromS),
    toS: spindleTimeS(halts, gap.toS),
  }));
  return { timeS, values, gaps };
}
