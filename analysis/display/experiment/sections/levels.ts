import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { levelMeans, separableFactors, tukeyPairs } from "../../../experiment/fit/level-means.ts";
import { signalToNoise } from "../../../experiment/fit/signal-to-noise.ts";
import { type Level, levelText } from "../../../experiment/model/factor.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { capitalised, joined, listed, msg, type Words } from "../../../wording/message.ts";
import { type Cell, figure, type Section, tableBlocks, textOf } from "../../blocks.ts";
import { axisLabel, dataCell, intervalText, paragraphOf, pCell, rangeText, responseCells } from "./cells.ts";
import { sizedBy } from "./equations.ts";
import { anovaTable, verdictCell } from "./tests.ts";

/** The mean at each level of each factor, and which levels differ. */
export function levelsSection(fit: Fit): Section {
  const { factors, log } = fit;
  const cellOf = responseCells(fit);
  const hasIntervals = fit.full.residualSs > 0;
  const means = separableFactors(fit).flatMap((place) =>
    levelMeans(sizedBy(fit, place), place).map(({ level, n, mean, interval }): Cell[] => [
      factors[place].label,
      levelText(factors[place], level),
      figure(n, 0),
      cellOf(mean),
      ...(hasIntervals ? [rangeText(fit, interval)] : []),
    ]),
  );
  const gap = (difference: number): Cell => (log ? figure(Math.exp(difference), 3) : cellOf(difference));
  const many = separableFactors(fit).filter(
    (place) => fit.levels[place].length > 2 && fit.findings[place] === "significant",
  );
  const pairs = tukeyPairs(fit, many).flatMap(({ factor, a, b, difference, p, interval }): Cell[][] => {
    if (p === null || !interval) return [];
    const levels = joined([levelText(factors[factor], a), levelText(factors[factor], b)], log ? " / " : " − ");
    const range = intervalText(interval, gap);
    return [[factors[factor].label, levels, gap(difference), range, pCell(p), verdictCell({ significant: p < ALPHA })]];
  });
  return {
    heading: msg`Level means`,
    blocks: [
      ...tableBlocks(
        msg`The mean at each level, averaged over the levels of any other factors`,
        [msg`Factor`, msg`Level`, msg`Rows`, axisLabel(fit.response), ...(hasIntervals ? [msg`95% interval`] : [])],
        means,
      ),
      ...tableBlocks(
        msg`Tukey's pairs; α = ${ALPHA} holds for all pairs of a factor together`,
        [msg`Factor`, msg`Levels`, log ? msg`Ratio` : msg`Difference`, msg`95% interval`, "p", msg`Result`],
        pairs,
      ),
    ],
  };
}

export function torqueRatioSentence({ groups, factors: [factor] }: Fit): Words | null {
  if (groups.length === 0) return null;
  const ranked = groups
    .toSorted((first, second) => first.torqueRatio - second.torqueRatio)
    .map(({ level, torqueRatio }) => msg`${textOf(figure(torqueRatio, 2))} for ${levelText(factor, level)} @@ a level`);
  return msg`K_M = M_total/M_cut tells how much the sizing turns add to the cutting torque, and runs from ${ranked[0]} to ${ranked[ranked.length - 1]}.`;
}

/** The torques of each material, or of each level of other categories. */
export function groupsSection({ groups, factors }: Fit): Section {
  const label = listed(factors.map((factor) => factor.label));
  const nameOf = (level: Level): Words => (factors.length > 1 ? String(level) : levelText(factors[0], level));
  const known = groups.filter(({ turnShares }) => turnShares.length > 0);
  const turns = [...(known[0]?.turnShares.keys() ?? [])];
  const hasArea = groups.some(({ areaMm2 }) => areaMm2 !== null);
  const torques = tableBlocks(
    msg`k_c and K_M by ${label}`,
    [capitalised(label), msg`M_cut, N·m`, ...(hasArea ? [msg`f, mm²`] : []), msg`k_c, N/mm²`, msg`M_total, N·m`, "K_M"],
    groups.map((group) => [
      nameOf(group.level),
      figure(group.cuttingTorqueNm, 2),
      ...(hasArea ? [figure(group.areaMm2, 3)] : []),
      figure(group.kc, 0),
      figure(group.totalTorqueNm, 2),
      figure(group.torqueRatio, 2),
    ]),
  );
  const shares = tableBlocks(
    msg`The share of M_sizing that each sizing turn carries, in the order in which they leave the blank`,
    [
      capitalised(label),
      msg`M_sizing, N·m`,
      ...turns.map((turn) => (turn + 1 < turns.length ? msg`Turn ${turn + 1}, %` : msg`The rest, %`)),
    ],
    known.map(({ level, sizingTorqueNm, turnShares }) => [
      nameOf(level),
      figure(sizingTorqueNm, 2),
      ...turns.map((turn) => figure(100 * turnShares[turn], 1)),
    ]),
  );
  return { heading: msg`Torques by ${label}`, blocks: [...torques, ...shares] };
}

const FORMULAS = {
  "smaller-is-better": msg`Smaller is better, so S/N = −10·lg(mean of y²) at each setting.`,
  "larger-is-better": msg`Larger is better, so S/N = −10·lg(mean of 1/y²) at each setting.`,
  "nominal-is-best": msg`The response has a target, so S/N = 10·lg(mean²/variance) at each setting.`,
};

export function signalToNoiseSection(fit: Fit): Section {
  const [heading, ratios] = [msg`Signal-to-noise ratios`, signalToNoise(fit)];
  if (!ratios) return { heading, blocks: [] };
  const { factors } = fit;
  return {
    heading,
    blocks: [
      ...paragraphOf(
        FORMULAS[ratios.kind],
        fit.goal === null && msg`That goal is assumed, since none was given.`,
        msg`The higher ratio is the better.`,
      ),
      ...tableBlocks(
        msg`Mean S/N at each level`,
        [msg`Factor`, msg`Level`, msg`S/N, dB`],
        ratios.factors.flatMap(({ factor, means }) =>
          means.map(({ level, ratio }): Cell[] => [
            factors[factor].label,
            { text: levelText(factors[factor], level), strong: means.every((each) => each.ratio <= ratio) },
            figure(ratio, 2),
          ]),
        ),
      ),
      ...(ratios.model.residualSs > 0
        ? [anovaTable(fit, ratios.model, ratios.anova, msg`Analysis of variance of S/N`)]
        : []),
      ...tableBlocks(
        msg`S/N of each setting`,
        [...factors.map(axisLabel), msg`Repeats`, msg`S/N, dB`],
        ratios.settings.map(({ levels, n, ratio }) => [...levels.map(dataCell), figure(n, 0), figure(ratio, 2)]),
      ),
    ],
  };
}
