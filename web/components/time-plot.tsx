import type { Band, Curve, PlotContent, PlotRange } from "../../analysis/display/cut/plot-chart.ts";
import "uplot/dist/uPlot.min.css";
import "./time-plot.css";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type UPlot from "uplot";
import { colourOf } from "../../analysis/display/palette.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { indexAt } from "../../analysis/signal/trace.ts";
import { FONT_FAMILY, palette } from "../client/theme.ts";
import { Symbols } from "./symbols.tsx";
import { uPlot } from "./uplot.ts";

export type { Band, Curve, PlotRange };

interface TimePlotProps extends PlotContent {
  /** Dragging across the plot selects a range. */
  onSelect?: (range: PlotRange) => void;
  /** A double click. */
  onReset?: () => void;
  /** Laid over the plotting area, so that `left: 50%` is the middle of `xRange`. */
  children?: ComponentChildren;
}

/** uPlot gives the axes and the selection. The curves are drawn by a hook, which leaves no garbage behind each frame. */
const NO_DATA = [null, [[0], [0]]] as unknown as UPlot.AlignedData;

const AXIS_PX = { x: 44, y: 64, top: 8, right: 14 };

const TICK_STEPS = Array.from({ length: 96 }, (_, at) => Number(`${[1, 2, 5][at % 3]}e${Math.floor(at / 3) - 16}`));

/** A canvas plot for live and long traces. It fills its parent, which must have a height. */
export function TimePlot(props: TimePlotProps): VNode {
  const { curves, xLabel, yLabel, onReset, children } = props;
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<UPlot | null>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const element = holder.current as HTMLDivElement;
    const made = new uPlot(optionsOf(latest, element), NO_DATA, element);
    plot.current = made;
    const observer = new ResizeObserver(() =>
      made.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    // A canvas keeps the stand-in font that it was first drawn with.
    document.fonts.ready.then(() => plot.current?.redraw());
    return () => {
      observer.disconnect();
      made.destroy();
      plot.current = null;
    };
  }, [xLabel, yLabel, palette.value]);
  useLayoutEffect(() => plot.current?.setData(NO_DATA));

  return (
    <div class="time-plot">
      <ul class="legend">
        {curves.map(({ name, tone, thin, dashed }, index) => (
          <li key={index}>
            <i
              style={{ borderTop: `${thin ? 1 : 2}px ${dashed ? "dashed" : "solid"} ${colourOf(palette.value, tone)}` }}
            />
            <span>
              <Symbols text={name} />
            </span>
          </li>
        ))}
      </ul>
      <div class="canvas">
        <div
          ref={holder}
          role="img"
          onDblClick={onReset}
          aria-label={`${curves.length === 1 ? curves[0].name : yLabel} against ${xLabel}`}
        />
        <div class="overlay" style={{ inset: `${AXIS_PX.top}px ${AXIS_PX.right}px ${AXIS_PX.x}px ${AXIS_PX.y}px` }}>
          {children}
        </div>
      </div>
    </div>
  );
}

/** A range that holds all the values and zero, with a little room. */
export function rangeOf(curves: Pick<Curve, "y">[], leastSpan: number = 0): PlotRange {
  let low = 0;
  let high = 0;
  for (const { y } of curves) {
    for (let index = 0; index < y.length; index++) {
      if (y[index] < low) low = y[index];
      if (y[index] > high) high = y[index];
    }
  }
  const span = Math.max(high - low, leastSpan) || 1;
  return [low - 0.04 * span, low + 1.08 * span];
}

/** A range that holds only the values within `xRange`, with a little room. */
export function rangeAround(curves: Pick<Curve, "x" | "y">[], [from, to]: PlotRange): PlotRange {
  let low = Infinity;
  let high = -Infinity;
  for (const { x, y } of curves) {
    // One point beyond each end, to which the curve is drawn.
    for (let index = Math.max(indexAt(x, from) - 1, 0); index < x.length && !(x[index - 1] > to); index++) {
      if (!Number.isFinite(y[index])) continue;
      low = Math.min(low, y[index]);
      high = Math.max(high, y[index]);
    }
  }
  if (low > high) return [0, 1];
  const span = Math.max(high - low, 1e-6 * Math.abs(high)) || 1;
  return [low - 0.06 * span, low + 1.12 * span];
}

