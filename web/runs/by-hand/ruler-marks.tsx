import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { PlotRange } from "../../components/time-plot.tsx";
import { PlotHandle } from "./plot-handle.tsx";
import { PARTS, partsOf, type Ruler } from "./ruler.ts";

/** A shorter drag is a click or a tap. */
const LEAST_DRAG_PX = 4;

/** Lies over a TimePlot: a drag by mouse, pen or finger marks a stretch, and each end has a handle for the keyboard. */
export function RulerMarks({ ruler, viewS, wholeS }: { ruler: Ruler; viewS: PlotRange; wholeS: PlotRange }): VNode {
  const startX = useRef<number | null>(null);
  const { next, spans } = ruler;
  const apartS = (viewS[1] - viewS[0]) / 500;

  function dragged({ clientX, currentTarget }: PointerEvent): PlotRange | null {
    if (startX.current === null || Math.abs(clientX - startX.current) < LEAST_DRAG_PX) return null;
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    const timeAt = (x: number): number =>
      viewS[0] + Math.min(1, Math.max(0, (x - left) / width)) * (viewS[1] - viewS[0]);
    return [timeAt(Math.min(clientX, startX.current)), timeAt(Math.max(clientX, startX.current))];
  }

  function release(span: PlotRange | null): void {
    startX.current = null;
    ruler.rest(next, span ?? ruler.resting[next]);
    if (span) ruler.set({ next: "level" });
  }

  return (
    <>
      <div
        class="ruler-surface"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          startX.current = event.clientX;
        }}
        onPointerMove={(event) => {
          const span = dragged(event);
          if (span) ruler.move(next, span);
        }}
        onPointerUp={(event) => release(dragged(event))}
        onPointerCancel={() => release(null)}
      />
      {partsOf(ruler).flatMap((part) =>
        spans[part].map((atS, end) => (
          <PlotHandle
            key={`${part} ${end}`}
            kind="stage"
            sign={end === 0 ? "[" : "]"}
            label={`${end === 0 ? "Start" : "End"} of the ${PARTS[part].toLowerCase()}`}
            atS={atS}
            limitsS={end === 0 ? [wholeS[0], spans[part][1] - apartS] : [spans[part][0] + apartS, wholeS[1]]}
            viewS={viewS}
            onMove={(toS) => ruler.move(part, spans[part].with(end, toS) as PlotRange)}
            onRest={(toS) => ruler.rest(part, spans[part].with(end, toS) as PlotRange)}
          />
        )),
      )}
    </>
  );
}
