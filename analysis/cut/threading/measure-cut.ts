import type { Conditions } from "../../quantities/quantity.ts";
import { DEFAULT_FILTER, lowPass, timeConstantS } from "../../signal/rc-filter.ts";
import type { TorqueTrace } from "../curve/bins.ts";
import { type Bins, binned, meanBetween, samplesBetween, valueAt } from "../curve/bins.ts";
import { type Cut, type CutOptions, STAGE_NAMES } from "./cut.ts";
import type { Evidence } from "./doubts.ts";
import type { Expectations } from "./expectations.ts";
import { fittedSizingShares } from "./levels.ts";
import { pulsationOf } from "./pulsation.ts";
import { specificForceOf } from "./specific-force.ts";

/** Fine enough for the filter and the spectrum. */
const FINE_BINS = 20_000;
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
  const [contactS, endS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];
  const { sign, scaleNm } = window;
  const driftNmPerS = (sign * scaleNm * fit.model.drift) / fit.revolutionS;
  const zeroNm = window.zeroNm + sign * scaleNm * fit.model.zero + driftNmPerS * (contactS - fit.originS);

  const fineS = Math.min((endS - contactS) / FINE_BINS, timeConstantS(filter) / 20);
  const { timeS, values } = binned(samplesBetween(trace, contactS, endS), fineS, 10 * FINE_BINS);
  const torquesNm = values.map((value, bin) => sign * (value - zeroNm - driftNmPerS * (timeS[bin] - contactS)));
  const residuals: Bins = { timeS: [], values: [] };
  timeS.forEach((atS, bin) => {
    if (atS < boundariesS[1] || atS > (boundariesS[3] ?? endS)) return;
    residuals.timeS.push(atS);
    residuals.values.push(torquesNm[bin] - valueAt(fitted, atS));
  });

  const { rpm, lands = 0 } = conditions;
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
    leftOut: [],
    sizingTorqueNm: totalNm - cuttingNm,
    totalTorqueNm: totalNm,
    peakTorqueNm: lowPass(timeS, torquesNm, filter).reduce((most, torqueNm) => Math.max(most, torqueNm), 0),
    kc,
    stages: boundariesS
      .slice(1)
      .map((toS, index) => ({ stage: index + 1, name: STAGE_NAMES[index], fromS: boundariesS[index], toS })),
    torqueRatio: totalNm / cuttingNm,
    kcUncertainty,
    areaMm2,
    sizingShares: showsTurns ? fittedSizingShares(fit) : null,
    workJ: radiansPerS && radiansPerS * meanBetween(fitted, contactS, endS) * (endS - contactS),
    powerW: radiansPerS && radiansPerS * totalNm,
    ending,
    chamferedBlank: isChamfered(fit, expected),
    sign,
    zeroNm,
    driftNmPerS,
    curve: { timeS: fitted.timeS, measuredNm: levels.measured.values, fittedNm: fitted.values },
    ...pulsationOf(residuals, totalNm, Math.max(LOWEST_SPECTRUM_HZ, (2.5 * Math.max(lands, 1) * (rpm ?? 0)) / 60)),
  };
}

/** On a chamfered blank the cutting teeth enter much faster than they can pass a square face. */
function isChamfered({ model, ending }: Evidence["fit"], { cuttingRevs, revolutionS }: Expectations): boolean | null {
  const squareRevs = ending === "exit" ? model.exit.length : revolutionS === null ? null : cuttingRevs;
  if (squareRevs === null) return revolutionS !== null && model.entry.length < 0.6 ? true : null;
  return model.entry.length < (ending === "exit" ? 0.62 : 0.75) * squareRevs;
}
