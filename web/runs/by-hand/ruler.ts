import { useState } from "preact/hooks";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { Band, PlotRange } from "../../components/time-plot.tsx";

export const PARTS = {
  zero: {
    label: msg`Zero`,
    tone: "muted",
    ends: [msg`Start of the zero`, msg`End of the zero`],
    fields: [msg`Zero from`, msg`Zero to`],
  },
  level: {
    label: msg`Level @@ of a load`,
    tone: 2,
    ends: [msg`Start of the level`, msg`End of the level`],
    fields: [msg`Level from`, msg`Level to`],
  },
} satisfies Record<string, Pick<Band, "label" | "tone"> & Record<"ends" | "fields", Words[]>>;
export type Part = keyof typeof PARTS;

interface Marked {
  /** As drawn, which during a drag is ahead of `resting`. */
  spans: Record<Part, PlotRange>;
  resting: Record<Part, PlotRange>;
  /** False where the recording shows no zero, and the readings' own is used. */
  hasZero: boolean;
  /** What the next drag across the plot marks. */
  next: Part;
}

/** The two stretches that the user is marking. */
export type Ruler = NonNullable<ReturnType<typeof useRuler>["ruler"]>;

/** The ruler is null until `toggle` lays it on the view. It has a place at once, for those who have no pointer. */
export function useRuler([fromS, toS]: PlotRange) {
  const [marked, setMarked] = useState<Marked | null>(null);
  const change = (to: (now: Marked) => Partial<Marked>): void => setMarked((now) => now && { ...now, ...to(now) });
  const within = (from: number, to: number): PlotRange => [fromS + from * (toS - fromS), fromS + to * (toS - fromS)];
  const first = { zero: within(0.01, 0.06), level: within(0.45, 0.55) };
  const ruler = marked && {
    ...marked,
    parts: (marked.hasZero ? ["zero", "level"] : ["level"]) as Part[],
    move: (part: Part, span: PlotRange) => change(({ spans }) => ({ spans: { ...spans, [part]: span } })),
    rest: (part: Part, span: PlotRange) =>
      change(({ spans, resting }) => ({ spans: { ...spans, [part]: span }, resting: { ...resting, [part]: span } })),
    set: (some: Partial<Marked>) => change(() => some),
  };
  const toggle = (): void => setMarked(marked ? null : { spans: first, resting: first, hasZero: true, next: "zero" });
  return { ruler, toggle };
}

export const rulerBands = ({ parts, spans }: Ruler): Band[] =>
  parts.map((part) => ({ ...PARTS[part], from: spans[part][0], to: spans[part][1] }));
