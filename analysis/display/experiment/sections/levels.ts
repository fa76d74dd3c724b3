import { levelText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { levelMeans, separableFactors } from "../../../experiment/level-means.ts";
import { tukeyPairs } from "../../../experiment/pairs.ts";
import { signalToNoise } from "../../../experiment/signal-to-noise.ts";
import { capitalised } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { type Block, type Cell, figure, type Section, tableBlocks, textOf } from "../../blocks.ts";
import { anovaTable } from "./anova-table.ts";
import { axisLabel, dataCell, paragraphOf, pCell, rangeText, responseCells } from "./cells.ts";

const MOST_LISTED_SETTINGS = 48;

/** The mean at each level of each factor, and which levels differ. */
export function levelsSection(fit: Fit): Section {
  const heading = "Level means";
  if (fit.full.totalSs === 0) return { heading, blocks: [] };
  const { factors, log } = fit;
  const cellOf = responseCells(fit);
  const hasIntervals = fit.full.residualSs > 0;
  const means = separableFactors(fit).flatMap((place) =>
    levelMeans(fit, place).map(({ level, n, mean, interval }): Cell[] => [
      factors[place].label,
      levelText(factors[place], level),
      figure(n, 0),
      cellOf(mean),
      ...(hasIntervals ? [rangeText(fit, interval)] : []),
    ]),
  );
  const gap = (difference: number): Cell => (log ? figure(Math.exp(difference), 3) : cellOf(difference));
  const many = separableFactors(fit).filter((place) => fit.levels[place].length > 2);
  const pairs = tukeyPairs(fit, many).flatMap(({ factor, a, b, difference, p, interval }): Cell[][] =>
    p === null || !interval
      ? []
      : [
          [
            factors[factor].label,
            [a, b].map((level) => levelText(factors[factor], level)).join(log ? " / " : " − "),
            gap(difference),
            interval.map((end) => textOf(gap(end))).join(" to "),
            pCell(p),
            { text: p < ALPHA ? "differ" : "not shown", strong: p < ALPHA },
          ],
        ],
  );
  return {
    heading,
    blocks: [
      ...tableBlocks(
        factors.length > 1
          ? "The full model's mean at each level, averaged over the levels of the other factors"
          : "The full model's mean at each level",
        ["Factor", "Level", "Rows", axisLabel(fit.response), ...(hasIntervals ? ["95% interval"] : [])],
        means,
      ),
      ...tableBlocks(
        `Tukey's pairs; α = ${ALPHA} holds for all pairs of a factor together`,
        ["Factor", "Levels", log ? "Ratio" : "Difference", "95% interval", "p", "Result"],
        pairs,
      ),
    ],
  };
}

export function torqueRatioSentence({ groups, factors: [factor] }: Fit): string | null {
  if (groups.length === 0) return null;
  const ranked = groups
    .toSorted((first, second) => first.torqueRatio - second.torqueRatio)
    .map(({ level, torqueRatio }) => `${textOf(figure(torqueRatio, 2))} for ${levelText(factor, level)}`);
  return `K_M = M_total/M_cut tells how much the sizing turns add to the cutting torque, and runs from ${ranked[0]} to ${ranked[ranked.length - 1]}.`;
}

/** The torques of each material, or of each level of another lone category. */
export function groupsSection({ groups, factors: [factor] }: Fit, charts: Block[]): Section {
  const known = groups.filter(({ turnShares }) => turnShares.length > 0);
  const turns = known[0]?.turnShares.length ?? 0;
  const hasArea = groups.some(({ areaMm2 }) => areaMm2 !== null);
  return {
    heading: `Torques by ${factor.label}`,
    blocks:
      groups.length === 0
        ? []
        : [
            ...tableBlocks(
              `k_c and K_M by ${factor.label}`,
              [
                capitalised(factor.label),
                "M_cut, N·m",
                ...(hasArea ? ["f, mm²"] : []),
                "k_c, N/mm²",
                "M_total, N·m",
                "K_M",
              ],
              groups.map((group) => [
                levelText(factor, group.level),
                figure(group.cuttingTorqueNm, 2),
                ...(hasArea ? [figure(group.areaMm2, 3)] : []),
                figure(group.kc, 0),
                figure(group.totalTorqueNm, 2),
                figure(group.torqueRatio, 2),
              ]),
            ),
            ...tableBlocks(
              "The share of M_sizing that each sizing turn carries, in the order in which they leave the blank",
              [
                capitalised(factor.label),
                "M_sizing, N·m",
                ...Array.from({ length: turns }, (_, turn) =>
                  turn + 1 < turns ? `Turn ${turn + 1}, %` : "The rest, %",
                ),
              ],
              known.map(({ level, sizingTorqueNm, turnShares }) => [
                levelText(factor, level),
                figure(sizingTorqueNm, 2),
                ...Array.from({ length: turns }, (_, turn) => figure(100 * turnShares[turn], 1)),
              ]),
            ),
            ...charts,
          ],
  };
}

const FORMULAS = {
  "smaller-is-better": "Smaller is better, so S/N = −10·lg(mean of y²) at each setting.",
  "larger-is-better": "Larger is better, so S/N = −10·lg(mean of 1/y²) at each setting.",
  "nominal-is-best": "The response has a target, so S/N = 10·lg(mean²/variance) at each setting.",
};

export function signalToNoiseSection(fit: Fit, charts: Block[]): Section {
  const heading = "Signal-to-noise ratios";
  const ratios = fit.full.totalSs > 0 ? signalToNoise(fit) : null;
  if (!ratios) return { heading, blocks: [] };
  const ranges = ratios.factors.map(({ factor, means }) => {
    const ranked = means.toSorted((first, second) => second.ratio - first.ratio);
    return {
      factor: fit.factors[factor],
      means,
      best: ranked[0].level,
      range: ranked[0].ratio - ranked[ranked.length - 1].ratio,
    };
  });
  const cellOf = responseCells(fit);
  return {
    heading,
    blocks: [
      ...paragraphOf(
        FORMULAS[ratios.kind],
        fit.goal === null && "That goal is assumed, since none was given.",
        "The higher ratio is always the better.",
        `Taken one factor at a time, it is highest at ${ranges.map(({ factor, best }) => `${factor.symbol} = ${levelText(factor, best)}`).join(", ")}.`,
        fit.anova.some((source) => source.factors.length > 1 && source.significant) &&
          "Since the factors interact, those levels may not be the best together.",
      ),
      ...tableBlocks(
        "Mean S/N at each level, dB",
        ["Factor", "Level", "S/N, dB", "Range, dB", "Rank"],
        ranges.flatMap(({ factor, means, best, range }) =>
          means.map(({ level, ratio }, place): Cell[] => [
            factor.label,
            { text: levelText(factor, level), strong: level === best },
            figure(ratio, 3),
            ...(place === 0
              ? [figure(range, 3), figure(1 + ranges.filter((each) => each.range > range).length, 0)]
              : ["", ""]),
          ]),
        ),
      ),
      ...charts,
      ...(ratios.model.residualSs > 0
        ? [
            anovaTable(
              fit,
              ratios.model,
              ratios.anova,
              "Analysis of variance of S/N, with no interactions; Type III sums of squares",
            ),
          ]
        : []),
      ...tableBlocks(
        "S/N of each setting",
        [...fit.factors.map(axisLabel), "Repeats", `Mean ${axisLabel(fit.response)}`, "S/N, dB"],
        (ratios.settings.length > MOST_LISTED_SETTINGS ? [] : ratios.settings).map(({ levels, n, mean, ratio }) => [
          ...levels.map(dataCell),
          figure(n, 0),
          cellOf(mean),
          figure(ratio, 4),
        ]),
      ),
    ],
  };
}
