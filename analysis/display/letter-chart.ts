import type { WordedChart, WordedMark } from "./chart.ts";
import { FONT_PX, type Frame, SLANT_DEG, textPx, widestPx } from "./chart-frame.ts";
import type { Styles } from "./mark-style.ts";
import { colourOf } from "./palette.ts";
import { escaped, tag } from "./svg.ts";
import { shortened, spansOf, type TextSpan } from "./symbols.ts";

/** Text at a pixel position: its left end and its middle. */
export interface Label {
  text: string;
  x: number;
  y: number;
}

export interface LegendEntry extends Label {
  mark: WordedMark;
}

const LINE_PX = 13;
const LEGEND_ROW_PX = 18;
const SWATCH_PX = 28;

export function layOutLegend(marks: WordedMark[], widthPx: number): LegendEntry[] {
  const entries: LegendEntry[] = [];
  let [x, y] = [2, 9];
  for (const mark of marks) {
    if (!mark.name || entries.some((entry) => entry.mark.name === mark.name)) continue;
    const text = shortened(mark.name, (widthPx - SWATCH_PX) / FONT_PX);
    const entryPx = SWATCH_PX + textPx(text);
    if (entries.length > 0 && x + entryPx > widthPx) [x, y] = [2, y + LEGEND_ROW_PX];
    entries.push({ mark, text, x, y });
    x += entryPx + 16;
  }
  return entries;
}

/** Places each label at the first of its spots where it covers no other label and no dot. */
function labelPlacer({ widthPx, left, right, top, bottom }: Frame) {
  const taken: { left: number; right: number; y: number; halfHeight: number }[] = [];
  const isFree = ({ x, y }: Label, width: number): boolean =>
    y > top - LINE_PX &&
    y < bottom &&
    taken.every((box) => x > box.right || x + width < box.left || Math.abs(y - box.y) >= box.halfHeight + LINE_PX / 2);
  return {
    avoidDot: (x: number, y: number) => taken.push({ left: x - 3, right: x + 3, y, halfHeight: 3 }),
    /** Each spot is a centre. With none free there is no label, unless it `must` be written. */
    place(fullText: string, spotsOf: (halfWidth: number) => [number, number][], must: boolean): Label | null {
      const text = shortened(fullText, (right - left) / FONT_PX);
      const width = textPx(text);
      const inside = (x: number): number => Math.max(left + 2, Math.min(widthPx - width, x - width / 2));
      const labels = spotsOf(width / 2).map(([x, y]) => ({ text, x: inside(x), y }));
      const label = labels.find((each) => isFree(each, width)) ?? (must ? labels[0] : null);
      if (label) taken.push({ left: label.x - 2, right: label.x + width + 2, y: label.y, halfHeight: LINE_PX / 2 });
      return label;
    },
  };
}

export interface Drawing {
  chart: WordedChart;
  frame: Frame;
  legend: LegendEntry[];
  styles: Styles;
  pixelOf: (side: "x" | "y", value: number | string) => number;
}

/** All of a chart's text, as elements: with subscripts, kept apart, and inside the picture. */
export function letterChart(drawing: Drawing): string[] {
  const legend = drawing.legend.flatMap((entry) => legendEntry(entry, drawing.styles));
  return [...letterAxis("x", drawing), ...letterAxis("y", drawing), ...letterMarks(drawing), ...legend];
}

const ANCHOR_SHARES = { start: 0, middle: 0.48, end: 1 };
export type Anchor = keyof typeof ANCHOR_SHARES;

export function written({ text, x, y }: Label, fill: string, anchor: Anchor = "middle", turnDeg = 0): string {
  const spans = spansOf(text);
  const isPlain = !spans.some(({ shift }) => shift);
  // LibreOffice anchors each span by itself, so a text of several starts where its estimated width puts it.
  const leadPx = isPlain ? 0 : ANCHOR_SHARES[anchor] * textPx(text);
  const [atX, atY] = [x, y].map((pixel) => +pixel.toFixed(1));
  const place = turnDeg
    ? { transform: `translate(${atX},${atY}) rotate(${turnDeg})`, x: -leadPx, y: 4 }
    : { x: atX - leadPx, y: atY + 4 };
  const dropPx = (span?: TextSpan): number => (span?.shift ? { sub: 3, sup: -4 }[span.shift] : 0);
  const content = spans.map((span, index) => {
    const look = { dy: dropPx(span) - dropPx(spans[index - 1]), "font-size": FONT_PX - (span.shift ? 3 : 0) };
    // Some renderers trim a span's ordinary spaces.
    return tag("tspan", look, escaped(span.text.replace(/^ | $/g, "\u00a0")));
  });
  const look = { ...place, fill, "text-anchor": isPlain ? anchor : "start" };
  return tag("text", look, isPlain ? escaped(text) : content.join(""));
}

