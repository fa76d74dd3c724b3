import { hash } from "node:crypto";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { isPublished } from "../experiments/examples.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import { twinFlags, twinsAmong } from "../runs/twins.ts";
import { mergeTool, type Tool, toolAmong, tools } from "../toolbox/tools.ts";
import { type Area, type Collection, isId, type Stored } from "../workspace/collection.ts";
import { checksumOf, placeFolder, readBytes, replaceFile, statusOf } from "../workspace/disk.ts";
import { DiskError, unlessDiskError } from "../workspace/disk-error.ts";
import { jsonFileText, parseJsonFile, readJsonFile } from "../workspace/json-file.ts";
import { withLock } from "../workspace/lock.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Counts, countsBy, type ItemOutcome, KIND_NAMES, KINDS } from "./kinds.ts";
import { type PackedFile, type PackedItem, readPack } from "./read-pack.ts";

export interface Unpacked extends Record<ItemOutcome, Counts> {
  /** The ids under which the pack's experiments are now here. */
  experiments: string[];
  warnings: Notice[];
}

interface Unpacking {
  workspace: Workspace;
  keepBoth: boolean;
  /** The id here of each run of the pack, where it is another. */
  runIds: Map<string, string>;
  addedRuns: string[];
  result: Unpacked;
  warn: (code: string, text: Words) => void;
}

type PackedValue = { name?: string };

/**
 * Adds what a pack holds and the workspace lacks. Nothing is ever replaced: with `keepBoth`, an item that differs from
 * the workspace's is added beside it, under an id that is the same each time, so that it too is added only once.
 */
export async function unpack(
  workspace: Workspace,
  path: string,
  fileName: string,
  keepBoth: boolean,
): Promise<Unpacked> {
  const { items, settings, warnings } = await readPack(path, fileName);
  const none = (): Counts => countsBy(() => 0);
  const result: Unpacked = { added: none(), present: none(), differing: none(), experiments: [], warnings };
  const warn = (code: string, text: Words): void => void warnings.push(notice(code, text));
  const unpacking: Unpacking = { workspace, keepBoth, runIds: new Map(), addedRuns: [], result, warn };
  const unlessDamaged = (error: unknown): undefined => {
    if (error instanceof DiskError)
      throw new DiskError(msg`${error.text} Then unpack again: only what is still missing is added.`, error.code);
    if (!(error instanceof InputError)) throw error;
    warn("damaged-in-pack", msg`Left in the ZIP: ${messageOf(error)}`);
  };
  await withLock(join(workspace, "unpack"), async () => {
    for (const item of KIND_NAMES.flatMap((kind) => items.filter((each) => each.kind === kind))) {
      const outcome = await unpackItem(unpacking, item).catch(unlessDamaged);
      if (outcome && item.area === "") result[outcome][item.kind]++;
    }
    for (const [name, file] of settings) await unpackSettings(unpacking, name, file).catch(unlessDamaged);
  });
  const twins = unpacking.addedRuns.length > 0 ? await twinsAmong(workspace, (await runs.list(workspace)).items) : null;
  for (const id of unpacking.addedRuns) {
    const others = twins?.get(id)?.filter((other) => !unpacking.addedRuns.includes(other)) ?? [];
    for (const { code, text } of twinFlags(others)) warn(code, msg`Run ${id}: ${text}`);
  }
  return result;
}

async function unpackItem(unpacking: Unpacking, item: PackedItem): Promise<ItemOutcome> {
  const { workspace, keepBoth, runIds, result, warn } = unpacking;
  const { kind, area, id, files } = item;
  const collection = KINDS[kind] as unknown as Collection<PackedValue>;
  if (!isId(id)) {
    // It was renamed by hand. It comes back as it was, and the workspace's lists then say how to rename it.
    if (await statusOf(placeOfItem(workspace, item, id))) return "present";
    await place(workspace, item, id);
    return "added";
  }
  const file = files.get(kind === "runs" ? "run.json" : `${id}.json`);
  if (!file || (kind === "runs" && !files.has("samples.csv")))
    throw new InputError(msg`runs/${id} lacks its run.json or its samples.csv.`);
  const bytes = await buffer(file.read());
  const packed = await parseJsonFile(bytes, file.name, collection.schema);
  // Wherever a run is referred to, its id stands under the key `run`.
  const value: PackedValue = JSON.parse(
    JSON.stringify(packed),
    (key, inner) => (key === "run" && runIds.get(inner)) || inner,
  );
  const text = isSameData(value, packed) ? bytes : jsonFileText(value);

  // What was deleted before the backup is only put back into the trash, and only where there is no trace of it.
  if (area === "trash") {
    const isKnown =
      (await statusOf(collection.pathOf(workspace, id))) ?? (await statusOf(collection.pathOf(workspace, id, area)));
    if (!isKnown) await place(workspace, item, id, text);
    return isKnown ? "present" : "added";
  }
  if (kind === "tools") {
    const outcome = await mergeIntoOurs(unpacking, { ...(value as Tool), id });
    if (outcome) return outcome;
  }
  const samples = files.get("samples.csv")?.checksum ?? "";
  const copyId = `${id.slice(0, 55)}_${hash("sha256", JSON.stringify(value) + samples).slice(0, 8)}`;
  const ours = await compare(workspace, item, id, value);
  const label = value.name ? msg`${collection.label} "${value.name}" (${id})` : msg`${collection.label} ${id}`;
  // One that was deleted as damaged comes back, since it was deleted to make room for its backup.
  if (ours === "absent" && ["same", "changed"].includes(await compare(workspace, item, id, value, "trash"))) {
    warn("in-trash", msg`The pack's ${label} was deleted here, and stays in the trash. Restore it from there.`);
    return "present";
  }
  const isCopy = ours !== "absent" && ours !== "same";
  const there = isCopy ? await compare(workspace, item, copyId, value) : ours;
  if (isCopy && there !== "same" && (there !== "absent" || (ours !== "unrelated" && !keepBoth))) {
    warn("differs", msg`The pack's ${label} differs from the one here, which was left as it is and stays in use.`);
    return "differing";
  }
  const newId = isCopy ? copyId : id;
  if (there === "absent") await place(workspace, item, newId, text);
  if (there === "absent" && isCopy)
    warn("kept-both", msg`The pack's ${label} was added as ${newId}, since another here has its id.`);
  if (kind === "runs") runIds.set(id, newId);
  if (kind === "runs" && there === "absent") unpacking.addedRuns.push(newId);
  if (kind === "experiments") result.experiments.push(newId);
  return there === "absent" ? "added" : "present";
}

