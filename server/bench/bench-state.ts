import { distinctNotices, type Notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { lineOf } from "../../analysis/signal/channel.ts";
import { ReplaySource } from "../../daq/sources/replay-source.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import type { Recorder } from "./recorder.ts";

export type BenchState = ReturnType<typeof describeBench>;

/** All that a viewer shows of the bench, but for the samples. Times are the stream's. */
export function describeBench(bench: Recorder & { warnings: Notice[]; news: Notice[]; setup: Conditions }) {
  const { workspace, feed, recording, armed, lastRunId, failure, passedOver, rig, news } = bench;
  const { source, monitor, conditions, channels, rejectedLines, rejections } = feed;
  const { kind, name, simulated } = source;
  const { problem, ...status } = source.status();
  return {
    workspace,
    source: { kind, name, simulated, ...status, problem: problem?.text ?? null, problemCode: problem?.code ?? null },
    stream: monitor?.stream ?? null,
    playback: source instanceof ReplaySource ? source.playback : null,
    /** Whether the simulator is in a cut. */
    simulating: source instanceof SimulatorSource && source.cutting,
    stalled: feed.isStalled,
    rateHz: monitor?.rateHz ?? null,
    /** Filtered, and in the readings' own unit where there is no calibration. */
    value: monitor?.latest?.value ?? null,
    peak: monitor?.peak ?? 0,
    /** Of those two, and of the trigger's threshold: N·m, N, or the readings' own. */
    unit: lineOf(channels[0]).unit,
    channels,
    latestRaw: monitor?.latestRaw ?? null,
    load: monitor?.trigger.load ? { ...monitor.trigger.load, conditions: feed.loadConditions } : null,
    gaps: monitor?.gaps ?? [],
    rejectedLines,
    rejections,
    /** These include `news`. */
    warnings: distinctNotices([...bench.warnings, ...(recording?.warnings ?? []), ...(monitor?.stream.doubts ?? [])]),
    news,
    unsaved: bench.unsaved.list(),
    armed,
    recording: recording && {
      id: recording.id,
      originS: recording.originS,
      samples: recording.samples,
      durationS: recording.durationS,
    },
    lastRunId,
    failure,
    conditions,
    passedOver,
    /** Its `conditions` are the next cut's, whatever is replayed or simulated meanwhile. */
    rig: { ...rig, conditions: bench.setup },
  };
}
