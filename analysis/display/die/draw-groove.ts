import { clipped, type Polygon, type SectionPoint } from "../../die/polygon.ts";
import { chipThicknessMm, type Die, type Tooth } from "../../die/teeth.ts";
import { radians } from "../../quantities/angles.ts";
import { fixed, significant, withUnit } from "../../quantities/wording.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { worded } from "../../wording/word.ts";
import { FONT_PX } from "../chart-frame.ts";
import { type Canvas, framed, type Picture } from "../draw-chart.ts";
import { type Anchor, written } from "../letter-chart.ts";
import { colourOf } from "../palette.ts";
import { type Attributes, escaped, path, tag } from "../svg.ts";
import { widthEm } from "../symbols.ts";

const MARGIN_PX = { left: 8, right: 104, top: 58, bottom: 52 };
const TALLEST_PX = 300;
const BADGE_PX = 9;
const SLIVER_PX2 = 650;
const LEGEND_ENTRY_PX = 66;
const LEGEND_ROW_PX = 18;
/** How much of the blank is drawn, in pitches: to each side of the groove's middle, and under its root. */
const HALF_WIDTH = 0.68;
const CORE_DEPTH = 0.11;

const stroke = (look: Attributes, ...points: number[][]): string => path(points, look);

/** The middle of a section at the height of its centroid. */
function middleOf(section: Polygon, radiusMm: number): SectionPoint {
  const across = clipped(
    clipped(section, (point) => point[1] - radiusMm + 1e-9),
    (point) => radiusMm + 1e-9 - point[1],
  );
  const xs = across.map(([xMm]) => xMm);
  return [(Math.min(...xs) + Math.max(...xs)) / 2, radiusMm];
}

