import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { Batch, Gap } from "../../analysis/signal/trace.ts";
import { counted, msg, type Words } from "../../analysis/wording/message.ts";

/** Which of a device's values is the load, as the device itself says it. A calibration belongs to one of these. */
export interface LoadColumn {
  /** Null where the device names no columns. */
  name: string | null;
  /** Its place in the line, from 0. */
  column: number;
  /** Absent while it may yet be told, by a header or once the reading is stable. */
  unit?: string | null;
}

/** What a source's samples are. Its time begins anew with each of these, unless it `continues`. */
export interface Stream {
  /** The torque's channel comes first. */
  channels: Channel[];
  timing: "device" | "rate" | "estimate";
  /** What was detected, in words. */
  description: Words;
  /** What had to be guessed. */
  doubts: Notice[];
  /** Only a device has one. */
  reading?: LoadColumn;
  /** It is the last stream with the same number of channels, now better known, as after a late header. */
  continues?: boolean;
}

/** Where a source delivers. Serial port, replay and simulator all feed one of these. */
export interface Sink {
  stream(stream: Stream): void;
  samples(batch: Batch): void;
  /** Comes before the sample that ends it. */
  gap(gap: Gap): void;
  /** `why` is a clause, to stand beside the line. */
  rejected(line: string, why: Notice): void;
  /** Something is amiss with the samples. It is said again for as long as that lasts. */
  warn(warning: Notice): void;
}

export function rejectedNotices(count: number, first?: { line: string; reason: Words }): Notice[] {
  if (!first) return [];
  const text = msg`${counted(count, "line")} rejected, such as ${JSON.stringify(first.line.slice(0, 60))}: ${first.reason}.`;
  return [notice("lines-rejected", text)];
}
