import type { Chart, Mark } from "./chart.ts";
import { FONT_PX, type Frame, SLANT_DEG, textPx } from "./chart-frame.ts";
import { type Label, LabelPlacer, type LegendEntry, SWATCH_PX } from "./chart-labels.ts";
import { colourOf, type Palette } from "./palette.ts";
import { isShifted, spansOf, type TextSpan } from "./symbols.ts";
import { shortened } from "./text-width.ts";

interface Drawing {
  chart: Chart;
  frame: Frame;
  legend: LegendEntry[];
  palette: Palette;
  pixelOf: (side: "x" | "y", value: number | string) => number;
}

type Attributes = Record<string, string | number>;

/** Writes all of a chart's text. Plot's own has no subscripts, and does not keep labels apart or inside the picture. */
export function letterChart(svg: Element, drawing: Drawing): void {
  letterAxes(svg, drawing);
  letterMarks(svg, drawing);
  for (const entry of drawing.legend) drawLegendEntry(svg, entry, drawing.palette);
}

export function setAttributes(element: Element, attributes: Attributes): Element {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, typeof value === "number" ? String(Number(value.toFixed(2))) : value);
  }
  return element;
}

function add(parent: Element, tag: string, attributes: Attributes): Element {
  const element = parent.ownerDocument.createElementNS("http://www.w3.org/2000/svg", tag);
  return parent.appendChild(setAttributes(element, attributes));
}

function write(svg: Element, { text, x, y }: Label, fill: string, anchor = "middle", turnDeg = 0): void {
  const place: Attributes = turnDeg
    ? { transform: `translate(${x.toFixed(1)},${y.toFixed(1)}) rotate(${turnDeg})`, y: 4 }
    : { x, y: y + 4 };
  const element = add(svg, "text", { ...place, fill, "text-anchor": anchor });
  const spans = spansOf(text);
  if (!spans.some(isShifted)) element.textContent = text;
  else {
    // The PDF library puts white space between the spans, which at this size takes no room.
    element.setAttribute("font-size", "0.1");
    const dropPx = (span?: TextSpan): number => (span?.subscript ? 3 : span?.superscript ? -4 : 0);
    spans.forEach((span, index) => {
      // It also trims each span, so the space after a subscript is a shift.
      const shift = { dx: span.text.startsWith(" ") ? FONT_PX * 0.3 : 0, dy: dropPx(span) - dropPx(spans[index - 1]) };
      add(element, "tspan", { ...shift, "font-size": FONT_PX - (isShifted(span) ? 3 : 0) }).textContent =
        span.text.trimStart();
    });
  }
}

function letterAxes(svg: Element, { chart, frame, palette, pixelOf }: Drawing): void {
  const { left, right, top, bottom, widthPx, heightPx } = frame;
  const stroke = { stroke: palette.muted, fill: "none" };
  const inside = (centre: number, text: string, lengthPx: number): number =>
    Math.max(textPx(text) / 2, Math.min(lengthPx - textPx(text) / 2, centre));
  if (!chart.x.hidden) {
    add(svg, "line", { ...stroke, x1: left, x2: right, y1: bottom, y2: bottom });
    for (const { at, text } of frame.x.ticks) {
      const x = pixelOf("x", at);
      if (frame.slanted) write(svg, { text, x: x + 2, y: bottom + 9 }, palette.ink, "end", -SLANT_DEG);
      else write(svg, { text, x: inside(x, text, widthPx), y: bottom + 13 }, palette.ink);
    }
    const text = shortened(chart.x.label, widthPx / FONT_PX);
    if (text) write(svg, { text, x: inside((left + right) / 2, text, widthPx), y: heightPx - 10 }, palette.ink);
  }
  if (!chart.y.hidden) {
    add(svg, "line", { ...stroke, x1: left, x2: left, y1: top, y2: bottom });
    for (const { at, text } of frame.y.ticks)
      write(svg, { text, x: left - 6, y: pixelOf("y", at) }, palette.ink, "end");
    const x = left - 23 - Math.max(0, ...frame.y.ticks.map(({ text }) => textPx(text)));
    const text = shortened(chart.y.label, heightPx / FONT_PX);
    if (text) write(svg, { text, x, y: inside((top + bottom) / 2, text, heightPx) }, palette.ink, "middle", -90);
  }
}

function letterMarks(svg: Element, { chart, frame, palette, pixelOf }: Drawing): void {
  const placer = new LabelPlacer(frame);
  const hasBars = chart.marks.some(({ kind }) => kind === "bars");
  const put = (text: string, fill: string, must: boolean, spots: (half: number) => [number, number][]): void => {
    const label = text ? placer.place(text, spots, must) : null;
    if (!label) return;
    const width = textPx(label.text);
    // A label may fall on a bar of its own colour.
    if (hasBars)
      add(svg, "rect", { x: label.x, y: label.y - 7, width, height: 14, fill: palette.paper, opacity: 0.85 });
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

function drawLegendEntry(svg: Element, { mark, text, x, y }: LegendEntry, palette: Palette): void {
  const colour = colourOf(palette, mark.tone);
  if (mark.kind === "dots") {
    const fill = mark.hollow ? palette.paper : colour;
    add(svg, "circle", { cx: x + 12, cy: y, r: 3.5, stroke: colour, "stroke-width": 1.5, fill });
  } else if (mark.kind === "line" || mark.kind === "rule") {
    const dashes: Attributes = mark.kind === "rule" || mark.dashed ? { "stroke-dasharray": "5,3" } : {};
    const width = mark.kind === "rule" || mark.thin ? 1 : 2;
    add(svg, "line", { x1: x, x2: x + 18, y1: y, y2: y, stroke: colour, "stroke-width": width, ...dashes });
  } else {
    const opacity = mark.kind === "polygon" ? (mark.opacity ?? 0.2) : 1;
    add(svg, "rect", { x: x + 6, y: y - 6, width: 12, height: 12, fill: colour, "fill-opacity": opacity });
  }
  write(svg, { text, x: x + SWATCH_PX, y }, palette.ink, "start");
}
