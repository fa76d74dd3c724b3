import { batch, computed, effect, signal } from "@preact/signals";
import pLimit from "p-limit";
import { io, type Socket } from "socket.io-client";
import { History } from "../../analysis/signal/history.ts";
import type { BenchState } from "../../server/bench/bench-state.ts";
import type { LiveFrame } from "../../server/bench/live.ts";
import { api, type Method } from "./api.ts";
import { routeParts } from "./router.ts";

/** The server sends something twice a second, or every two to a page without readings. A longer silence is a lost connection. */
const SILENCE_MS = 2500;

/** Null until the server has first answered. */
export const benchState = signal<BenchState | null>(null);
export const connectionLost = signal(false);
export const viewOnly = signal(false);
/** Its columns are the torque, the filtered torque, and the further channels. It grows without a signal of its own. */
export const live: { history: History | null } = { history: null };

const inTurn = pLimit(1);

/**
 * Gives the bench a command, and shows the state that it led to without waiting for the socket. Commands go in turn,
 * so that a run never starts before the conditions typed for it have arrived.
 */
export async function commandBench(method: Method, path: string, body?: object): Promise<void> {
  benchState.value = await inTurn(() => api<BenchState>(method, path, body));
}

const lose = (): void => {
  connectionLost.value = true;
};
let silence = setTimeout(lose, 2 * SILENCE_MS);

/** The other pages get no samples, so that they cost next to nothing when left open. */
const showsReadings = computed(() => ["", "rig"].includes(routeParts()[0] ?? ""));

const socket: Socket = io({ transports: ["websocket"], reconnectionDelayMax: 2000 })
  .on("connect", () => socket.emit("watch", showsReadings.value))
  .on("disconnect", lose)
  .on("frame", (frame: LiveFrame, acknowledge: () => void) => {
    acknowledge();
    clearTimeout(silence);
    silence = setTimeout(lose, showsReadings.value ? SILENCE_MS : 2 * SILENCE_MS);
    if (frame.fresh) live.history = null;
    const [timeS, values] = frame.columns.map((bytes) => new Float64Array(bytes));
    if (timeS) {
      const columns = Array.from({ length: values.length / timeS.length }, (_, index) =>
        values.subarray(index * timeS.length, (index + 1) * timeS.length),
      );
      live.history ??= new History(columns.length);
      live.history.keepFromS = (frame.state ?? benchState.value)?.recording?.originS ?? Number.POSITIVE_INFINITY;
      live.history.add({ timeS, columns });
    }
    batch(() => {
      connectionLost.value = false;
      viewOnly.value = frame.viewOnly;
      if (frame.state) benchState.value = frame.state;
    });
  });

effect(() => {
  socket.emit("watch", showsReadings.value);
});