/** The groove to scale in an axial section, a strip a tooth and a colour a land, as a self-contained SVG. */
export function drawGroove(die: Die, teeth: Tooth[], canvas: Canvas): Picture {
  const { widthPx, palette } = canvas;
  const { groove, lands, chamferDeg } = die;
  const { pitchMm, outline } = groove;
  const [rootMm, topMm] = [outline[0][1], outline[2][1]];
  const [halfMm, floorMm] = [HALF_WIDTH * pitchMm, rootMm - CORE_DEPTH * pitchMm];
  const roomPx = widthPx - MARGIN_PX.left - MARGIN_PX.right;
  const pxPerMm = Math.min(roomPx / (2 * halfMm), TALLEST_PX / (topMm - floorMm));
  const toX = (xMm: number): number => MARGIN_PX.left + roomPx / 2 + xMm * pxPerMm;
  const toY = (radiusMm: number): number => MARGIN_PX.top + (topMm - radiusMm) * pxPerMm;
  const inPx = (points: SectionPoint[]): number[][] => points.map(([xMm, radiusMm]) => [toX(xMm), toY(radiusMm)]);
  const [left, right, top, floor] = [toX(-halfMm), toX(halfMm), toY(topMm), toY(floorMm)];

  const said = (words: Words): string => worded(words, canvas.language);
  const hairline = { fill: "none", stroke: palette.muted, "stroke-width": 1 };
  const ink = { ...hairline, stroke: palette.ink };
  const landFill = (land: number): Attributes => ({ fill: colourOf(palette, land), "fill-opacity": 0.8 });
  const label = (x: number, y: number, words: Words, anchor?: Anchor): string =>
    written({ text: said(words), x, y }, palette.ink, anchor);
  const arrowhead = (x: number, y: number, direction: number): string =>
    stroke({ fill: palette.ink }, [x, y], [x - 8 * direction, y - 2.6], [x - 8 * direction, y + 2.6]);

  function blank(): string {
    const shifted = (byMm: number): SectionPoint[] =>
      [3, 0, 1, 2].map((corner) => [outline[corner][0] + byMm, outline[corner][1]]);
    const profile = inPx([...shifted(-pitchMm), ...shifted(0), ...shifted(pitchMm)]);
    const body = [...profile, [profile[11][0], floor], [profile[0][0], floor]];
    const hatch = tag(
      "pattern",
      { id: "hatch", width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
      stroke({ ...hairline, "stroke-opacity": 0.5 }, [3, 0], [3, 7]),
    );
    const frame = tag("clipPath", { id: "frame" }, tag("rect", { x: left, y: 0, width: right - left, height: floor }));
    const metal =
      path(body, { fill: palette.grid, "fill-opacity": 0.6 }) +
      path(body, { fill: "url(#hatch)" }) +
      path(profile, { fill: "none", stroke: palette.ink, "stroke-width": 1.75, "stroke-linejoin": "round" });
    return tag("defs", {}, hatch + frame) + tag("g", { "clip-path": "url(#frame)" }, metal);
  }

  function strips(): string[] {
    const seamPx = Math.min(1.5, (chipThicknessMm({ pitchMm, chamferDeg, lands }) * pxPerMm) / 6);
    const seam = { stroke: palette.paper, "stroke-width": seamPx };
    return teeth.map(({ section, land, areaMm2, edgeMm }, index) => {
      const title = msg`Tooth ${index + 1} on land ${land + 1}: ${significant(areaMm2, 3)} mm², edge ${fixed(edgeMm, 3)} mm`;
      return path(
        inPx([...section, section[0]]),
        { class: "tooth", ...landFill(land), ...seam },
        tag("title", {}, escaped(said(title))),
      );
    });
  }

  function numbers(): string[] {
    let last = [Number.NEGATIVE_INFINITY, 0];
    return teeth.map(({ section, radiusMm, areaMm2 }, index) => {
      const [middle] = inPx([middleOf(section, radiusMm)]);
      // The first and last teeth often cut a sliver, which a number on top of it would hide.
      const outward = index === 0 ? -1 : index === teeth.length - 1 ? 1 : 0;
      const away = areaMm2 * pxPerMm ** 2 < SLIVER_PX2 ? outward : 0;
      const [x, y] = [middle[0] + 8 * away, middle[1] + 20 * away];
      if (Math.hypot(x - last[0], y - last[1]) < 2 * BADGE_PX) return "";
      last = [x, y];
      const rim = away ? palette.muted : "none";
      const disc = tag("circle", { cx: x, cy: y, r: BADGE_PX - 0.5, fill: palette.paper, stroke: rim });
      return (away ? stroke(ink, middle, last) : "") + disc + label(x, y - 0.4, String(index + 1));
    });
  }

  function diameters(): string[] {
    const levels = [groove.blankMm, groove.pitchDiameterMm, groove.minorDiameterMm];
    let lastY = Number.NEGATIVE_INFINITY;
    return ["b", "2", "1"]
      .map((name, index) => [name, levels[index]] as const)
      .filter(([, diameterMm]) => diameterMm <= groove.blankMm)
      .map(([name, diameterMm]) => {
        const y = toY(diameterMm / 2);
        lastY = Math.max(y, lastY + 15);
        const fromX = { b: toX(pitchMm - outline[2][0]), 1: toX(outline[1][0]), 2: left }[name] ?? left;
        const style = name === "2" ? { ...hairline, "stroke-dasharray": "14 3 2 3" } : hairline;
        const leader = stroke(style, [Math.min(fromX, right), y], [right + 4, y], [right + 12, lastY]);
        return leader + label(right + 16, lastY, joined([`d_${name}`, withUnit(fixed(diameterMm, 3), "mm")]), "start");
      });
  }

  function pitch(): string {
    const [from, to, y] = [toX(-pitchMm / 2), toX(pitchMm / 2), 20];
    const lines =
      [from, to].map((x) => stroke(hairline, [x, top - 4], [x, y - 6])).join("") + stroke(hairline, [from, y], [to, y]);
    return (
      lines + arrowhead(from, y, -1) + arrowhead(to, y, 1) + label(toX(0), y - 10, msg`P ${significant(pitchMm)} mm`)
    );
  }

  /** An edge drawn on past the blank's surface, so that its angle can be marked there. */
  function chamferAngle(): string {
    const angle = radians(chamferDeg);
    const crossings = teeth.map(({ lineMm }) => (topMm - lineMm) / Math.tan(angle));
    const wantedMm = -0.25 * pitchMm;
    const startMm = crossings.reduce((best, xMm) =>
      Math.abs(xMm - wantedMm) < Math.abs(best - wantedMm) ? xMm : best,
    );
    const x = toX(Math.min(startMm, 0));
    const lengthPx = Math.min(76, 32 / Math.sin(angle));
    const along = (distancePx: number, at: number): number[] => [
      x + distancePx * Math.cos(at),
      top - distancePx * Math.sin(at),
    ];
    const arc = Array.from({ length: 9 }, (_, step) => along(0.85 * lengthPx, (angle * step) / 8));
    const text = label(x + lengthPx + 2, top - 11, joined(["κ_r", msg`${significant(chamferDeg)}°`]), "start");
    return stroke(ink, along(0, 0), along(lengthPx, angle)) + path(arc, ink) + text;
  }

  function scaleAndFeed(): string {
    const decade = 10 ** Math.floor(Math.log10(pitchMm / 2.5));
    const barMm = decade * ([5, 2].find((times) => times * decade <= pitchMm / 2.5) ?? 1);
    const [end, y] = [left + barMm * pxPerMm, floor + 16];
    const bar =
      stroke(ink, [left, y - 4], [left, y], [end, y], [end, y - 4]) +
      label(end + 6, y - 2, msg`${significant(barMm)} mm`, "start");
    const feed = stroke(ink, [right - 40, y - 2], [right - 4, y - 2]) + arrowhead(right, y - 2, 1);
    return bar + feed + label(right - 46, y - 2, msg`Die's feed`, "end");
  }

  const entryPx = Math.max(LEGEND_ENTRY_PX, 20 + FONT_PX * widthEm(said(msg`Land ${lands}`)));
  const perRow = Math.max(1, Math.floor((widthPx - left) / entryPx));
  const legend = Array.from({ length: lands }, (_, land) => {
    const [x, y] = [left + (land % perRow) * entryPx, floor + 34 + Math.floor(land / perRow) * LEGEND_ROW_PX];
    const swatch = tag("rect", { x, y, width: 11, height: 11, rx: 2, ...landFill(land) });
    return swatch + label(x + 15, y + 6, msg`Land ${land + 1}`, "start");
  });

  const heightPx = Math.ceil(floor + MARGIN_PX.bottom + (Math.ceil(lands / perRow) - 1) * LEGEND_ROW_PX);
  const parts = [
    tag("rect", { width: widthPx, height: heightPx, fill: palette.paper }),
    ...strips(),
    tag(
      "g",
      { "pointer-events": "none" },
      [blank(), ...diameters(), pitch(), chamferAngle(), scaleAndFeed(), ...legend].join("\n"),
    ),
    tag("g", { "pointer-events": "none", "font-size": 10, "font-weight": 600 }, numbers().join("")),
  ];
  const title = msg`The ${groove.name} groove, cut by ${teeth.length} teeth on ${lands} lands`;
  return framed(parts.join("\n"), said(title), heightPx, canvas);
}
