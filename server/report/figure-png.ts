import { promisify } from "node:util";
import { crc32, deflate } from "node:zlib";
import { Resvg } from "@resvg/resvg-js";
import { FONT, figureSvg, type PrintedFigure, type PrintedPicture, RARE_LETTER, type ReportLayout } from "./layout.ts";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");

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
      const { pixels, width, height } = new Resvg(svg.content, {
        background: "white",
        fitTo: { mode: "width", value: Math.round((svg.widthPt / 72) * dotsPerInch) },
        // Loading the computer's fonts is slow, so it is done only for the letters that ours may lack.
        font: {
          loadSystemFonts: RARE_LETTER.test(svg.content),
          fontFiles: [FONT.normal],
          defaultFontFamily: FONT.family,
        },
      }).render();
      pictures[figure.number] = { ...svg, content: await pngOf(pixels, width, height) };
    }
  }
  return pictures;
}

/** The renderer's own encoder takes four times as long, for a file a tenth smaller. */
async function pngOf(rgba: Buffer, width: number, height: number): Promise<Buffer> {
  const rows = Buffer.alloc(rgba.length + height);
  for (let row = 0; row < height; row++)
    rgba.copy(rows, row * (4 * width + 1) + 1, row * 4 * width, (row + 1) * 4 * width);
  const header = Buffer.concat([uint32(width), uint32(height), Buffer.of(8, 6, 0, 0, 0)]);
  const packed = await promisify(deflate)(rows, { level: 1 });
  return Buffer.concat([SIGNATURE, chunk("IHDR", header), chunk("IDAT", packed), chunk("IEND", Buffer.of())]);
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  return Buffer.of(value >>> 24, value >>> 16, value >>> 8, value);
}
