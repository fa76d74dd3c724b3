import { hash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Stored } from "../workspace/collection.ts";
import { ifPossible, listFolder, replaceIfPossible, stampOf, statusOf, tryMakeFolder } from "../workspace/disk.ts";
import { packageFile, SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { sampleFileOf } from "./runs.ts";
import { missingSamples } from "./stored-samples.ts";

/** The brief is apart from the whole analysis, so that a long list reads little. */
type CachedPart = "analysis" | "brief" | "fingerprint";

let builtFiles: string[] | undefined;

/** Changes whenever the sample file does. */
export async function sampleFileStamp(workspace: Workspace, id: string): Promise<string> {
  const path = sampleFileOf(workspace, id);
  const stamp = stampOf(await statusOf(path));
  if (!stamp) throw await missingSamples(path);
  return stamp;
}

/** Stands for all that a run's analysis depends on. The built files' names do for the code: they hold its hashes. */
export async function cacheKeyOf(workspace: Workspace, run: Stored<Run>): Promise<string> {
  builtFiles ??= await listFolder(packageFile("dist/node"));
  const { notes, operator, fluid, tool, toolId, ...conditions } = run.conditions;
  const { status, channels, filter, gaps, stageCorrections } = run;
  const code = [SOFTWARE_VERSION, builtFiles];
  const data = [await sampleFileStamp(workspace, run.id), status, channels, gaps, run.samples, run.checksum];
  const settings = [conditions, filter, stageCorrections, run.readings, run.struckOut, run.isWhole];
  return hash("sha256", JSON.stringify([code, data, settings]));
}

/** By file. The small parts stay in memory too, for a long list, and for a disk that takes no writes. */
const remembered = new Map<string, { key: string; value: unknown }>();

/**
 * Made only if it is absent, out of date or damaged; `make` may decline, with undefined. A full or read-only disk only
 * means that the work is done again.
 */
export async function cached<Value>(
  workspace: Workspace,
  { id, part, key }: { id: string; part: CachedPart; key: string },
  make: () => Promise<Value>,
): Promise<Value> {
  const path = join(workspace, "cache", "analyses", `${id}.${part}.json`);
  const inMemory = remembered.get(path);
  if (inMemory?.key === key) return inMemory.value as Value;
  const stored = await readFile(path, "utf8")
    .then(JSON.parse)
    .catch(() => null);
  const value = stored?.key === key ? stored.value : await make();
  if (value === undefined) return value;
  if (part !== "analysis") remembered.set(path, { key, value });
  if (stored?.key !== key && (await ifPossible(() => tryMakeFolder(dirname(path)))))
    await replaceIfPossible(path, JSON.stringify({ key, value }));
  return value;
}
