import { quantile } from "simple-statistics";
import type { Conditions } from "../../quantities/quantity.ts";
import { msg } from "../../wording/message.ts";
import {
  type Bins,
  type ChannelTrace,
  meanBetween,
  medianOf,
  noiseOf,
  runningMedian,
  stretchesOf,
  valueAt,
  withDentsFilled,
} from "../curve/bins.ts";
import type { Load, Survey } from "../curve/loads.ts";
import { clockTimeS, type Halt, onClock, spindleTimeS } from "../curve/spindle-time.ts";
import type { StagedCut } from "../model/cut.ts";
import { curveBeside } from "./outline.ts";

/** A drill pecks often. Where the operation is not known, breaks in the load may as well be the gaps between teeth. */
export type Pecking = "likely" | "possible";

const FINEST_BIN_S = 0.01;
const MOST_BINS = 20_000;
const SHOWN_BINS = 1500;
/** As shares of the load around it: a pause sinks below the first, and reaches out to the second. */
const PAUSE = { below: 0.6, rim: 0.97 };
/** Anything briefer is chatter, or a tooth. */
const SHORTEST_S = 0.07;
/** Loads that follow each other faster than this are pecks, and those faster than the second are averaged. */
const QUICKEST_HOLES_S = 1;
export const QUICKEST_PECKS_S = 2 * SHORTEST_S;
/** A drill that returns to the bottom of its hole bites within this time, or within a turn and a half. */
const BITE_S = { usual: 0.12, most: 0.25 };
/** The longer is for a hole that was entered slowly, so that a sudden bite is plainly no new one. */
const LONGEST_PAUSE_S = { usual: 3.5, plain: 20 };

/** Where a drill was lifted within its holes, in order of time. */
export function findPauses(trace: ChannelTrace, survey: Survey, { rpm }: Conditions, pecking: Pecking): Halt[] {
  const holes = pecking === "likely" ? joinedPecks(trace, survey, rpm) : survey.loads;
  return holes.flatMap((hole) => {
    const curve = clearCurve(trace, hole, 2 * survey.binS);
    const { pauses, levelShare } = dentsIn(curve);
    const periodS = (hole.toS - hole.fromS) / (pauses.length + 1);
    const mayBeTeeth = pauses.length < 2 || levelShare < 0.8 || periodS < (1.1 * 60) / (rpm ?? Infinity);
    return pecking === "possible" && mayBeTeeth ? [] : pauses;
  });
}

/** A load in the finest bins in which it stands clear of the noise. */
function clearCurve(trace: ChannelTrace, load: Load, marginS: number): Bins {
  const { fromS, toS, height } = load;
  for (let binS = Math.max(FINEST_BIN_S, (toS - fromS) / MOST_BINS); ; binS *= 2) {
    const { timeS, values } = curveBeside(trace, load, [fromS - marginS, toS + marginS], binS);
    if (noiseOf(values) < height / 12 || values.length < 40) return { timeS, values: runningMedian(values, 1) };
  }
}

/** A drill's point enters a new hole gradually, so a load that sets in at once goes on with the one before. */
function joinedPecks(trace: ChannelTrace, { loads, binS }: Survey, rpm?: number): Load[] {
  const biteS = rpm ? Math.min(BITE_S.most, 90 / rpm) : BITE_S.usual;
  function riseS(load: Load, level: number): number {
    const { timeS, values } = clearCurve(trace, load, 2 * binS + biteS);
    const high = values.findIndex((value, bin) => timeS[bin] >= load.fromS - binS && value > 0.7 * level);
    return timeS[high] - timeS[1 + values.findLastIndex((value, bin) => bin < high && value < 0.25 * level)];
  }
  const holes: (Load & { entryS: number; peckS: number })[] = [];
  for (const load of loads) {
    const hole = holes.findLast(({ sign, height }) => sign === load.sign || height > load.height / 2);
    const pauseS = load.fromS - (hole?.toS ?? -Infinity);
    if (hole?.sign === load.sign && pauseS < LONGEST_PAUSE_S.plain && load.height > hole.height / 3) {
      const againS = riseS(load, Math.min(load.height, hole.height));
      const isPlain = hole.entryS > Math.max(3 * againS, BITE_S.usual) && againS < 2 * BITE_S.most;
      const isAlike = load.height > hole.height / 1.5 && pauseS < LONGEST_PAUSE_S.usual;
      if (isPlain || (isAlike && againS <= biteS) || load.fromS - hole.peckS < QUICKEST_HOLES_S) {
        const height = Math.max(hole.height, load.height);
        holes.splice(holes.indexOf(hole), Infinity, { ...hole, peckS: load.fromS, toS: load.toS, height });
        continue;
      }
    }
    holes.push({ ...load, peckS: load.fromS, entryS: loads.length > 1 ? riseS(load, load.height) : 0 });
  }
  return holes;
}