function optionsOf(props: { current: TimePlotProps }, element: HTMLElement): UPlot.Options {
  const { xLabel, yLabel, onSelect } = props.current;
  const colours = palette.value;
  const axis = (label: string, sizePx: number): UPlot.Axis => ({
    label,
    size: sizePx - 18,
    labelSize: 18,
    font: `12px ${FONT_FAMILY}`,
    labelFont: `12px ${FONT_FAMILY}`,
    stroke: colours.ink,
    grid: { stroke: colours.grid, width: 1 },
    ticks: { show: false },
    gap: 3,
    // Steps of 2.5 would need a decimal that the others do not.
    incrs: TICK_STEPS,
    values: (_, ticks) => ticks.map((tick) => significant(tick, 9)),
  });
  return {
    mode: 2,
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [AXIS_PX.top, AXIS_PX.right, 0, 0],
    legend: { show: false },
    cursor: {
      show: Boolean(onSelect),
      y: false,
      points: { show: false },
      dataIdx: () => null,
      drag: { x: true, y: false, setScale: false },
    },
    scales: { x: { time: false, range: () => props.current.xRange }, y: { range: () => props.current.yRange } },
    axes: [axis(xLabel, AXIS_PX.x), axis(yLabel, AXIS_PX.y)],
    series: [{}, { facets: [{ scale: "x" }, { scale: "y" }], paths: () => null }],
    hooks: {
      drawAxes: [(plot) => drawBands(plot, props.current.bands ?? [])],
      draw: [(plot) => drawCurves(plot, props.current.curves)],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 4) props.current.onSelect?.([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}

function drawCurves({ ctx, bbox, scales }: UPlot, curves: Curve[]): void {
  const { min: fromX = 0, max: toX = 1 } = scales.x;
  const { min: fromY = 0, max: toY = 1 } = scales.y;
  const [perX, perY] = [bbox.width / (toX - fromX), bbox.height / (toY - fromY)];
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.lineJoin = "round";
  for (const { x, y, gaps = [], tone, thin, dashed } of curves) {
    ctx.beginPath();
    let gap = 0;
    let drawing = false;
    for (let index = 0; index < x.length; index++) {
      for (; gap < gaps.length && (gaps[gap].fromS + gaps[gap].toS) / 2 < x[index]; gap++) drawing = false;
      if (Number.isFinite(y[index])) {
        const left = bbox.left + (x[index] - fromX) * perX;
        const top = bbox.top + (toY - y[index]) * perY;
        // A stretch begins a pixel early, so that a lone sample between two gaps shows.
        if (!drawing) ctx.moveTo(left - devicePixelRatio, top);
        ctx.lineTo(left, top);
      }
      drawing = Number.isFinite(y[index]);
    }
    ctx.strokeStyle = colourOf(palette.value, tone);
    ctx.lineWidth = (thin ? 1 : 2) * devicePixelRatio;
    ctx.setLineDash(dashed ? [6 * devicePixelRatio, 5 * devicePixelRatio] : []);
    ctx.stroke();
  }
  ctx.restore();
}

function drawBands(plot: UPlot, bands: Band[]): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.font = `${12 * devicePixelRatio}px ${FONT_FAMILY}`;
  ctx.textAlign = "center";
  ctx.textBaseline = "top";
  bands.forEach(({ from, to, label, shortLabel, tone }, index) => {
    const left = Math.max(bbox.left, plot.valToPos(from, "x", true));
    const width = Math.min(bbox.left + bbox.width, plot.valToPos(to, "x", true)) - left;
    if (!(width > 0)) return;
    const top = bbox.top + (tone === undefined ? 0 : 20 * devicePixelRatio);
    ctx.fillStyle = colourOf(palette.value, tone);
    ctx.globalAlpha = tone !== undefined ? 0.25 : index % 2 ? 0.05 : 0.11;
    ctx.fillRect(left, top, width, bbox.top + bbox.height - top);
    ctx.globalAlpha = 1;
    ctx.fillStyle = palette.value.ink;
    const text = [label, shortLabel].find((each) => each && ctx.measureText(each).width + 4 < width);
    if (text) ctx.fillText(text, left + width / 2, top + 4 * devicePixelRatio);
  });
  ctx.restore();
}
