import { mean } from "simple-statistics";
import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import type { Calibration } from "../../analysis/signal/calibration.ts";
import type { Sink } from "../../daq/lines/sink.ts";
import { ReplaySource } from "../../daq/sources/replay-source.ts";
import { SerialSource } from "../../daq/sources/serial-source.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import type { Source } from "../../daq/sources/source.ts";
import type { OpenedTrace } from "../runs/open-trace.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type BenchState, stateOf } from "./bench-state.ts";
import { Feed, type FeedOwner, type Own } from "./feed.ts";
import { KeptRig, type RigChange } from "./kept-rig.ts";
import { tareFor } from "./own-calibration.ts";
import { Recorder } from "./recorder.ts";
import type { Recording } from "./recording.ts";
import type { Rig } from "./rig-file.ts";
import { DATA_STOPPED, lowDiskAt } from "./watch.ts";

const TARE_OVER_S = 1;
const LOOK_EVERY_MS = 100;
const RIG_FILE_EVERY_MS = 500;
const DISK_EVERY_MS = 5000;

const ARMED_AGAIN = notice("armed-again", "The bench was armed when dietorque last ended, and is armed again.");
const NOT_ARMED_AGAIN = notice(
  "disarmed",
  "The bench is not armed, though it was when dietorque last ended: the rig is not its source. Choose the rig's port, and arm it again.",
);
const ARMING_CODES = [ARMED_AGAIN.code, NOT_ARMED_AGAIN.code];

