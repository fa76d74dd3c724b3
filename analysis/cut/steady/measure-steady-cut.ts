import { average, linearRegression } from "simple-statistics";
import { spreadOf } from "../../signal/scan.ts";
import { msg } from "../../wording/message.ts";
import { binned, type ChannelTrace, meanBetween, samplesBetween, valueAt } from "../curve/bins.ts";
import { loadsAbove, meanOfSpan } from "../curve/load-sums.ts";
import { type StagedCut, stagesBetween, unstaged } from "../model/cut.ts";
import type { Placing } from "./outline.ts";

const CURVE_POINTS = 500;
const STAGE_NAMES = [msg`Entry @@ into a cut`, msg`Level part`, msg`Exit @@ from a cut`, msg`Reversal`];
/** Fine enough for the shearing of the chips' roots, and coarse enough that noise makes no peak. */
const REVERSAL_BINS = 200;

export type LevelCut = StagedCut & { steadyLevel: number; curve: NonNullable<StagedCut["curve"]> };

/** All that follows from the samples once a cut's boundaries and zero are known. Null if its level part holds no load. */
export function measureSteadyCut(trace: ChannelTrace, placing: Placing): LevelCut | null {
  const { boundariesS, sign, zero, driftPerS, zeroUncertainty, smoothS, names = STAGE_NAMES } = placing;
  const [contactS, fromS, levelEndS, exitS, endS = exitS] = boundariesS;
  const marginS = (endS - contactS) / 8;
  const around = samplesBetween(trace, contactS - marginS, endS + marginS);
  const loads = loadsAbove(around, { zero, drift: driftPerS, fromS: contactS, size: sign });

  const turns = Math.floor((levelEndS - fromS) / smoothS + 1e-6);
  const toS = turns >= 4 && turns < 200 ? Math.min(levelEndS, fromS + turns * smoothS) : levelEndS;
  const level = meanOfSpan(loads, fromS, toS);
  if (!level || level.samples < 3 || !(level.mean > 0)) return null;
  const { mean } = level;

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

  const shown = binned(loads, Math.max(smoothS, (endS - contactS) / CURVE_POINTS));
  const corners = {
    timeS: [contactS, fromS, levelEndS, exitS],
    values: [0, levelAt(fromS), levelAt(levelEndS), placing.ending === "exit" ? 0 : levelAt(exitS)],
  };
  return {
    ...unstaged({ fromS: contactS, toS: endS, sign, zero, driftPerS }),
    ending: placing.ending,
    stages: stagesBetween(boundariesS, names),
    levelS: [fromS, toS],
    steadyLevel: mean,
    levelUncertainty: Math.hypot(level.uncertainty, zeroUncertainty),
    levelChangePercent: (100 * slope * (toS - fromS)) / mean,
    peak: spreadOf(samplesBetween(loads, contactS, exitS).values).max,
    reversal: endS > exitS ? reversalIn(samplesBetween(loads, exitS, endS), (exitS - contactS) / REVERSAL_BINS) : null,
    impulse: meanBetween(shown, contactS, exitS) * (exitS - contactS),
    pulsation: { rms, percent: (100 * rms) / mean, frequencyHz: null },
    curve: { timeS: shown.timeS, measured: shown.values, fitted: shown.timeS.map((atS) => valueAt(corners, atS)) },
  };
}

/** From when the torque turns, and so without the rest before that. */
function reversalIn(loads: ChannelTrace, binS: number): StagedCut["reversal"] {
  const sizes = binned(loads, binS).values.map((load) => -load);
  const peak = sizes.reduce((most, size) => Math.max(most, size), 0);
  return peak > 0 ? { mean: average(sizes.slice(sizes.findIndex((size) => size > peak / 5))), peak } : null;
}