function letterAxis(side: "x" | "y", { chart, frame, styles: { palette }, pixelOf }: Drawing): string[] {
  const { left, right, top, bottom, widthPx, heightPx } = frame;
  const [isX, { ink }, { ticks }] = [side === "x", palette, frame[side]];
  const lengthPx = isX ? widthPx : heightPx;
  const inside = (centre: number, text: string): number =>
    Math.max(textPx(text) / 2, Math.min(lengthPx - textPx(text) / 2, centre));
  const numbers = ticks.map(({ at, text }) => {
    const pixel = pixelOf(side, at);
    if (!isX) return written({ text, x: left - 6, y: pixel }, ink, "end");
    if (frame.slanted) return written({ text, x: pixel + 2, y: bottom + 9 }, ink, "end", -SLANT_DEG);
    return written({ text, x: inside(pixel, text), y: bottom + 13 }, ink);
  });
  const text = shortened(chart[side].label, lengthPx / FONT_PX);
  const title = isX
    ? written({ text, x: inside((left + right) / 2, text), y: heightPx - 10 }, ink)
    : written({ text, x: left - 23 - widestPx(ticks), y: inside((top + bottom) / 2, text) }, ink, "middle", -90);
  const ends = { x1: left, x2: isX ? right : left, y1: isX ? bottom : top, y2: bottom };
  return [tag("line", { stroke: palette.muted, fill: "none", ...ends }), ...numbers, text && title];
}

function letterMarks({ chart, frame, styles: { palette }, pixelOf }: Drawing): string[] {
  const svg: string[] = [];
  const placer = labelPlacer(frame);
  const hasBars = chart.marks.some(({ kind }) => kind === "bars");
  const put = (text: string, fill: string, must: boolean, spots: (half: number) => [number, number][]): void => {
    const label = text ? placer.place(text, spots, must) : null;
    if (!label) return;
    const width = textPx(label.text);
    // A label may fall on a bar of its own colour.
    if (hasBars)
      svg.push(tag("rect", { x: label.x, y: label.y - 7, width, height: 14, fill: palette.paper, opacity: 0.85 }));
    svg.push(written({ ...label, x: label.x + width / 2 }, fill));
  };
  const marksOf = <Kind extends WordedMark["kind"]>(kind: Kind): Extract<WordedMark, { kind: Kind }>[] =>
    chart.marks.filter((mark): mark is Extract<WordedMark, { kind: Kind }> => mark.kind === kind);
  const pixelsOf = ({ points, labels }: Extract<WordedMark, { kind: "dots" | "text" }>): Label[] =>
    points
      .map(([x, y], index) => ({ x: pixelOf("x", x), y: pixelOf("y", y), text: labels?.[index] ?? "" }))
      .filter(({ x, y }) => Number.isFinite(x + y));

  for (const mark of marksOf("text")) {
    for (const { text, x, y } of pixelsOf(mark)) {
      put(text, colourOf(palette, mark.tone ?? "ink"), true, () => [0, 14, -14, 28].map((drop) => [x, y + drop]));
    }
  }
  const dots = marksOf("dots").flatMap(pixelsOf);
  for (const { x, y } of dots) placer.avoidDot(x, y);
  for (const { axis, at, label = "", tone } of marksOf("rule")) {
    const pixel = pixelOf(axis, at);
    put(label, colourOf(palette, tone === "muted" ? "ink" : tone), true, (half) =>
      axis === "x"
        ? [[pixel, frame.top - 9], ...[8, 22, 36].map((drop): [number, number] => [pixel + half + 4, frame.top + drop])]
        : [frame.right - half - 2, frame.left + half + 6].flatMap((x): [number, number][] => [
            [x, pixel - 9],
            [x, pixel + 10],
          ]),
    );
  }
  for (const { text, x, y } of dots) {
    put(text, palette.ink, false, (half) => [
      [x, y - 13],
      [x + half + 8, y],
      [x - half - 8, y],
      [x, y + 13],
      [x - half - 5, y - 11],
      [x + half + 5, y + 11],
    ]);
  }
  return svg;
}

function legendEntry({ mark, text, x, y }: LegendEntry, styles: Styles): string[] {
  const name = written({ text, x: x + SWATCH_PX, y }, styles.palette.ink, "start");
  if (mark.kind === "dots") return [styles.dot(mark, x + 16, y), name];
  return mark.kind === "line" || mark.kind === "rule"
    ? [tag("line", { x1: x, x2: x + SWATCH_PX - 4, y1: y, y2: y, ...styles.stroke(mark) }), name]
    : [tag("rect", { x: x + 10, y: y - 6, width: 12, height: 12, ...styles.fill(mark) }), name];
}
