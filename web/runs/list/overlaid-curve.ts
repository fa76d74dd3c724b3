import { mean, sampleStandardDeviation } from "simple-statistics";
import { valueAt } from "../../../analysis/cut/curve/bins.ts";
import type { Cut } from "../../../analysis/cut/model/cut.ts";
import { asRead, leadingFigure } from "../../../analysis/cut/model/figures.ts";
import { type Block, type Cell, figure, tableBlocks } from "../../../analysis/display/blocks.ts";
import type { Curve } from "../../../analysis/display/cut/plot-chart.ts";
import { boundCell, figureGrid } from "../../../analysis/display/cut/result-facts.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { figureHeading } from "../../../analysis/display/tool/wear-sections.ts";
import { InputError, messageOf } from "../../../analysis/quantities/input-error.ts";
import { differingConditions, likeGroups } from "../../../analysis/tool/differ-by.ts";
import { joined, localTime, msg, type Words } from "../../../analysis/wording/message.ts";
import type { RunDetail } from "../../../server/runs/run-detail.ts";
import type { RunSamples } from "../../../server/runs/run-samples.ts";
import { api } from "../../client/api.ts";
import { say } from "../../client/language.ts";
import { palette } from "../../client/theme.ts";
import { spanAround } from "../cut-figures.tsx";
import { spanQuery } from "../zoom.tsx";
import { cutAddress, cutMarks, cutOfKey, marksText } from "./listed-cuts.ts";

export const MOST_OVERLAID = 48;
const POINTS = 4000;
const MEAN_POINTS = 600;

export interface OverlaidCut extends Pick<RunDetail, "run" | "flags"> {
  cut: number;
  /** Undefined for a run with no cut. */
  result?: Cut;
  /** The run's, and the cut's number where it has several. */
  name: Words;
  unit: string | null;
  /** The same for a cut and its duplicate in another run. */
  identity: string;
  samples: RunSamples;
}

type OverlaidLine = Pick<Curve, "gaps"> & { x: number[]; y: number[] };

export type OverlaidCuts = Awaited<ReturnType<typeof loadOverlay>>;

/** The cuts that could be loaded, and why the others could not. */
export async function loadOverlay(keys: string[]) {
  const loads = await Promise.allSettled(keys.slice(0, MOST_OVERLAID).map(loadOverlaid));
  const cuts = loads.flatMap((load) => ("value" in load ? load.value : []));
  const failures = loads.flatMap((load) => ("reason" in load ? messageOf(load.reason) : []));
  const repeats = repeatedCuts(cuts);
  const simulated = cuts.some(({ run }) => run.source.simulated);
  return { cuts, repeats, simulated, failures, tables: overlayTables(cuts, repeats) };
}

/** A cut with the samples around it. A run that has no cut comes with all of its samples. */
async function loadOverlaid(key: string): Promise<OverlaidCut> {
  const { id, cut } = cutOfKey(key);
  const path = `/runs/${encodeURIComponent(id)}`;
  const { run, flags, analysis } = await api<RunDetail>("GET", path);
  const result: Cut | undefined = analysis.results[cut];
  if (!result && cut !== 0) throw new InputError(msg`"${run.name}" has no cut ${cut + 1}.`);
  const span = result ? spanQuery(spanAround(result)) : "";
  const name = analysis.results.length > 1 ? msg`${run.name}, cut ${cut + 1}` : run.name;
  const samples = await api<RunSamples>("GET", `${path}/samples?points=${POINTS}&${span}`);
  const identity = `${run.fingerprint ?? analysis.checksum} ${cut}`;
  return { run, flags, cut, result, name, identity, unit: result ? result.unit : analysis.unit, samples };
}

/** The filtered load above the cut's zero line, from first contact. Null by revolutions without the spindle's speed. */
function overlaidCurve({ run, result, samples }: OverlaidCut, byRevolutions: boolean): OverlaidLine | null {
  const perS = byRevolutions ? (run.conditions.rpm ?? 0) / 60 : 1;
  if (perS === 0 || samples.timeS.length === 0) return null;
  const { fromS: contactS = samples.timeS[0], sign = 1, zero = 0, driftPerS = 0 } = result ?? {};
  const xAt = (atS: number): number => (atS - contactS) * perS;
  return {
    x: samples.timeS.map(xAt),
    y: samples.timeS.map((atS, index) => sign * (samples.filtered[index] - zero - driftPerS * (atS - contactS))),
    gaps: run.gaps.map((gap) => ({ ...gap, fromS: xAt(gap.fromS), toS: xAt(gap.toS) })),
  };
}

/** Each cut's name. Where names are shared, what tells the cuts apart follows: their conditions, else their times. */
function legendNames(cuts: OverlaidCut[]): string[] {
  const isShared = (names: string[], index: number): boolean =>
    names.filter((name) => name === names[index]).length > 1;
  const names = cuts.map(({ name }) => say(name));
  const differing = differingConditions(cuts.map(({ run }) => run.conditions));
  const described = names.map((name, index) => {
    const conditions = isShared(names, index) && nameConditions(cuts[index].run.conditions, differing);
    return conditions ? `${name}: ${say(conditions)}` : name;
  });
  return described.map((name, index) =>
    isShared(described, index) ? `${name}, ${say(localTime(cuts[index].run.startedAt))}` : name,
  );
}

interface Repeats {
  name: Words;
  cuts: OverlaidCut[];
}

