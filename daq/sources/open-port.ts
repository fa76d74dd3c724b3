import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { SerialPort } from "serialport";
import { refuseAt } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { LineSettings } from "../lines/line-settings.ts";
import { adviceOn } from "./ports.ts";
import { BULK_BYTES, readInBulk } from "./read-in-bulk.ts";

const PROBE_EVERY_MS = 100;

/** An open port, which emits `close` however it is lost. A port that cannot be opened gives advice as an InputError. */
export async function openPort(path: string, { baud, dataBits, parity, stopBits }: LineSettings): Promise<SerialPort> {
  const port = new SerialPort({ path, baudRate: baud, dataBits, parity, stopBits, highWaterMark: BULK_BYTES });
  await once(port, "open").catch((error: unknown) => {
    refuseAt("path", adviceOn(path, error));
  });
  await readInBulk(port);
  port.on("error", () => closePort(port));
  // serialport misses a disconnect in mid-stream, and spins on empty reads. A lost port cannot tell its baud rate;
  // on macOS no port can.
  if (process.platform !== "darwin") {
    const probe = setInterval(() => port.port?.getBaudRate().catch(() => closePort(port)), PROBE_EVERY_MS);
    port.once("close", () => clearInterval(probe));
  }
  return port;
}

/** Windows opens a port with RTS off, and the others with it on. A virtual port has neither line, and needs neither. */
export async function setControlLines(port: SerialPort, { dtr, rts }: LineSettings): Promise<Notice | null> {
  if (dtr && rts && process.platform !== "win32") return null;
  const error = await new Promise((resolve) => port.set({ dtr, rts }, resolve));
  if (!error || (dtr && rts)) return null;
  return notice(
    "control-lines",
    msg`${port.path} does not let DTR and RTS be set, so they are as the system leaves them.`,
  );
}

/** A port that fails to close is gone all the same. */
export async function closePort(port: SerialPort): Promise<void> {
  if (port.isOpen && (await new Promise((resolve) => port.close(resolve)))) port.emit("close");
}

const WRITE_ONLY = 1;

/** On Linux a port's lock binds only programs that ask for it, and two readers each get a part of every line. */
export async function otherReaderOf(path: string): Promise<Notice | null> {
  if (process.platform !== "linux" || !existsSync(path) || !existsSync("/proc")) return null;
  const ours = [process.pid, process.ppid].map(String);
  for (const pid of readdirSync("/proc").filter((name) => /^\d+$/.test(name) && !ours.includes(name))) {
    // /proc is in memory, so its calls cost a tenth if they are not handed to a thread. Samples get a turn in between.
    await nextTurn();
    try {
      if (!reads(pid, realpathSync.native(path))) continue;
      const name = readFileSync(`/proc/${pid}/comm`, "utf8").trim();
      const text = msg`Another program (${name}, process ${pid}) also has ${path} open. Each gets a part of the bytes, so readings are lost or wrong. Close it.`;
      return notice("port-shared", text);
    } catch {
      // A process may end at any moment, and another user's may not be looked into.
    }
  }
  return null;
}

function reads(pid: string, device: string): boolean {
  const files = readdirSync(`/proc/${pid}/fd`);
  const targets = files.map((file) => readlinkSync(`/proc/${pid}/fd/${file}`));
  // The program that makes a virtual port holds both of its ends.
  if (!targets.includes(device) || targets.some((target) => target.endsWith("/ptmx"))) return false;
  const details = readFileSync(`/proc/${pid}/fdinfo/${files[targets.indexOf(device)]}`, "utf8");
  return (Number.parseInt(/flags:\s*(\d+)/.exec(details)?.[1] ?? "0", 8) & 3) !== WRITE_ONLY;
}
