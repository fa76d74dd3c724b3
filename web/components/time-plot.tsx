import { channelLabel } from "../../analysis/cut/model/channel-measure.ts";
import { roundValues } from "../../analysis/display/chart-frame.ts";
import type { Curve, PlotContent, PlotRange } from "../../analysis/display/cut/plot-chart.ts";
import { colourOf, type Palette } from "../../analysis/display/palette.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import { type Channel, lineOf, valueHeading } from "../../analysis/signal/channel.ts";
import "./time-plot.css";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { indexAt } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { FONT_FAMILY, palette } from "../client/theme.ts";
import { Symbols } from "./symbols.tsx";

interface TimePlotProps extends PlotContent {
  /** Dragging across the plot selects a range, and a double click none. */
  onSelect?: (range: PlotRange | null) => void;
  /** Laid over the plotting area, so that `left: 50%` is the middle of `xRange`. */
  children?: ComponentChildren;
}

/** Around the plotting area. */
const MARGIN_PX = { top: 8, right: 14, bottom: 44, left: 64 };

/** A canvas plot for live and long traces. It fills its parent, which must have a height. */
export function TimePlot(props: TimePlotProps): VNode {
  const { curves, xLabel, yLabel, xRange, onSelect, children } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const [, setLook] = useState<unknown>();
  const colours = palette.value;
  useLayoutEffect(() => {
    const observer = new ResizeObserver(setLook);
    if (canvas.current) observer.observe(canvas.current);
    // A canvas keeps the stand-in font that it was first drawn with.
    document.fonts.ready.then(setLook);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (canvas.current) paint(canvas.current, props, colours);
  });

  return (
    <div class="stack time-plot">
      <ul class="row fine legend">
        {curves.map(({ name, tone, thin, dashed }, index) => (
          <li key={index} class="row">
            <i style={{ borderTop: `${thin ? 1 : 2}px ${dashed ? "dashed" : "solid"} ${colourOf(colours, tone)}` }} />
            <span>
              <Symbols text={name} />
            </span>
          </li>
        ))}
      </ul>
      <div class="canvas">
        <canvas
          ref={canvas}
          role="img"
          aria-label={say(msg`${curves.length === 1 ? curves[0].name : yLabel} against ${xLabel}`)}
        />
        <div class="overlay" style={{ inset: `${Object.values(MARGIN_PX).join("px ")}px` }}>
          {onSelect && <Selector xRange={xRange} onSelect={onSelect} />}
          {children}
        </div>
      </div>
    </div>
  );
}

