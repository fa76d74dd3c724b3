import { join } from "node:path";
import pLimit from "p-limit";
import type { ConditionsChange } from "../../analysis/quantities/conditions.ts";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
import type { TriggerEvent } from "../../analysis/signal/trigger.ts";
import {
  checkTypedConditions,
  type DueRow,
  laidOver,
  type SetupContext,
  setupOf,
  withoutNote,
  withTyped,
} from "../../analysis/tool/setup.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import type { Sink } from "../../daq/lines/sink.ts";
import { ReplaySource } from "../../daq/sources/replay-source.ts";
import { SerialSource } from "../../daq/sources/serial-source.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import type { Source } from "../../daq/sources/source.ts";
import type { OpenedTrace } from "../runs/open-trace.ts";
import { geometriesFor, withToolId } from "../runs/pick-tool.ts";
import { identified } from "../toolbox/tools.ts";
import { stampOf, statusOf } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type BenchState, describeBench } from "./bench-state.ts";
import { Feed, type Own } from "./feed.ts";
import { Recorder } from "./recorder.ts";
import type { Recording } from "./recording.ts";
import { KeptRig, type Rig, type RigChange, rigChannel, withRigChannel } from "./rig-file.ts";
import { DATA_STOPPED, lowDiskAt } from "./watch.ts";

const LOOK_EVERY_MS = 100;
const RIG_FILE_EVERY_MS = 500;
const DISK_EVERY_MS = 5000;

const ARMED_AGAIN = notice("armed-again", msg`The bench was armed when dietorque last ended, and is armed again.`);
const NOT_ARMED_AGAIN = notice(
  "disarmed",
  msg`The bench is not armed, though it was when dietorque last ended: the rig is not its source. Choose the rig's port, and arm it again.`,
);
const NEVER_AT_REST = notice(
  "never-at-rest",
  msg`The reading has not been at zero, so a run that the trigger starts would not end by itself. With no load on, stop any run and press Tare. If its noise alone passes half the threshold, calibrate or raise the threshold on the Rig page.`,
);
const ARMING_CODES = [ARMED_AGAIN.code, NOT_ARMED_AGAIN.code, NEVER_AT_REST.code];

/** The one place where a source, the rig's settings and the recorder meet. `serve` and `record` both drive it. */
export class Bench extends Recorder {
  feed: Feed;
  /** What it has done by itself, and must not pass unseen. */
  news: Notice[] = [];
  /** The next cut's conditions. */
  setup: Conditions = {};
  readonly #kept: KeptRig;
  #due: DueRow | null = null;
  #lowDisk: Notice | null = null;
  /** The stream that was last offered to a calibration with no sensor. */
  #offered: { stream: unknown; calibration: string } | undefined;
  readonly #timers: NodeJS.Timeout[];
  readonly #refreshing = pLimit(1);
  readonly #switching = pLimit(1);
  readonly isShown: boolean;

