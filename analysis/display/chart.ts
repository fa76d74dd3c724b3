import type { Words } from "../wording/message.ts";
import type { Worded } from "../wording/word.ts";

/** A role's colour, or the nth colour of a series. */
export type Tone = "accent" | "ink" | "muted" | "warning" | "danger" | number;

/** Words are a category of that axis. NaN breaks a line. */
export type Point = [x: number | Words, y: number | Words];

export interface Axis {
  /** With its unit: "Torque, N·m". */
  label: Words;
  domain?: [number, number];
  categories?: Words[];
  ticks?: number[];
  log?: boolean;
}

export type Mark = {
  /** A named mark is listed in the legend. */
  name?: Words;
  /** Names the columns of a mark that has no place in the legend, in the figure's CSV. */
  heading?: Words;
  tone?: Tone;
} & (
  | { kind: "line"; points: Point[]; dashed?: boolean; thin?: boolean }
  | { kind: "dots"; points: Point[]; labels?: Words[]; hollow?: boolean }
  /** Bars grow from zero along x, at the categories of y. */
  | { kind: "bars"; points: Point[] }
  | { kind: "polygon"; points: Point[]; opacity?: number }
  | { kind: "text"; points: Point[]; labels: Words[] }
  | { kind: "rule"; axis: "x" | "y"; at: number; label?: Words }
);

/** A chart as plain data, drawn the same on a page and in every report. */
export interface Chart {
  title: Words;
  x: Axis;
  y: Axis;
  marks: Mark[];
  heightPx?: number;
}

/** As it is drawn. */
export type WordedChart = Worded<Chart>;
export type WordedMark = Worded<Mark>;

/** JSON carries NaN as null, which must not be taken for zero. */
export const numberAt = (value: number | Words | null): number => Number(value ?? Number.NaN);

export function pointsOf(xs: ArrayLike<number>, ys: ArrayLike<number>): Point[] {
  return Array.from(xs, (x, index) => [x, ys[index]]);
}

export const BREAK: Point = [Number.NaN, Number.NaN];

/** Those that apply. A series that came out empty must not stand in the legend. */
export const drawnMarks = (marks: (Mark | false)[]): Mark[] =>
  marks.filter((mark) => mark !== false).filter((mark) => !("points" in mark) || mark.points.length > 0);