/** A line that follows the pointer, and widens into a band as it is dragged. */
function Selector({ xRange: [low, high], onSelect }: Required<Pick<TimePlotProps, "xRange" | "onSelect">>): VNode {
  const [shares, setShares] = useState<number[]>([]);
  const start = useRef<number | null>(null);
  function follow({ type, clientX, pointerId, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = Math.min(1, Math.max(0, (clientX - left) / width));
    if (type === "pointerdown") {
      currentTarget.setPointerCapture(pointerId);
      start.current = share;
    }
    const [from, to] = [start.current ?? share, share].sort((a, b) => a - b);
    if (type === "pointerup" && (to - from) * width > 4) onSelect([low + from * (high - low), low + to * (high - low)]);
    const isOver = type === "pointerup" || type === "pointerleave";
    if (isOver) start.current = null;
    setShares(isOver ? [] : [from, to]);
  }
  const listeners = { onPointerDown: follow, onPointerMove: follow, onPointerUp: follow, onPointerLeave: follow };
  return (
    <div class="selector" {...listeners} {...{ onDblClick: () => onSelect(null) }}>
      {shares.length > 0 && <i style={{ left: `${100 * shares[0]}%`, right: `${100 - 100 * shares[1]}%` }} />}
    </div>
  );
}

/** A range that holds all the values and zero, with a little room. */
export function rangeOf(curves: Pick<Curve, "x" | "y">[]): PlotRange {
  return rangeAround([...curves, { x: Float64Array.of(0), y: Float64Array.of(0) }], [-Infinity, Infinity]);
}

/** A range that holds only the values within `xRange`, with a little room. */
export function rangeAround(curves: Pick<Curve, "x" | "y">[], [from, to]: PlotRange): PlotRange {
  let low = Infinity;
  let high = -Infinity;
  for (const { x, y } of curves) {
    // One point beyond each end, to which the curve is drawn.
    const end = Math.min(x.length, indexAt(x, to) + 1);
    for (let index = Math.max(indexAt(x, from) - 1, 0); index < end; index++) {
      if (y[index] < low) low = y[index];
      if (y[index] > high) high = y[index];
    }
  }
  if (low > high) return [0, 1];
  const span = Math.max(high - low, 1e-6 * Math.abs(high)) || 1;
  return [low - 0.06 * span, low + 1.12 * span];
}

/** A further channel's plot is so low that its axis has room only for the unit. The legend names the channel. */
export function furtherPlot(
  channel: Channel,
  line: Omit<Curve, "name">,
  xRange: PlotRange,
): Omit<PlotContent, "xLabel"> {
  const curves = [{ ...line, name: channelLabel(valueHeading(channel)) }];
  return { curves, xRange, yRange: rangeAround(curves, xRange), yLabel: unitText(lineOf(channel).unit ?? msg`raw`) };
}

/** It leaves no garbage behind for a point, since a live plot is painted many times a second. */
function paint(canvas: HTMLCanvasElement, content: PlotContent, colours: Palette): void {
  const { curves, bands = [], xRange, yRange, xLabel, yLabel } = content;
  const [pen, { clientWidth, clientHeight }] = [canvas.getContext("2d"), canvas];
  if (!pen) return;
  const [width, height] = [clientWidth, clientHeight].map((px) => Math.round(px * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const { left, top } = MARGIN_PX;
  const [wide, tall] = [clientWidth - left - MARGIN_PX.right, clientHeight - top - MARGIN_PX.bottom];
  const xPx = (x: number): number => left + (wide * (x - xRange[0])) / (xRange[1] - xRange[0]);
  const yPx = (y: number): number => top + (tall * (yRange[1] - y)) / (yRange[1] - yRange[0]);
  const fill = (fillStyle: string, globalAlpha = 1) => Object.assign(pen, { fillStyle, globalAlpha });
  const write = (text: Words, x: number, y: number, textAlign: CanvasTextAlign = "center"): void =>
    Object.assign(fill(colours.ink), { textAlign }).fillText(say(text), x, y);
  pen.clearRect(0, 0, width, height);
  pen.save();
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: `12px ${FONT_FAMILY}`, textBaseline: "middle", lineJoin: "round" });

  for (const x of roundValues(xRange, Math.max(3, wide / 80), false)) {
    fill(colours.grid).fillRect(Math.round(xPx(x)), top, 1, tall);
    write(significant(x, 9), xPx(x), top + tall + 12);
  }
  for (const y of roundValues(yRange, Math.max(2, tall / 45), false)) {
    fill(colours.grid).fillRect(left, Math.round(yPx(y)), wide, 1);
    write(significant(y, 9), left - 4, yPx(y), "right");
  }
  write(xLabel, left + wide / 2, clientHeight - 9);
  pen.rotate(-Math.PI / 2);
  // A low plot's title may reach beside the numbers under it.
  write(yLabel, -Math.max(top + tall / 2, pen.measureText(say(yLabel)).width / 2), 9);
  pen.rotate(Math.PI / 2);

  for (const [index, { from, to, label, shortLabel, tone }] of bands.entries()) {
    const start = Math.max(left, xPx(from));
    const length = Math.min(left + wide, xPx(to)) - start;
    if (!(length > 0)) continue;
    const drop = tone === undefined ? 0 : 20;
    const opacity = drop ? 0.25 : index % 2 ? 0.05 : 0.11;
    fill(colourOf(colours, tone), opacity).fillRect(start, top + drop, length, tall - drop);
    const text = [label, shortLabel].find((each) => each && pen.measureText(say(each)).width + 4 < length);
    write(text ?? "", start + length / 2, top + drop + 10);
  }

  pen.beginPath();
  pen.rect(left, top, wide, tall);
  pen.clip();
  for (const { x, y, gaps = [], tone, thin, dashed } of curves) {
    pen.beginPath();
    let [gap, drawing] = [0, false];
    for (let index = 0; index < x.length; index++) {
      for (; gap < gaps.length && (gaps[gap].fromS + gaps[gap].toS) / 2 < x[index]; gap++) drawing = false;
      if (Number.isFinite(y[index])) {
        // A stretch begins a pixel early, so that a lone sample between two gaps shows.
        if (!drawing) pen.moveTo(xPx(x[index]) - 1, yPx(y[index]));
        pen.lineTo(xPx(x[index]), yPx(y[index]));
      }
      drawing = Number.isFinite(y[index]);
    }
    Object.assign(pen, { strokeStyle: colourOf(colours, tone), lineWidth: thin ? 1 : 2 });
    pen.setLineDash(dashed ? [6, 5] : []);
    pen.stroke();
  }
  pen.restore();
}
