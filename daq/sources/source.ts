import type { Notice } from "../../analysis/quantities/notice.ts";

export interface SourceStatus {
  state: "connecting" | "live" | "paused" | "ended" | "disconnected";
  /** Why there are no samples, and what to do about it. */
  problem: Notice | null;

  /** The latest lines, as they came. */
  lines: string[];
}

export interface Source {
  readonly kind: "serial" | "replay" | "simulator";
  /** The port or the file. */
  readonly name: string;
  readonly simulated: boolean;
  open(): Promise<void>;
  status(): SourceStatus;
  /** Why nothing is being read, without waiting for a device to start up. */
  diagnosis?(): Notice | null;
  /** Delivers what has arrived but is still held. */
  flush(): void;
  close(): Promise<void>;
}

/** Seconds on a clock that is never set back. */
export function wallClockS(): number {
  return performance.now() / 1000;
}
