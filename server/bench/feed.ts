import { EXAMPLE_CONDITIONS } from "../../analysis/quantities/conditions.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { type Conversion, calibrationOfUnit } from "../../analysis/signal/calibration.ts";
import type { Batch, Gap } from "../../analysis/signal/trace.ts";
import type { TriggerEvent } from "../../analysis/signal/trigger.ts";
import type { Rejection, Sink, Stream } from "../../daq/lines/sink.ts";
import { type Source, wallClockS } from "../../daq/sources/source.ts";
import { Monitor } from "./monitor.ts";
import type { Rig } from "./rig-file.ts";
import {
  CLOCK_STOPPED,
  DATA_STOPPED,
  DEVICE_OVERLOAD,
  foreignCalibration,
  HEADER_CHANGED,
  overloadIn,
  saturationWatch,
} from "./watch.ts";

const WARNING_SHOWN_S = 10;
const STALL_S = 1.5;
/** Longer than the step of a clock that counts whole seconds. */
const STILL_CLOCK_S = 3;
const SHOWN_REJECTIONS = 12;
/** Taring and capturing look back this far. */
const LEAST_PAST_S = 3;

/** What a feed needs of its bench, and what it tells it. */
export interface FeedOwner extends Pick<Sink, "gap" | "rejected"> {
  rig(): Rig;
  isArmed(): boolean;
  samples(batch: Batch, events: TriggerEvent[]): void;
  warn(warning: Notice): void;
}

/** What a source brings with it in place of the rig's own settings. */
export type Own = Partial<Conversion> & { conditions?: Conditions };

/** One source at the bench: converts and watches what it delivers, and passes it on. */
export class Feed implements Sink {
  readonly source: Source;
  readonly own: Own;
  /** Null until the source's format is known. */
  monitor: Monitor | null = null;
  /** As they were when the latest load began. A run sheet sets the next die's as soon as a cut ends. */
  loadConditions: Conditions = {};
  rejectedLines = 0;
  rejections: Rejection[] = [];
  readonly #owner: FeedOwner;
  readonly #latestWarnings = new Map<string, { warning: Notice; atS: number }>();
  readonly #saturationIn = saturationWatch();

  constructor(owner: FeedOwner, makeSource: (sink: Sink) => Source, own: Own = {}) {
    this.#owner = owner;
    this.own = own;
    this.source = makeSource(this);
  }

  /** Whether the rig's calibration and tare apply. */
  get isRig(): boolean {
    return this.source.kind === "serial" && !this.source.simulated;
  }

  get conversion(): Conversion {
    const { calibration, tareRaw } = { ...(this.isRig ? this.#owner.rig() : {}), ...this.own } as Own;
    return {
      calibration: calibration ?? calibrationOfUnit(this.monitor?.stream.channels[0].unit ?? null),
      tareRaw: tareRaw ?? null,
    };
  }

  get conditions(): Conditions {
    const { conditions } = this.#owner.rig();
    return (
      this.own.conditions ?? (this.source.kind === "simulator" ? { ...EXAMPLE_CONDITIONS, ...conditions } : conditions)
    );
  }

  get isStalled(): boolean {
    if (!this.monitor || this.source.kind !== "serial" || this.source.status().state !== "live") return false;
    return wallClockS() - this.monitor.heardS > Math.max(STALL_S, 3 / (this.monitor.rateHz ?? 0.5));
  }

  get warnings(): Notice[] {
    const recent = [...this.#latestWarnings.values()]
      .filter(({ atS }) => wallClockS() - atS < WARNING_SHOWN_S)
      .map(({ warning }) => warning);
    return this.isStalled ? [DATA_STOPPED, ...recent] : recent;
  }

  stream(stream: Stream): void {
    this.monitor = new Monitor(stream);
  }

  samples(batch: Batch): void {
    const { monitor, conversion } = this;
    if (!monitor) return;
    const { filter, trigger, line } = this.#owner.rig();
    const fromS = (this.#owner.isArmed() ? monitor.trigger.excursionS : null) ?? batch.timeS[0];
    const keepFromS = fromS - Math.max(trigger.preTriggerS, LEAST_PAST_S);
    const [torqueNm, filteredNm] = monitor.take(batch, conversion, filter, keepFromS);
    // Warned first, since the last samples of a run end it.
    if (conversion.calibration) this.#warn(overloadIn(torqueNm));
    if (this.isRig && monitor.heardS - monitor.advancedS > STILL_CLOCK_S) this.#warn(CLOCK_STOPPED);
    if (this.isRig) this.#warn(this.#saturationIn(batch.columns[0], line));
    if (this.isRig) this.#warn(foreignCalibration(conversion.calibration, monitor.stream.channels[0].unit));
    const events = monitor.trigger.feed(batch.timeS, filteredNm, trigger);
    if (events.some(({ kind }) => kind === "start")) this.loadConditions = this.conditions;
    this.#owner.samples(batch, events);
  }

  gap(gap: Gap): void {
    this.monitor?.noteGap(gap);
    this.#owner.gap(gap);
  }

  rejected({ line, reason, code }: Rejection): void {
    const rejection = { line: line.slice(0, 200), reason, code };
    this.rejectedLines++;
    this.rejections = [...this.rejections.slice(1 - SHOWN_REJECTIONS), rejection];
    if (code === DEVICE_OVERLOAD.code) this.#warn(DEVICE_OVERLOAD);
    if (code === HEADER_CHANGED.code) this.#warn(HEADER_CHANGED);
    this.#owner.rejected(rejection);
  }

  #warn(warning: Notice | null): void {
    if (warning === null) return;
    this.#latestWarnings.set(warning.code, { warning, atS: wallClockS() });
    this.#owner.warn(warning);
  }
}