  /** It delivers nothing until one of the `use…` methods is called. */
  constructor(workspace: Workspace, rig: Rig, { isShown = true } = {}) {
    super(workspace);
    this.isShown = isShown;
    this.#kept = new KeptRig(workspace, rig);
    this.feed = new Feed(this, (sink) => new SimulatorSource(sink));
    const checkDisk = async (): Promise<void> => {
      this.#lowDisk = await lowDiskAt(workspace);
    };
    checkDisk();
    this.#timers = [setInterval(checkDisk, DISK_EVERY_MS)];

    this.on("runStarted", () => {
      this.untell("nothing-recorded", NEVER_AT_REST.code);
      // It was armed before any reading came. The run goes on, since it may be of a cut that was under way.
      if (this.recording?.startedBy === "trigger" && this.feed.holdsTriggerOpen) this.tell(NEVER_AT_REST);
    });
    this.on("stopped", (run) => {
      const cause = this.feed.source.diagnosis?.()?.text;
      if (!run) this.tell(notice("nothing-recorded", joined([msg`No run was made, since no samples came.`, cause])));
      const notes = run?.conditions.notes;
      this.#saveUnasked(({ choices }) =>
        notes && notes === choices.own.conditions.notes ? { choices: withoutNote(choices) } : {},
      );
    });
  }

  get rig(): Rig {
    return this.#kept.rig;
  }

  get warnings(): Notice[] {
    const standing = [...this.#kept.warnings, ...(this.#lowDisk ? [this.#lowDisk] : [])];
    return [...this.unsaved.warnings, ...this.feed.warnings, ...standing, ...this.news];
  }

  get state(): BenchState {
    return describeBench(this);
  }

  useSimulator(): Promise<void> {
    return this.#use((sink) => new SimulatorSource(sink));
  }

  /** If the port cannot be opened this throws the advice, but the bench goes on waiting for it. */
  useSerial(path: string, own?: Own): Promise<void> {
    return this.#use((sink) => new SerialSource(path, this.rig.line, sink, () => !this.recording?.id), own);
  }

  useReplay(opened: OpenedTrace): Promise<void> {
    return this.#use((sink) => new ReplaySource(opened, sink), { conditions: opened.conditions });
  }

  override store(batch: Batch, events: TriggerEvent[]): void {
    this.#noteSensor();
    super.store(batch, events);
  }

  tell(news: Notice): void {
    this.untell(news.code);
    this.news.push(news);
  }

  untell(...codes: string[]): void {
    this.news = this.news.filter(({ code }) => !codes.includes(code));
  }

  override record(...how: Parameters<Recorder["record"]>): Recording {
    const { state, problem } = this.feed.source.status();
    if (state === "disconnected" && how[0] !== "trigger")
      throw new InputError(joined([msg`Nothing can be recorded.`, problem?.text]), { kind: "conflict" });
    const recording = super.record(...how);
    const timer = setInterval(
      () => (this.recording === recording ? this.#look(recording) : clearInterval(timer)),
      LOOK_EVERY_MS,
    ).unref();
    return recording;
  }

  /** It is kept, so that the next start can arm again. */
  override arm(armed: boolean): void {
    if (armed && !this.armed && this.feed.holdsTriggerOpen)
      throw new InputError(NEVER_AT_REST.text, { kind: "conflict" });
    super.arm(armed);
    this.untell(...ARMING_CODES);
    this.#saveUnasked((rig) => (rig.armed === armed ? {} : { armed }));
  }

  /** For when the user has asked for something else, which cannot be done armed. */
  disarmUnasked(): void {
    if (!this.armed) return;
    this.arm(false);
    this.tell(notice("disarmed", msg`The bench is no longer armed, since it now plays a replay or the simulator.`));
  }

  /** After a start, arms again if the bench was armed and the rig is there, and says which. */
  resumeArmed(): void {
    if (!this.rig.armed) return;
    // Nobody is there to be refused, and an endless run at least loses no cut.
    super.arm(this.feed.source.kind === "serial");
    this.arm(this.armed);
    this.tell(this.armed ? ARMED_AGAIN : NOT_ARMED_AGAIN);
  }

  /** Also changes the run that is being recorded. A replay has conditions of its own, and leaves the rig's alone. */
  async setConditions(typed: ConditionsChange): Promise<void> {
    const { own, conditions } = this.feed;
    const context = await this.#setupContext(typed);
    checkTypedConditions(conditions, { ...context.geometryOf(typed), ...typed });
    const change = await withToolId(this.workspace, typed);
    if (own.conditions)
      own.conditions = laidOver(own.conditions, { conditions: change, sizesFor: null }, context.geometryOf);
    else await this.save(({ choices }) => ({ choices: withTyped(choices, change, context) }));
    await this.refreshSetup();
    await this.recording?.writer?.note({ conditions: this.feed.conditions });
  }

  /** The row that the next cut is for, if an experiment is active. */
  setDueRow(due: DueRow | null): Promise<void> {
    this.#due = due;
    return this.refreshSetup();
  }

  /** Takes back all that was typed over an experiment's conditions. */
  dropTypedOverPlan(): Promise<void> {
    return this.save(({ choices }) => (choices.overPlan ? { choices: { ...choices, overPlan: null } } : {}));
  }

  /** Works the setup out anew from the present choices. If the tools cannot be read, it stays as it was. */
  refreshSetup(): Promise<void> {
    return this.#refreshing(async () => {
      const context = await this.#setupContext();
      this.setup = await identified(this.workspace, setupOf(this.rig.choices, context));
    }).catch(() => {});
  }

  async #setupContext(typed?: ConditionsChange): Promise<SetupContext> {
    const { own, overPlan } = this.rig.choices;
    const sources = [own.conditions, overPlan?.conditions, this.#due?.conditions, typed];
    return { due: this.#due, geometryOf: await geometriesFor(this.workspace, sources) };
  }

  /** From now on, takes up a calibration, a condition or a tool that another process changes, as soon as no run is being recorded. */
  followOthers(): void {
    let looking: Promise<unknown> | null = null;
    let seen = "";
    const look = async (): Promise<void> => {
      const change = await this.#kept.look(() => !this.recording);
      if (change) this.tell(change);
      const now = JSON.stringify([
        this.rig.choices,
        this.setup.tool && (await statusOf(join(this.workspace, "tools")).then(stampOf, () => "")),
      ]);
      if (now !== seen) await this.refreshSetup();
      seen = now;
      looking = null;
    };
    this.#timers.push(setInterval(() => (looking ??= look()), RIG_FILE_EVERY_MS));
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
    // A change of nothing waits for those before it.
    await Promise.all([this.unsaved.close(), this.save(() => ({}))]);
  }

  #saveUnasked(change: RigChange): void {
    this.save(change).then(
      () => this.refreshSetup(),
      (error: unknown) => this.tell(notice("rig-unsaved", messageOf(error))),
    );
  }

  /** A calibration that came from a file, or from an older version, belongs to the first readings that it is used on. */
  #noteSensor(): void {
    const { feed } = this;
    const rig = rigChannel(this.rig);
    const stream = feed.monitor?.stream;
    if (rig.sensor?.unit !== undefined || (!rig.calibration && rig.tareRaw === null) || feed.own.conversions) return;
    if (this.#offered?.stream === stream && this.#offered?.calibration === JSON.stringify(rig.calibration)) return;
    this.#offered = { stream, calibration: JSON.stringify(rig.calibration) };
    const sensor = feed.sensorOf();
    if (sensor && !feed.mismatch && (!rig.sensor || sensor.unit !== undefined))
      this.#saveUnasked((now) => withRigChannel(now, { sensor }));
  }

  #use(makeSource: (sink: Sink) => Source, own?: Own): Promise<void> {
    return this.#switching(async () => {
      this.refuseWhileRecording(msg`Stop it before you change the source.`);
      const { source } = this.feed;
      this.feed = new Feed(this, makeSource, own);
      await source.close();
      await this.feed.source.open();
    });
  }

  #look(recording: Recording): void {
    if (this.#lowDisk) recording.warn(notice("low-disk", msg`The disk was nearly full during this run.`));
    if (this.feed.isSilent) recording.warn(DATA_STOPPED);
    if (this.feed.source.status().state === "ended") this.stop();
  }
}
