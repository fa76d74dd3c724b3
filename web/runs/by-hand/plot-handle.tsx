import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { fixed } from "../../../analysis/quantities/numbers.ts";
import type { PlotRange } from "../../components/time-plot.tsx";

interface PlotHandleProps {
  label: string;
  /** What its grip shows. */
  sign: string;
  kind: "stage" | "cursor";
  atS: number;
  limitsS: PlotRange;
  viewS: PlotRange;
  onMove: (atS: number) => void;
  /** When it is let go, or shortly after the last key. */
  onRest: (atS: number) => void;
}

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

/** An upright line over a TimePlot, moved by pointer or by keyboard. */
export function PlotHandle({ label, sign, kind, atS, limitsS, viewS, onMove, onRest }: PlotHandleProps): VNode | null {
  const grab = useRef<{ x: number; fromS: number; toS: number } | null>(null);
  const keyRest = useRef<number>(undefined);
  const widthS = viewS[1] - viewS[0];
  if (atS < viewS[0] || atS > viewS[1]) return null;

  function moveTo(wantedS: number): number {
    const toS = Math.min(limitsS[1], viewS[1], Math.max(limitsS[0], viewS[0], wantedS));
    onMove(toS);
    return toS;
  }

  function release(): void {
    if (grab.current && grab.current.toS !== grab.current.fromS) onRest(grab.current.toS);
    grab.current = null;
  }

  return (
    <div
      class={`plot-handle ${kind}`}
      style={{ left: `${(100 * (atS - viewS[0])) / widthS}%` }}
      role="slider"
      tabIndex={0}
      title={label}
      aria-label={label}
      aria-valuemin={limitsS[0]}
      aria-valuemax={limitsS[1]}
      aria-valuenow={atS}
      aria-valuetext={`${fixed(atS, 2)} s`}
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
      <span>{sign}</span>
    </div>
  );
}
