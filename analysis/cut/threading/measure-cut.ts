import type { Conditions } from "../../quantities/quantity.ts";
import { DEFAULT_FILTER, lowPass, timeConstantS } from "../../signal/rc-filter.ts";
import type { TorqueTrace } from "../curve/bins.ts";
import { type Bins, binned, meanBetween, samplesBetween, valueAt } from "../curve/bins.ts";
import { type Cut, type CutOptions, LEFT_OUT_NAMES, type LeftOut, STAGE_NAMES } from "./cut.ts";
import type { Evidence } from "./evidence.ts";
import type { Expectations } from "./expectations.ts";
import { fittedSizingShares } from "./levels.ts";
import { pulsationOf } from "./pulsation.ts";
import { specificForceOf } from "./specific-force.ts";
import { clockTimeS, spindleTimeS } from "./spindle-time.ts";

const MOST_FINE_BINS = 40_000;
/** Fine enough for the filter and the spectrum. */
const BINS_IN = { timeConstant: 20, shortestPeriod: 16 };
const MOST_POINTS_SHOWN = 1500;
const LOWEST_SPECTRUM_HZ = 10;

/** Everything that follows from a cut's levels and its samples. */
export function measureCut(
  trace: TorqueTrace,
  { window, fit, levels }: Evidence,
  given: { conditions: Conditions; expected: Expectations; options: CutOptions },
): Omit<Cut, "doubts" | "corrected"> {
  const { conditions, expected, options } = given;
  const { calibrated = true, calibrationUncertaintyNm = null, filter = DEFAULT_FILTER } = options;
  const { cuttingNm, totalNm, boundariesS, fitted, ending } = levels;
  const { sign, scaleNm, halts } = window;
  const clockS = boundariesS.map((atS) => clockTimeS(halts, atS));
  const [contactS, endS] = [clockS[0], clockS[clockS.length - 1]];
  const driftNmPerS = (sign * scaleNm * fit.model.drift) / fit.revolutionS;
  const zeroNm = window.zeroNm + sign * scaleNm * fit.model.zero + driftNmPerS * (contactS - fit.originS);
  const aboveZero = ({ timeS, values }: Bins): Bins => ({
    timeS,
    values: values.map((value, bin) => sign * (value - zeroNm - driftNmPerS * (timeS[bin] - contactS))),
  });
  const leftOut = leftOutOf(window, levels);

  const { rpm, lands = 0 } = conditions;
  const highestHz = Math.max(LOWEST_SPECTRUM_HZ, (2.5 * Math.max(lands, 1) * (rpm ?? 0)) / 60);
  const fineS = Math.min(1 / highestHz / BINS_IN.shortestPeriod, timeConstantS(filter) / BINS_IN.timeConstant);
  const { timeS, values: torquesNm } = aboveZero(binned(samplesBetween(trace, contactS, endS), fineS, MOST_FINE_BINS));
  const residuals: Bins = { timeS: [], values: [] };
  timeS.forEach((atS, bin) => {
    if (atS < clockS[1] || atS > (clockS[3] ?? endS) || leftOut.some(({ fromS, toS }) => atS > fromS && atS < toS))
      return;
    const spindleS = spindleTimeS(halts, atS);
    residuals.timeS.push(spindleS);
    residuals.values.push(torquesNm[bin] - valueAt(fitted, spindleS));
  });
  const [firstS, lastS] = [window.timeS[0], window.timeS[window.timeS.length - 1]].map((atS) => clockTimeS(halts, atS));
  const shownS = Math.max(window.binS, (lastS - firstS) / MOST_POINTS_SHOWN);
  const shown = aboveZero(binned(samplesBetween(trace, firstS, lastS), shownS));
  const heldS = (atS: number): number => halts.find(({ fromS, toS }) => atS > fromS && atS < toS)?.fromS ?? atS;
  const fittedNm = fit
    .torquesAt(shown.timeS.map((atS) => spindleTimeS(halts, heldS(atS))))
    .map((share) => share * scaleNm);
  const [startedS, endedS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];

  const radiansPerS = calibrated && rpm !== undefined ? (Math.PI * rpm) / 30 : null;
  const showsTurns = expected.revolutionS !== null && ending === "exit";
  const { kc, kcUncertainty, areaMm2 } = specificForceOf(
    levels,
    calibrated ? conditions : {},
    calibrationUncertaintyNm,
  );
  return {
    cuttingTorqueNm: cuttingNm,
    cuttingTorqueIntervalNm: [cuttingNm - 2 * levels.cuttingUncertaintyNm, cuttingNm + 2 * levels.cuttingUncertaintyNm],
    leftOut,
    sizingTorqueNm: totalNm - cuttingNm,
    totalTorqueNm: totalNm,
    peakTorqueNm: lowPass(timeS, torquesNm, filter).reduce((most, torqueNm) => Math.max(most, torqueNm), 0),
    kc,
    stages: clockS
      .slice(1)
      .map((toS, index) => ({ stage: index + 1, name: STAGE_NAMES[index], fromS: clockS[index], toS })),
    torqueRatio: totalNm / cuttingNm,
    kcUncertainty,
    areaMm2,
    sizingShares: showsTurns ? fittedSizingShares(fit) : null,
    workJ: radiansPerS && radiansPerS * meanBetween(fitted, startedS, endedS) * (endedS - startedS),
    powerW: radiansPerS && radiansPerS * totalNm,
    levelChangePercent: (100 * fit.model.change * scaleNm) / totalNm,
    zeroShiftNm: fit.model.shift * scaleNm,
    ending,
    chamferedBlank: isChamfered(fit, expected),
    sign,
    zeroNm,
    driftNmPerS,
    curve: { timeS: shown.timeS, measuredNm: shown.values, fittedNm },
    ...pulsationOf(residuals, totalNm, highestHz),
  };
}

function leftOutOf({ halts, skipped }: Evidence["window"], { boundariesS }: Evidence["levels"]): LeftOut[] {
  const stretches = skipped.map(({ kind, fromS, toS }) => ({
    kind,
    fromS: clockTimeS(halts, fromS),
    toS: clockTimeS(halts, toS),
  }));
  const endS = clockTimeS(halts, boundariesS[boundariesS.length - 1]);
  return [...halts.filter(({ fromS }) => fromS < endS), ...stretches]
    .map((stretch) => ({ ...stretch, name: LEFT_OUT_NAMES[stretch.kind] }))
    .sort((a, b) => a.fromS - b.fromS);
}

/** On a chamfered blank the cutting teeth enter much faster than they can pass a square face. */
function isChamfered({ model, ending }: Evidence["fit"], { cuttingRevs, revolutionS }: Expectations): boolean | null {
  const squareRevs = ending === "exit" ? model.exit.length : revolutionS === null ? null : cuttingRevs;
  if (squareRevs === null) return revolutionS !== null && model.entry.length < 0.6 ? true : null;
  return model.entry.length < (ending === "exit" ? 0.62 : 0.75) * squareRevs;
}
