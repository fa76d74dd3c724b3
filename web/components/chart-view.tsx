import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Chart } from "../../analysis/display/chart.ts";
import { drawChart } from "../../analysis/display/draw-chart.ts";
import { FONT_FAMILY, palette } from "../client/theme.ts";
import { Symbols } from "./symbols.tsx";
import { useWidth } from "./use-width.ts";

export function ChartView({ chart, hideTitle }: { chart: Chart; hideTitle?: boolean }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const widthPx = useWidth(holder);
  useLayoutEffect(() => {
    if (widthPx === 0) return;
    holder.current?.replaceChildren(
      drawChart(chart, { widthPx, palette: palette.value, document, fontFamily: FONT_FAMILY }),
    );
  }, [chart, widthPx, palette.value]);
  return (
    <figure class="chart">
      {!hideTitle && (
        <figcaption>
          <Symbols text={chart.title} />
        </figcaption>
      )}
      <div ref={holder} />
    </figure>
  );
}
