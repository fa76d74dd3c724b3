import { type CutMeasure, isChannelMeasure, measureWords } from "../../cut/model/channel-measure.ts";
import { bounded } from "../../cut/model/figures.ts";
import { groupedBy } from "../../quantities/grouped.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { fixed, labelWithUnit, percentText, significant, withUnit } from "../../quantities/wording.ts";
import { differingConditions } from "../../tool/differ-by.ts";
import { BASELINE_CUTS, type WearPoint, type WearSeries } from "../../tool/wear.ts";
import { counted, joined, msg, type Words } from "../../wording/message.ts";
import { asBlocks, type Section, sectionOf } from "../blocks.ts";
import { BREAK, type Chart, drawnMarks, type Mark, type Point } from "../chart.ts";
import { measureSymbol } from "../cut/result-facts.ts";
import { nameConditions } from "./name-conditions.ts";

export interface Wear {
  tool: string;
  limitPercent: number;
  /** What the user chose to follow. */
  chosenMeasure?: CutMeasure | null;
  /** For each regrind, the number of the last cut before it. */
  regroundAfter: number[];
  series: WearSeries[];
}

interface LengthCut {
  /** Of the cuts whose length is known. */
  lengthMm: number;
  cutsOfUnknownLength: number;
}

const MOST_CHARTS = 6;

export function figureHeading(measure: CutMeasure, unit: string | null): Words {
  if (isChannelMeasure(measure)) return labelWithUnit(measureWords(measure).label, unit);
  return labelWithUnit(measure === "steadyLevel" ? msg`Level @@ of a load` : measureSymbol(measure), unit);
}

/** Only a lower bound, where the length of some cuts is unknown. */
export function lengthCut({ lengthMm, cutsOfUnknownLength }: LengthCut): Words {
  if (lengthMm === 0) return "–";
  const length = lengthMm < 1000 ? msg`${significant(lengthMm, 3)} mm` : msg`${significant(lengthMm / 1000, 3)} m`;
  return cutsOfUnknownLength > 0 ? msg`over ${length}` : length;
}

const sinceRegrind = (wear: Wear, { cuts }: WearSeries): WearPoint[] =>
  cuts.filter(({ grind }) => grind === wear.regroundAfter.length);

/** Null while no series is over its limit. */
export function wearAlarm(wear: Wear, series: WearSeries | undefined = wear.series.at(0)): Notice | null {
  if (!series?.baseline || series.alarmAt === null) return null;
  const { baseline, alarmAt, unit } = series;
  const points = sinceRegrind(wear, series);
  const at = points.findIndex(({ number }) => number === alarmAt);
  const [before, alarm] = [points[at - 1], points[at]];
  const over = ({ value, atLeast }: WearPoint): Words => bounded(percentText(value / baseline - 1), atLeast);
  const doubted = [...points.slice(0, BASELINE_CUTS), before, alarm].some(({ doubtful }) => doubtful);
  const sentences = [
    msg`Wear alarm for ${wear.tool}: cuts ${before.number} and ${alarmAt} were ${over(before)} and ${over(alarm)} above its baseline of ${withUnit(significant(baseline), unit)}, and the limit is ${wear.limitPercent}%.`,
    msg`Inspect the tool, and regrind or replace it.`,
    doubted && msg`Some of the cuts behind this are doubtful, so look at their curves.`,
    series.simulated && msg`These cuts are simulated.`,
  ];
  return notice("tool-worn", joined(sentences));
}

function wearVerdict(wear: Wear, series: WearSeries): Notice | Words {
  const alarm = wearAlarm(wear, series);
  if (alarm) return alarm;
  const points = sinceRegrind(wear, series);
  const { baseline, unit } = series;
  if (baseline === null)
    return msg`There is no baseline yet. It takes ${BASELINE_CUTS} cuts under like conditions since the tool was last ground. So far: ${points.length}.`;
  const { number, value } = points[points.length - 1];
  const percent = 100 * (value / baseline - 1);
  return joined([
    msg`No alarm. The baseline is ${withUnit(significant(baseline), unit)}, and the limit is ${wear.limitPercent}% above it.`,
    msg`Cut ${number}, the latest, is at ${joined([percent >= 0 && "+", fixed(percent, 1)], "")}%.`,
    percent > wear.limitPercent && msg`One more cut over the limit raises the alarm.`,
  ]);
}

