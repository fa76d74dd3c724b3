import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Batch, Channel, Gap } from "../../analysis/signal/trace.ts";

export interface Rejection {
  line: string;
  reason: string;
  code: string;
}

export function rejectionOf(line: string, { code, text }: Notice): Rejection {
  return { line, reason: text, code };
}

/** What a source's samples are. Its time begins anew with each of these. */
export interface Stream {
  /** The torque's channel comes first. */
  channels: Channel[];
  timing: "device" | "rate" | "estimate";
  /** What was detected, in words. */
  description: string;
  /** What had to be guessed. */
  doubts: Notice[];
}

/** Where a source delivers. Serial port, replay and simulator all feed one of these. */
export interface Sink {
  stream(stream: Stream): void;
  samples(batch: Batch): void;
  /** Comes before the sample that ends it. */
  gap(gap: Gap): void;
  rejected(rejection: Rejection): void;
}
