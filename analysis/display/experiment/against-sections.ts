import type { Against, Contrast, Fit } from "../../experiment/fit/fit-result.ts";
import { type Level, levelText } from "../../experiment/model/variables.ts";
import { fixed } from "../../quantities/wording.ts";
import { capitalised, joined, listed, msg, type Sentence, type Words } from "../../wording/message.ts";
import { figure, type ItemColumn, itemTable, type Section, sectionOf } from "../blocks.ts";
import { BREAK, type Chart, drawnMarks, type Mark, type Point } from "../chart.ts";
import { intervalText } from "./sections/cells.ts";

/** More levels than this are told by the table alone. */
const MOST_TOLD = 6;

const SETTLED = ["lower", "higher"];

const signed = (percent: number): Words => joined([percent >= 0.05 && "+", fixed(percent, 1)], "");

const VERDICTS = {
  better: msg`better`,
  worse: msg`worse`,
  lower: msg`lower`,
  higher: msg`higher`,
  unsettled: msg`not settled`,
  untested: msg`not tested`,
};

/** Lower is better or worse only by the response's goal. */
function verdictOf({ goal }: Fit, { verdict }: Contrast): keyof typeof VERDICTS {
  if (typeof goal !== "string" || (verdict !== "lower" && verdict !== "higher")) return verdict;
  return (verdict === "lower") === (goal === "lowest") ? "better" : "worse";
}

/** The answer, with its table and its chart; then the same at each level of the other factors. */
export function againstSection(fit: Fit, against: Against): Section {
  const factor = fit.factors[against.factor];
  const reference = levelText(factor, against.reference);
  const columns: ItemColumn<Contrast>[] = [
    [capitalised(factor.label), ({ level }) => levelText(factor, level)],
    [msg`Verdict`, (each) => ({ text: VERDICTS[verdictOf(fit, each)], strong: SETTLED.includes(each.verdict) })],
    [msg`Difference, %`, ({ percent }) => ({ text: signed(percent), value: percent })],
    [msg`95% interval`, ({ interval }) => intervalText(interval, signed)],
    [msg`Efficiency, %`, ({ efficiencyPercent }) => figure(efficiencyPercent, 1)],
    [msg`Cuts`, ({ n }) => figure(n, 0)],
  ];
  const within = fit.factors.flatMap((other, place) => {
    const lists = against.within.filter((each) => each.factor === place);
    const items = lists.flatMap((list) => ranked(fit, list.contrasts).map((own) => ({ ...own, at: list.level })));
    const title = msg`${fit.response.label} against ${reference}, by ${other.label}`;
    return itemTable(title, items, [[capitalised(other.label), ({ at }) => levelText(other, at)], ...columns]);
  });
  const caption = msg`${fit.response.label} against ${reference} @@ a reference`;
  return sectionOf(
    msg`Conclusion`,
    joined([...answers(fit, against), ...otherFactors(fit, against)]),
    againstChart(fit, against),
    itemTable(caption, ranked(fit, against.overall), columns),
    within,
    joined(allowances(fit, against)),
    fit.warnings,
  );
}

function answers(fit: Fit, { factor, reference, overall }: Against): Sentence[] {
  const nameOf = (level: Level): Words => levelText(fit.factors[factor], level);
  const [base, response] = [nameOf(reference), fit.response.label];
  const sentenceOf = (contrast: Contrast): Words => {
    const [name, size] = [nameOf(contrast.level), fixed(Math.abs(contrast.percent), 1)];
    const isLower = contrast.percent < 0;
    switch (verdictOf(fit, contrast)) {
      case "better":
        return isLower
          ? msg`${name} is better than ${base}: ${response} is ${size}% lower.`
          : msg`${name} is better than ${base}: ${response} is ${size}% higher.`;
      case "worse":
        return isLower
          ? msg`${name} is worse than ${base}: ${response} is ${size}% lower.`
          : msg`${name} is worse than ${base}: ${response} is ${size}% higher.`;
      case "unsettled":
        return contrast.moreCuts === null
          ? msg`${name} cannot be told from ${base}, and the difference is too small for 1,000 more cuts to settle.`
          : msg`${name} cannot be told from ${base}; about ${contrast.moreCuts} more cuts of the two would settle a difference of ${size}%.`;
      default:
        return isLower
          ? msg`With ${name}, ${response} is ${size}% lower than with ${base}.`
          : msg`With ${name}, ${response} is ${size}% higher than with ${base}.`;
    }
  };
  const all = ranked(fit, overall);
  return [
    ...(all.length > MOST_TOLD ? [all[0], all[all.length - 1]] : all).map(sentenceOf),
    all[0].verdict === "untested" &&
      msg`That is as measured, and may be chance: it takes repeats that scatter to test it.`,
  ];
}

