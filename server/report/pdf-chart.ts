import { SaxesParser } from "saxes";
import { FONT_PX } from "../../analysis/display/chart-frame.ts";
import type { PrintedPicture } from "./layout.ts";
import { type Pdf, setLine, type TextLine } from "./pdf-text.ts";

type SvgValues = Record<string, string | undefined>;

const ANCHORS: Record<string, number> = { start: 0, middle: 0.5, end: 1 };

const numbersIn = (text: string = ""): number[] => (text.match(/-?[\d.]+/g) ?? []).map(Number);

function outline(pdf: Pdf, name: string, given: SvgValues): void {
  const [x, y, width, height, cx, cy, r, x1, y1, x2, y2] = "x y width height cx cy r x1 y1 x2 y2"
    .split(" ")
    .map((key) => Number(given[key] ?? 0));
  if (name === "rect") pdf.rect(x, y, width, height);
  else if (name === "circle") pdf.circle(cx, cy, r);
  else if (name === "line") pdf.moveTo(x1, y1).lineTo(x2, y2);
  // A chart's paths have only straight lines, which PDF writes as "x y m" and "x y l".
  else
    pdf.addContent(
      (given.d ?? "").replace(/([ML])([^,]+),([^ML]+)/g, (_, pen, x, y) => `${x} ${y} ${pen.toLowerCase()}\n`),
    );
}

function paint(pdf: Pdf, name: string, given: SvgValues): void {
  const { stroke, fill = "none", "stroke-width": strokeWidth = "1", "stroke-dasharray": dashes } = given;
  const opacity = given["fill-opacity"] ?? given.opacity;
  pdf.save();
  if (opacity) pdf.fillOpacity(Number(opacity));
  if (fill !== "none") pdf.fillColor(fill);
  if (stroke) pdf.strokeColor(stroke).lineWidth(Number(strokeWidth)).lineJoin("round");
  if (dashes) pdf.addContent(`[${numbersIn(dashes).join(" ")}] 0 d`);
  outline(pdf, name, given);
  if (!stroke) pdf.fill();
  else if (fill === "none") pdf.stroke();
  else pdf.fillAndStroke();
  pdf.restore();
}

function letter(
  pdf: Pdf,
  line: TextLine,
  { x = "0", y = "0", transform, "text-anchor": anchor = "" }: SvgValues,
): void {
  const [left, top, turnDeg] = numbersIn(transform);
  if (transform) pdf.save().translate(left, top).rotate(turnDeg);
  setLine(pdf, line, Number(x), Number(y), ANCHORS[anchor]);
  if (transform) pdf.restore();
}

/** Draws a chart as vectors. It knows the few elements that `drawChart` writes, not SVG at large. */
export function drawFigure(pdf: Pdf, { content, widthPt }: PrintedPicture<string>, left: number, top: number): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  let [line, frame, inClip]: [TextLine, SvgValues, boolean] = [[], {}, false];
  let look = { sizePt: FONT_PX, dropPt: 0, colour: "" };
  parser.on("opentag", ({ name, attributes }) => {
    const scale = widthPt / Number(attributes.width);
    if (name === "svg") pdf.save().transform(scale, 0, 0, scale, left, top);
    else if (name === "clipPath") inClip = true;
    else if (inClip) frame = attributes;
    else if (name === "text") [line, look] = [[], { sizePt: FONT_PX, dropPt: 0, colour: attributes.fill }];
    else if (name === "tspan")
      look = { ...look, sizePt: Number(attributes["font-size"]), dropPt: look.dropPt + Number(attributes.dy) };
    else if (name === "g") {
      outline(pdf.save(), "rect", frame);
      pdf.addContent(attributes["clip-path"] ? "W n" : "n");
    } else paint(pdf, name, attributes);
  });
  parser.on("text", (text) => line.push({ ...look, text }));
  parser.on("closetag", ({ name, attributes }) => {
    if (name === "text") letter(pdf, line, attributes);
    else if (name === "clipPath") inClip = false;
    else if (name === "g" || name === "svg") pdf.restore();
  });
  parser.write(content).close();
}
