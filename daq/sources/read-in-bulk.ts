import { once } from "node:events";
import { readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { SerialPort } from "serialport";

export const BULK_BYTES = 1 << 17;
/** A fast device sends this much in a tenth of a second. */
const FLOOD_BYTES = 1 << 13;
/** Buffers that the helper may fill before the first is read, so that neither thread waits for the other. */
const MOST_AHEAD = 8;

type Bytes = Uint8Array<ArrayBuffer>;

/** Fills a buffer with what waits at a port, and gives how much that was. Its text also runs in the helper thread. */
function drain(read: typeof readSync, fd: number, into: Uint8Array): number {
  let length = 0;
  try {
    for (let more = 1; more > 0 && length < into.length; length += more)
      more = read(fd, into, length, into.length - length, null);
  } catch {
    // Nothing more is waiting, or the port is lost: serialport's own read deals with both.
  }
  return length;
}

/** The buffers are handed to and fro. Copying out of shared memory would be several times slower. */
const HELPER = `
const { parentPort } = require("node:worker_threads");
const { readSync } = require("node:fs");
parentPort.on("message", ({ fd, room }) => {
  const bytes = new Uint8Array(room);
  parentPort.postMessage(bytes.subarray(0, (${drain})(readSync, fd, bytes)), [room]);
});
parentPort.postMessage("ready");`;

/**
 * On POSIX systems serialport makes a trip to the thread pool for every 4 KiB. This takes all that waits in one go. In a
 * flood the driver takes as long to hand bytes over as we take to read them, so a helper then fetches more meanwhile.
 */
export async function readInBulk({ port: binding }: SerialPort): Promise<void> {
  if (!binding || !("poller" in binding)) return;
  const helper = await startHelper().catch(() => null);
  const [waitAndRead, close] = [binding.read.bind(binding), binding.close.bind(binding)];
  /** What the helper has been asked for, in order. While there is any, nothing else may read. */
  const ahead: Promise<Bytes>[] = [];
  const answers: ((bytes: Bytes) => void)[] = [];
  const rooms: ArrayBuffer[] = [];
  let isClosing = false;
  helper?.on("message", (bytes: Bytes) => answers.shift()?.(bytes));

  function fetchAhead(): void {
    while (helper && !isClosing && ahead.length < MOST_AHEAD) {
      const room = rooms.pop() ?? new ArrayBuffer(BULK_BYTES);
      ahead.push(new Promise((resolve) => answers.push(resolve)));
      helper.postMessage({ fd: binding.fd, room }, [room]);
    }
  }

  /** Copies the first bytes that the helper has fetched, and gives how many. None means that it has no more. */
  async function takeFetched(into: Buffer): Promise<number> {
    let waiting: Bytes | undefined;
    for (; ahead.length > 0 && !waiting?.length; ahead.shift()) waiting = await ahead[0];
    if (!waiting) return 0;
    into.set(waiting.subarray(0, into.length));
    if (waiting.length > into.length) ahead.unshift(Promise.resolve(waiting.subarray(into.length)));
    else rooms.push(waiting.buffer);
    return Math.min(into.length, waiting.length);
  }

  binding.read = async (buffer: Buffer, offset: number, length: number) => {
    const into = buffer.subarray(offset, offset + length);
    // Timers must get their turn, even in a flood.
    await nextTurn();
    const bytesRead = (await takeFetched(into)) || (binding.fd === null ? 0 : drain(readSync, binding.fd, into));
    if (bytesRead >= FLOOD_BYTES) fetchAhead();
    return bytesRead > 0 ? { buffer, bytesRead } : waitAndRead(buffer, offset, length);
  };

  // The thread must not read from a descriptor that another file has been given.
  binding.close = async () => {
    isClosing = true;
    await Promise.all(ahead);
    helper?.terminate();
    return close();
  };
}

async function startHelper(): Promise<Worker> {
  const helper = new Worker(HELPER, { eval: true, execArgv: [] });
  await once(helper, "message");
  helper.unref();
  return helper;
}
