import { operationFor } from "../../analysis/cut/operations/operations.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { asLoad, type Channel, type Conversion, channelSchema } from "../../analysis/signal/channel.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { spikeNotice } from "../../analysis/signal/spikes.ts";
import type { Batch, Gap } from "../../analysis/signal/trace.ts";
import type { TriggerEvent } from "../../analysis/signal/trigger.ts";
import type { Sink, Stream } from "../../daq/lines/sink.ts";
import { SerialSource } from "../../daq/sources/serial-source.ts";
import { type Source, wallClockS } from "../../daq/sources/source.ts";
import { Monitor } from "./monitor.ts";
import { conversionFor, type Sensor } from "./own-calibration.ts";
import type { Recording, Rejection } from "./recording.ts";
import { type Rig, rigChannel } from "./rig-file.ts";
import {
  DATA_STOPPED,
  DEVICE_OVERLOAD,
  foreignCalibration,
  HEADER_CHANGED,
  overloadIn,
  saturationWatch,
  UNIT_CHANGED,
  wrapWatch,
} from "./watch.ts";

const WARNING_SHOWN_S = 10;
const STALL_S = 1.5;
const SHOWN_REJECTIONS = 12;
/** Taring and capturing look back this far. */
const LEAST_PAST_S = 3;

/** What a feed needs of its bench. */
interface FeedOwner {
  readonly rig: Rig;
  /** The next cut's conditions. */
  readonly setup: Conditions;
  readonly armed: boolean;
  readonly recording: Recording | null;
  /** Whether anybody may look at its curve, or arm its trigger. */
  readonly isShown: boolean;
  store(batch: Batch, events: TriggerEvent[]): void;
  tell(news: Notice): void;
}

