import type { Notice } from "../../analysis/quantities/notice.ts";
import { distinctNotices } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { lineOf } from "../../analysis/signal/channel.ts";
import type { Gap } from "../../analysis/signal/trace.ts";
import type { TriggeredLoad } from "../../analysis/signal/trigger.ts";
import type { Stream } from "../../daq/lines/sink.ts";
import { type Playback, ReplaySource } from "../../daq/sources/replay-source.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import type { Source, SourceStatus } from "../../daq/sources/source.ts";
import type { PassedOver, Recorder } from "./recorder.ts";
import type { Rejection } from "./recording.ts";
import type { Rig } from "./rig-file.ts";
import type { UnsavedCut } from "./stranded-cuts.ts";

/** All that a viewer shows of the bench, but for the samples. Times are the stream's. */
export interface BenchState {
  workspace: string;
  source: Pick<Source, "kind" | "name" | "simulated"> &
    Pick<SourceStatus, "state" | "lines"> & { problem: string | null; problemCode: string | null };
  stream: Stream | null;
  /** The stream's, with what converts them. There is always a first. */
  channels: Channel[];
  playback: Playback | null;
  /** Whether the simulator is in a cut. */
  simulating: boolean;
  stalled: boolean;
  rateHz: number | null;
  /** Filtered, and in the readings' own unit where there is no calibration. */
  value: number | null;
  peak: number;
  /** Of those two, and of the trigger's threshold: N·m, N, or the readings' own. */
  unit: string | null;
  /** As the device sent it. */
  latestRaw: number | null;
  load: (TriggeredLoad & { conditions: Conditions }) | null;
  gaps: Gap[];
  rejectedLines: number;
  rejections: Rejection[];
  /** These include `news`. */
  warnings: Notice[];
  /** What the bench has done by itself. It stays until it is dismissed. */
  news: Notice[];
  /** The latest load that the armed trigger took for unscrewing. It lies in the trash. */
  passedOver: PassedOver | null;
  /** Cuts whose samples wait in memory for the disk. */
  unsaved: UnsavedCut[];
  armed: boolean;
  /** `id` and `originS` are null until the first sample. */
  recording: { id: string | null; originS: number | null; samples: number; durationS: number } | null;
  lastRunId: string | null;
  failure: string | null;
  conditions: Conditions;
  /** Its `conditions` are the next cut's, whatever is replayed or simulated meanwhile. */
  rig: Rig & { conditions: Conditions };
}

export function stateOf(bench: Recorder & { warnings: Notice[]; news: Notice[]; setup: Conditions }): BenchState {
  const { workspace, feed, recording, armed, lastRunId, failure, rig, news } = bench;
  const { source, monitor, conditions, channels, rejectedLines, rejections } = feed;
  const { state, problem, lines } = source.status();
  const doubts = monitor?.stream.doubts ?? [];
  return {
    workspace,
    source: {
      kind: source.kind,
      name: source.name,
      simulated: source.simulated,
      state,
      problem: problem?.text ?? null,
      problemCode: problem?.code ?? null,
      lines,
    },
    stream: monitor?.stream ?? null,
    playback: source instanceof ReplaySource ? source.playback : null,
    simulating: source instanceof SimulatorSource && source.cutting,
    stalled: feed.isStalled,
    rateHz: monitor?.rateHz ?? null,
    value: monitor?.latest?.value ?? null,
    peak: monitor?.peak ?? 0,
    channels,
    unit: lineOf(channels[0]).unit,
    latestRaw: monitor?.latestRaw ?? null,
    load: monitor?.trigger.load ? { ...monitor.trigger.load, conditions: feed.loadConditions } : null,
    gaps: monitor?.gaps ?? [],
    rejectedLines,
    rejections,
    warnings: distinctNotices([...bench.warnings, ...(recording?.warnings ?? []), ...doubts]),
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
    passedOver: bench.passedOver,
    rig: { ...rig, conditions: bench.setup },
  };
}