/** `conditions` tells this series from the tool's others. */
function wearChart(wear: Wear, series: WearSeries, conditions: Words): Chart {
  const { cuts, baseline, alarmAt } = series;
  const limit = wear.limitPercent;
  const pointsOf = (points: WearPoint[]): Point[] => points.map(({ number, value }) => [number, value]);
  const [first, last] = [cuts[0].number, cuts[cuts.length - 1].number];
  const across = (value: number): Point[] => [sinceRegrind(wear, series)[0].number, last].map((at) => [at, value]);
  const highest = baseline === null ? [] : across(baseline * (1 + limit / 100));
  const found = cuts.filter((cut) => !cut.byHand);
  const line = groupedBy(cuts, ({ grind }) => grind)
    .flatMap((own) => [BREAK, ...pointsOf(own)])
    .slice(1);
  const title = joined([msg`Wear of ${wear.tool}`, conditions], ": ");
  return {
    title: series.simulated ? msg`${title} (simulated)` : title,
    x: {
      label: msg`Cut number`,
      domain: [first - 1, last + 1],
      ticks: last - first < 12 ? Array.from({ length: last - first + 1 }, (_, step) => first + step) : undefined,
    },
    y: { label: figureHeading(series.measure, series.unit) },
    marks: drawnMarks([
      baseline !== null && { kind: "line", name: msg`Baseline`, tone: "muted", points: across(baseline) },
      { kind: "line", name: msg`Limit, +${limit}%`, tone: "danger", dashed: true, points: highest },
      ...[...new Set(wear.regroundAfter)]
        .filter((after) => after >= first && after <= last)
        .map((after): Mark => ({ kind: "rule", axis: "x", at: after + 0.5, tone: "muted", label: msg`Reground` })),
      alarmAt !== null && { kind: "rule", axis: "x", at: alarmAt, tone: "danger", label: msg`Alarm` },
      { kind: "line", thin: true, points: line },
      { kind: "dots", name: msg`Cut`, points: pointsOf(found.filter((cut) => !cut.doubtful)) },
      { kind: "dots", name: msg`Doubtful cut`, hollow: true, points: pointsOf(found.filter((cut) => cut.doubtful)) },
      { kind: "dots", name: msg`Read by hand`, tone: 2, points: pointsOf(cuts.filter((cut) => cut.byHand)) },
    ]),
  };
}

/** A section for each set of like conditions that has enough cuts to say something. */
export function wearSections(wear: Wear): Section[] {
  const { series, tool, chosenMeasure } = wear;
  if (series.length === 0) {
    const text = chosenMeasure
      ? msg`No cut of ${tool} gives "${measureWords(chosenMeasure).label}" yet.`
      : msg`${tool} has no cuts yet.`;
    return [sectionOf(msg`Wear`, text)];
  }
  const differing = differingConditions(series.map(({ conditions }) => conditions));
  const shown = series.filter(({ cuts }, index) => index === 0 || cuts.length >= BASELINE_CUTS).slice(0, MOST_CHARTS);
  const sections = shown.map((each): Section => {
    const conditions = nameConditions(each.conditions, differing);
    const label = joined([conditions, msg`from cut ${each.cuts[0].number}`], ", ");
    const heading = series.length > 1 ? msg`Wear: ${label}` : msg`Wear`;
    return sectionOf(heading, wearVerdict(wear, each), wearChart(wear, each, conditions));
  });
  const unshown = series.filter((each) => !shown.includes(each)).flatMap(({ cuts }) => cuts).length;
  if (unshown > 0) {
    const text = msg`Only cuts under like conditions are compared. Left out, as made under others: ${counted(unshown, "cut")}.`;
    sections[sections.length - 1].blocks.push(...asBlocks(text));
  }
  return sections;
}
