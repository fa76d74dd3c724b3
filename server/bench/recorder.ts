import { EventEmitter } from "node:events";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { significant, withUnit } from "../../analysis/quantities/wording.ts";
import { lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { allSince, type Batch, indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import type { TriggerEvent } from "../../analysis/signal/trigger.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { wallClockS } from "../../daq/sources/source.ts";
import { runJobs } from "../runs/jobs.ts";
import type { Run } from "../runs/run-schema.ts";
import { type RunStart, RunWriter, storeTrace } from "../runs/run-writer.ts";
import type { Stored } from "../workspace/collection.ts";
import { errorCode } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Feed } from "./feed.ts";
import { Recording } from "./recording.ts";
import type { Rig } from "./rig-file.ts";
import { StrandedCuts } from "./stranded-cuts.ts";

const CUT_SHORT = notice("ended-by-disk", msg`The run was ended early, since no more of its samples could be kept.`);

interface RecorderEvents {
  runStarted: [id: string];
  /** A recording is over, whether or not it made a run. For one that failed it comes again, once the disk has taken it. */
  stopped: [run: Stored<Run> | null];
}

/** Starts and ends runs, by hand or on the trigger. */
export abstract class Recorder extends EventEmitter<RecorderEvents> {
  recording: Recording | null = null;
  armed = false;
  lastRunId: string | null = null;
  /** Why the last recording could not be stored. */
  failure: Words | null = null;
  /** The latest load that the armed trigger made no run of. It lies in the trash. */
  passedOver: { run: string; text: Words } | null = null;
  readonly unsaved: StrandedCuts;
  readonly workspace: Workspace;
  abstract readonly feed: Feed;
  abstract readonly rig: Rig;
  #ending: Promise<unknown> = Promise.resolve();

  constructor(workspace: Workspace) {
    super();
    this.workspace = workspace;
    this.unsaved = new StrandedCuts(workspace);
  }

  record(startedBy: Recording["startedBy"] = "hand", mostSamples?: number): Recording {
    this.refuseWhileRecording(msg`Stop it before you start another.`);
    this.failure = null;
    this.passedOver = null;
    if (this.feed.monitor) this.feed.monitor.peak = 0;
    const makeWriter = (incidents: Partial<RunStart>): RunWriter => {
      const writer = new RunWriter(this.workspace, { ...this.#describe(), ...incidents }, (error) => {
        // No wait makes a file that is too large fit.
        if (errorCode(error) === "EFBIG" && this.recording?.writer === writer) this.#cutShort();
      });
      this.unsaved.watch(writer);
      return writer;
    };
    this.recording = new Recording(startedBy, makeWriter, mostSamples);
    return this.recording;
  }

  arm(armed: boolean): void {
    if (armed && !this.armed && !this.recording) this.feed.monitor?.trigger.rearm();
    this.armed = armed;
  }

  /** Ends the recording, if there is one, and waits until every run is stored. */
  async stop(): Promise<Stored<Run> | null> {
    const { source } = this.feed;
    if (this.recording) source.flush();
    const { recording } = this;
    const { monitor } = this.feed;
    if (recording && monitor?.latest && source.status().state === "disconnected") {
      const fromS = monitor.latest.timeS;
      recording.gap({ fromS, toS: fromS + wallClockS() - monitor.heardS, reason: msg`the device was disconnected` });
    }
    const ended = this.#end();
    await this.#ending;
    return ended;
  }

  refuseWhileRecording(remedy: Words): void {
    if (this.recording) throw new InputError(msg`A run is being recorded. ${remedy}`, { kind: "conflict" });
  }

  store(batch: Batch, events: TriggerEvent[]): void {
    let from = 0;
    for (const { kind, index, onsetS } of events) {
      if (kind === "start" && this.armed && !this.recording) {
        const recording = this.record("trigger");
        for (const gap of this.feed.monitor?.gaps ?? []) recording.gap(gap);
        this.#append(this.#pastFrom(onsetS, batch, index));
        from = index;
      } else if ((kind === "passed" || kind === "faint") && this.armed && !this.recording) {
        const stored = this.#passOver(this.#pastFrom(onsetS, batch, index), kind === "faint");
        this.#ending = Promise.all([this.#ending, stored]).then(() => {});
      } else if (kind === "stop" && this.recording?.startedBy === "trigger") {
        this.#append(sliceBatch(batch, from, index));
        this.#end();
      }
    }
    this.#append(sliceBatch(batch, from));
  }

  /** The samples from a little before an onset up to an index of the latest batch. */
  #pastFrom(onsetS: number, batch: Batch, index: number): Batch {
    const past = this.feed.monitor?.rawSince(Number.NEGATIVE_INFINITY) ?? batch;
    const end = past.timeS.length - (batch.timeS.length - index);
    return sliceBatch(past, Math.min(end, indexAt(past.timeS, onsetS - this.rig.trigger.preTriggerS)), end);
  }

  /** An unscrewing goes to the trash, from where it can be kept, unless it proves to be a cut. So does a faint cut. */
  async #passOver({ timeS, columns }: Batch, isFaint: boolean): Promise<void> {
    const { channels, ...start } = this.#describe();
    const trace = { timeS: allSince(timeS[0], timeS), columns, channels, gaps: [] };
    try {
      const { results } = await runJobs.analyseTrace(trace, start);
      if (isFaint && results.every(({ ending }) => ending === "cut-off")) return;
      if (!isFaint && results.some(({ doubts }) => doubts.length === 0)) {
        const run = await storeTrace(this.workspace, trace, start);
        this.lastRunId = run.id;
        this.emit("runStarted", run.id);
        return void this.emit("stopped", run);
      }
      const { id } = await storeTrace(this.workspace, trace, { ...start, name: `Passed over: ${start.name}` }, "trash");
      const { min, max } = spreadOf(valuesOf(columns[0], channels[0]));
      const load = withUnit(significant(max > -min ? max : min, 3), lineOf(channels[0]).unit);
      const faint = msg`A cut of ${load} stayed under the trigger's threshold, and lies in the trash. Lower the threshold on the Rig page.`;
      const text = isFaint ? faint : msg`A load of ${load} was taken for unscrewing, and lies in the trash.`;
      this.passedOver = { run: id, text };
    } catch (error) {
      this.failure = msg`A load was passed over, and could not be put in the trash. ${messageOf(error)}`;
    }
  }

  #append(batch: Batch): void {
    const { recording } = this;
    if (!recording) return;
    const isNew = recording.id === null;
    recording.append(batch);
    if (isNew && recording.id !== null) {
      if (this.feed.monitor) this.feed.monitor.history.keepFromS = recording.originS ?? 0;
      for (const doubt of this.feed.monitor?.stream.doubts ?? []) recording.warn(doubt);
      this.emit("runStarted", recording.id);
    }
    if (recording.isFull) this.#end();
    else if (this.unsaved.isFull) this.#cutShort();
  }

  #cutShort(): void {
    this.recording?.warn(CUT_SHORT);
    this.#end();
  }

  #end(): Promise<Stored<Run> | null> {
    const { recording, feed } = this;
    if (!recording) return Promise.resolve(null);
    this.recording = null;
    if (feed.monitor) [feed.monitor.history.keepFromS, feed.monitor.trigger.faint] = [Number.POSITIVE_INFINITY, null];
    const changes = { source: this.#describe().source, ...recording.end() };
    const storedLate = (run: Stored<Run>): void => {
      if (this.lastRunId === run.id) this.failure = null;
      this.emit("stopped", run);
    };
    const stored = recording.writer && this.unsaved.end(recording.writer, changes, storedLate);
    const ended = Promise.resolve(stored).then((run) => {
      this.failure = run?.error ?? null;
      this.lastRunId = run?.id ?? this.lastRunId;
      this.emit("stopped", run);
      return run;
    });
    this.#ending = Promise.all([this.#ending, ended]).then(() => {});
    return ended;
  }

  #describe(): RunStart {
    const { conditions, channels, source } = this.feed;
    const cut = [conditions.thread, conditions.material].filter(Boolean).join(" in ");
    return {
      name: source.kind === "replay" ? `Replay of ${source.name}` : cut || `Recording from ${source.name}`,
      source: { kind: source.kind, name: source.name, simulated: source.simulated },
      channels,
      conditions,
      filter: this.rig.filter,
    };
  }
}
