import { equationFit, type Fit } from "../../experiment/fit/fit-result.ts";
import type { Prediction } from "../../experiment/fit/prediction.ts";
import type { SeveralFits } from "../../experiment/fit/several-responses.ts";
import { romanResolution } from "../../experiment/model/aliases.ts";
import { settingsOf } from "../../experiment/model/rows.ts";
import { INTERACTIONS_ALPHA } from "../../experiment/model/significance.ts";
import { POINT_NAMES } from "../../experiment/plan/plan-options.ts";
import { superscript } from "../../quantities/wording.ts";
import { ALPHA } from "../../statistics/distributions.ts";
import { counted, joined, msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import { asAppendix, type Block, itemTable, type Section, sectionOf, withBlocks } from "../blocks.ts";
import { againstSection } from "./against-sections.ts";
import { contourChart } from "./charts/contour.ts";
import { answerChart, effectCharts, interactionCharts, mainEffectsChart } from "./charts/effects.ts";
import { levelColumns, measuredColumn, rowHeading } from "./sections/cells.ts";
import { conclusionSection, isListing } from "./sections/conclusion.ts";
import { equationSection } from "./sections/equations.ts";
import { groupsSection, levelsSection, signalToNoiseSection } from "./sections/levels.ts";
import { compromiseSection, predictionSection } from "./sections/predictions.ts";
import { residualsSection } from "./sections/residuals.ts";
import { coefficientsSection, isOfCoefficients, testsSection } from "./sections/tests.ts";

/** A fit's results, the conclusion and its warnings first. `chosen` is a setting from `predictAt` to show too. */
export function fitSections(fit: Fit, chosen?: Prediction, full: boolean = true): Section[] {
  const conclusion = fit.against ? againstSection(fit, fit.against) : conclusionSection(fit, answerChart(fit));
  const details = fit.full.totalSs === 0 || isListing(fit) ? [] : detailsOf(fit, full);
  const rest = [...(chosen ? [predictionSection(fit, chosen)] : []), groupsSection(fit), ...details];
  return [conclusion, ...withBlocks(rest)];
}

/** Most of the work is the appendix's, so it is made only if it is wanted in `full`. */
function detailsOf(fit: Fit, full: boolean): Section[] {
  const printed = equationFit(fit);
  const steps = fit.against ? asAppendix([testsSection(fit)]) : [equationSection(printed), testsSection(fit)];
  if (!full) return steps;
  const more = fit.against ? [] : [chartsSection, levelsSection, coefficientsSection, signalToNoiseSection];
  return [...steps, ...asAppendix([...more.map((make) => make(fit)), residualsSection(printed)])];
}

/** Those that the conclusion does not have. */
function chartsSection(fit: Fit): Section {
  const charts = [
    ...(isOfCoefficients(fit) ? effectCharts(fit) : []),
    fit.factors.length > 1 ? mainEffectsChart(fit) : null,
    ...interactionCharts(fit),
    contourChart(equationFit(fit)),
  ];
  const told = english(answerChart(fit)?.title ?? "");
  const rest = charts.filter((chart) => chart && english(chart.title) !== told);
  return sectionOf(msg`More charts`, rest);
}

/**
 * The conclusions, and the rest. Of several responses, the compromise leads, and each heading names its own.
 * `curves` follow the first response's chart.
 */
export function resultSections(
  fit: Fit,
  several?: SeveralFits | null,
  { chosen = [], curves = [], full }: { chosen?: (Prediction | undefined)[]; curves?: Block[]; full?: boolean } = {},
): { conclusions: Section[]; details: Section[] } {
  const each = (several?.fits ?? [fit]).map((one, place) =>
    fitSections(one, chosen[place], full).map((section) =>
      several ? { ...section, heading: msg`${section.heading}: ${one.response.label}` } : section,
    ),
  );
  const [{ blocks }] = each[0];
  blocks.splice(blocks.findLastIndex(({ kind }) => kind === "chart") + 1, 0, ...curves);
  return {
    conclusions: [...(several ? [compromiseSection(several)] : []), ...each.map(([conclusion]) => conclusion)],
    details: each.flatMap((sections) => sections.slice(1)),
  };
}

/** "2³ factorial plan with 3 centre runs". */
export function layoutText({ layout, factors, levels, rows, resolution, curvature, reduced }: Fit): Words {
  const count = factors.length;
  const sizes = levels.map(({ length }) => length);
  if (layout === "power") return msg`power law of ${counted(count, "factor")}`;
  if (layout === "array")
    return msg`orthogonal array of ${counted(count, "factor")} in ${counted(settingsOf(rows).length, "setting")}`;
  if (layout === "crossed" && count === 1) return msg`series of ${counted(settingsOf(rows).length, "level")}`;
  if (layout === "crossed") return msg`${sizes.join(" × ")} factorial plan`;
  if (layout === "quadratic" && reduced) return msg`second-order plan of ${counted(count, "factor")}`;
  if (layout !== "factorial") return msg`regression on ${counted(count, "factor")}`;
  const centres = rows.filter(({ kind }) => kind === "centre").length;
  const plan =
    resolution === null
      ? msg`2${superscript(count)} factorial plan`
      : msg`fraction of a 2${superscript(count)} plan, of resolution ${romanResolution(resolution)}`;
  return curvature ? msg`${plan} with ${counted(centres, "centre run")}` : plan;
}

/** The rows that were fitted, for a report. Further fits add a column each. */
export function fittedRowsSection(fit: Fit, ...others: Fit[]): Section {
  const { factors, block, curvature } = fit;
  const byIndex = new Map([fit, ...others].flatMap(({ rows }) => rows).map((row) => [row.index, row]));
  const rows = [...byIndex.values()].sort((first, second) => first.index - second.index);
  const blocks = itemTable(msg`The measurements`, rows, [
    [rowHeading(fit), ({ label }) => label],
    block !== null && [block, (row) => row.block],
    curvature !== null && [msg`Point`, ({ kind }) => POINT_NAMES[kind]],
    ...levelColumns(factors),
    ...[fit, ...others].map(measuredColumn),
  ]);
  return { heading: msg`Data`, blocks };
}

export function methodSection(fit: Fit): Section {
  const { layout, log, full, reduced, anova, block, against } = fit;
  const isTested = full.residualDf > 0;
  return sectionOf(
    msg`Method`,
    joined([
      layout === "power"
        ? msg`The logarithm of the response is fitted to the logarithms of the factors by least squares.`
        : log
          ? msg`The natural logarithm of the response is fitted by least squares.`
          : msg`The response is fitted by least squares.`,
      block && msg`Each block has a level of its own, and the equation is their average.`,
      fit.curvature &&
        msg`Curvature is the mean of the centre runs less what the full model of the corners predicts at their actual setting.`,
      fit.lenth && msg`Since the model leaves no residual, its effects are tested by Lenth's method.`,
      isTested &&
        msg`Each factor and each interaction is tested against the residual of the full model, by its Type III sum of squares: adjusted for all others, with every level weighted alike.`,
      isTested &&
        anova.some((source) => source.factors.length > 1) &&
        msg`A factor counts as significant by its own test, or if one of its interactions has a p under ${INTERACTIONS_ALPHA} divided by their number.`,
      against &&
        msg`The levels are compared by that model, with Šidák's intervals. Where it can be told, the place in the order of cutting is a term too.`,
      reduced &&
        !against &&
        (isTested || fit.lenth) &&
        msg`The equation holds what is significant in the full model, fitted again: a polynomial that does not swing, or a power law where that serves better.`,
      isTested || fit.lenth
        ? msg`Tests are made at α = ${ALPHA}, and every interval holds 95%. A flagged value is never removed.`
        : msg`No row is left over for an error, so there are no intervals.`,
    ]),
  );
}
