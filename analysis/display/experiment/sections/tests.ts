import type { Fit } from "../../../experiment/fit/fit-result.ts";
import type { Source } from "../../../experiment/model/anova.ts";
import type { Term } from "../../../experiment/model/model.ts";
import { factorsIn } from "../../../experiment/model/terms.ts";
import { significant } from "../../../quantities/numbers.ts";
import { ALPHA, studentCritical } from "../../../statistics/distributions.ts";
import { type Block, type Cell, figure, type Section, tableBlocks } from "../../blocks.ts";
import { anovaTable, verdictCell } from "./anova-table.ts";
import { pCell } from "./cells.ts";
import { checkBlocks } from "./checks.ts";
import { codedTermText, coefficientCells, sourceText } from "./equations.ts";

/** Past this, Student's table leaves the interactions that are not significant to the appendix. */
const MOST_EFFECTS = 15;

/** Each effect is one coefficient, which Student's t or Lenth's margin can judge. */
export const isOfCoefficients = ({ anova, full, lenth, against }: Fit): boolean =>
  anova.every(({ df }) => df === 1) && (full.residualSs > 0 || lenth !== null) && !against;

export const termOf = ({ full }: Fit, source: Source): Term =>
  full.terms.filter(({ powers }) => String(factorsIn(powers)) === String(source.factors))[0];

/** Every verdict here is that of `fit.anova`. */
export function testsSection(fit: Fit): Section {
  const effects = isOfCoefficients(fit)
    ? studentTable(fit)
    : [anovaTable(fit, fit.full, fit.anova, "Analysis of variance")];
  return { heading: "Tests", blocks: [...effects, ...(fit.against ? [] : checkBlocks(fit))] };
}

function studentTable(fit: Fit): Block[] {
  const { anova, lenth, full } = fit;
  const cellOf = coefficientCells(fit);
  const df = full.residual?.df ?? 0;
  const shown = anova.filter(
    (source) => anova.length <= MOST_EFFECTS || source.significant || source.factors.length === 1,
  );
  const caption = lenth
    ? `Lenth's test of the coded coefficients: an effect is significant above ${significant(lenth.margin, 3)}`
    : `Student's test of the coded coefficients: the critical t is ${significant(studentCritical(df), 3)} on ${significant(df, 3)} df, at α = ${ALPHA}`;
  const lines = shown.map((source): Cell[] => {
    const term = termOf(fit, source);
    const t = source.test && Math.sign(term.coefficient) * Math.sqrt(source.test.f);
    return [
      sourceText(fit, source),
      codedTermText(fit, term),
      cellOf(term.coefficient),
      ...(lenth
        ? [cellOf(2 * term.coefficient)]
        : [cellOf(term.standardError), figure(t, Math.abs(t ?? 0) < 1e6 ? 2 : undefined), pCell(source.test?.p)]),
      verdictCell(source),
    ];
  });
  const rest =
    shown.length < anova.length
      ? [
          [
            `${anova.length - shown.length} other interactions`,
            ...lines[0].slice(2).map(() => ""),
            verdictCell({ significant: false }),
          ],
        ]
      : [];
  return tableBlocks(
    caption,
    ["Effect", "Coded", "b", ...(lenth ? ["Effect, 2b"] : ["Std. error", "t", "p"]), "Result"],
    [...lines, ...rest],
  );
}
