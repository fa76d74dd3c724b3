import { isDeepStrictEqual } from "node:util";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { allSince, type Batch, type Gap, secondsSince, sliceBatch } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Run } from "../runs/run-schema.ts";
import type { RunWriter } from "../runs/run-writer.ts";

const KEPT_REJECTIONS = 50;
const KEPT_GAPS = 1000;
const NOTE_AFTER_MS = 150;

export type Rejection = Run["rejections"][number];
type Incidents = Pick<Run, "gaps" | "rejectedLines" | "rejections" | "warnings">;
type MakeWriter = (incidents: Incidents) => RunWriter;

/** A stream being stored as a run. The run is made with its first sample, and its time counts from there. */
export class Recording {
  readonly startedBy: "hand" | "trigger" | "simulator";
  readonly warnings: Notice[] = [];
  /** In the stream's time. */
  originS: number | null = null;
  durationS = 0;
  /** Null until the first sample. */
  writer: RunWriter | null = null;
  readonly #makeWriter: MakeWriter;
  readonly #mostSamples: number;
  readonly #gaps: Gap[] = [];
  readonly #rejections: Rejection[] = [];
  #rejectedLines = 0;
  #noting: NodeJS.Timeout | undefined;

  constructor(startedBy: Recording["startedBy"], makeWriter: MakeWriter, mostSamples: number = Infinity) {
    this.startedBy = startedBy;
    this.#makeWriter = makeWriter;
    this.#mostSamples = mostSamples;
  }

  get id(): string | null {
    return this.writer?.id ?? null;
  }

  get samples(): number {
    return this.writer?.samples ?? 0;
  }

  get isFull(): boolean {
    return this.samples >= this.#mostSamples;
  }

  append(batch: Batch): void {
    const { timeS, columns } = sliceBatch(batch, 0, Math.min(batch.timeS.length, this.#mostSamples - this.samples));
    if (timeS.length === 0) return;
    this.originS ??= timeS[0];
    const sinceS = allSince(this.originS, timeS);
    this.durationS = sinceS[sinceS.length - 1];
    this.writer ??= this.#makeWriter(this.#incidents());
    this.writer.append({ timeS: sinceS, columns });
  }

  gap(gap: Gap): void {
    if (this.#gaps.length < KEPT_GAPS) this.#gaps.push(gap);
    else this.warn(notice("many-gaps", msg`The run has more than ${KEPT_GAPS} gaps; only the first are listed.`));
    this.#noteSoon();
  }

  rejected(rejection: Rejection): void {
    if (this.#rejectedLines++ < KEPT_REJECTIONS) this.#rejections.push(rejection);
    this.#noteSoon();
  }

  /** A warning takes the place of an earlier one of its code, since its counts may have grown. */
  warn(warning: Notice): void {
    const place = this.warnings.findIndex(({ code }) => code === warning.code);
    if (isDeepStrictEqual(this.warnings[place], warning)) return;
    this.warnings[place < 0 ? this.warnings.length : place] = warning;
    this.#noteSoon();
  }

  /** Gives what the run is to end with. */
  end(): Incidents {
    clearTimeout(this.#noting);
    return this.#incidents();
  }

  #incidents(): Incidents {
    const originS = this.originS ?? Number.POSITIVE_INFINITY;
    const gaps = this.#gaps
      .filter(({ fromS }) => fromS >= originS && secondsSince(originS, fromS) <= this.durationS)
      .map((gap) => ({ ...gap, fromS: secondsSince(originS, gap.fromS), toS: secondsSince(originS, gap.toS) }));
    return {
      gaps,
      rejectedLines: this.#rejectedLines,
      rejections: [...this.#rejections],
      warnings: [...this.warnings],
    };
  }

  #noteSoon(): void {
    this.#noting ??= setTimeout(() => {
      this.#noting = undefined;
      this.writer?.note(this.#incidents());
    }, NOTE_AFTER_MS);
  }
}
