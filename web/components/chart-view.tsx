import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { Chart } from "../../analysis/display/chart.ts";
import { drawChart } from "../../analysis/display/draw-chart.ts";
import { FONT_FAMILY, palette } from "../client/theme.ts";
import { SaveFigure } from "./save-figure.tsx";
import { Symbols } from "./symbols.tsx";
import { useWidth } from "./use-width.ts";

export function ChartView({ chart, hideTitle }: { chart: Chart; hideTitle?: boolean }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const widthPx = useWidth(holder);
  const svg = useMemo(
    () => (widthPx > 0 ? drawChart(chart, { widthPx, palette: palette.value, fontFamily: FONT_FAMILY }).svg : ""),
    [chart, widthPx, palette.value],
  );
  return (
    <figure class="chart">
      <div class="figure-head">
        {!hideTitle && (
          <figcaption>
            <Symbols text={chart.title} />
          </figcaption>
        )}
        <SaveFigure chart={() => chart} />
      </div>
      <div ref={holder} dangerouslySetInnerHTML={{ __html: svg }} />
    </figure>
  );
}
