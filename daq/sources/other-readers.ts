import { readdirSync, readFileSync, readlinkSync, realpathSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";

const WRITE_ONLY = 1;

/** A process may end at any moment, and another user's may not be looked into. */
function unlessGone<Value>(look: () => Value): Value | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** On Linux a port's lock binds only programs that ask for it, and two readers each get a part of every line. */
export async function otherReaderOf(path: string): Promise<Notice | null> {
  const device = process.platform === "linux" && unlessGone(() => realpathSync(path));
  if (!device) return null;
  const ours = [process.pid, process.ppid].map(String);
  const others = unlessGone(() => readdirSync("/proc"))?.filter((pid) => /^\d+$/.test(pid) && !ours.includes(pid));
  for (const pid of others ?? []) {
    // /proc is in memory, so its calls cost a tenth if they are not handed to a thread. Samples get a turn in between.
    await nextTurn();
    const name = unlessGone(() => reads(pid, device) && readFileSync(`/proc/${pid}/comm`, "utf8").trim());
    if (!name) continue;
    return notice(
      "port-shared",
      `Another program (${name}, process ${pid}) also has ${path} open. Each gets a part of the bytes, so readings are lost or wrong. Close it.`,
    );
  }
  return null;
}

function reads(pid: string, device: string): boolean {
  const files = readdirSync(`/proc/${pid}/fd`);
  const targets = files.map((file) => unlessGone(() => readlinkSync(`/proc/${pid}/fd/${file}`)));
  // The program that makes a virtual port holds both of its ends.
  if (!targets.includes(device) || targets.some((target) => target?.endsWith("/ptmx"))) return false;
  const details = readFileSync(`/proc/${pid}/fdinfo/${files[targets.indexOf(device)]}`, "utf8");
  return (Number.parseInt(/flags:\s*(\d+)/.exec(details)?.[1] ?? "0", 8) & 3) !== WRITE_ONLY;
}
