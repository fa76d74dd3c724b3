import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Chart } from "../../analysis/display/chart.ts";
import { drawChart } from "../../analysis/display/draw-chart.ts";
import { language } from "../client/language.ts";
import { FONT_FAMILY, palette } from "../client/theme.ts";
import { SaveFigure, type SaveFigureProps } from "./save-figure.tsx";
import { Symbols } from "./symbols.tsx";

export function ChartView({ chart, draw }: { chart: Chart } & Pick<SaveFigureProps, "draw">): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [widthPx, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);
  const canvas = { widthPx, palette: palette.value, fontFamily: FONT_FAMILY, language };
  const svg = useMemo(
    () => (widthPx > 0 ? (draw?.(canvas) ?? drawChart(chart, canvas)).svg : ""),
    [chart, widthPx, palette.value],
  );
  return (
    <figure class="chart">
      <div class="figure-head">
        <figcaption>
          <Symbols text={chart.title} />
        </figcaption>
        <SaveFigure chart={() => chart} draw={draw} />
      </div>
      <div ref={holder} dangerouslySetInnerHTML={{ __html: svg }} />
    </figure>
  );
}
