import { once } from "node:events";
import { readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MessageChannel, Worker } from "node:worker_threads";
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

const HELPER = `
const { parentPort } = require("node:worker_threads");
const { readSync } = require("node:fs");
parentPort.on("message", ({ channel, into }) =>
  channel.on("message", (fd) => channel.postMessage((${drain})(readSync, fd, into))));
parentPort.postMessage("ready");`;

let started: Promise<Worker | null> | undefined;

/** One thread serves every port. Null on Windows, and where none can be had. */
export function helperThread(): Promise<Worker | null> {
  const start = async (): Promise<Worker> => {
    const worker = new Worker(HELPER, { eval: true, execArgv: [] });
    await once(worker, "message");
    worker.unref();
    return worker;
  };
  started ??= process.platform === "win32" ? Promise.resolve(null) : start().catch(() => null);
  return started;
}

/**
 * On POSIX systems serialport makes a trip to the thread pool for every 4 KiB. This takes all that waits in one go. In a
 * flood the driver takes as long to hand bytes over as we take to read them, so the helper then fetches the next meanwhile.
 */
export function readInBulk({ port: binding }: SerialPort, helper: Worker | null): void {
  if (!binding || !("poller" in binding)) return;
  const [waitAndRead, close] = [binding.read.bind(binding), binding.close.bind(binding)];
  const fetched = new Uint8Array(new SharedArrayBuffer(BULK_BYTES));
  const { port1: channel, port2 } = new MessageChannel();
  helper?.postMessage({ channel: port2, into: fetched }, [port2]);
  let ahead: Promise<Buffer> | undefined;
  let isClosing = false;

  binding.read = async (buffer: Buffer, offset: number, length: number) => {
    const into = buffer.subarray(offset, offset + length);
    // Timers must get their turn, even in a flood.
    const waiting = await (ahead ?? nextTurn());
    const bytesRead = waiting?.length
      ? waiting.copy(into)
      : binding.fd === null
        ? 0
        : drain(readSync, binding.fd, into);
    ahead = waiting && bytesRead < waiting.length ? Promise.resolve(waiting.subarray(bytesRead)) : undefined;
    const isFlood = bytesRead >= FLOOD_BYTES || Boolean(waiting?.length);
    if (helper && isFlood && !ahead && !isClosing) {
      channel.postMessage(binding.fd);
      ahead = once(channel, "message").then(([count]) => Buffer.from(fetched.buffer, 0, count));
    }
    return bytesRead > 0 ? { buffer, bytesRead } : waitAndRead(buffer, offset, length);
  };

  // The thread must not read from a descriptor that another file has been given.
  binding.close = async () => {
    isClosing = true;
    await ahead;
    channel.close();
    return close();
  };
}