/** The cuts in groups of like conditions. A duplicate is no repeat, nor is a run with no conditions or no cut. */
function repeatedCuts(cuts: OverlaidCut[]): Repeats[] {
  const groups = likeGroups(
    cuts.map((cut) => {
      const { run, result, unit } = cut;
      const isOriginal = cuts.find(({ identity }) => identity === cut.identity) === cut;
      const isKnown = result && isOriginal && Object.keys(run.conditions).length > 0;
      const figure = isKnown ? leadingFigure(result).measure : [run.id, cut.cut];
      const kind = JSON.stringify([unit, run.source.simulated, figure]);
      return { cut, conditions: run.conditions, kind };
    }),
  );
  const differing = differingConditions(groups.map(([{ conditions }]) => conditions));
  return groups.map((group) => ({
    name: nameConditions(group[0].conditions, differing) || (groups.length > 1 ? group[0].cut.name : msg`All`),
    cuts: group.map(({ cut }) => cut),
  }));
}

const heightAt = ({ x, y, gaps = [] }: OverlaidLine, at: number): number =>
  gaps.some(({ fromS, toS }) => at > fromS && at < toS) ? Number.NaN : valueAt({ timeS: x, values: y }, at);

/** The mean of two or more curves, and one standard deviation to each side of it, where all of them have samples. */
function meanAndSpread(shapes: OverlaidLine[]): Record<"mean" | "below" | "above", OverlaidLine> {
  const [from, to] = [Math.max(...shapes.map(({ x }) => x[0])), Math.min(...shapes.map(({ x }) => x[x.length - 1]))];
  const x = Array.from({ length: MEAN_POINTS + 1 }, (_, step) => from + ((to - from) * step) / MEAN_POINTS);
  const values = x.map((at) => shapes.map((shape) => heightAt(shape, at)));
  const shifted = (deviations: number): OverlaidLine => ({
    x,
    y: values.map((each) => mean(each) + deviations * sampleStandardDeviation(each)),
  });
  return { mean: shifted(0), below: shifted(-1), above: shifted(1) };
}

/** A tag is drawn on its curve, so that colour is not the only way to tell them apart. */
export type Tagged = Curve & { tag?: string };

const LONGEST_TAG = 16;

/** Curves are tagged with their own names, unless those would cover the plot. Then the legend numbers them. */
function tagsFor(names: string[]): Pick<Tagged, "tag" | "name">[] {
  const areShort = names.every(({ length }) => length <= LONGEST_TAG);
  return names.map((name, at) => (areShort ? { tag: name, name } : { tag: `${at + 1}`, name: `${at + 1} ${name}` }));
}

/** A curve for each cut, or else the mean of each set of repeats. */
export function overlayCurves({ cuts, repeats }: OverlaidCuts, byRevolutions: boolean, asMeans: boolean): Tagged[] {
  const sets = asMeans ? repeats.map((each) => each.cuts) : cuts.map((cut) => [cut]);
  const tags = tagsFor(asMeans ? repeats.map(({ name }) => say(name)) : legendNames(cuts));
  return sets.flatMap((set, tone): Tagged[] => {
    const shapes = set.flatMap((cut) => overlaidCurve(cut, byRevolutions) ?? []);
    const { tag, name } = tags[tone];
    const look = { tag, tone, dashed: tone >= palette.value.series.length };
    if (shapes.length < 2)
      return shapes.map((shape) => ({ ...shape, ...look, name: asMeans ? msg`${name} (one cut)` : name }));
    const { mean, below, above } = meanAndSpread(shapes);
    return [
      ...[below, above].map((shape) => ({ ...shape, tone, thin: true, name: "" })),
      { ...mean, ...look, name: msg`${name} (mean of ${shapes.length})` },
    ];
  });
}

const REPEAT_COLUMNS = [msg`Mean`, msg`Standard deviation`, msg`Lowest`, msg`Highest`, msg`Deviation, %`];

/** The repeats, where there are any, and then each cut. */
function overlayTables(all: OverlaidCut[], repeats: Repeats[]): Block[] {
  const differing = differingConditions(all.map(({ run }) => run.conditions));
  const figures = figureGrid(all.map(({ result }) => result));
  const rows = all.map((cut, index): Cell[] => [
    { text: joined([String(index + 1), cut.name]), href: cutAddress(cut.run.id, cut.cut) },
    nameConditions(cut.run.conditions, differing) || "–",
    ...figures.rows[index],
    marksText([...cut.flags, ...cutMarks(cut.result)]),
  ]);
  return [
    ...tableBlocks(
      msg`Repeats: cuts under like conditions`,
      [msg`Conditions`, msg`Cuts`, msg`Figure`, ...REPEAT_COLUMNS, msg`Note`],
      repeats.flatMap((each) => repeatRows(each, all)),
    ),
    ...tableBlocks("", [msg`Run`, msg`What differs`, ...figures.columns, msg`Note`], rows),
  ];
}

function repeatRows({ name, cuts }: Repeats, all: OverlaidCut[]): Cell[][] {
  const results = cuts.flatMap(({ result }) => result ?? []);
  if (results.length < 2) return [];
  const { measure, unit } = leadingFigure(results[0]);
  const values = results.flatMap((result) => asRead(result, measure) ?? []);
  if (values.length < 2) return [];
  const [middle, deviation] = [mean(values), sampleStandardDeviation(values)];
  // The mean of figures that are only the least that they can be is so too, and their scatter is unknown.
  const isBound = results.some(({ isClipped }) => isClipped);
  const [level, scatter] = [(value: number) => boundCell(figure(value), isBound), isBound ? null : deviation];
  const figures = [level(middle), figure(scatter), level(Math.min(...values)), level(Math.max(...values))];
  const numbers = cuts.map((cut) => all.indexOf(cut) + 1).join(", ");
  const marks = joined([...new Set(results.flatMap(cutMarks).map(({ label }) => say(label)))], ", ");
  const percent = figure(scatter && (100 * scatter) / middle, 1);
  return [[name, numbers, figureHeading(measure, unit), ...figures, percent, marks]];
}
