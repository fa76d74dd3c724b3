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
const STATE_MS = 100;
const HEARTBEAT_MS = 500;
/** For a viewer whose page shows no readings. It counts a recording's seconds, so it then hears twice as often. */
const RESTING_MS = 2000;
const MOST_POINTS = 8000;
/** The keys of the state that change with every reading. */
const READINGS = new Set(["value", "peak", "rateHz", "latestRaw", "lines", "rejectedLines", "rejections"]);

interface Viewer {
  history?: History;
  sent: number;
  state: string;
  sentAtMs: number;
  busy: boolean;
  /** Whether its page shows readings. It says so with a "watch" message. */
  watches: boolean;
}

function packed({ timeS, columns }: Batch): ArrayBuffer[] {
  const values = new Float64Array(timeS.length * columns.length);
  for (const [index, column] of columns.entries()) values.set(column, index * timeS.length);
  return [timeS.slice().buffer, values.buffer];
}

/**
 * Sends each viewer what it has not yet seen of the bench's history. Nothing is queued for a viewer, so a slow or
 * stalled one costs neither samples nor memory, and a new one gets the cut so far.
 */
export function serveLive(io: Server, bench: Bench): () => void {
  const viewers = new Map<Socket, Viewer>();
  io.on("connection", (socket) => {
    const viewer: Viewer = { sent: 0, state: "", sentAtMs: 0, busy: false, watches: true };
    viewers.set(socket, viewer);
    socket.on("disconnect", () => viewers.delete(socket));
    socket.on("watch", (watches: unknown) => {
      if (viewer.watches === (watches === true)) return;
      Object.assign(viewer, { watches: watches === true, sentAtMs: 0 });
      schedule(0);
    });
    schedule(0);
  });
  const restingMs = (): number => (bench.recording ? RESTING_MS / 2 : RESTING_MS);
  let latest = { state: bench.state, text: "", atMs: 0 };

  function send(socket: Socket, viewer: Viewer, nowMs: number): void {
    const history = bench.feed.monitor?.history;
    const news = history === viewer.history ? history?.since(viewer.sent) : null;
    const fresh = news === null || viewer.sentAtMs === 0;
    const changed = viewer.state !== latest.text;
    if (!fresh && !changed && !news?.timeS.length && nowMs - viewer.sentAtMs < HEARTBEAT_MS) return;
    const points = history && thinTo((fresh ? null : news) ?? history.points, MOST_POINTS);
    const frame: LiveFrame = {
      state: changed ? latest.state : undefined,
      viewOnly: socket.data.viewOnly,
      fresh,
      columns: points?.timeS.length ? packed(points) : [],
    };
    Object.assign(viewer, { history, sent: history?.added ?? 0, state: latest.text });
    emit(socket, viewer, frame, nowMs);
  }

  function sendResting(socket: Socket, viewer: Viewer, nowMs: number): void {
    // A timer may fire a little early.
    if (nowMs - viewer.sentAtMs < restingMs() - FRAME_MS && viewer.sentAtMs > 0) return;
    const { state } = bench;
    const text = JSON.stringify(state, (key, value) => (READINGS.has(key) ? undefined : value));
    const frame = {
      state: text === viewer.state ? undefined : state,
      viewOnly: socket.data.viewOnly,
      fresh: true,
      columns: [],
    };
    viewer.state = text;
    emit(socket, viewer, frame, nowMs);
  }

  function emit(socket: Socket, viewer: Viewer, frame: LiveFrame, nowMs: number): void {
    Object.assign(viewer, { sentAtMs: nowMs, busy: true });
    socket.emit("frame", frame, () => {
      viewer.busy = false;
    });
  }

  let timer: NodeJS.Timeout | undefined;
  function schedule(afterMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(sendAll, afterMs);
  }

  function sendAll(): void {
    const isWatched = [...viewers.values()].some(({ watches }) => watches);
    if (viewers.size > 0) schedule(isWatched ? FRAME_MS : restingMs());
    const { source } = bench.feed;
    // With no viewer at all, a script may be reading the bench.
    if (source instanceof SimulatorSource) source.rest(viewers.size > 0 && !isWatched && !bench.recording);
    const nowMs = performance.now();
    for (const [socket, viewer] of viewers) if (!viewer.busy && !viewer.watches) sendResting(socket, viewer, nowMs);
    const ready = [...viewers].filter(([, { busy, watches }]) => !busy && watches);
    // New points and the state that describes them must arrive together.
    const restarted = ready.some(([, { history }]) => history !== bench.feed.monitor?.history);
    if (ready.length > 0 && (restarted || nowMs - latest.atMs >= STATE_MS)) {
      const { state } = bench;
      latest = { state, text: JSON.stringify(state), atMs: nowMs };
    }
    for (const [socket, viewer] of ready) send(socket, viewer, nowMs);
  }
  return () => {
    viewers.clear();
    clearTimeout(timer);
  };
}
