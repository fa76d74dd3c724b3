import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { Batch, Gap } from "../../analysis/signal/trace.ts";

export interface Rejection {
  line: string;
  reason: string;
  code: string;
}

export function rejectionOf(line: string, { code, text }: Notice): Rejection {
  return { line, reason: text, code };
}

/** Which of a device's values is the load, as the device itself says it. A calibration belongs to one of these. */
export interface Reading {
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
  description: string;
  /** What had to be guessed. */
  doubts: Notice[];
  /** Only a device has one. */
  reading?: Reading;
  /** It is the last stream with the same number of channels, now better known, as after a late header. */
  continues?: boolean;
}

/** Where a source delivers. Serial port, replay and simulator all feed one of these. */
export interface Sink {
  stream(stream: Stream): void;
  samples(batch: Batch): void;
  /** Comes before the sample that ends it. */
  gap(gap: Gap): void;
  rejected(rejection: Rejection): void;
  /** Something is amiss with the samples. It is said again for as long as that lasts. */
  warn(warning: Notice): void;
}
