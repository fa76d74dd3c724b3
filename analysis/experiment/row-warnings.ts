import { type Notice, notice } from "../quantities/notice.ts";
import { significant } from "../quantities/numbers.ts";
import { listed, pText } from "../quantities/wording.ts";
import { ALPHA, studentP } from "../statistics/distributions.ts";
import type { Fit } from "./fit-result.ts";
import { repeatsOf } from "./observations.ts";
import { equationFit, finalModel } from "./prediction.ts";

/** Every fit is searched for a wild row and a drift, so only the plain ones are warned of. */
const PLAIN_ALPHA = 0.002;
const LEAST_ERROR_DF = 4;

/** Measurements that do not go with the others. */
export function rowWarnings(fit: Fit): Notice[] {
  const { cochran, grubbs, drift, response } = fit;
  const repeats = repeatsOf(fit.rows);
  const outliers = grubbs.filter(({ flagged }) => flagged).map(({ row }) => row);
  // Cochran's and Grubbs' tests see only the rows that are repeated.
  const wild = (finalModel(equationFit(fit)).residualDf < LEAST_ERROR_DF ? [] : farRows(equationFit(fit))).filter(
    (row) => repeats.some((group) => group.length === 1 && group[0] === row),
  );
  const warnings = [
    cochran &&
      cochran.p < ALPHA &&
      notice(
        "unequal-scatter",
        `The repeats of ${rowsText(fit, [cochran.row])} scatter more than the others (Cochran's test), so the other tests are approximate. Check those measurements.`,
      ),
    outliers.length > 0 &&
      notice(
        "outlier",
        `Grubbs' test flags ${rowsText(fit, outliers)} as far from the other repeats.${byChance(grubbs.length)} Nothing was removed; exclude a value only if you find a cause.`,
      ),
    wild.length > 0 &&
      notice(
        "wild-row",
        `The equation misses ${rowsText(fit, wild)} by far more than the others, and one such value can hide every effect. Look for a typing slip, or cut that setting again. Nothing was removed.`,
      ),
    drift &&
      fit.full.residualDf > LEAST_ERROR_DF &&
      drift.p < PLAIN_ALPHA &&
      notice(
        "drift",
        `Beside what the factors do, ${fit.log ? `ln ${response.label}` : response.label} changes by ${significant(drift.change, 3)} from the first run to the last (${pText(drift.p)}). Such a drift can hide an effect or pass for one. Look for wear or warming.`,
      ),
  ];
  return warnings.flatMap((warning) => warning || []);
}

/** The places of the rows whose deleted residual passes Student's test, for all rows together. */
function farRows(fit: Fit): number[] {
  const { rows, residualDf } = finalModel(fit);
  return rows.flatMap(({ deleted }, place) =>
    deleted !== null && studentP(deleted, residualDf - 1) < PLAIN_ALPHA / rows.length ? [place] : [],
  );
}

/** "row 4", or "runs 2 and 7". */
export function rowsText({ rows, rowNoun }: Fit, places: number[]): string {
  const labels = places.toSorted((first, second) => first - second).map((place) => rows[place].label);
  return `${rowNoun}${labels.length > 1 ? "s" : ""} ${listed(labels)}`;
}

/** Among twenty tests or more, some pass by chance alone. */
export function byChance(tests: number): string {
  return tests * ALPHA < 1
    ? ""
    : ` Of ${tests} such tests, about ${Math.round(tests * ALPHA)} would stand out by chance.`;
}
