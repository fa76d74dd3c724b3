import { uptime } from "node:os";
import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Words } from "../../analysis/wording/message.ts";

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

/** How a serial device is spoken to. It outlives any one opening of the port. */
export interface Protocol {
  /** The latest lines or answers, for display. */
  readonly recent: string[];
  readonly simulated: boolean;
  /** Whether readings have come since the port was last opened. */
  readonly isLive: boolean;
  begin(send: (bytes: Buffer | string) => void): void;
  hear(chunk: Buffer): void;
  /** The port is lost for this reason, or with none it is closed for good. */
  end(reason: Words | null): void;
  flush?(nowS: number): void;
  diagnosis(): Notice | null;
}

/** Opening the port resets an Arduino, which is then silent for a while. */
export const START_UP_S = 3;
export const USUAL_POLL_HZ = 10;

const awakeS = (): number => performance.now() / 1000;
const startS = uptime() - awakeS();
let dateAheadS = Date.now() / 1000 - awakeS();
let sleptS = 0;

/** Seconds on a clock that is never set, and goes on while the computer sleeps. */
export function wallClockS(): number {
  const nowS = awakeS();
  // On Linux the monotonic clock stops in sleep. The date then leaps, and the uptime tells that from its being set.
  if (Math.abs(Date.now() / 1000 - nowS - dateAheadS) > 1) {
    dateAheadS = Date.now() / 1000 - nowS;
    sleptS = Math.max(sleptS, uptime() - startS - nowS);
  }
  return nowS + sleptS;
}
