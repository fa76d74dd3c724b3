import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { PlotRange } from "../../components/time-plot.tsx";
import type { Zoom } from "../zoom.tsx";
import { PlotHandles } from "./plot-handle.tsx";
import { PARTS, type Ruler } from "./ruler.ts";

/** A shorter drag is a click or a tap. */
const LEAST_DRAG_PX = 4;

/** Lies over a TimePlot: a drag by mouse, pen or finger marks a stretch, and each end has a handle for the keyboard. */
export function RulerMarks({ ruler, zoom }: { ruler: Ruler; zoom: Zoom }): VNode {
  const startX = useRef<number | null>(null);
  const [{ next }, viewS] = [ruler, zoom.view];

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
      {ruler.parts.map((part) => (
        <PlotHandles
          key={part}
          kind="end"
          labels={PARTS[part].ends}
          timesS={ruler.spans[part]}
          zoom={zoom}
          onMove={(span) => ruler.move(part, span)}
          onRest={(span) => ruler.rest(part, span)}
        />
      ))}
    </>
  );
}
