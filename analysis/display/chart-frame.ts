import { extent as extremes, ticks as roundTicks } from "d3-array";
import { fixed, significant } from "../quantities/wording.ts";
import type { Language } from "../wording/languages.ts";
import { word } from "../wording/word.ts";
import { numberAt, type WordedChart } from "./chart.ts";
import { shortened, widthEm } from "./symbols.ts";

export type Extent = [number, number];

export interface Tick {
  at: number | string;
  text: string;
}

function valuesOn(chart: WordedChart, side: "x" | "y"): number[] {
  const values = chart.marks.flatMap((mark) => {
    if (mark.kind === "rule") return mark.axis === side ? [mark.at] : [];
    const own = mark.points.map((point) => numberAt(point[side === "x" ? 0 : 1]));
    return mark.kind === "bars" && side === "x" ? [0, ...own] : own;
  });
  return values.filter((value) => Number.isFinite(value) && (value > 0 || !chart[side].log));
}

/** The range of a numeric axis: as given, else the data with a little room, so that no mark sits on the frame. */
function extentOf(chart: WordedChart, side: "x" | "y"): Extent {
  const { domain, log } = chart[side];
  if (domain?.every(Number.isFinite) && domain[0] !== domain[1]) return domain;
  const values = valuesOn(chart, side).map((value) => (log ? Math.log10(value) : value));
  let [low = 0, high = 1] = extremes(values);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const has = (...kinds: string[]): boolean => chart.marks.some(({ kind }) => kinds.includes(kind));
  if (high - low <= size * 1e-12) [low, high] = [low - (size / 10 || 1), high + (size / 10 || 1)];
  else if (has("dots", "bars", "text") || (side === "y" && has("line", "rule"))) {
    const room = (high - low) * 0.06;
    const standsOnZero = !log && (has("bars") || !has("dots", "text"));
    [low, high] = [low === 0 && standsOnZero ? 0 : low - room, high + room];
  }
  return log ? [10 ** low, 10 ** high] : [low, high];
}

export function roundValues([low, high]: Extent, count: number, whole: boolean): number[] {
  const values = roundTicks(low, high, count).filter((value) => !whole || Number.isInteger(value));
  // Two ticks are too few to read a value by.
  return values.length < 3 && count < 5 ? roundValues([low, high], 5, whole) : values;
}

function decades([low, high]: Extent, count: number): number[] {
  return roundValues([Math.log10(low), Math.log10(high)], count, true).map((power) => 10 ** power);
}

/** About `count` round values, all written with the same decimals. Counted things get no fractions. */
function ticksOf(chart: WordedChart, side: "x" | "y", extent: Extent, count: number, language: Language): Tick[] {
  const { ticks, log } = chart[side];
  const [low, high] = extent.toSorted((a, b) => a - b);
  const whole = high - low >= 2 && valuesOn(chart, side).every(Number.isInteger);
  const slack = log ? 0 : (high - low) * 1e-9;
  const values = (ticks ?? (log ? decades([low, high], count) : roundValues([low, high], count, whole))).filter(
    (value) => value >= low - slack && value <= high + slack,
  );
  const texts = values.map((value) => word(significant(value, ticks ? 6 : 14), language));
  const decimals = Math.max(0, ...texts.map((text) => text.split(language.decimalMark)[1]?.length ?? 0));
  const even = !log && !ticks && !texts.some((text) => text.includes("e"));
  return values.map((at, index) => ({ at, text: even ? word(fixed(at, decimals), language) : texts[index] }));
}

export const FONT_PX = 12;

const DEFAULT_HEIGHT_PX = 260;
const CATEGORY_ROW_PX = 18;
const AXIS_LABEL_PX = 20;
export const SLANT_DEG = 40;

export interface AxisScale {
  /** Null on an axis of categories. */
  extent: Extent | null;
  ticks: Tick[];
}

/** Where the plotting area lies in the picture, and what its axes show. */
export interface Frame {
  widthPx: number;
  heightPx: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: AxisScale;
  y: AxisScale;
  /** The categories under the x axis are too wide to stand level. */
  slanted: boolean;
}

export const textPx = (text: string): number => widthEm(text) * FONT_PX;
export const widestPx = (ticks: Tick[]): number => Math.max(0, ...ticks.map(({ text }) => textPx(text)));

function axisOf(
  chart: WordedChart,
  side: "x" | "y",
  lengthPx: number,
  categoryPx: number,
  language: Language,
): AxisScale {
  const { categories } = chart[side];
  if (categories) {
    // Where the names would overlap, only every nth is written.
    const every = Math.ceil((categories.length * (side === "x" ? 16 : 11)) / lengthPx);
    const shown = categories.filter((_, index) => index % every === 0);
    return { extent: null, ticks: shown.map((at) => ({ at, text: shortened(at, categoryPx / FONT_PX) })) };
  }
  const extent = extentOf(chart, side);
  const count = Math.max(3, Math.min(10, lengthPx / (side === "x" ? 70 : 42)));
  return { extent, ticks: ticksOf(chart, side, extent, count, language) };
}

/** Margins follow the text that they must hold, so that nothing is cut off at any width. */
export function frameOf(chart: WordedChart, widthPx: number, top: number, language: Language): Frame {
  const rows = chart.y.categories?.length ?? 0;
  const wishedPx = chart.heightPx ?? Math.min(800, Math.max(DEFAULT_HEIGHT_PX, rows * CATEGORY_ROW_PX));
  const tallPx = Math.max(40, wishedPx - 56);
  const y = axisOf(chart, "y", tallPx, widthPx * 0.4, language);
  let left = widestPx(y.ticks) + 12 + (chart.y.label ? AXIS_LABEL_PX : 0);
  let widePx = Math.max(40, widthPx - left - 16);

  const bandPx = widePx / (chart.x.categories?.length || 1);
  const x = axisOf(chart, "x", widePx, Math.max(bandPx - 6, 110), language);
  const slanted = !x.extent && widestPx(x.ticks) > bandPx - 6;
  const slant = (SLANT_DEG * Math.PI) / 180;
  if (slanted) {
    const overhangPx = Math.max(0, textPx(x.ticks[0].text) * Math.cos(slant) - left - bandPx / 2);
    [left, widePx] = [left + overhangPx, widePx - overhangPx];
  }
  const ticksPx = slanted ? 20 + widestPx(x.ticks) * Math.sin(slant) : 22;
  const underPx = ticksPx + (chart.x.label ? AXIS_LABEL_PX : 0);
  const bottom = top + tallPx;
  return { widthPx, heightPx: Math.ceil(bottom + underPx), left, right: left + widePx, top, bottom, x, y, slanted };
}
