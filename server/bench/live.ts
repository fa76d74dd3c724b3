import type { Server, Socket } from "socket.io";
import type { History } from "../../analysis/signal/history.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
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
const MOST_POINTS = 8000;

interface Viewer {
  history?: History;
  sent: number;
  state: string;
  sentAtMs: number;
  busy: boolean;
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
    viewers.set(socket, { sent: 0, state: "", sentAtMs: 0, busy: false });
    socket.on("disconnect", () => viewers.delete(socket));
  });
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
    Object.assign(viewer, { history, sent: history?.added ?? 0, state: latest.text, sentAtMs: nowMs, busy: true });
    socket.emit("frame", frame, () => {
      viewer.busy = false;
    });
  }

  const timer = setInterval(() => {
    const nowMs = performance.now();
    const ready = [...viewers].filter(([, { busy }]) => !busy);
    // New points and the state that describes them must arrive together.
    const restarted = ready.some(([, { history }]) => history !== bench.feed.monitor?.history);
    if (ready.length > 0 && (restarted || nowMs - latest.atMs >= STATE_MS)) {
      const { state } = bench;
      latest = { state, text: JSON.stringify(state), atMs: nowMs };
    }
    for (const [socket, viewer] of ready) send(socket, viewer, nowMs);
  }, FRAME_MS);
  return () => clearInterval(timer);
}
