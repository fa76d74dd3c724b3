import type { Fit } from "../../../experiment/fit-result.ts";
import type { Term } from "../../../experiment/model.ts";
import { finalModel } from "../../../experiment/prediction.ts";
import { counted, significant } from "../../../quantities/numbers.ts";
import { listed, pText, withUnit } from "../../../quantities/wording.ts";
import { ALPHA, type FisherTest, studentCritical } from "../../../statistics/distributions.ts";
import { textOf } from "../../blocks.ts";
import { cellsLike } from "./cells.ts";
import { fittedSymbol, termText } from "./equations.ts";

/** A test's result, and in one plain sentence what it means for this experiment. */
export interface Verdict {
  name: string;
  /** Absent if the test could not be made; the sentence then says why. */
  figures?: { symbol: string; value: number; critical: number; df: string; p: number | null; outcome: string };
  sentence: string;
}

export const effectsOf = ({ full }: Fit): Term[] => full.terms.filter(({ kind }) => kind === "effect");

/** The strongest first: by t, or by size where there is no t. */
export const byStrength = (terms: Term[]): Term[] =>
  terms.toSorted((first, second) => second.adjustedSs - first.adjustedSs);

const fittedUnit = ({ log, response }: Fit): string | null => (log ? null : response.unit);

function fisherFigures({ f, df, critical, p }: FisherTest, outcome: string): Verdict["figures"] {
  return { symbol: "F", value: f, critical, df: df.join(", "), p, outcome };
}

function whyNoError({ pureError }: Fit): string {
  return pureError ? "the repeats are exactly equal, which leaves no error to test against" : `no setting is repeated`;
}

export function verdictsOf(fit: Fit): Verdict[] {
  if (fit.full.totalSs === 0) return [];
  return [
    cochranVerdict(fit),
    grubbsVerdict(fit),
    significanceVerdict(fit),
    adequacyVerdict(fit),
    curvatureVerdict(fit),
  ].filter((verdict) => verdict !== null);
}

function cochranVerdict({ cochran, rows, rowNoun }: Fit): Verdict | null {
  if (!cochran) return null;
  const { g, critical, p, groupCount, df, row } = cochran;
  return {
    name: "Equal scatter (Cochran)",
    figures: {
      symbol: "G",
      value: g,
      critical,
      df: `${df}, ${groupCount} groups`,
      p,
      outcome: p < ALPHA ? "unequal" : "equal",
    },
    sentence:
      p < ALPHA
        ? `The repeats of ${rowNoun} ${rows[row].label} scatter more than the others, so one pooled error describes the experiment poorly.`
        : `The ${groupCount} repeated settings scatter alike as far as the test can tell, so their variances may be pooled into one error.`,
  };
}

function grubbsVerdict({ grubbs, rows, rowNoun }: Fit): Verdict | null {
  if (grubbs.length === 0) return null;
  const { g, critical, count } = grubbs.reduce((worst, each) =>
    each.g / each.critical > worst.g / worst.critical ? each : worst,
  );
  const flagged = grubbs.filter((each) => each.g > each.critical).map(({ row }) => `${rowNoun} ${rows[row].label}`);
  const finding =
    flagged.length > 0
      ? `Unusually far from the other repeats, and worth checking, but still in the fit: ${listed(flagged)}`
      : "No repeat lies unusually far from the others";
  return {
    name: "Outliers (Grubbs)",
    figures: {
      symbol: "G",
      value: g,
      critical,
      df: `${count} values`,
      p: null,
      outcome: flagged.length > 0 ? `${flagged.length} flagged` : "none",
    },
    sentence: `${finding}${count === 3 ? "; with only three values the test says little" : ""}.`,
  };
}