/** "changed" is another version of the same thing, and "unrelated" another thing that happens to have its id. */
async function compare(
  workspace: Workspace,
  { kind, files }: PackedItem,
  id: string,
  value: PackedValue,
  area: Area = "",
): Promise<"absent" | "same" | "changed" | "damaged" | "unrelated"> {
  const collection = KINDS[kind] as unknown as Collection<PackedValue>;
  if (kind === "experiments" && isPublished(id)) return "unrelated";
  if (!(await statusOf(collection.pathOf(workspace, id, area)))) return "absent";
  const ours = await readJsonFile(collection.fileOf(workspace, id, area), collection.schema).catch(unlessDiskError);
  if (!ours) return "damaged";
  const birthOf = (each: object): unknown => ["startedAt", "createdAt"].map((key) => Reflect.get(each, key));
  if (!isDeepStrictEqual(birthOf(ours), birthOf(value))) return "unrelated";
  if (kind !== "runs") return isSameData(ours, value) ? "same" : "changed";
  const path = join(collection.pathOf(workspace, id, area), "samples.csv");
  const hasSamples = (await statusOf(path)) && (await checksumOf(path)) === files.get("samples.csv")?.checksum;
  const [here, there] = [ours, value].map((run) => (run as Run).checksum);
  if (here && there && here !== there) return "unrelated";
  // What the numbers of an earlier version stood for is found on the way, and is no change.
  const [own, packed] = [ours, value].map((run) => ({ ...run, formerCuts: null }));
  return hasSamples ? (isSameData(own, packed) ? "same" : "changed") : "damaged";
}

function isSameData(one: object, other: object): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(one)), JSON.parse(JSON.stringify(other)));
}

function placeOfItem(workspace: Workspace, { kind, area }: PackedItem, name: string): string {
  return join(workspace, area, kind, kind === "runs" ? name : `${name}.json`);
}

/** `json` takes the place of the item's own. */
async function place(workspace: Workspace, item: PackedItem, name: string, json?: Buffer | string): Promise<void> {
  const path = placeOfItem(workspace, item, name);
  if (item.kind !== "runs") return replaceFile(path, json ?? [...item.files.values()][0].read);
  await placeFolder(path, async (write) => {
    for (const [each, file] of item.files) await write(each, (each === "run.json" && json) || file.read);
  });
}

/** Undefined where no tool here has its id or its name. */
async function mergeIntoOurs({ workspace, warn }: Unpacking, theirs: Stored<Tool>): Promise<ItemOutcome | undefined> {
  const { items } = await tools.list(workspace);
  const ours = toolAmong(items, { tool: theirs.name, toolId: theirs.id });
  if (!ours) return undefined;
  const { gained, differs } = await mergeTool(workspace, ours.id, theirs);
  if (gained)
    warn("tool-merged", msg`The tool "${ours.name}" was here already, and gained what only the pack knew of it.`);
  if (differs)
    warn(
      "tool-differs",
      msg`Some figures or notes of the tool "${ours.name}" differ in the pack. Those here were kept.`,
    );
  return "present";
}

async function unpackSettings({ workspace, warn }: Unpacking, name: string, file: PackedFile): Promise<void> {
  const [ours, theirs] = [await readBytes(join(workspace, name)), await buffer(file.read())];
  await parseJsonFile(theirs, file.name, z.object({}));
  if (!ours) await replaceFile(join(workspace, name), theirs);
  else if (name === "rig.json" && !ours.equals(theirs))
    warn("rig-kept", msg`This workspace keeps its own rig settings, calibration and tare. Those of the pack differ.`);
}
