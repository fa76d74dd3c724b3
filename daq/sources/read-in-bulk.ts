import { once } from "node:events";
import { readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { SerialPort } from "serialport";

export const BULK_BYTES = 1 << 17;
/** A fast device sends this much in a tenth of a second. */
const FLOOD_BYTES = 1 << 13;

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

/** One buffer is handed to and fro. Copying out of shared memory would be several times slower. */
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
 * flood the driver takes as long to hand bytes over as we take to read them, so a helper then fetches the next meanwhile.
 */
export async function readInBulk({ port: binding }: SerialPort): Promise<void> {
  if (!binding || !("poller" in binding)) return;
  const helper = await startHelper().catch(() => null);
  const [waitAndRead, close] = [binding.read.bind(binding), binding.close.bind(binding)];
  let room = new ArrayBuffer(BULK_BYTES);
  let ahead: Promise<Uint8Array<ArrayBuffer>> | undefined;
  let isClosing = false;

  binding.read = async (buffer: Buffer, offset: number, length: number) => {
    const into = buffer.subarray(offset, offset + length);
    // Timers must get their turn, even in a flood.
    const waiting = (await (ahead ?? nextTurn())) ?? new Uint8Array(room, 0, 0);
    room = waiting.buffer;
    into.set(waiting.subarray(0, length));
    const bytesRead = Math.min(length, waiting.length) || (binding.fd === null ? 0 : drain(readSync, binding.fd, into));
    ahead = bytesRead < waiting.length ? Promise.resolve(waiting.subarray(bytesRead)) : undefined;
    if (helper && (bytesRead >= FLOOD_BYTES || waiting.length > 0) && !ahead && !isClosing) {
      helper.postMessage({ fd: binding.fd, room }, [room]);
      ahead = once(helper, "message").then(([bytes]) => bytes);
    }
    return bytesRead > 0 ? { buffer, bytesRead } : waitAndRead(buffer, offset, length);
  };

  // The thread must not read from a descriptor that another file has been given.
  binding.close = async () => {
    isClosing = true;
    await ahead;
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
