import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { type Batch, type Gap, sliceBatch } from "../../analysis/signal/trace.ts";
import type { Rejection } from "../../daq/lines/sink.ts";
import type { Run } from "../runs/run-schema.ts";
import { type RunStart, RunWriter } from "../runs/run-writer.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";

const KEPT_REJECTIONS = 50;
const KEPT_GAPS = 1000;
const NOTE_AFTER_MS = 150;

/** Without the rounding, a difference of two short decimals would be written with seventeen digits. */
const secondsSince = (originS: number, timeS: number): number => Math.round((timeS - originS) * 1e9) / 1e9;

/** A stream being stored as a run. The run is made with its first sample, and its time counts from there. */
export class Recording {
  readonly startedBy: "hand" | "trigger" | "simulator";
  readonly warnings: Notice[] = [];
  /** In the stream's time. */
  originS: number | null = null;
  durationS = 0;
  readonly #workspace: Workspace;
  readonly #describe: () => RunStart;
  readonly #mostSamples: number;
  readonly #gaps: Gap[] = [];
  readonly #rejections: Rejection[] = [];
  #rejectedLines = 0;
  #writer: RunWriter | null = null;
  #noting: NodeJS.Timeout | undefined;

  constructor(
    workspace: Workspace,
    startedBy: Recording["startedBy"],
    describe: () => RunStart,
    mostSamples: number = Number.POSITIVE_INFINITY,
  ) {
    this.#workspace = workspace;
    this.startedBy = startedBy;
    this.#describe = describe;
    this.#mostSamples = mostSamples;
  }

  get id(): string | null {
    return this.#writer?.id ?? null;
  }

  get samples(): number {
    return this.#writer?.samples ?? 0;
  }

  get isFull(): boolean {
    return this.samples >= this.#mostSamples;
  }

  /** Throws if the disk refuses. */
  append(batch: Batch): void {
    const { timeS, columns } = sliceBatch(batch, 0, Math.min(batch.timeS.length, this.#mostSamples - this.samples));
    if (timeS.length === 0) return;
    this.originS ??= timeS[0];
    const sinceS = new Float64Array(timeS.length);
    for (let index = 0; index < timeS.length; index++) sinceS[index] = secondsSince(this.originS, timeS[index]);
    this.durationS = sinceS[sinceS.length - 1];
    this.#writer ??= new RunWriter(this.#workspace, { ...this.#describe(), ...this.#incidents() });
    this.#writer.append({ timeS: sinceS, columns });
  }

  gap(gap: Gap): void {
    if (this.#gaps.length < KEPT_GAPS) this.#gaps.push(gap);
    else this.warn(notice("many-gaps", `The run has more than ${KEPT_GAPS} gaps; only the first are listed.`));
    this.#noteSoon();
  }

  rejected(rejection: Rejection): void {
    if (this.#rejectedLines++ < KEPT_REJECTIONS) this.#rejections.push(rejection);
    this.#noteSoon();
  }

  warn(warning: Notice): void {
    if (this.warnings.some(({ text }) => text === warning.text)) return;
    this.warnings.push(warning);
    this.#noteSoon();
  }

  async note(changes: Partial<Run>): Promise<void> {
    await this.#writer?.note(changes);
  }

  /** Null if no sample came, and so there is no run. */
  async end(changes: Partial<Run>, writeError?: unknown): Promise<Stored<Run> | null> {
    clearTimeout(this.#noting);
    return this.#writer?.end({ ...changes, ...this.#incidents() }, writeError) ?? null;
  }

  #incidents(): Pick<Run, "gaps" | "rejectedLines" | "rejections" | "warnings"> {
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
      // A failing disk is reported through the samples, and the end stores all this again.
      this.note(this.#incidents()).catch(() => {});
    }, NOTE_AFTER_MS);
  }
}
