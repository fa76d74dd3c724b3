import { z } from "zod";
import { refusedAs } from "../../quantities/schema-words.ts";
import { msg } from "../../wording/message.ts";

/** From and to, in seconds of a run's own time. */
export const spanSchema = z
  .tuple([z.number(), z.number()])
  .refine(([fromS, toS]) => fromS < toS, refusedAs(msg`A stretch must begin before it ends.`));

export type Span = z.infer<typeof spanSchema>;

/** How much of a stretch lies between two times. */
export function overlapS(stretch: { fromS: number; toS: number }, fromS: number, toS: number): number {
  return Math.max(0, Math.min(toS, stretch.toS) - Math.max(fromS, stretch.fromS));
}

/** How long two spans overlap, if that is most of the shorter. Otherwise they are of two cuts, and it is 0. */
export function sharedS([fromS, toS]: Span, other: Span): number {
  const commonS = overlapS({ fromS, toS }, ...other);
  return commonS > Math.min(toS - fromS, other[1] - other[0]) / 2 ? commonS : 0;
}

/** Which of these lies where a span does, though its ends may have moved since; −1 if none does. */
export function indexAtSpan(items: { span: Span | null }[], span: Span | null): number {
  const shared = items.map((item) => (item.span && span ? sharedS(item.span, span) : 0));
  const most = shared.reduce((a, b) => Math.max(a, b), 0);
  return most > 0 ? shared.indexOf(most) : -1;
}

/** A cut of a stored run, as a row or an inspection names it. */
export const cutLinkSchema = z.object({
  run: z.string().max(64),
  span: spanSchema.optional(),
  /** In place of the span: its number, from 0, in format version 2. The run keeps the span that this stood for. */
  formerCut: z.int().nonnegative().optional(),
});

export type CutLink = z.infer<typeof cutLinkSchema>;

export function isSameCut(one: CutLink, other: CutLink): boolean {
  if (one.run !== other.run) return false;
  return one.span && other.span ? sharedS(one.span, other.span) > 0 : one.formerCut === other.formerCut;
}
