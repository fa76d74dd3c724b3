import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { isDeviceName } from "../../analysis/quantities/file-name.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { exists, listFolder, onDisk, statusOf, unlessAbsent } from "./disk.ts";
import { OWN_FILES, OWN_FOLDERS, type Workspace } from "./workspace.ts";

const RUN_FILES = ["run.json", "samples.csv"];

/**
 * The real path of a file to be written, unless that would replace an input or a file of a workspace. It goes by what
 * the names lead to, since links and letter case give one file many names. `label` is how the user named it.
 */
export async function guardedOutput(
  file: string,
  label: string,
  workspace: Workspace,
  inputs: string[],
): Promise<string> {
  const refusal = (reason: string): InputError => new InputError(`${label} ${reason}. Choose another name.`);
  if (process.platform === "win32" && isDeviceName(basename(file))) throw refusal("is the name of a device on Windows");
  const path = await destinationOf(file);
  const target = await statusOf(path);
  if (target?.isDirectory()) throw refusal("is a folder");
  for (const input of inputs) {
    if (target && exists(input) && (await isSameFile(path, input))) throw refusal("is the file being read");
  }
  if (target && !(target.mode & 0o222n)) throw refusal("is marked read-only");
  const name = basename(path).toLowerCase();
  // The run may be of another workspace, or have been copied out of one.
  if (RUN_FILES.includes(name) && exists(join(dirname(path), "run.json"))) throw refusal("belongs to a stored run");
  const place = await ownPlaceHolding(workspace, path);
  const isInRunFolder = place === "runs" && exists(join(dirname(path), "run.json"));
  if (place && (target || !isInRunFolder)) throw refusal(belongsTo(place));
  if (target && target.nlink > 1n) {
    for (const own of [...OWN_FILES, ...OWN_FOLDERS]) {
      if (await holds(join(workspace, own), path)) throw refusal(belongsTo(own));
    }
  }
  return path;
}

const belongsTo = (place: string): string =>
  place === "runs" ? "belongs to a stored run" : `is the workspace's own, in ${place}`;

/** Where writing to a path would end up, though the file or some of its folders do not exist yet. */
export async function destinationOf(path: string): Promise<string> {
  const real = await onDisk("read", path, () => realpath(path).catch(unlessAbsent));
  if (real || dirname(path) === path) return real ?? resolve(path);
  const folder = await destinationOf(dirname(path));
  const place = join(folder, basename(path));
  const link = await readlink(place).catch(() => undefined);
  if (link !== undefined) return destinationOf(isAbsolute(link) ? link : folder + sep + link);
  return place;
}

export async function isSameFile(one: string, other: string): Promise<boolean> {
  const [first, second] = [await statusOf(one), await statusOf(other)];
  // Some network drives number no files.
  if (first?.ino && second?.ino) return first.ino === second.ino && first.dev === second.dev;
  return (await destinationOf(one)).toLowerCase() === (await destinationOf(other)).toLowerCase();
}

/** Which of the workspace's own files or folders a real path is, or lies in. */
async function ownPlaceHolding(workspace: Workspace, path: string): Promise<string | undefined> {
  for (const own of [...OWN_FILES, ...OWN_FOLDERS]) {
    const real = await destinationOf(join(workspace, own));
    const depth = real.split(sep).length;
    if (await isSameFile(path.split(sep).slice(0, depth).join(sep), real)) return own;
  }
}

/** Whether a file or folder holds a hard link to a file. */
async function holds(place: string, file: string, depth: number = 3): Promise<boolean> {
  if (!(await statusOf(place))?.isDirectory()) return isSameFile(place, file);
  for (const name of depth > 0 ? await listFolder(place) : []) {
    if (await holds(join(place, name), file, depth - 1)) return true;
  }
  return false;
}
