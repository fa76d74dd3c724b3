import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { fixed } from "../../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import type { Zoom } from "../zoom.tsx";

interface HandlesProps<Times> {
  kind: "edge" | "end" | "cursor";
  /** In order, which they keep. Only a stage's edges may meet. */
  timesS: Times;
  labels: Words[];
  zoom: Zoom;
  onMove: (timesS: Times) => void;
  /** When one is let go, or shortly after the last key. */
  onRest: (timesS: Times) => void;
}

const SIGNS = { edge: "↔", end: "[]", cursor: "AB" };

/** How far a key moves it, as a share of the view. Shift makes that ten times as far. */
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -0.002,
  ArrowDown: -0.002,
  ArrowRight: 0.002,
  ArrowUp: 0.002,
  PageDown: -0.02,
  PageUp: 0.02,
};
const KEY_REST_MS = 500;

/** Upright lines over a TimePlot, each moved by pointer or by keyboard. */
export function PlotHandles<Times extends number[]>(props: HandlesProps<Times>): VNode[] {
  return props.timesS.map((_, index) => <PlotHandle key={index} {...props} index={index} />);
}

function PlotHandle<Times extends number[]>(props: HandlesProps<Times> & { index: number }): VNode | null {
  const { kind, timesS, index, labels, zoom, onMove } = props;
  const grab = useRef<{ x: number; fromS: number; toS: number } | null>(null);
  const keyRest = useRef<number>(undefined);
  const [atS, label, viewS] = [timesS[index], labels[index], zoom.view];
  const widthS = viewS[1] - viewS[0];
  if (atS < viewS[0] || atS > viewS[1]) return null;
  const apartS = kind === "edge" ? 0 : widthS / 500;
  const limitsS = [
    index > 0 ? timesS[index - 1] + apartS : zoom.whole[0],
    index < timesS.length - 1 ? timesS[index + 1] - apartS : zoom.whole[1],
  ];
  const onRest = (toS: number): void => props.onRest(timesS.with(index, toS) as Times);

  function moveTo(wantedS: number): number {
    const toS = Math.min(limitsS[1], viewS[1], Math.max(limitsS[0], viewS[0], wantedS));
    onMove(timesS.with(index, toS) as Times);
    return toS;
  }

  function release(): void {
    if (grab.current && grab.current.toS !== grab.current.fromS) onRest(grab.current.toS);
    grab.current = null;
  }

  return (
    <div
      class={`plot-handle ${kind === "cursor" ? kind : "stage"}`}
      style={{ left: `${(100 * (atS - viewS[0])) / widthS}%` }}
      role="slider"
      tabIndex={0}
      title={say(label)}
      aria-label={say(label)}
      aria-valuemin={limitsS[0]}
      aria-valuemax={limitsS[1]}
      aria-valuenow={atS}
      aria-valuetext={say(msg`${fixed(atS, 2)} s`)}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        grab.current = { x: event.clientX, fromS: atS, toS: atS };
      }}
      onPointerMove={({ clientX, currentTarget }) => {
        if (!grab.current) return;
        const share = (clientX - grab.current.x) / (currentTarget.parentElement as HTMLElement).clientWidth;
        grab.current.toS = moveTo(grab.current.fromS + share * widthS);
      }}
      onLostPointerCapture={release}
      onKeyDown={(event) => {
        if (!KEY_STEPS[event.key]) return;
        event.preventDefault();
        const toS = moveTo(atS + KEY_STEPS[event.key] * widthS * (event.shiftKey ? 10 : 1));
        clearTimeout(keyRest.current);
        keyRest.current = window.setTimeout(() => onRest(toS), KEY_REST_MS);
      }}
    >
      <span>{SIGNS[kind][index] ?? SIGNS[kind]}</span>
    </div>
  );
}