function otherFactors({ factors, anova }: Fit, { factor }: Against): Sentence[] {
  const labelsOf = (places: number[]): Words =>
    listed([...new Set(places)].filter((place) => place !== factor).map((place) => factors[place].label));
  const partners = labelsOf(
    anova
      .filter((each) => each.test && each.significant && each.factors.includes(factor))
      .flatMap((each) => each.factors),
  );
  if (factors.length === 1) return [];
  return [
    msg`That is on average over the levels of ${labelsOf([...factors.keys()])}.`,
    partners && msg`The difference depends on ${partners}, so read it for each.`,
  ];
}

/** What was taken out, left out or allowed for. */
function allowances({ full, response, orderedBy }: Fit, { drift, overall }: Against): Sentence[] {
  const change = drift && msg`${signed(drift.percent)}% (${intervalText(drift.interval, signed)})`;
  return [
    msg`Efficiency is the reference's ${response.label} over the level's.`,
    overall.length > 1 && overall[0].interval && msg`The intervals hold for all levels at once.`,
    change && msg`A drift of ${change} in ${response.label} from the first cut to the last is taken out.`,
    change && orderedBy === null && msg`The rows are taken to be in the order of cutting.`,
    full.isWidened &&
      msg`Blocks of one level differ by more than their cuts scatter, so the intervals are widened; further cuts help most in new blocks.`,
  ];
}

const MOST_CUTS = 2000;

/** The best first. Without a goal, that is the lowest. */
function ranked<Item extends Pick<Contrast, "percent">>({ goal }: Fit, items: Item[]): Item[] {
  return items.toSorted((first, second) => (goal === "highest" ? -1 : 1) * (first.percent - second.percent));
}

function againstChart(fit: Fit, { factor, reference, overall, cuts, drift }: Against): Chart {
  const nameOf = (level: Level): Words => levelText(fit.factors[factor], level);
  const pointsOf = (items: { level: Level; percent: number }[]): Point[] =>
    items.map(({ level, percent }) => [percent, nameOf(level)]);
  const levels = ranked(fit, [...overall, { level: reference, percent: 0 }]);
  const cutsOf = (runIn: boolean): Point[] =>
    cuts.length > MOST_CUTS ? [] : pointsOf(cuts.filter(({ isRunIn }) => isRunIn === runIn));
  const name = drift ? msg`cut, less the drift` : msg`cut`;
  const marks: Mark[] = [
    { kind: "dots", name, tone: "muted", hollow: true, points: cutsOf(false) },
    { kind: "dots", name: msg`run-in, left out`, tone: "warning", hollow: true, points: cutsOf(true) },
    {
      kind: "line",
      name: msg`95% interval`,
      points: overall.flatMap(({ level, interval }) =>
        interval ? [...pointsOf(interval.map((percent) => ({ level, percent }))), BREAK] : [],
      ),
    },
    { kind: "dots", name: msg`difference`, points: pointsOf(overall) },
  ];
  return {
    title: msg`${fit.response.label} against ${nameOf(reference)}, with every cut`,
    x: { label: msg`Difference from the reference, %` },
    y: { label: "", categories: levels.map(({ level }) => nameOf(level)) },
    heightPx: 80 + 26 * levels.length,
    marks: [{ kind: "rule", axis: "x", at: 0, tone: "muted" }, ...drawnMarks(marks)],
  };
}
