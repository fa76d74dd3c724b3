import { mean } from "simple-statistics";
import type { Fit } from "../../../experiment/fit-result.ts";
import { isInEquation, type Term } from "../../../experiment/model.ts";
import { finalModel, missesCurve } from "../../../experiment/prediction.ts";
import { rowsText } from "../../../experiment/row-warnings.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed, pText, withUnit } from "../../../quantities/wording.ts";
import { ALPHA, type FisherTest, studentCritical } from "../../../statistics/distributions.ts";
import { textOf } from "../../blocks.ts";
import { cellsLike, responseText } from "./cells.ts";
import { fittedSymbol, sourceText } from "./equations.ts";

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

function fisherFigures({ f, df, critical, p }: FisherTest, outcome: string, symbol: string = "F"): Verdict["figures"] {
  return { symbol, value: f, critical, df: df.join(", "), p, outcome };
}

export function verdictsOf(fit: Fit): Verdict[] {
  if (fit.full.totalSs === 0) return [];
  return [
    cochranVerdict(fit),
    grubbsVerdict(fit),
    significanceVerdict(fit),
    adequacyVerdict(fit),
    ownAdequacyVerdict(fit),
    curvatureVerdict(fit),
  ].filter((verdict) => verdict !== null);
}

function cochranVerdict(fit: Fit): Verdict | null {
  if (!fit.cochran) return null;
  const { g, critical, p, groupCount, df, row } = fit.cochran;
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
        ? `The repeats of ${rowsText(fit, [row])} scatter more than the others, so one pooled error describes the experiment poorly.`
        : `The ${groupCount} repeated settings scatter alike as far as the test can tell, so their variances may be pooled into one error.`,
  };
}

function grubbsVerdict(fit: Fit): Verdict | null {
  const { grubbs } = fit;
  if (grubbs.length === 0) return null;
  const flagged = grubbs.filter((each) => each.flagged);
  const { g, critical, count } = (flagged.length > 0 ? flagged : grubbs).reduce((worst, each) =>
    each.g / each.critical > worst.g / worst.critical ? each : worst,
  );
  const names = rowsText(
    fit,
    flagged.map(({ row }) => row),
  );
  const sentences = [
    flagged.length > 0
      ? `Unusually far from the other repeats, and worth checking, but still in the fit: ${names}.`
      : "No repeat lies unusually far from the others.",
    flagged.length === 0 &&
      g > critical &&
      "G is above its critical value only because the other repeats of one setting are all but equal.",
    count === 3 && "With only three values the test says little.",
  ];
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
    sentence: sentences.filter(Boolean).join(" "),
  };
}

function significanceVerdict(fit: Fit): Verdict {
  const { full, lenth, anova } = fit;
  const found = anova.filter((source) => source.significant).sort((first, second) => second.ss - first.ss);
  const names = listed(
    found.map((source) => sourceText(fit, source)),
    8,
  );
  const outcome = `${found.length} of ${anova.length} significant`;
  const [strongest] = byStrength(effectsOf(fit));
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
      sentence:
        found.length > 0
          ? `Larger than the spread of the small effects would explain: ${names}.`
          : `No term changes ${fittedSymbol(fit)} by more than the spread of the small effects would explain.`,
    };
  }
  const [test] = anova.flatMap((source) => source.test ?? []).sort((first, second) => first.p - second.p);
  if (!test) return { name: "Effects", sentence: "The terms cannot be tested; all that are not zero are kept." };
  const sentence =
    found.length > 0
      ? `Larger than the scatter of the measurements would explain: ${names}.`
      : `No term changes ${fittedSymbol(fit)} by more than the scatter of the measurements would explain.`;
  if (anova.some(({ df }) => df > 1)) {
    return { name: "Effects (Fisher)", figures: fisherFigures(test, outcome, "strongest F"), sentence };
  }
  return {
    name: "Coefficients (Student)",
    figures: {
      symbol: "largest |t|",
      value: Math.sqrt(test.f),
      critical: studentCritical(full.residualDf),
      df: String(full.residualDf),
      p: test.p,
      outcome,
    },
    sentence,
  };
}

const fisherText = ({ f, critical, p }: FisherTest): string =>
  `F = ${significant(f)} against a critical ${significant(critical)}, ${pText(p)}`;

const adequacyFigures = (test: FisherTest): Verdict["figures"] =>
  fisherFigures(test, test.p < ALPHA ? "not adequate" : "adequate");

