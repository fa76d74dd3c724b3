import { linearRegression } from "simple-statistics";
import { loadIn, operationIn } from "../../quantities/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { binned, samplesBetween, type TorqueTrace, valueAt } from "../curve/bins.ts";
import { pulsationOf } from "../threading/pulsation.ts";
import { meanOfSpan } from "./mean-of-span.ts";
import { kcPerLoad, steadyKc } from "./specific-force.ts";
import { STEADY_STAGE_NAMES, type SteadyCut } from "./steady-cut.ts";

const CURVE_POINTS = 500;
const FINE_BINS = 16_000;

export interface Placing extends Pick<SteadyCut, "sign" | "zeroNm" | "driftNmPerS" | "ending"> {
  boundariesS: number[];
  zeroUncertainty: number;
  /** The level is averaged over whole such times, so that no part of a revolution counts more than another. */
  smoothS: number;
}

/** All that follows from the samples once a cut's boundaries and zero are known. Null if its level part holds no load. */
export function measureSteadyCut(
  trace: TorqueTrace,
  { boundariesS, zeroUncertainty, smoothS, ...placing }: Placing,
  conditions: Conditions,
  unit: string | null,
): Omit<SteadyCut, "doubts" | "corrected"> | null {
  const [contactS, fromS, levelEndS, endS] = boundariesS;
  const { sign, zeroNm, driftNmPerS } = placing;
  const marginS = (endS - contactS) / 8;
  const around = samplesBetween(trace, contactS - marginS, endS + marginS);
  const torqueNm = around.torqueNm.map(
    (value, at) => sign * (value - zeroNm - driftNmPerS * (around.timeS[at] - contactS)),
  );
  const loads = { ...around, torqueNm };
  const whole = samplesBetween(loads, contactS, endS);

  const turns = Math.floor((levelEndS - fromS) / smoothS + 1e-6);
  const toS = turns >= 4 && turns < 200 ? Math.min(levelEndS, fromS + turns * smoothS) : levelEndS;
  const level = meanOfSpan(loads, fromS, toS);
  if (!level || level.samples < 3 || !(level.mean > 0)) return null;
  const { mean } = level;

  const fine = binned(samplesBetween(loads, fromS, toS), 0, FINE_BINS);
  const coarse = binned(
    samplesBetween(loads, fromS, toS),
    Math.max(turns >= 4 ? smoothS : 0, (toS - fromS) / CURVE_POINTS),
  );
  // The last bin may hold only part of a revolution.
  const slope =
    linearRegression(
      coarse.timeS.slice(0, Math.max(2, coarse.timeS.length - 1)).map((atS, bin) => [atS - fromS, coarse.values[bin]]),
    ).m || 0;
  const levelAt = (atS: number): number => mean + slope * (atS - (fromS + toS) / 2);
  const rms = Math.sqrt(Math.max(0, level.spread ** 2 - (slope * (toS - fromS)) ** 2 / 12));
  const { pulsation, spectrum } = pulsationOf(
    { ...fine, values: fine.values.map((load, bin) => load - levelAt(fine.timeS[bin])) },
    mean,
    Infinity,
  );

  const shown = binned(loads, Math.max(smoothS, (endS - contactS) / CURVE_POINTS));
  const corners = {
    timeS: boundariesS,
    values: [0, levelAt(fromS), levelAt(levelEndS), placing.ending === "exit" ? 0 : levelAt(endS)],
  };
  const watts = wattsPerLoad(conditions, unit);
  return {
    operation: operationIn(conditions),
    steady: { mean, unit, fromS, toS: levelEndS },
    kc: steadyKc(mean, conditions, unit),
    meanUncertainty: Math.hypot(level.uncertainty, zeroUncertainty),
    trendPercent: (100 * slope * (toS - fromS)) / mean,
    peak: whole.torqueNm.reduce((most, load) => Math.max(most, load), 0),
    pulsation: { rms, percent: (100 * rms) / mean, frequencyHz: pulsation.frequencyHz },
    workJ: watts && watts * impulse(whole),
    powerW: watts && watts * mean,
    stages: STEADY_STAGE_NAMES.map((name, index) => ({
      stage: index + 1,
      name,
      fromS: boundariesS[index],
      toS: boundariesS[index + 1],
    })),
    ...placing,
    curve: { timeS: shown.timeS, measuredNm: shown.values, fittedNm: shown.timeS.map((atS) => valueAt(corners, atS)) },
    spectrum,
  };
}

/** The load's integral over time, by trapezoids. */
function impulse({ timeS, torqueNm }: TorqueTrace): number {
  return timeS.reduce(
    (sum, atS, at) => (at === 0 ? 0 : sum + ((atS - timeS[at - 1]) * (torqueNm[at] + torqueNm[at - 1])) / 2),
    0,
  );
}

/** Null without the spindle's speed; and for a force, unless it acts at a known radius. */
function wattsPerLoad(conditions: Conditions, unit: string | null): number | null {
  const known = loadIn(unit);
  if (!known || conditions.rpm === undefined) return null;
  const radiansPerS = (Math.PI * conditions.rpm) / 30;
  if (known.load === "torque") return known.size * radiansPerS;
  const [byForce, byTorque] = [kcPerLoad(conditions, "force"), kcPerLoad(conditions, "torque")];
  if (byForce.kind === "refused" || byTorque.kind === "refused") return null;
  return known.size * radiansPerS * (byForce.value / byTorque.value);
}
