import type { Chart, Mark } from "./chart.ts";
import { FONT_PX, type Frame, SLANT_DEG, textPx } from "./chart-frame.ts";
import { type Label, LabelPlacer, type LegendEntry, SWATCH_PX } from "./chart-labels.ts";
import type { Styles } from "./mark-style.ts";
import { colourOf } from "./palette.ts";
import { escaped, tag } from "./svg.ts";
import { spansOf, type TextSpan } from "./symbols.ts";
import { shortened } from "./text-width.ts";

export interface Drawing {
  chart: Chart;
  frame: Frame;
  legend: LegendEntry[];
  styles: Styles;
  pixelOf: (side: "x" | "y", value: number | string) => number;
}

/** All of a chart's text, as elements: with subscripts, kept apart, and inside the picture. */
export function letterChart(drawing: Drawing): string[] {
  const svg: string[] = [];
  letterAxes(svg, drawing);
  letterMarks(svg, drawing);
  for (const entry of drawing.legend) drawLegendEntry(svg, entry, drawing.styles);
  return svg;
}

const ANCHOR_SHARES = { start: 0, middle: 0.48, end: 1 };

function write(
  svg: string[],
  { text, x, y }: Label,
  fill: string,
  anchor: keyof typeof ANCHOR_SHARES = "middle",
  turnDeg = 0,
): void {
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
  svg.push(
    tag(
      "text",
      { ...place, fill, "text-anchor": isPlain ? anchor : "start" },
      isPlain ? escaped(text) : content.join(""),
    ),
  );
}

function letterAxes(svg: string[], { chart, frame, styles: { palette }, pixelOf }: Drawing): void {
  const { left, right, top, bottom, widthPx, heightPx } = frame;
  const stroke = { stroke: palette.muted, fill: "none" };
  const inside = (centre: number, text: string, lengthPx: number): number =>
    Math.max(textPx(text) / 2, Math.min(lengthPx - textPx(text) / 2, centre));
  if (!chart.x.hidden) {
    svg.push(tag("line", { ...stroke, x1: left, x2: right, y1: bottom, y2: bottom }));
    for (const { at, text } of frame.x.ticks) {
      const x = pixelOf("x", at);
      if (frame.slanted) write(svg, { text, x: x + 2, y: bottom + 9 }, palette.ink, "end", -SLANT_DEG);
      else write(svg, { text, x: inside(x, text, widthPx), y: bottom + 13 }, palette.ink);
    }
    const text = shortened(chart.x.label, widthPx / FONT_PX);
    if (text) write(svg, { text, x: inside((left + right) / 2, text, widthPx), y: heightPx - 10 }, palette.ink);
  }
  if (!chart.y.hidden) {
    svg.push(tag("line", { ...stroke, x1: left, x2: left, y1: top, y2: bottom }));
    for (const { at, text } of frame.y.ticks)
      write(svg, { text, x: left - 6, y: pixelOf("y", at) }, palette.ink, "end");
    const x = left - 23 - Math.max(0, ...frame.y.ticks.map(({ text }) => textPx(text)));
    const text = shortened(chart.y.label, heightPx / FONT_PX);
    if (text) write(svg, { text, x, y: inside((top + bottom) / 2, text, heightPx) }, palette.ink, "middle", -90);
  }
}

function letterMarks(svg: string[], { chart, frame, styles: { palette }, pixelOf }: Drawing): void {
  const placer = new LabelPlacer(frame);
  const hasBars = chart.marks.some(({ kind }) => kind === "bars");
  const put = (text: string, fill: string, must: boolean, spots: (half: number) => [number, number][]): void => {
    const label = text ? placer.place(text, spots, must) : null;
    if (!label) return;
    const width = textPx(label.text);
    // A label may fall on a bar of its own colour.
    if (hasBars)
      svg.push(tag("rect", { x: label.x, y: label.y - 7, width, height: 14, fill: palette.paper, opacity: 0.85 }));
    write(svg, { ...label, x: label.x + width / 2 }, fill);
  };
  const marksOf = <Kind extends Mark["kind"]>(kind: Kind): Extract<Mark, { kind: Kind }>[] =>
    chart.marks.filter((mark): mark is Extract<Mark, { kind: Kind }> => mark.kind === kind);
  const pixelsOf = ({ points, labels }: Extract<Mark, { kind: "dots" | "text" }>): Label[] =>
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
      [x, y + (y > (frame.top + frame.bottom) / 2 && chart.y.hidden ? 13 : -13)],
      [x + half + 8, y],
      [x - half - 8, y],
      [x, y + 13],
      [x - half - 5, y - 11],
      [x + half + 5, y + 11],
    ]);
  }
}

function drawLegendEntry(svg: string[], { mark, text, x, y }: LegendEntry, styles: Styles): void {
  if (mark.kind === "dots") svg.push(styles.dot(mark, x + 16, y));
  else if (mark.kind === "line" || mark.kind === "rule") {
    svg.push(tag("line", { x1: x, x2: x + SWATCH_PX - 4, y1: y, y2: y, ...styles.stroke(mark) }));
  } else {
    svg.push(tag("rect", { x: x + 10, y: y - 6, width: 12, height: 12, ...styles.fill(mark) }));
  }
  write(svg, { text, x: x + SWATCH_PX, y }, styles.palette.ink, "start");
}