/** Of the printed equation, on all rows. */
export function adequacyVerdict(fit: Fit): Verdict {
  const name = "Adequacy of the equation (Fisher)";
  const { lackOfFit } = fit.equation;
  const test = lackOfFit?.test;
  if (!test) {
    const sentence = !lackOfFit
      ? fit.block
        ? "Its adequacy cannot be tested, since no setting is repeated within a block."
        : "Its adequacy cannot be tested, since no setting is repeated."
      : lackOfFit.df === 0
        ? "Its adequacy cannot be tested, since it has a term for every setting, and so passes through the mean of each."
        : "Its adequacy cannot be tested, since the repeats are exactly equal, which leaves no error to test against.";
    return { name, sentence };
  }
  const isOfBlocks = fit.block && (finalModel(fit).lackOfFit?.test?.p ?? 1) >= ALPHA && !missesCurve(fit);
  const sentence =
    test.p >= ALPHA
      ? `It is adequate: it misses the measurements by no more than the scatter of repeats would explain (${fisherText(test)}).`
      : isOfBlocks
        ? `It is not adequate for any one block, since the blocks differ by more than repeats do (${fisherText(test)}).`
        : `It is not adequate: it misses the measurements by more than repeats differ from each other (${fisherText(test)}).`;
  return { name, figures: adequacyFigures(test), sentence };
}

/** Of the model with its curvature term and its blocks. Where it has centre runs, this is the thesis's test of the corners. */
function ownAdequacyVerdict(fit: Fit): Verdict | null {
  const { terms, lackOfFit, r2 } = finalModel(fit);
  const test = lackOfFit?.test;
  if (!test || terms.every(isInEquation)) return null;
  const figures = `R² = ${significant(r2)}; ${fisherText(test)}`;
  return {
    name: fit.block ? "Adequacy within the blocks" : "Adequacy at the corners",
    figures: adequacyFigures(test),
    sentence:
      test.p < ALPHA
        ? `Even with the terms that the equation leaves out, the model is not adequate (${figures}).`
        : `With the terms that the equation leaves out, the model is adequate (${figures}).`,
  };
}

export function curvatureVerdict(fit: Fit): Verdict | null {
  if (!fit.curvature) return null;
  const name = "Curvature";
  const { coefficient, standardError, test } = fit.curvature;
  const figures = test
    ? [Math.abs(coefficient), standardError].map((value) => textOf(cellsLike(standardError ?? 0, 4)(value))).join(" ± ")
    : significant(Math.abs(coefficient));
  const size = withUnit(figures, fittedUnit(fit));
  const centres = fit.rows.filter(({ kind }) => kind === "centre").map(({ measured }) => measured);
  const offset =
    coefficient < 0
      ? `At the centre, ${fittedSymbol(fit)} lies ${size} below what the corners predict.`
      : `At the centre, ${fittedSymbol(fit)} lies ${size} above what the corners predict.`;
  if (!test) return { name, sentence: `${offset} That cannot be tested without repeats that scatter.` };
  const meaning =
    test.p < ALPHA
      ? `That is more than chance explains (${pText(test.p)}), so the response bends between the levels: the centre runs average ${responseText(fit, mean(centres))}.`
      : test.p < 2 * ALPHA
        ? `That hints at a curve, but is not significant (${pText(test.p)}).`
        : `Chance could explain that (${pText(test.p)}), so no curve is shown.`;
  return {
    name,
    figures: fisherFigures(test, test.p < ALPHA ? "significant" : "not significant"),
    sentence: `${offset} ${meaning}`,
  };
}

export function boxCoxSentences({ boxCox, log, response }: Fit): string[] {
  if (!boxCox) return [];
  const [suits, otherSuits] = log ? [boxCox.logSuits, boxCox.plainSuits] : [boxCox.plainSuits, boxCox.logSuits];
  const advice = suits
    ? "That is not significantly better than the present fit, so keep the response as it is."
    : otherSuits
      ? log
        ? "The plain values would suit it better than the logarithm, so try that fit too."
        : "The logarithm would suit it better than the plain values, so try that fit too."
      : Math.abs(boxCox.lambda) === 2
        ? "That is the end of the search, and so only a weak hint."
        : "Neither the plain values nor their logarithm suit it as well, so it may lack a term.";
  return [
    `Box–Cox: the model fits best with ${response.label} raised to the power λ = ${significant(boxCox.lambda)}.`,
    advice,
  ];
}
