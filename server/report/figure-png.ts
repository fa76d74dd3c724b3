import { Resvg } from "@resvg/resvg-js";
import { figureSvg, type PrintedPicture } from "./figure-svg.ts";
import { FONT } from "./fonts.ts";
import type { Figure } from "./layout.ts";

export function figurePng(figure: Figure, dotsPerInch: number): PrintedPicture<Buffer> {
  const svg = figureSvg(figure, FONT.family);
  const image = new Resvg(svg.content, {
    background: "white",
    fitTo: { mode: "width", value: Math.round((svg.widthPt / 72) * dotsPerInch) },
    font: { loadSystemFonts: false, fontFiles: [FONT.normal], defaultFontFamily: FONT.family },
  });
  return { ...svg, content: image.render().asPng() };
}
