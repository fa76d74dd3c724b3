import { isDeepStrictEqual } from "node:util";
import { mean } from "simple-statistics";
import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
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
import { Recorder } from "./recorder.ts";
import { type Rig, readRig, updateRig } from "./rig-file.ts";
import { DATA_STOPPED, lowDiskAt } from "./watch.ts";

const TARE_OVER_S = 1;
const LOOK_EVERY_MS = 100;
const RIG_FILE_EVERY_MS = 500;
const DISK_EVERY_MS = 5000;

/** The one place where a source, the rig's settings and the recorder meet. `serve` and `record` both drive it. */
export class Bench extends Recorder {
  readonly workspace: Workspace;
  rig: Rig;
  feed: Feed;
  lowDisk: Notice | null = null;
  readonly #timers: NodeJS.Timeout[];
  #switching: Promise<unknown> = Promise.resolve();
  readonly #owner: FeedOwner = {
    rig: () => this.rig,
    isArmed: () => this.armed,
    samples: (batch, events) => this.store(batch, events),
    gap: (gap) => this.recording?.gap(gap),
    rejected: (rejection) => this.recording?.rejected(rejection),
    warn: (warning) => this.recording?.warn(warning),
  };

  /** It delivers nothing until one of the `use…` methods is called. */
  constructor(workspace: Workspace, rig: Rig) {
    super();
    this.workspace = workspace;
    this.rig = rig;
    this.feed = new Feed(this.#owner, (sink) => new SimulatorSource(sink));
    const checkDisk = async (): Promise<void> => {
      this.lowDisk = await lowDiskAt(workspace);
    };
    checkDisk();
    this.#timers = [setInterval(() => this.#look(), LOOK_EVERY_MS), setInterval(checkDisk, DISK_EVERY_MS)];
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

  async configure(change: Partial<Pick<Rig, "line" | "filter" | "trigger">>): Promise<void> {
    if (change.line) this.refuseWhileRecording("change how the lines are read");
    const readsOtherwise = (["column", "header", "decimalMark"] as const).some(
      (key) => change.line && change.line[key] !== this.rig.line[key],
    );
    await this.save({ ...change, ...(readsOtherwise && { tareRaw: null }) });
    if (change.filter) await this.recording?.note({ filter: change.filter });
    // A port that does not open says why in the state.
    if (change.line && this.feed.source.kind === "serial") await this.useSerial(this.feed.source.name).catch(() => {});
  }

  /** Also changes the run that is being recorded. */
  async setConditions(change: ConditionsChange): Promise<void> {
    const { own } = this.feed;
    own.conditions &&= changedConditions(own.conditions, change);
    await Promise.all([
      this.save({ conditions: changedConditions(this.rig.conditions, change) }),
      this.recording?.note({ conditions: this.feed.conditions }),
    ]);
  }

  /** The real device's calibration. It brings its own zero, so the tare goes. */
  async setCalibration(calibration: Calibration | null): Promise<void> {
    this.refuseWhileRecording("change the calibration; the run can be recalibrated afterwards");
    await this.save({ calibration, tareRaw: null });
  }

  /** From now on, takes up a calibration that another process makes the rig's, as soon as no run is being recorded. */
  followCalibration(): void {
    let seen = this.rig.calibration;
    const look = async (): Promise<void> => {
      // A damaged file is reported when something is next saved.
      const stored = await readRig(this.workspace).catch(() => null);
      if (!stored || this.recording || isDeepStrictEqual(stored.calibration, seen)) return;
      seen = stored.calibration;
      if (!isDeepStrictEqual(seen, this.rig.calibration))
        this.rig = { ...this.rig, calibration: seen, tareRaw: stored.tareRaw };
    };
    this.#timers.push(setInterval(look, RIG_FILE_EVERY_MS));
  }

  async tare(): Promise<void> {
    this.refuseWhileRecording("tare");
    const { monitor, source } = this.feed;
    if (!monitor?.latest || (source.kind === "serial" && (this.feed.isStalled || source.status().state !== "live"))) {
      throw new InputError("No readings are arriving, so there is nothing to tare.", { kind: "conflict" });
    }
    await this.setTare(mean([...monitor.rawSince(monitor.latest.timeS - TARE_OVER_S).columns[0]]));
  }

  async setTare(tareRaw: number | null): Promise<void> {
    this.refuseWhileRecording("tare");
    if (this.feed.isRig) await this.save({ tareRaw });
    else this.feed.own.tareRaw = tareRaw;
  }

  /** In force at once, and kept in the workspace. */
  async save(change: Partial<Rig>): Promise<void> {
    this.rig = { ...this.rig, ...change };
    await updateRig(this.workspace, change);
  }

  async close(): Promise<void> {
    this.#timers.forEach(clearInterval);
    this.armed = false;
    await this.stop();
    await this.feed.source.close();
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

  #look(): void {
    if (!this.recording) return;
    if (this.lowDisk) this.recording.warn(notice("low-disk", "The disk was nearly full during this run."));
    if (this.feed.isStalled) this.recording.warn(DATA_STOPPED);
    if (this.feed.source.status().state === "ended") this.stop();
  }
}
