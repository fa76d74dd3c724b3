import { drawChart, PT_PER_PX } from "../../analysis/display/draw-chart.ts";
import { LIGHT } from "../../analysis/display/palette.ts";
import { type Figure, TEXT_WIDTH_PT } from "./layout.ts";

export const FIGURE_GAP_PT = 14;

const TALLEST_PT = 640;

export interface PrintedPicture<Content> {
  content: Content;
  widthPt: number;
  heightPt: number;
}

export function figureSvg({ chart, half }: Figure, fontFamily: string): PrintedPicture<string> {
  const widthPx = Math.floor((half ? (TEXT_WIDTH_PT - FIGURE_GAP_PT) / 2 : TEXT_WIDTH_PT) / PT_PER_PX);
  const { svg, heightPx } = drawChart(chart, { widthPx, palette: LIGHT, fontFamily });
  const scale = Math.min(PT_PER_PX, TALLEST_PT / heightPx);
  return { content: svg, widthPt: widthPx * scale, heightPt: heightPx * scale };
}
