import type { Language } from "../wording/languages.ts";
import { worded } from "../wording/word.ts";
import { type Chart, numberAt, type WordedChart, type WordedMark } from "./chart.ts";
import { type AxisScale, FONT_PX, type Frame, frameOf } from "./chart-frame.ts";
import { type Drawing, layOutLegend, letterChart } from "./letter-chart.ts";
import { markStyles } from "./mark-style.ts";
import type { Palette } from "./palette.ts";
import { path, tag } from "./svg.ts";

/** Makes a chart's lettering 8 pt on paper. */
export const PT_PER_PX = 0.66;
/** The part of a category's band that its bar fills. */
const BAR_SHARE = 0.7;

export interface Canvas {
  widthPx: number;
  palette: Palette;
  fontFamily: string;
  language: Language;
  /** Gives the picture a white ground and its size in millimetres, for a file of its own. */
  forPaper?: boolean;
}

export interface Picture {
  svg: string;
  widthPx: number;
  heightPx: number;
}

/** One SVG with its legend inside, so that a page, a PDF and a DOCX can all take it whole. */
export function drawChart(given: Chart, canvas: Canvas): Picture {
  const { widthPx, palette, language } = canvas;
  const chart = worded(given, language);
  const legend = layOutLegend(chart.marks, widthPx);
  const headroomPx = chart.marks.some((mark) => mark.kind === "rule" && mark.axis === "x" && mark.label) ? 18 : 10;
  const frame = frameOf(chart, widthPx, (legend.at(-1)?.y ?? -8) + 8 + headroomPx, language);
  const marks = chart.marks.flatMap((mark) => visiblePartOf(mark, frame));
  const drawing = {
    chart: { ...chart, marks },
    frame,
    legend,
    styles: markStyles(marks, palette),
    pixelOf: (side: "x" | "y", value: number | string): number => pixelOn(chart, frame, side, value),
  };
  const { left, right, top, bottom } = frame;
  // Charts that share a page may share this id, as they then share the rectangle.
  const id = `frame-${[left, right, top, bottom].map(Math.round).join("-")}`;
  const clip = chart.x.domain || chart.y.domain ? `url(#${id})` : undefined;
  const area = tag("rect", { x: left, y: top, width: right - left, height: bottom - top });
  const content = [
    clip ? tag("clipPath", { id }, area) : "",
    ...(["x", "y"] as const).flatMap((axis) =>
      frame[axis].extent
        ? frame[axis].ticks.map(({ at }) => path(across(drawing, axis, at), { stroke: palette.grid }))
        : [],
    ),
    ...marks.map((mark) => tag("g", { "clip-path": mark.kind === "dots" ? undefined : clip }, drawMark(mark, drawing))),
    ...letterChart(drawing),
  ];
  return framed(content.join(""), chart.title, frame.heightPx, canvas);
}

export function framed(content: string, title: string, heightPx: number, canvas: Canvas): Picture {
  const { widthPx, palette, fontFamily, forPaper } = canvas;
  const size = (px: number): string | number => (forPaper ? `${((px * PT_PER_PX * 25.4) / 72).toFixed(2)}mm` : px);
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width: size(widthPx),
    height: size(heightPx),
    viewBox: `0 0 ${widthPx} ${heightPx}`,
    role: "img",
    "aria-label": title,
    "font-size": FONT_PX,
    "font-family": fontFamily,
  };
  const ground = forPaper ? tag("rect", { width: widthPx, height: heightPx, fill: palette.paper }) : "";
  return { svg: tag("svg", attributes, ground + content), widthPx, heightPx };
}

function pixelOn(chart: WordedChart, frame: Frame, side: "x" | "y", value: number | string): number {
  const { categories = [], log } = chart[side];
  const { extent } = frame[side];
  const [from, to] =
    side === "x" ? [frame.left, frame.right] : extent ? [frame.bottom, frame.top] : [frame.top, frame.bottom];
  if (!extent) {
    const place = categories.indexOf(String(value));
    return place < 0 ? Number.NaN : from + ((to - from) * (place + 0.5)) / categories.length;
  }
  const [low, high, at] = log ? [...extent, numberAt(value)].map(Math.log) : [...extent, numberAt(value)];
  return from + ((to - from) * (at - low)) / (high - low);
}

/** The two ends of a line that crosses the frame at a value of an axis. */
function across({ frame, pixelOf }: Drawing, axis: "x" | "y", at: number | string): number[][] {
  const pixel = pixelOf(axis, at);
  return axis === "x"
    ? [frame.top, frame.bottom].map((y) => [pixel, y])
    : [frame.left, frame.right].map((x) => [x, pixel]);
}

function isOn({ extent }: AxisScale, value: number | string): boolean {
  if (!extent) return true;
  const share = (numberAt(value) - extent[0]) / (extent[1] - extent[0]);
  return share >= -1e-9 && share <= 1 + 1e-9;
}

/** Lines and areas are clipped at the frame; a dot, a text or a rule outside it is left out whole. */
function visiblePartOf(mark: WordedMark, frame: Frame): WordedMark[] {
  if (mark.kind === "rule") return isOn(frame[mark.axis], mark.at) ? [mark] : [];
  if (mark.kind !== "dots" && mark.kind !== "text") return [mark];
  const shown = mark.points.map(([x, y]) => isOn(frame.x, x) && isOn(frame.y, y));
  const kept = <Item>(items: Item[] = []): Item[] => items.filter((_, index) => shown[index]);
  return [{ ...mark, points: kept(mark.points), labels: kept(mark.labels) }];
}

function drawMark(mark: WordedMark, drawing: Drawing): string {
  const { styles, pixelOf } = drawing;
  if (mark.kind === "rule") return path(across(drawing, mark.axis, mark.at), styles.stroke(mark));
  const pixels = mark.points.map(([x, y]) => [pixelOf("x", x), pixelOf("y", y)]);
  const finite = pixels.filter(([x, y]) => Number.isFinite(x + y));
  switch (mark.kind) {
    case "line":
      return path(pixels, styles.stroke(mark));
    case "polygon":
      return path(pixels, styles.fill(mark));
    case "bars":
      return finite.map(([x, y]) => tag("rect", { ...barTo(x, y, drawing), ...styles.fill(mark) })).join("");
    case "dots":
      return finite.map(([x, y]) => styles.dot(mark, x, y)).join("");
    case "text":
      return "";
  }
}

function barTo(x: number, y: number, { chart, frame, pixelOf }: Drawing): Record<string, number> {
  const zero = Math.max(frame.left, pixelOf("x", 0));
  const height = (BAR_SHARE * (frame.bottom - frame.top)) / (chart.y.categories?.length ?? 1);
  return { x: Math.min(x, zero), y: y - height / 2, width: Math.abs(x - zero), height };
}
