import { createHash } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Stored } from "../workspace/collection.ts";
import { discard, draftOf, ifPossible, namesIn, stampOf } from "../workspace/disk.ts";
import { packageFile, SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { sampleFileOf } from "./runs.ts";
import { missingSamples } from "./stored-samples.ts";

/** The brief is apart from the whole analysis, so that a long list reads little. */
type Part = "analysis" | "brief" | "fingerprint";

let builtFiles: string[] | undefined;

/** Changes whenever the sample file does. */
export async function sampleFileStamp(workspace: Workspace, id: string): Promise<string> {
  const path = sampleFileOf(workspace, id);
  const stamp = await stampOf(path);
  if (!stamp) throw await missingSamples(path);
  return stamp;
}

/** Stands for all that a run's analysis depends on. The built files' names do for the code: they hold its hashes. */
export async function cacheKeyOf(workspace: Workspace, run: Stored<Run>): Promise<string> {
  builtFiles ??= await namesIn(packageFile("dist/node"));
  const { notes, operator, fluid, tool, toolId, ...conditions } = run.conditions;
  const { status, channels, filter, gaps, stageCorrections } = run;
  const code = [SOFTWARE_VERSION, builtFiles];
  const data = [await sampleFileStamp(workspace, run.id), status, channels, gaps, run.samples, run.checksum];
  const settings = [conditions, filter, stageCorrections, run.readings, run.struckOut, run.isWhole];
  return createHash("sha256")
    .update(JSON.stringify([code, data, settings]))
    .digest("hex");
}

const fileOf = (workspace: Workspace, id: string, part: Part): string =>
  join(workspace, "cache", "analyses", `${id}.${part}.json`);

/** Undefined if it is absent, out of date or damaged. */
export async function readCache<Value>(
  workspace: Workspace,
  id: string,
  part: Part,
  key: string,
): Promise<Value | undefined> {
  try {
    const cached = JSON.parse(await readFile(fileOf(workspace, id, part), "utf8"));
    return cached.key === key ? cached.value : undefined;
  } catch {
    return undefined;
  }
}

/** Never fails: a full or read-only disk only means that the work is done again. */
export async function writeCache(
  workspace: Workspace,
  id: string,
  part: Part,
  key: string,
  value: object,
): Promise<void> {
  const path = fileOf(workspace, id, part);
  const draft = draftOf(path);
  const isWritten = await ifPossible(async () => {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, JSON.stringify({ key, value }));
    await rename(draft, path);
  });
  if (!isWritten) await discard(draft);
}
