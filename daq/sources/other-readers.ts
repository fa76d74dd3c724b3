import { readdir, readFile, readlink, realpath } from "node:fs/promises";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";

const WRITE_ONLY = 1;

/** On Linux a port's lock binds only programs that ask for it, and two readers each get a part of every line. */
export async function otherReaderOf(path: string): Promise<Notice | null> {
  if (process.platform !== "linux") return null;
  const device = await realpath(path).catch(() => path);
  const ours = [process.pid, process.ppid].map(String);
  for (const pid of await readdir("/proc").catch(() => [])) {
    // A process may end at any moment, and another user's may not be looked into.
    if (!/^\d+$/.test(pid) || ours.includes(pid) || !(await reads(pid, device).catch(() => false))) continue;
    const name = (await readFile(`/proc/${pid}/comm`, "utf8").catch(() => "")).trim();
    return notice(
      "port-shared",
      `Another program (${name}, process ${pid}) also has ${path} open. Each gets a part of the bytes, so readings are lost or wrong. Close it.`,
    );
  }
  return null;
}

async function reads(pid: string, device: string): Promise<boolean> {
  const files = await readdir(`/proc/${pid}/fd`);
  const targets = await Promise.all(files.map((file) => readlink(`/proc/${pid}/fd/${file}`).catch(() => "")));
  // The program that makes a virtual port holds both of its ends.
  if (!targets.includes(device) || targets.some((target) => target.endsWith("/ptmx"))) return false;
  const details = await readFile(`/proc/${pid}/fdinfo/${files[targets.indexOf(device)]}`, "utf8");
  return (Number.parseInt(/flags:\s*(\d+)/.exec(details)?.[1] ?? "0", 8) & 3) !== WRITE_ONLY;
}