function significanceVerdict(fit: Fit): Verdict {
  const { full, lenth } = fit;
  const effects = byStrength(effectsOf(fit));
  const found = effects.filter((term) => term.significant);
  const names = listed(
    found.map((term) => termText(fit, term)),
    8,
  );
  const rest = effects.length - found.length;
  const outcome = `${found.length} of ${effects.length} significant`;
  const finding = (yardstick: string): string =>
    found.length === 0
      ? `No term changes ${fittedSymbol(fit)} by more than ${yardstick} would explain.`
      : `The ${found.length === 1 ? `effect of ${names} is` : `effects of ${names} are`} larger than ${yardstick} would explain${rest > 0 ? `; ${counted(rest, "other term")} could be chance` : ""}.`;
  const [strongest] = effects;
  if (lenth) {
    return {
      name: "Effects (Lenth)",
      figures: {
        symbol: "largest effect",
        value: Math.abs(2 * strongest.coefficient),
        critical: lenth.margin,
        df: significant(lenth.df, 3),
        p: null,
        outcome,
      },
      sentence: finding("the spread of the small effects"),
    };
  }
  if (strongest?.t == null) {
    return {
      name: "Coefficients (Student)",
      sentence: "The terms cannot be tested, since the model leaves no error; all that are not zero are kept.",
    };
  }
  return {
    name: "Coefficients (Student)",
    figures: {
      symbol: "largest |t|",
      value: Math.abs(strongest.t),
      critical: studentCritical(full.residualDf),
      df: String(full.residualDf),
      p: strongest.p,
      outcome,
    },
    sentence: finding("the scatter of the measurements"),
  };
}

export function adequacyVerdict(fit: Fit): Verdict {
  const name = "Adequacy (Fisher)";
  const { lackOfFit } = finalModel(fit);
  const test = lackOfFit?.test;
  if (!test) {
    const reason =
      lackOfFit?.df === 0
        ? "it has a term for every setting, and so passes through the mean of each"
        : whyNoError(fit) + (fit.block && !fit.pureError ? " within a block" : "");
    return { name, sentence: `The model's adequacy cannot be tested: ${reason}.` };
  }
  const figures = `F = ${significant(test.f)} against a critical ${significant(test.critical)}, ${pText(test.p)}`;
  return {
    name,
    figures: fisherFigures(test, test.p < ALPHA ? "not adequate" : "adequate"),
    sentence:
      test.p < ALPHA
        ? `The model is not adequate: it misses the measurements by more than repeats differ from each other (${figures}).`
        : `The model is adequate: it misses the measurements by no more than the scatter of repeats would explain (${figures}).`,
  };
}

export function curvatureVerdict(fit: Fit): Verdict | null {
  if (!fit.curvature) return null;
  const name = "Curvature";
  const { coefficient, standardError, test } = fit.curvature;
  const size = test
    ? [Math.abs(coefficient), standardError].map((value) => textOf(cellsLike(standardError ?? 0, 4)(value))).join(" ± ")
    : significant(Math.abs(coefficient));
  const offset = `The centre lies ${withUnit(size, fittedUnit(fit))} ${coefficient < 0 ? "below" : "above"} what the corners predict${fit.log ? " in the logarithm" : ""}`;
  if (!test) return { name, sentence: `${offset}, but this cannot be tested on pure error: ${whyNoError(fit)}.` };
  const meaning =
    test.p < ALPHA
      ? "more than chance explains, so the response bends between the levels"
      : test.p < 2 * ALPHA
        ? "which hints at a curve but is not significant"
        : "which chance explains, so straight lines between the levels will do";
  return {
    name,
    figures: fisherFigures(test, test.p < ALPHA ? "significant" : "not significant"),
    sentence: `${offset}, ${meaning} (${pText(test.p)}).`,
  };
}

export function boxCoxSentence({ boxCox, log, response }: Fit): string | null {
  if (!boxCox) return null;
  const start = `Box–Cox: the model fits best with ${response.label} raised to the power λ = ${significant(boxCox.lambda)}`;
  if (log ? boxCox.logSuits : boxCox.plainSuits)
    return `${start}, but not significantly better than with ${log ? "its logarithm" : "the plain values"}, so keep the response as it is.`;
  if (Math.abs(boxCox.lambda) === 2 && !(log ? boxCox.plainSuits : boxCox.logSuits)) {
    return `${start}, which is the end of the search and so only a weak hint; the logarithm would not help.`;
  }
  if (log ? boxCox.plainSuits : boxCox.logSuits)
    return `${start}; ${log ? "the plain values would suit it better than the logarithm" : "the logarithm would suit it better than the plain values"}, so try that fit too.`;
  return `${start}; neither the plain values nor their logarithm suit it as well, so consider that power, or more terms.`;
}
