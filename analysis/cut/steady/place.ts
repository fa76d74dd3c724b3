import { type Bins, binned, type ChannelTrace, samplesBetween } from "../curve/bins.ts";
import type { Load, Survey } from "../curve/loads.ts";
import type { Placing } from "./measure-steady-cut.ts";
import { type Outline, outlineOf, zeroLine } from "./outline.ts";

const BINS_IN_CUT = 1000;

/** Where a cut lies, with the idle readings that gave its zero. */
export interface Placed {
  outline: Outline;
  placing: Placing;
}

/** The samples between two times as a load's own: upward, and above the rough zero. */
export function curveBeside(
  trace: ChannelTrace,
  load: Pick<Load, "sign" | "idleLevel">,
  [fromS, toS]: number[],
  binS: number,
): Bins {
  const { timeS, values } = binned(samplesBetween(trace, fromS, toS), binS * (1 - 1e-9));
  return { timeS, values: values.map((value) => load.sign * (value - load.idleLevel)) };
}

/** The nearest loads on either side. A ripple on the load's own flank is none. */
export function neighboursOf({ loads }: Survey, { fromS, toS, height }: Load): { earlier?: Load; later?: Load } {
  const others = loads.filter((other) => other.height > height / 4 || other.toS - other.fromS > (toS - fromS) / 4);
  return { earlier: others.findLast((each) => each.fromS < fromS), later: others.find((each) => each.fromS > fromS) };
}

/** The shape of one load, from the samples that its neighbours leave it. */
export function outlineAround(trace: ChannelTrace, survey: Survey, load: Load): Outline | null {
  const { fromS, toS } = load;
  const lengthS = toS - fromS;
  const { earlier, later } = neighboursOf(survey, load);
  const windowS = [
    Math.max(fromS - lengthS, ((earlier?.toS ?? -Infinity) + fromS) / 2),
    Math.min(toS + lengthS, ((later?.fromS ?? Infinity) + toS) / 2),
  ];
  const binS = survey.binS * Math.ceil(lengthS / BINS_IN_CUT / survey.binS);
  return outlineOf(curveBeside(trace, load, windowS, binS), [fromS, toS]);
}

export function placedBy(outline: Outline, trace: ChannelTrace, survey: Survey, load: Load): Placed {
  const { sign, idleLevel, height } = load;
  const { boundariesS } = outline;
  const { zero, drift, uncertainty } = zeroLine(outline, boundariesS[0]);
  const endsLoaded = sign * (trace.values[trace.values.length - 1] - idleLevel) > height / 10;
  const isCutOff = !outline.after && endsLoaded && !neighboursOf(survey, load).later;
  const placing: Placing = {
    boundariesS,
    sign,
    zero: idleLevel + sign * zero,
    driftPerS: drift && sign * drift,
    zeroUncertainty: uncertainty,
    smoothS: survey.binS,
    ending: isCutOff ? "cut-off" : "exit",
  };
  return { outline, placing };
}
