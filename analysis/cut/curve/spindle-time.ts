import { joinBatches } from "../../signal/trace.ts";
import { type ChannelTrace, samplesBetween } from "./bins.ts";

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
  const pieces = [{ toS: -Infinity }, ...halts].map(({ toS }, index) => {
    const { timeS, values } = samplesBetween(trace, toS, halts[index]?.fromS ?? Infinity);
    const haltedS = index === 0 ? 0 : toS - spindleTimeS(halts, toS);
    return { timeS: timeS.map((atS) => atS - haltedS), columns: [values] };
  });
  const { timeS, columns } = joinBatches(pieces);
  const gaps = trace.gaps.map((gap) => ({
    ...gap,
    fromS: spindleTimeS(halts, gap.fromS),
    toS: spindleTimeS(halts, gap.toS),
  }));
  return { timeS, values: columns[0], gaps };
}

/** A stretch of spindle time, by the clock. */
export function onClock<Stretch extends { fromS: number; toS: number }>(halts: Halt[], stretch: Stretch): Stretch {
  return { ...stretch, fromS: clockTimeS(halts, stretch.fromS), toS: clockTimeS(halts, stretch.toS) };
}
