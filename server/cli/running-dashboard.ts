import { createHash } from "node:crypto";
import { lstatSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { BenchState } from "../bench/bench-state.ts";
import { errorCode } from "../workspace/disk-error.ts";
import { destinationOf, isSameFile } from "../workspace/output-guard.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** A dashboard's links, as it printed them. */
export interface Dashboard {
  url: string;
  viewUrl: string | null;
  host: string;
  /** Missing where the dashboard could not be asked. */
  source?: { name: string; simulated: boolean };
}

/** How long a dashboard may take from its claim to its first answer. */
const STARTING_MS = 20_000;

/** Outside the workspace, since that may be synced to other computers, and a link may hold a token. */
async function markOf(workspace: Workspace): Promise<string> {
  const key = createHash("sha256").update(`${process.getuid?.()} ${await destinationOf(workspace)}`);
  return join(tmpdir(), `dietorque-${key.digest("hex").slice(0, 16)}.json`);
}

/** Null unless it is this user's own, and its process lives. */
function readMark(path: string): { pid: number; ageMs: number; dashboard?: Dashboard } | null {
  try {
    const { uid, mtimeMs } = lstatSync(path);
    const mark = JSON.parse(readFileSync(path, "utf8"));
    const isOurs = uid === (process.getuid?.() ?? uid) && mark.pid > 0 && process.kill(mark.pid, 0);
    return isOurs ? { ...mark, ageMs: Date.now() - mtimeMs } : null;
  } catch {
    return null;
  }
}

/** A mark only spares a second server, so one that cannot be written is done without. */
function writeMark(path: string, dashboard?: Dashboard): void {
  try {
    rmSync(path, { force: true });
    writeFileSync(path, JSON.stringify({ pid: process.pid, dashboard }), { flag: "wx", mode: 0o600 });
  } catch {}
}

/** "barred" where this program may open no connection at all, as behind a strict firewall or under Wine. */
async function stateAt({ url }: Dashboard): Promise<BenchState | "barred" | null> {
  const { origin, search } = new URL(url);
  try {
    const answer = await fetch(`${origin}/api/bench${search}`, { signal: AbortSignal.timeout(STARTING_MS) });
    return answer.ok ? ((await answer.json()) as BenchState) : null;
  } catch (error) {
    return ["EACCES", "EPERM", "UNKNOWN"].includes(errorCode((error as Error).cause) ?? "") ? "barred" : null;
  }
}

/** The dashboard that already serves a workspace. One that is just starting is waited for. */
export async function runningDashboard(workspace: Workspace): Promise<Dashboard | null> {
  for (;;) {
    const mark = readMark(await markOf(workspace));
    if (mark?.dashboard) {
      const state = await stateAt(mark.dashboard);
      if (state === "barred") return mark.dashboard;
      const isSame = typeof state?.workspace === "string" && (await isSameFile(state.workspace, workspace));
      return isSame ? { ...mark.dashboard, source: state.source } : null;
    }
    if (!mark || mark.ageMs > STARTING_MS) return null;
    await sleep(100);
  }
}

/** Tells later starts that this process serves the workspace. Call the result once it has links. */
export async function claimDashboard(workspace: Workspace): Promise<(dashboard: Dashboard) => void> {
  const path = await markOf(workspace);
  writeMark(path);
  process.on("exit", () => {
    try {
      if (readMark(path)?.pid === process.pid) rmSync(path);
    } catch {}
  });
  return (dashboard) => writeMark(path, dashboard);
}
