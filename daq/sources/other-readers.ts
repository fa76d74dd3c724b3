import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";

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
