import { extent, max, mean } from "simple-statistics";
import { groupedBy } from "../quantities/grouped.ts";
import { InputError } from "../quantities/input-error.ts";
import { type Notice, noticesOf } from "../quantities/notice.ts";
import { LOAD_UNITS, type LoadKind } from "../quantities/units.ts";
import { significant, withUnit } from "../quantities/wording.ts";
import { RIG_LIMIT_NM } from "../signal/channel.ts";
import { interpolate } from "../signal/trace.ts";
import { leastSquares } from "../statistics/least-squares.ts";
import { counted, msg } from "../wording/message.ts";
import type { WeighingPoint } from "./weighing.ts";

export interface FittedPoint extends WeighingPoint {
  /** It was reached from a greater load. */
  unloading: boolean;
  /** The applied load minus the line's. */
  residual: number;
}

export type CalibrationFit = ReturnType<typeof fitCalibration>;

/** A residual or a hysteresis above this share of the range is worth a second look. */
const DOUBTFUL_PERCENT = 2;

type LoadResidual = [load: number, residual: number];

/** The line load = slope · reading + intercept. What the points cannot tell is null. */
export function fitCalibration(given: WeighingPoint[], gives: LoadKind = "torque") {
  const applied = given.map(({ load }) => load);
  const readings = given.map(({ raw }) => raw);
  if (new Set(applied).size < 2) {
    throw new InputError(
      given.length > 0
        ? msg`A line needs two different loads, and there is only one. Add readings under other weights.`
        : msg`A line needs two different loads, and there are none. Add readings under other weights.`,
    );
  }
  if (new Set(readings).size < 2) {
    throw new InputError(
      msg`Every reading is ${significant(readings[0], 7)}, whatever the load. Check the sensor's wiring, and that this is the torque's channel.`,
    );
  }
  const centre = mean(readings);
  const fit = leastSquares([readings.map(() => 1), readings.map((raw) => raw - centre)], applied);
  const [atCentre, slope] = fit.coefficients;
  const r2 = fit.sequentialSs[1] / (fit.sequentialSs[1] + fit.residualSs);
  if (!(r2 > 1e-12) || !Number.isFinite(slope)) {
    throw new InputError(
      msg`The readings do not follow the load at all. Check that they are the torque channel's, and that each belongs to its load.`,
    );
  }
  let unloading = false;
  const points = given.map((point, index): FittedPoint => {
    // A repeated load counts as the one before it did.
    if (index > 0 && point.load !== applied[index - 1]) unloading = Math.abs(point.load) < Math.abs(applied[index - 1]);
    return { ...point, unloading, residual: fit.residuals[index] };
  });
  const range = extent(applied);
  const percent = (load: number | null): number | null => load && (100 * load) / (range[1] - range[0]);
  const residualSd = fit.residualDf > 0 ? Math.sqrt(fit.residualSs / fit.residualDf) : null;
  const errorOf = (unscaledVariance: number): number | null => residualSd && residualSd * Math.sqrt(unscaledVariance);
  const levels = residualsByLoad(points);
  const hysteresisPercent = percent(hysteresisOf(points));
  return {
    gives,
    unit: LOAD_UNITS[gives],
    slope,
    intercept: atCentre - slope * centre,
    r2,
    r: Math.sign(slope) * Math.sqrt(r2),
    slopeError: errorOf(fit.unscaledCovariance[1][1]),
    interceptError: errorOf(1 / given.length + centre ** 2 * fit.unscaledCovariance[1][1]),
    residualDf: fit.residualDf,
    residualSd,
    /** Of one load read through the line, where in the range it is greatest. */
    uncertainty: errorOf(1 + max(fit.leverages)),
    nonLinearityPercent: percent(levels.length > 2 ? max(levels.map(([, residual]) => Math.abs(residual))) : null),
    hysteresisPercent,
    range,
    points,
    warnings: warningsOf(points, gives, levels.length, hysteresisPercent),
  };
}

/** The mean residual at each load, from the least load up. */
function residualsByLoad(points: FittedPoint[]): LoadResidual[] {
  // Loads summed from weights in another order differ in their last digits.
  const loadOf = ({ load }: FittedPoint): number => Math.round(load * 1e9) / 1e9;
  return groupedBy(points, loadOf)
    .map((group): LoadResidual => [loadOf(group[0]), mean(group.map(({ residual }) => residual))])
    .sort(([a], [b]) => a - b);
}

/** The widest gap between the unloading points and the loading curve, which runs straight between its own points. */
function hysteresisOf(points: FittedPoint[]): number | null {
  const loading = residualsByLoad(points.filter(({ unloading }) => !unloading));
  const [loads, residuals] = [0, 1].map((part) => loading.map((level) => level[part]));
  const gaps = residualsByLoad(points.filter(({ unloading }) => unloading))
    .filter(([load]) => load >= loads[0] && load <= loads[loads.length - 1])
    .map(([load, residual]) => Math.abs(residual - interpolate(loads, residuals, load)));
  return gaps.length > 0 ? max(gaps) : null;
}

function warningsOf(points: FittedPoint[], gives: LoadKind, loads: number, hysteresisPercent: number | null): Notice[] {
  const [unit, range] = [LOAD_UNITS[gives], extent(points.map(({ load }) => load))];
  const worst = points.reduce((most, point) => (Math.abs(point.residual) > Math.abs(most.residual) ? point : most));
  const worstPercent = (100 * Math.abs(worst.residual)) / (range[1] - range[0]);
  const greatest = max(range.map(Math.abs));
  return noticesOf({
    "too-few-loads":
      loads < 3 && msg`With ${counted(loads, "load")} the line cannot show a bend. Add a load between them.`,
    "point-off-line":
      worstPercent > DOUBTFUL_PERCENT &&
      msg`Point ${points.indexOf(worst) + 1} (${withUnit(significant(worst.load), unit)}) lies ${significant(worstPercent, 2)}% of the range off the line. Check its load, and repeat it.`,
    hysteresis:
      (hysteresisPercent ?? 0) > DOUBTFUL_PERCENT &&
      msg`The readings differ by ${significant(hysteresisPercent, 2)}% of the range between loading and unloading. Look for friction or a loose clamp.`,
    overload:
      gives === "torque" &&
      greatest > RIG_LIMIT_NM &&
      msg`The greatest torque, ${significant(greatest)} N·m, is above the D35's ${RIG_LIMIT_NM} N·m. Check the units of the loads and the arm.`,
  });
}
