import type { Mark } from "./chart.ts";
import { FONT_PX, type Frame, textPx } from "./chart-frame.ts";
import { shortened } from "./text-width.ts";

/** Text at a pixel position: its left end and its middle. */
export interface Label {
  text: string;
  x: number;
  y: number;
}

export interface LegendEntry extends Label {
  mark: Mark;
}

const LINE_PX = 13;
const LEGEND_ROW_PX = 18;
export const SWATCH_PX = 28;

export function layOutLegend(marks: Mark[], widthPx: number): LegendEntry[] {
  const entries: LegendEntry[] = [];
  let [x, y] = [2, 9];
  for (const mark of marks) {
    if (!mark.name || entries.some((entry) => entry.mark.name === mark.name)) continue;
    const text = shortened(mark.name, (widthPx - SWATCH_PX) / FONT_PX);
    const entryPx = SWATCH_PX + textPx(text);
    if (entries.length > 0 && x + entryPx > widthPx) [x, y] = [2, y + LEGEND_ROW_PX];
    entries.push({ mark, text, x, y });
    x += entryPx + 16;
  }
  return entries;
}

/** Places each label at the first of its spots where it covers no other label and no dot. */
export class LabelPlacer {
  readonly #frame: Frame;
  readonly #taken: { left: number; right: number; y: number; halfHeight: number }[] = [];

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  avoidDot(x: number, y: number): void {
    this.#taken.push({ left: x - 3, right: x + 3, y, halfHeight: 3 });
  }

  /** Each spot is a centre. With none free there is no label, unless it `must` be written. */
  place(fullText: string, spotsOf: (halfWidth: number) => [number, number][], must: boolean): Label | null {
    const { widthPx, left, right } = this.#frame;
    const text = shortened(fullText, (right - left) / FONT_PX);
    const width = textPx(text);
    const leftmost = this.#frame.y.ticks.length > 0 ? left + 2 : 0;
    const labels = spotsOf(width / 2).map(([x, y]) => ({
      text,
      x: Math.max(leftmost, Math.min(widthPx - width, x - width / 2)),
      y,
    }));
    const label = labels.find((each) => this.#isFree(each, width)) ?? (must ? labels[0] : null);
    if (label) this.#taken.push({ left: label.x - 2, right: label.x + width + 2, y: label.y, halfHeight: LINE_PX / 2 });
    return label;
  }

  #isFree({ x, y }: Label, width: number): boolean {
    return (
      y > this.#frame.top - LINE_PX &&
      y < this.#frame.bottom + (this.#frame.x.ticks.length > 0 ? 0 : 6) &&
      this.#taken.every(
        (box) => x > box.right || x + width < box.left || Math.abs(y - box.y) >= box.halfHeight + LINE_PX / 2,
      )
    );
  }
}