/** What a source brings with it in place of the rig's own settings. */
export interface Own {
  conditions?: Conditions;
  /** By channel. */
  conversions?: Partial<Conversion>[];
  /** What readings with no unit are. */
  load?: LoadKind;
}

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
  readonly #wrapIn = wrapWatch();
  #linesInOtherUnit = 0;
  /** When the latest sample and the latest rejected line came, by `#listenedS`. */
  #sampledS = 0;
  #rejectedS = Number.NEGATIVE_INFINITY;

  constructor(owner: FeedOwner, makeSource: (sink: Sink) => Source, own: Own = {}) {
    this.#owner = owner;
    this.own = own;
    this.source = makeSource(this);
  }

  /** Whether the rig's calibration and tare apply. */
  get isRig(): boolean {
    return this.source.kind === "serial" && !this.source.simulated;
  }

  /** What a channel of the rig's readings comes from, once that is known. */
  sensorOf(index: number = 0): Sensor | null {
    const { reading, channels = [] } = this.monitor?.stream ?? {};
    if (!reading || !channels[index] || !this.isRig || !(this.source instanceof SerialSource)) return null;
    const { name, unit } = channels[index];
    return { usbId: this.source.known?.usbId ?? null, ...(index === 0 ? reading : { name, unit, column: index }) };
  }

  /** Each with the calibration and the tare that are in force for it. Until the stream is known, there is one. */
  get channels(): Channel[] {
    return (this.monitor?.stream.channels ?? [{ name: "", unit: null }]).map((channel, index) => {
      const converted = {
        ...channel,
        ...(index === 0 && this.source.kind !== "replay" && this.#owner.rig.gauge),
        ...this.#rigs(index, channel.name)?.conversion,
        ...this.own.conversions?.[index],
      };
      return index === 0 && !converted.calibration ? asLoad(converted, this.own.load) : converted;
    });
  }

  /** Why the rig's calibration or tare is converted, or not used. */
  get mismatch(): Notice | null {
    return this.#rigs(0)?.warning ?? null;
  }

  #rigs(index: number, name?: string): ReturnType<typeof conversionFor> | null {
    if (!this.isRig || this.own.conversions?.[index]) return null;
    return conversionFor(rigChannel(this.#owner.rig, index, name), this.sensorOf(index));
  }

  get conditions(): Conditions {
    const setup = this.own.conditions ?? this.#owner.setup;
    return this.source.kind === "simulator" ? { ...operationFor(setup).example, ...setup } : setup;
  }

  get #listenedS(): number {
    return this.source instanceof SerialSource ? this.source.listenedS : 0;
  }

  get isStalled(): boolean {
    const isOld = this.#listenedS - this.#sampledS > Math.max(STALL_S, 3 / (this.monitor?.rateHz ?? 0.5));
    return isOld && this.source.status().state === "live";
  }

  /** Whether a device's readings keep so far from zero that a run which the trigger starts would never end. */
  get holdsTriggerOpen(): boolean {
    const { filter, trigger } = this.#owner.rig;
    if (this.source.kind !== "serial" || !this.monitor?.latest) return false;
    return !this.monitor.rests(trigger.threshold / 2, this.channels[0], filter);
  }

  /** Lines that are rejected still arrive, and get advice of their own. */
  get isSilent(): boolean {
    return this.#listenedS - this.#rejectedS > STALL_S && this.isStalled;
  }

  get warnings(): Notice[] {
    const recent = [...this.#latestWarnings.values()]
      .filter(({ atS }) => wallClockS() - atS < WARNING_SHOWN_S)
      .map(({ warning }) => warning);
    return [this.isSilent ? DATA_STOPPED : null, this.mismatch, ...recent].filter((warning) => warning !== null);
  }

  stream(stream: Stream): void {
    if (stream.continues && this.monitor) {
      this.monitor.stream = stream;
      this.#owner.recording?.writer?.note({ channels: this.channels.map((each) => channelSchema.parse(each)) });
    } else {
      this.monitor = new Monitor(stream, this.#owner.isShown);
      this.#latestWarnings.delete(UNIT_CHANGED.code);
    }
  }

  samples(batch: Batch): void {
    const { monitor, channels, conditions } = this;
    if (!monitor) return;
    const { filter, trigger, line } = this.#owner.rig;
    const fromS = (this.#owner.armed ? monitor.trigger.pendingS : null) ?? batch.timeS[0];
    const keepFromS = fromS - Math.max(trigger.preTriggerS, LEAST_PAST_S);
    const spikes = monitor.spikes.count;
    const { raw, filtered } = monitor.take(batch, channels, filter, keepFromS);
    this.#linesInOtherUnit = 0;
    this.#sampledS = this.#listenedS;
    // Warned first, since the last samples of a run end it.
    const range = spreadOf(raw);
    this.#warn(overloadIn(range, channels[0]));
    if (this.isRig) {
      const { mismatch } = this;
      if (mismatch) this.#owner.recording?.warn(mismatch);
      this.#warn(this.#saturationIn(raw, range, line));
      this.#warn(this.#wrapIn(batch.columns[0]));
      this.#warn(foreignCalibration(channels[0]));
    }
    // A run's own spikes are counted when it is analysed.
    if (monitor.spikes.count > spikes) this.#show(spikeNotice(monitor.spikes.count));
    const wayBack = this.#owner.armed || this.#owner.recording ? operationFor(conditions).wayBack : undefined;
    const events = this.#owner.isShown ? monitor.trigger.feed(batch.timeS, filtered, trigger, wayBack) : [];
    if (events.some(({ kind }) => kind === "start")) this.loadConditions = conditions;
    this.#owner.store(batch, events);
  }

  gap(gap: Gap): void {
    this.monitor?.noteGap(gap);
    this.#owner.recording?.gap(gap);
  }

  rejected(line: string, { code, text: reason }: Notice): void {
    const rejection = { line: line.slice(0, 200), reason, code };
    this.rejectedLines++;
    this.#rejectedS = this.#listenedS;
    this.rejections = [...this.rejections.slice(1 - SHOWN_REJECTIONS), rejection];
    if (code === DEVICE_OVERLOAD.code) this.#warn(DEVICE_OVERLOAD);
    if (code === HEADER_CHANGED.code) this.#warn(HEADER_CHANGED);
    // A single one may be a garbled letter.
    if (code === "other-unit" && ++this.#linesInOtherUnit > 1) this.#warn(UNIT_CHANGED);
    this.#owner.recording?.rejected(rejection);
  }

  /** The simulator may run faster than the clock. */
  warn(warning: Notice): void {
    if (!this.isRig) return;
    if (warning.code === "port-followed") this.#owner.tell(warning);
    this.#warn(warning);
  }

  #warn(warning: Notice | null): void {
    if (warning === null) return;
    this.#show(warning);
    this.#owner.recording?.warn(warning);
  }

  #show(warning: Notice): void {
    this.#latestWarnings.set(warning.code, { warning, atS: wallClockS() });
  }
}
