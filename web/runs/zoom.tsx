import type { VNode } from "preact";
import { Button, Segments } from "../components/button.tsx";
import type { PlotRange } from "../components/time-plot.tsx";
import { rangeInAddress, setInAddress } from "./view-address.ts";

/** Well above the address's rounding. */
const NARROWEST = 1e-4;

export interface Zoom {
  view: PlotRange;
  zoomed: boolean;
  /** Null shows the whole. */
  show: (range: PlotRange | null) => void;
}

/** The part of `whole` that the address asks for. */
export function zoomWithin(whole: PlotRange): Zoom {
  function inside([from, to]: PlotRange): PlotRange | null {
    const width = Math.max(to - from, NARROWEST);
    if (width >= (whole[1] - whole[0]) * 0.999) return null;
    const start = Math.min(Math.max(from, whole[0]), whole[1] - width);
    return [start, start + width];
  }
  const view = inside(rangeInAddress("zoom") ?? whole);
  return { view: view ?? whole, zoomed: view !== null, show: (range) => setInAddress("zoom", range && inside(range)) };
}

/** All that dragging across a plot does, for a keyboard or a finger. */
export function ZoomButtons({ view: [from, to], show }: Zoom): VNode {
  const move = (left: number, right: number) => () => show([from + left * (to - from), to + right * (to - from)]);
  return (
    <Segments label="Zoom">
      <Button label="Zoom in" onClick={move(0.25, -0.25)}>
        +
      </Button>
      <Button label="Zoom out" onClick={move(-0.5, 0.5)}>
        −
      </Button>
      <Button label="Earlier" onClick={move(-0.5, -0.5)}>
        ←
      </Button>
      <Button label="Later" onClick={move(0.5, 0.5)}>
        →
      </Button>
      <Button onClick={() => show(null)}>Show all</Button>
    </Segments>
  );
}
