import { useState } from "preact/hooks";
import type { Band, PlotRange } from "../../components/time-plot.tsx";

export const PARTS = { zero: "Zero", level: "Level" } as const;
export type Part = keyof typeof PARTS;
type Spans = Record<Part, PlotRange>;

/** The two stretches that the user is marking. */
export interface Ruler {
  /** As drawn, which during a drag is ahead of `resting`. */
  spans: Spans;
  resting: Spans;
  /** False where the recording shows no zero, and the readings' own is used. */
  hasZero: boolean;
  /** What the next drag across the plot marks. */
  next: Part;
  move: (part: Part, span: PlotRange) => void;
  rest: (part: Part, span: PlotRange) => void;
  set: (change: Partial<Pick<Ruler, "hasZero" | "next">>) => void;
}

type State = Pick<Ruler, "spans" | "resting" | "hasZero" | "next">;

/** The ruler is null until `toggle` lays it on the view. It has a place at once, for those who have no pointer. */
export function useRuler([fromS, toS]: PlotRange): { ruler: Ruler | null; toggle: () => void } {
  const [state, setState] = useState<State | null>(null);
  const change = (to: (now: State) => Partial<State>): void => setState((now) => now && { ...now, ...to(now) });
  function toggle(): void {
    const within = (from: number, to: number): PlotRange => [fromS + from * (toS - fromS), fromS + to * (toS - fromS)];
    const spans = { zero: within(0.01, 0.06), level: within(0.45, 0.55) };
    setState(state ? null : { spans, resting: spans, hasZero: true, next: "zero" });
  }
  const ruler: Ruler | null = state && {
    ...state,
    move: (part, span) => change(({ spans }) => ({ spans: { ...spans, [part]: span } })),
    rest: (part, span) =>
      change(({ spans, resting }) => ({ spans: { ...spans, [part]: span }, resting: { ...resting, [part]: span } })),
    set: (part) => change(() => part),
  };
  return { ruler, toggle };
}

export const partsOf = ({ hasZero }: Ruler): Part[] => (hasZero ? ["zero", "level"] : ["level"]);

export function rulerBands(ruler: Ruler): Band[] {
  return partsOf(ruler).map((part) => ({
    from: ruler.spans[part][0],
    to: ruler.spans[part][1],
    label: PARTS[part],
    tone: part === "zero" ? "muted" : 2,
  }));
}
