import { type Picture, PT_PER_PX } from "../../analysis/display/draw-chart.ts";

const DOTS_PER_INCH = 300;
/** A PNG's signature and header, after which other chunks may stand. */
const HEADER_BYTES = 33;
/** The chunk pHYs with its checksum: 11,811 dots a metre each way. Without it a word processor takes 96 dpi. */
const RESOLUTION = "000000097048597300002e2300002e230178a53f76";

export async function pngOf({ svg, widthPx, heightPx }: Picture): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const [width, height] = [widthPx, heightPx].map((px) => Math.round((px * PT_PER_PX * DOTS_PER_INCH) / 72));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d", { alpha: false })?.drawImage(image, 0, 0, width, height);
  const png = await canvas.convertToBlob({ type: "image/png" });
  const resolution = Uint8Array.from(RESOLUTION.match(/../g) ?? [], (byte) => Number.parseInt(byte, 16));
  return new Blob([png.slice(0, HEADER_BYTES), resolution, png.slice(HEADER_BYTES)], { type: png.type });
}
