import { renderAsync } from "@resvg/resvg-js";
import { FONT, figureSvg, type PrintedFigure, type PrintedPicture, RARE_LETTER, type ReportLayout } from "./layout.ts";

/** By the figures' numbers. */
export type Pngs = Record<number, PrintedPicture<Buffer>>;

/** Every figure of a report, one at a time: a picture's pixels are freed only while we wait. */
export async function figurePngs(
  { sections }: ReportLayout,
  dotsPerInch: number,
  change: Partial<PrintedFigure> = {},
): Promise<Pngs> {
  const pictures: Pngs = {};
  for (const item of sections.flatMap(({ items }) => items)) {
    for (const figure of item.kind === "figures" ? item.figures : []) {
      const svg = figureSvg({ ...figure, ...change }, FONT.family);
      const image = await renderAsync(svg.content, {
        background: "white",
        fitTo: { mode: "width", value: Math.round((svg.widthPt / 72) * dotsPerInch) },
        // Loading the computer's fonts is slow, so it is done only for the letters that ours may lack.
        font: {
          loadSystemFonts: RARE_LETTER.test(svg.content),
          fontFiles: [FONT.normal],
          defaultFontFamily: FONT.family,
        },
      });
      pictures[figure.number] = { ...svg, content: image.asPng() };
    }
  }
  return pictures;
}