/** The one place where a source, the rig's settings and the recorder meet. `serve` and `record` both drive it. */
export class Bench extends Recorder {
  readonly workspace: Workspace;
  feed: Feed;
  /** What it has done by itself, and must not pass unseen. */
  news: Notice[] = [];
  readonly #kept: KeptRig;
  #lowDisk: Notice | null = null;
  /** The stream that was last offered to a calibration with no sensor. */
  #offered: { stream: unknown; calibration: string } | undefined;
  readonly #timers: NodeJS.Timeout[];
  #switching: Promise<unknown> = Promise.resolve();
  readonly #owner: FeedOwner = {
    rig: () => this.rig,
    isArmed: () => this.armed,
    isShown: true,
    samples: (batch, events) => {
      this.#noteSensor();
      this.store(batch, events);
    },
    gap: (gap) => this.recording?.gap(gap),
    rejected: (rejection) => this.recording?.rejected(rejection),
    warn: (warning) => {
      if (warning.code === "port-followed") this.tell(warning);
      this.recording?.warn(warning);
    },
    renamed: () => this.recording?.note({ channels: this.feed.monitor?.stream.channels, ...this.feed.conversion }),
  };

  /** It delivers nothing until one of the `use…` methods is called. */
  constructor(workspace: Workspace, rig: Rig, { isShown = true } = {}) {
    super();
    this.#owner.isShown = isShown;
    this.workspace = workspace;
    this.#kept = new KeptRig(workspace, rig);
    this.feed = new Feed(this.#owner, (sink) => new SimulatorSource(sink));
    const checkDisk = async (): Promise<void> => {
      this.#lowDisk = await lowDiskAt(workspace);
    };
    checkDisk();
    this.#timers = [setInterval(checkDisk, DISK_EVERY_MS)];
    // A note is about one cut.
    this.on("runEnded", ({ conditions: { notes } }) =>
      this.#saveUnasked(({ conditions }) =>
        notes && notes === conditions.notes ? { conditions: changedConditions(conditions, { notes: null }) } : {},
      ),
    );
  }

  get rig(): Rig {
    return this.#kept.rig;
  }

  get warnings(): Notice[] {
    const standing = [...this.#kept.warnings, ...(this.#lowDisk ? [this.#lowDisk] : [])];
    return [...this.unsaved.warnings, ...this.feed.warnings, ...standing, ...this.news];
  }

  get state(): BenchState {
    return stateOf(this);
  }

  useSimulator(): Promise<void> {
    return this.#use((sink) => new SimulatorSource(sink));
  }

  /** If the port cannot be opened this throws the advice, but the bench goes on waiting for it. */
  useSerial(path: string, own?: Own): Promise<void> {
    return this.#use((sink) => new SerialSource(path, this.rig.line, sink, () => !this.recording?.id), own);
  }

  useReplay(opened: OpenedTrace): Promise<void> {
    const { calibration, tareRaw, conditions } = opened;
    return this.#use((sink) => new ReplaySource(opened, sink), { calibration, tareRaw, conditions });
  }

  tell(news: Notice): void {
    this.news = [...this.news.filter(({ code }) => code !== news.code), news];
  }

  override record(...how: Parameters<Recorder["record"]>): Recording {
    const recording = super.record(...how);
    const timer = setInterval(
      () => (this.recording === recording ? this.#look(recording) : clearInterval(timer)),
      LOOK_EVERY_MS,
    ).unref();
    return recording;
  }

  /** It is kept, so that the next start can arm again. */
  override arm(armed: boolean): void {
    super.arm(armed);
    this.news = this.news.filter(({ code }) => !ARMING_CODES.includes(code));
    this.#saveUnasked((rig) => (rig.armed === armed ? {} : { armed }));
  }

  /** For when the user has asked for something else, which cannot be done armed. */
  disarmUnasked(): void {
    if (!this.armed) return;
    this.arm(false);
    this.tell(notice("disarmed", "The bench is no longer armed, since it now plays a replay or the simulator."));
  }

  /** After a start, arms again if the bench was armed and the rig is there, and says which. */
  resumeArmed(): void {
    if (!this.rig.armed) return;
    this.arm(this.feed.source.kind === "serial");
    this.tell(this.armed ? ARMED_AGAIN : NOT_ARMED_AGAIN);
  }

  async configure(change: Partial<Pick<Rig, "line" | "filter" | "trigger">>): Promise<void> {
    if (change.line) this.refuseWhileRecording("change how the lines are read");
    const readsOtherwise = (["column", "header", "decimalMark", "modbus"] as const).some(
      (key) => change.line && JSON.stringify(change.line[key]) !== JSON.stringify(this.rig.line[key]),
    );
    await this.save({ ...change, ...(readsOtherwise && { tareRaw: null }) });
    if (change.filter) await this.recording?.note({ filter: change.filter });
    // A port that does not open says why in the state.
    if (change.line && this.feed.source.kind === "serial") await this.useSerial(this.feed.source.name).catch(() => {});
  }

  /** Also changes the run that is being recorded. */
  async setConditions(change: ConditionsChange): Promise<void> {
    const { own } = this.feed;
    await this.save(({ conditions }) => ({ conditions: changedConditions(conditions, change) }));
    own.conditions &&= changedConditions(own.conditions, change);
    await this.recording?.note({ conditions: this.feed.conditions });
  }

  /** The real device's calibration. It brings its own zero, so the tare goes. */
  async setCalibration(calibration: Calibration | null): Promise<void> {
    this.refuseWhileRecording("change the calibration; the run can be recalibrated afterwards");
    const sensor = this.rig.sensors[calibration?.id ?? ""] ?? this.feed.sensor;
    await this.save({ calibration, tareRaw: null, sensor });
    this.news = this.news.filter(({ code }) => code !== "calibration-changed");
  }

  /** The user's word that the calibration holds for the present device, column and unit. */
  async keepCalibration(): Promise<void> {
    this.refuseWhileRecording("change the calibration; the run can be recalibrated afterwards");
    const { sensor, mismatch } = this.feed;
    if (!sensor) throw new InputError("No readings are arriving from the rig. Connect it first.", { kind: "conflict" });
    if (mismatch?.code === "calibration-suspended") await this.save({ sensor });
  }

  /** From now on, takes up a calibration that another process makes the rig's, as soon as no run is being recorded. */
  followCalibration(): void {
    let looking: Promise<unknown> | null = null;
    const look = async (): Promise<void> => {
      const change = await this.#kept.look(() => !this.recording);
      if (change) this.tell(change);
      looking = null;
    };
    this.#timers.push(setInterval(() => (looking ??= look()), RIG_FILE_EVERY_MS));
  }

  async tare(): Promise<void> {
    this.refuseWhileRecording("tare");
    const { monitor, source } = this.feed;
    if (!monitor?.latest || (source.kind === "serial" && (this.feed.isStalled || source.status().state !== "live"))) {
      throw new InputError("No readings are arriving, so there is nothing to tare.", { kind: "conflict" });
    }
    await this.setTare(mean(monitor.readingsSince(monitor.latest.timeS - TARE_OVER_S)));
  }

  async setTare(tareRaw: number | null): Promise<void> {
    this.refuseWhileRecording("tare");
    if (!this.feed.isRig) {
      this.feed.own.tareRaw = tareRaw;
      return;
    }
    const change = tareRaw === null ? { tareRaw } : tareFor(this.rig, this.feed.sensor, tareRaw);
    if (change) return this.save(change);
    throw new InputError(
      "The rig's calibration was made for other readings. On the Rig page, keep it or use none; then tare.",
      { kind: "conflict" },
    );
  }

  /** In force once it is written. */
  save(change: RigChange): Promise<void> {
    return this.#kept.save(change);
  }

  async close(): Promise<void> {
    this.#timers.forEach(clearInterval);
    this.armed = false;
    await this.stop();
    await this.feed.source.close();
    await Promise.all([this.unsaved.close(), this.#kept.settled()]);
  }

  #saveUnasked(change: RigChange): void {
    this.save(change).catch((error: unknown) => this.tell(notice("rig-unsaved", messageOf(error))));
  }

  /** A calibration that came from a file, or from an older version, belongs to the first readings that it is used on. */
  #noteSensor(): void {
    const { feed, rig } = this;
    const stream = feed.monitor?.stream;
    if (rig.sensor?.unit !== undefined || (!rig.calibration && rig.tareRaw === null) || "calibration" in feed.own)
      return;
    if (this.#offered?.stream === stream && this.#offered?.calibration === JSON.stringify(rig.calibration)) return;
    this.#offered = { stream, calibration: JSON.stringify(rig.calibration) };
    const { sensor } = feed;
    if (sensor && !feed.mismatch && (!rig.sensor || sensor.unit !== undefined)) this.#saveUnasked({ sensor });
  }

  #use(makeSource: (sink: Sink) => Source, own?: Own): Promise<void> {
    const change = async (): Promise<void> => {
      this.refuseWhileRecording("change the source");
      const { source } = this.feed;
      this.feed = new Feed(this.#owner, makeSource, own);
      await source.close();
      await this.feed.source.open();
    };
    const changed = this.#switching.then(change, change);
    this.#switching = changed;
    return changed;
  }

  #look(recording: Recording): void {
    if (this.#lowDisk) recording.warn(notice("low-disk", "The disk was nearly full during this run."));
    if (this.feed.isSilent) recording.warn(DATA_STOPPED);
    if (this.feed.source.status().state === "ended") this.stop();
  }
}
