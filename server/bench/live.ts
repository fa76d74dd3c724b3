import type { Server, Socket } from "socket.io";
import type { History } from "../../analysis/signal/history.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
import { SimulatorSource } from "../../daq/sources/simulator-source.ts";
import type { Bench } from "./bench.ts";
import type { BenchState } from "./bench-state.ts";

/** The dashboard's own message. A viewer acknowledges each one before it gets the next. */
export interface LiveFrame {
  /** Only when it has changed. */
  state?: BenchState;
  viewOnly: boolean;
  /** The viewer's points are to be dropped first. */
  fresh: boolean;
  /**
   * Float64: the times, and then torque, filtered torque and further channels one after another in one buffer, since
   * socket.io refuses a message with more than ten.
   */
  columns: ArrayBuffer[];
}

const FRAME_MS = 16;
/** Digits that change faster cannot be read, and each change lays the page out anew. */
const STATE_MS = 200;
const HEARTBEAT_MS = 500;
/** For a viewer whose page shows no readings. It counts a recording's seconds, so it then hears twice as often. */
const RESTING_MS = 2000;
const MOST_POINTS = 8000;
/** The keys of the state that change with every reading. */
const READINGS = new Set(["value", "peak", "rateHz", "latestRaw", "lines", "rejectedLines", "rejections"]);

const withoutReadings = (key: string, value: unknown): unknown => (READINGS.has(key) ? undefined : value);

function packed({ timeS, columns }: Batch): ArrayBuffer[] {
  const values = new Float64Array(timeS.length * columns.length);
  for (const [index, column] of columns.entries()) values.set(column, index * timeS.length);
  return [timeS.slice().buffer, values.buffer];
}

/**
 * Sends each viewer what it has not yet seen of the bench's history. Nothing is queued for a viewer, so a slow or
 * stalled one costs neither samples nor memory, and a new one gets the cut so far.
 */
export function serveLive(io: Server, bench: Bench): void {
  /** Whether each viewer's page shows readings. It says so with a "watch" message. */
  const watching = new Map<Socket, boolean>();
  function restSimulator(): void {
    const { source } = bench.feed;
    // With no viewer at all, a script may be reading the bench.
    const isUnseen = watching.size > 0 && ![...watching.values()].includes(true);
    if (source instanceof SimulatorSource) source.rest(isUnseen && !bench.recording);
  }

  io.on("connection", (socket) => {
    const nextFrame = framesOf(bench);
    let timer: NodeJS.Timeout | undefined;
    let isBusy = false;
    function send(): void {
      const watches = watching.get(socket) === true;
      timer = setTimeout(send, watches ? FRAME_MS : bench.recording ? RESTING_MS / 2 : RESTING_MS);
      restSimulator();
      const frame = !isBusy && nextFrame(watches);
      if (!frame) return;
      isBusy = true;
      socket.emit("frame", { ...frame, viewOnly: socket.data.viewOnly }, () => (isBusy = false));
    }
    function watch(watches: unknown): void {
      watching.set(socket, watches === true);
      clearTimeout(timer);
      timer = setTimeout(send);
    }
    watch(true);
    socket.on("watch", watch).on("disconnect", () => {
      clearTimeout(timer);
      watching.delete(socket);
      restSimulator();
    });
  });
}

/** Gives one viewer's frames, each with what is new since the last; null while nothing is. */
function framesOf(bench: Bench): (watches: boolean) => Omit<LiveFrame, "viewOnly"> | null {
  let seen: { history?: History; points: number; state?: string; atMs: number } = { points: 0, atMs: 0 };
  let lookedMs = Number.NEGATIVE_INFINITY;
  return (watches) => {
    const nowMs = performance.now();
    const history = watches ? bench.feed.monitor?.history : undefined;
    const news = seen.state && history === seen.history ? history?.since(seen.points) : null;
    const fresh = news === null;
    // New points and the state that describes them must arrive together.
    const state = fresh || nowMs - lookedMs >= STATE_MS ? bench.state : undefined;
    if (state) lookedMs = nowMs;
    const text = state ? JSON.stringify(state, watches ? undefined : withoutReadings) : seen.state;
    const isChanged = text !== seen.state;
    if (!fresh && !isChanged && !news?.timeS.length && nowMs - seen.atMs < HEARTBEAT_MS) return null;
    seen = { history, points: history?.added ?? 0, state: text, atMs: nowMs };
    const points = history && thinTo(news ?? history.points, MOST_POINTS);
    return { state: isChanged ? state : undefined, fresh, columns: points?.timeS.length ? packed(points) : [] };
  };
}
