import type { Mark } from "./chart.ts";
import { colourOf, type Palette } from "./palette.ts";
import { type Attributes, path, tag } from "./svg.ts";

// Series differ in dashes and shapes as well as in colour, so that they can be told apart in grey.

const DASHES = [undefined, "8,3", "2,3", "9,3,2,3", "14,4", "4,2", "9,2,2,2,2,2", "1,5"];
const MODEL_DASH = "5,4";
/** Corners at a radius of 1. The first shape is a circle. */
// biome-ignore format: a table
const SHAPES = [
  null,
  [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
  [[0, -1.3], [1.15, 0.75], [-1.15, 0.75]],
  [[0, -1.3], [1.1, 0], [0, 1.3], [-1.1, 0]],
  [[0, 1.3], [1.15, -0.75], [-1.15, -0.75]],
  [[-1, -1], [1, -1], [-1, 1], [1, 1]],
  [[1.3, 0], [-0.75, 1.15], [-0.75, -1.15]],
  [[-1.3, 0], [0.75, 1.15], [0.75, -1.15]],
];

export interface Styles {
  palette: Palette;
  /** Of a line or a rule. */
  stroke: (mark: Mark) => Attributes;
  /** Of an area. */
  fill: (mark: Mark) => Attributes;
  dot: (mark: Mark & { kind: "dots" }, x: number, y: number) => string;
}

export function markStyles(marks: Mark[], palette: Palette): Styles {
  const isSeries = ({ tone }: Mark): boolean =>
    typeof tone === "number" || (palette.isGrey === true && tone !== "muted");
  const tones = [...new Set(marks.filter((mark) => mark.name && isSeries(mark)).map(({ tone = "accent" }) => tone))];
  /** Counted among the marks of its own kind, so that a lone line stays solid beside dots of another tone. */
  const placesOf = (kind: Mark["kind"]): typeof tones => {
    const plain = marks.filter((mark) => mark.kind === kind && !("dashed" in mark && mark.dashed));
    return tones.filter((tone) => plain.some((mark) => (mark.tone ?? "accent") === tone));
  };
  const [lineTones, dotTones] = [placesOf("line"), placesOf("dots")];
  function pick<Style>(styles: Style[], among: typeof tones, { tone = "accent" }: Mark): Style {
    const place = Math.max(0, among.indexOf(tone));
    // When the colours come round again, each meets another style.
    return styles[(place + Math.floor(place / styles.length)) % styles.length];
  }

  return {
    palette,
    stroke(mark) {
      const isLine = mark.kind === "line";
      return {
        fill: "none",
        stroke: colourOf(palette, mark.tone),
        "stroke-width": isLine && !mark.thin ? 2 : 1,
        "stroke-linejoin": "round",
        "stroke-dasharray": isLine && !mark.dashed ? pick(DASHES, lineTones, mark) : MODEL_DASH,
      };
    },
    fill(mark) {
      // Black lettering, and a limit that crosses a bar, must show on a grey area.
      const opacity = Math.min(mark.kind === "polygon" ? (mark.opacity ?? 0.2) : 1, palette.isGrey ? 0.4 : 1);
      return { fill: colourOf(palette, mark.tone), "fill-opacity": opacity };
    },
    dot(mark, x, y) {
      const colour = colourOf(palette, mark.tone);
      const look = { stroke: colour, "stroke-width": 1.5, fill: mark.hollow ? palette.paper : colour };
      const r = mark.points.length > 150 ? 2 : 3.5;
      const corners = pick(SHAPES, dotTones, mark);
      if (!corners) return tag("circle", { cx: x, cy: y, r, ...look });
      const closed = [...corners, ...corners.slice(0, 2)];
      return path(
        closed.map(([right, down]) => [x + r * right, y + r * down]),
        look,
      );
    },
  };
}
