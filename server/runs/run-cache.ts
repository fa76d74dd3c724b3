import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Stored } from "../workspace/collection.ts";
import { errorCode, moveFile } from "../workspace/json-file.ts";
import { packageFile, SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { sampleFileOf } from "./runs.ts";

/** The brief is apart from the whole analysis, so that a long list reads little. */
type Part = "analysis" | "brief";

let builtFiles: Promise<string[]> | undefined;

/** Changes whenever the sample file does. */
export async function sampleFileStamp(workspace: Workspace, id: string): Promise<string> {
  const path = sampleFileOf(workspace, id);
  const { size, mtimeMs } = await stat(path).catch((error: unknown) => {
    if (errorCode(error) !== "ENOENT") throw error;
    throw new InputError(`${path} is missing. Restore it from a backup.`, { kind: "missing" });
  });
  return `${size} ${mtimeMs}`;
}

/** Stands for all that a run's analysis depends on. The built files' names do for the code: they hold its hashes. */
export async function cacheKeyOf(workspace: Workspace, run: Stored<Run>): Promise<string> {
  builtFiles ??= readdir(packageFile("dist/node"));
  const { notes, operator, fluid, ...conditions } = run.conditions;
  const { status, channels, calibration, tareRaw, filter, gaps, stageCorrections } = run;
  const code = [SOFTWARE_VERSION, await builtFiles];
  const data = [await sampleFileStamp(workspace, run.id), status, channels, gaps];
  const settings = [conditions, calibration, tareRaw, filter, stageCorrections];
  return createHash("sha256")
    .update(JSON.stringify([code, data, settings]))
    .digest("hex");
}

const fileOf = (workspace: Workspace, id: string, part: Part): string =>
  join(workspace, "cache", "runs", `${id}.${part}.json`);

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
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, JSON.stringify({ key, value }));
    await moveFile(draft, path);
  } catch {
    await rm(draft, { force: true }).catch(() => {});
  }
}
