import type { Fit } from "../../../experiment/fit/fit-result.ts";
import type { GroupTorques } from "../../../experiment/fit/group-torques.ts";
import { levelMeans, separableFactors, tukeyPairs } from "../../../experiment/fit/level-means.ts";
import { signalToNoise } from "../../../experiment/fit/signal-to-noise.ts";
import { levelText } from "../../../experiment/model/variables.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { capitalised, joined, listed, msg, type Words } from "../../../wording/message.ts";
import { type Cell, figure, type ItemColumn, itemTable, type Section, sectionOf, textOf } from "../../blocks.ts";
import { axisLabel, intervalText, levelColumns, pCell, responseCells, responseRange } from "./cells.ts";
import { sizedBy } from "./equations.ts";
import { anovaTable, verdictCell } from "./tests.ts";

/** The mean at each level of each factor, and which levels differ. */
export function levelsSection(fit: Fit): Section {
  const { factors, log } = fit;
  const cellOf = responseCells(fit);
  const means = separableFactors(fit).flatMap((place) =>
    levelMeans(sizedBy(fit, place), place).map((mean) => ({ ...mean, factor: factors[place] })),
  );
  const gap = (difference: number): Cell => (log ? figure(Math.exp(difference), 3) : cellOf(difference));
  const many = separableFactors(fit).filter(
    (place) => fit.levels[place].length > 2 && fit.findings[place] === "significant",
  );
  const pairs = tukeyPairs(fit, many).filter(({ p }) => p !== null);
  const sign = log ? " / " : " − ";
  return sectionOf(
    msg`Level means`,
    itemTable(msg`The mean at each level, averaged over the levels of any other factors`, means, [
      [msg`Factor`, ({ factor }) => factor.label],
      [msg`Level`, ({ factor, level }) => levelText(factor, level)],
      [msg`Rows`, ({ n }) => figure(n, 0)],
      [axisLabel(fit.response), ({ mean }) => cellOf(mean)],
      fit.full.residualSs > 0 && [msg`95% interval`, ({ interval }) => responseRange(fit, interval)],
    ]),
    itemTable(msg`Tukey's pairs; α = ${ALPHA} holds for all pairs of a factor together`, pairs, [
      [msg`Factor`, ({ factor }) => factors[factor].label],
      [msg`Levels`, ({ factor, a, b }) => joined([levelText(factors[factor], a), levelText(factors[factor], b)], sign)],
      [log ? msg`Ratio` : msg`Difference`, ({ difference }) => gap(difference)],
      [msg`95% interval`, ({ interval }) => intervalText(interval, gap)],
      ["p", ({ p }) => pCell(p)],
      [msg`Result`, ({ p }) => verdictCell({ significant: Number(p) < ALPHA })],
    ]),
  );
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
  const nameOf = ({ level }: GroupTorques): Words => (factors.length > 1 ? `${level}` : levelText(factors[0], level));
  const torques = itemTable(msg`k_c and K_M by ${label}`, groups, [
    [capitalised(label), nameOf],
    [msg`M_cut, N·m`, ({ cuttingTorqueNm }) => figure(cuttingTorqueNm, 2)],
    groups.some(({ areaMm2 }) => areaMm2 !== null) && [msg`f, mm²`, ({ areaMm2 }) => figure(areaMm2, 3)],
    [msg`k_c, N/mm²`, ({ kc }) => figure(kc, 0)],
    [msg`M_total, N·m`, ({ totalTorqueNm }) => figure(totalTorqueNm, 2)],
    ["K_M", ({ torqueRatio }) => figure(torqueRatio, 2)],
  ]);
  const known = groups.filter(({ turnShares }) => turnShares.length > 0);
  const turns = (known[0]?.turnShares ?? []).map(
    (_, turn, { length }): ItemColumn<GroupTorques> => [
      turn + 1 < length ? msg`Turn ${turn + 1}, %` : msg`The rest, %`,
      ({ turnShares }) => figure(100 * turnShares[turn], 1),
    ],
  );
  const shares = itemTable(
    msg`The share of M_sizing that each sizing turn carries, in the order in which they leave the blank`,
    known,
    [[capitalised(label), nameOf], [msg`M_sizing, N·m`, ({ sizingTorqueNm }) => figure(sizingTorqueNm, 2)], ...turns],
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
  const { kind, means, settings, model, anova } = ratios;
  const isBest = ({ factor, ratio }: (typeof means)[number]): boolean =>
    means.every((other) => other.factor !== factor || other.ratio <= ratio);
  const assumed = fit.goal === null && msg`That goal is assumed, since none was given.`;
  return sectionOf(
    heading,
    joined([FORMULAS[kind], assumed, msg`The higher ratio is the better.`]),
    itemTable(msg`Mean S/N at each level`, means, [
      [msg`Factor`, ({ factor }) => factors[factor].label],
      [msg`Level`, (mean) => ({ text: levelText(factors[mean.factor], mean.level), strong: isBest(mean) })],
      [msg`S/N, dB`, ({ ratio }) => figure(ratio, 2)],
    ]),
    model.residualSs > 0 && anovaTable(fit, msg`Analysis of variance of S/N`, model, anova),
    itemTable(msg`S/N of each setting`, settings, [
      ...levelColumns(factors),
      [msg`Repeats`, ({ n }) => figure(n, 0)],
      [msg`S/N, dB`, ({ ratio }) => figure(ratio, 2)],
    ]),
  );
}