/** Also gives the share of the pecks' time in which they hold their level. A tooth's load is round, and holds none. */
function dentsIn({ timeS, values }: Bins): { pauses: Halt[]; levelShare: number } {
  const top = values.length > 0 ? quantile(values, 0.9) : 0;
  const least = Math.max(top / 10, 8 * noiseOf(values));
  const isLow = withDentsFilled(values, top).map((full, bin) => full > least && values[bin] < PAUSE.below * full);
  const dents = stretchesOf(isLow).filter(([first, last]) => timeS[last + 1] - timeS[first] >= SHORTEST_S);
  const pecks = dents.slice(1).map(([first], index) => timeS[first] - timeS[dents[index][1] + 1]);
  if (medianOf(pecks) < SHORTEST_S) return { pauses: [], levelShare: 0 };

  const loaded = (bin: number): boolean => values[bin] > least;
  const [start, end] = [values.findIndex((_, bin) => loaded(bin)), values.findLastIndex((_, bin) => loaded(bin))];
  /** From a dent's edge up the flank, to the level of the peck's nearer third. */
  function rimS(edge: number, far: number, way: 1 | -1): number {
    const near = edge + way * Math.ceil(Math.abs(far - edge) / 3);
    const level = medianOf(values.slice(Math.min(edge, near), Math.max(edge, near) + 1));
    let bin = edge;
    while (values[bin] < PAUSE.rim * level) bin += way;
    return timeS[bin];
  }
  const pauses = dents.map(([first, last], index): Halt => {
    const [before, after] = [dents[index - 1]?.[1] ?? start, dents[index + 1]?.[0] ?? end];
    return { kind: "pause", fromS: rimS(first - 1, before, -1), toS: rimS(last + 1, after, 1) };
  });
  const held = pauses.slice(1).map(({ fromS }, index) => (fromS - pauses[index].toS) / pecks[index]);
  return { pauses, levelShare: medianOf(held) };
}

/** A cut that was measured with the pauses taken out of time, put back on the clock. */
export function withPauses(cut: StagedCut, halts: Halt[], trace: ChannelTrace): StagedCut {
  const { fromS, toS } = onClock(halts, cut);
  const pauses = halts.filter((halt) => halt.fromS > fromS && halt.fromS < toS);
  const driftPerS = (cut.driftPerS * (cut.toS - cut.fromS)) / (toS - fromS);
  const marginS = (toS - fromS) / 8;
  const zero = { sign: cut.sign, idleLevel: cut.zero };
  const { timeS, values } = curveBeside(trace, zero, [fromS - marginS, toS + marginS], (toS - fromS) / SHOWN_BINS);
  const measured = values.map((value, bin) => value - cut.sign * driftPerS * (timeS[bin] - fromS));
  const line = { timeS: cut.curve?.timeS ?? [], values: cut.curve?.fitted ?? [] };
  return {
    ...cut,
    ...{ fromS, toS, driftPerS },
    stages: cut.stages.map((stage) => onClock(halts, stage)),
    levelS: cut.levelS && [clockTimeS(halts, cut.levelS[0]), clockTimeS(halts, cut.levelS[1])],
    leftOut: pauses.map((pause) => ({ ...pause, name: msg`Between pecks` })),
    impulse: meanBetween({ timeS, values: measured }, fromS, toS) * (toS - fromS),
    curve: { timeS, measured, fitted: timeS.map((atS) => valueAt(line, spindleTimeS(halts, atS))) },
  };
}
