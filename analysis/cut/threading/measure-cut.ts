import { rootMeanSquare } from "simple-statistics";
import type { Conditions } from "../../quantities/quantity.ts";
import { lowPass, timeConstantS } from "../../signal/rc-filter.ts";
import { msg } from "../../wording/message.ts";
import { type Bins, binned, meanBetween, robustSpread, samplesBetween, valueAt } from "../curve/bins.ts";
import { clockTimeS, onClock, spindleTimeS } from "../curve/spindle-time.ts";
import type { StagingInput } from "../curve/staging.ts";
import { LEFT_OUT_NAMES, type StagedCut, stagesBetween } from "../model/cut.ts";
import type { Accepted } from "./examine.ts";
import type { Expectations } from "./expectations.ts";
import type { StageFit } from "./fit-stages.ts";
import { fittedSizingShares } from "./levels.ts";
import type { Skipped } from "./window.ts";

const MOST_FINE_BINS = 40_000;
/** Fine enough for the filter and the pulsation. */
const BINS_IN = { timeConstant: 20, shortestPeriod: 16 };
const MOST_POINTS_SHOWN = 1500;
const LOWEST_SPECTRUM_HZ = 10;
/** In standard deviations. A chip jam is no pulsation. */
const JAM = 5;
const STAGE_NAMES = [
  msg`Cutting teeth enter`,
  msg`Sizing turns enter`,
  msg`Whole die works`,
  msg`Cutting teeth leave`,
  msg`Sizing turns leave`,
];

/** Enough to show the lands' frequency, and its double. */
export const highestHzOfDie = ({ rpm = 0, lands = 1 }: Conditions): number =>
  Math.max(LOWEST_SPECTRUM_HZ, (2.5 * lands * rpm) / 60);

export type DieCut = Accepted & { falseStarts: Skipped[] };

/** Everything that follows from a cut's levels and its samples. */
export function measureCut({ trace, conditions, filter }: StagingInput, cut: DieCut): StagedCut {
  const { window, expected, fit, levels } = cut;
  const { cutting, total, boundariesS, fitted, ending } = levels;
  const { scale, halts } = window;
  const { sign } = window.excursion;
  const clockS = boundariesS.map((atS) => clockTimeS(halts, atS));
  const [contactS, endS] = [clockS[0], clockS[clockS.length - 1]];
  const driftPerS = (sign * scale * fit.model.drift) / fit.revolutionS;
  const zero = window.zero + sign * scale * fit.model.zero + driftPerS * (contactS - fit.originS);
  const aboveZero = ({ timeS, values }: Bins): Bins => ({
    timeS,
    values: values.map((value, bin) => sign * (value - zero - driftPerS * (timeS[bin] - contactS))),
  });
  const skipped = window.skipped.map((stretch) => onClock(halts, stretch));
  const leftOut = [...halts.filter(({ fromS }) => fromS < endS), ...skipped].sort((a, b) => a.fromS - b.fromS);

  const highestHz = highestHzOfDie(conditions);
  const fineS = Math.min(1 / highestHz / BINS_IN.shortestPeriod, timeConstantS(filter) / BINS_IN.timeConstant);
  const { timeS, values: torques } = aboveZero(binned(samplesBetween(trace, contactS, endS), fineS, MOST_FINE_BINS));
  const residuals = timeS.flatMap((atS, bin) =>
    atS < clockS[1] || atS > (clockS[3] ?? endS) || leftOut.some(({ fromS, toS }) => atS > fromS && atS < toS)
      ? []
      : torques[bin] - valueAt(fitted, spindleTimeS(halts, atS)),
  );
  const limit = JAM * robustSpread(residuals);
  const rms = residuals.length < 2 ? 0 : rootMeanSquare(residuals.map((off) => (Math.abs(off) > limit ? 0 : off)));
  // In a short blank the whole die never works for long.
  const isWhole = clockS[3] - clockS[2] > levels.turnS;
  const [firstS, lastS] = [window.timeS[0], window.timeS[window.timeS.length - 1]].map((atS) => clockTimeS(halts, atS));
  const shownS = Math.max(window.binS, (lastS - firstS) / MOST_POINTS_SHOWN);
  const shown = aboveZero(binned(samplesBetween(trace, firstS, lastS), shownS));
  const heldS = (atS: number): number => halts.find(({ fromS, toS }) => atS > fromS && atS < toS)?.fromS ?? atS;
  const shownFit = fit
    .torquesAt(shown.timeS.map((atS) => spindleTimeS(halts, heldS(atS))))
    .map((share) => share * scale);
  const [startedS, endedS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];

  const showsTurns = expected.revolutionS !== null && ending === "exit";
  return {
    stages: stagesBetween(clockS, STAGE_NAMES),
    leftOut: [...cut.falseStarts, ...leftOut].map((stretch) => ({ ...stretch, name: LEFT_OUT_NAMES[stretch.kind] })),
    fromS: contactS,
    toS: endS,
    ending,
    levelS: [clockS[isWhole ? 2 : 1], clockS[3] ?? endS],
    sign,
    zero,
    driftPerS,
    zeroShift: fit.model.shift * scale,
    cuttingLevel: cutting,
    totalLevel: total,
    steadyLevel: null,
    peak: lowPass(timeS, torques, filter).reduce((most, torque) => Math.max(most, torque), 0),
    levelUncertainty: levels.cuttingUncertainty,
    levelChangePercent: (100 * fit.model.change * scale) / total,
    impulse: meanBetween(fitted, startedS, endedS) * (endedS - startedS),
    reversal: null,
    sizingShares: showsTurns ? fittedSizingShares(fit) : null,
    chamferedBlank: isChamfered(fit, expected),
    curve: { timeS: shown.timeS, measured: shown.values, fitted: shownFit },
    pulsation: { rms, percent: (100 * rms) / total, frequencyHz: null },
    spectrum: null,
    doubts: cut.doubts,
  };
}

/** On a chamfered blank the cutting teeth enter much faster than they can pass a square face. */
function isChamfered({ model, ending }: StageFit, { cuttingRevs, revolutionS }: Expectations): boolean | null {
  const squareRevs = ending === "exit" ? model.exit.length : revolutionS === null ? null : cuttingRevs;
  if (squareRevs === null) return revolutionS !== null && model.entry.length < 0.6 ? true : null;
  return model.entry.length < (ending === "exit" ? 0.62 : 0.75) * squareRevs;
}
