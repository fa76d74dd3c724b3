import { buffer } from "node:stream/consumers";
import * as z from "zod";
import { isDeviceName } from "../../analysis/quantities/file-name.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, noticesOf } from "../../analysis/quantities/notice.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { flawIn } from "../../daq/zip/flaw.ts";
import { type ArchivedFile, filesInZip } from "../../daq/zip/zip.ts";
import { type Area, isLitter } from "../workspace/collection.ts";
import { checksumOf, readPieces, statusOf } from "../workspace/disk.ts";
import { parseJsonFile } from "../workspace/json-file.ts";
import { OWN_FILES } from "../workspace/workspace.ts";
import { KIND_NAMES, LABEL_FILE, type PackedKind } from "./kinds.ts";

const MOST_JSON_BYTES = 64 * 2 ** 20;
/** Samples shrink to a third, and idle ones to a twentieth. */
const MOST_GROWTH = 200;
const FREE_BYTES = 64 * 2 ** 20;

/** A name that this system takes for a plain file's. */
const isPlainName = (name: string): boolean =>
  /^[^\p{Cc}<>:"|?*]{0,199}[^\p{Cc}<>:"|?*. ]$/u.test(name) && !(process.platform === "win32" && isDeviceName(name));

export interface PackedFile extends ArchivedFile {
  checksum: string;
}

export interface PackedItem {
  kind: PackedKind;
  area: Area;
  id: string;
  /** By name. A run has several; any other item has one. */
  files: Map<string, PackedFile>;
}

/** `settings` are rig.json and the like. */
type Pack = { items: PackedItem[]; settings: Map<string, PackedFile>; warnings: Notice[] };

/** The files of a ZIP on disk, which is never held in memory. */
export async function filesInPack(path: string): Promise<ArchivedFile[]> {
  return filesInZip(Number((await statusOf(path))?.size ?? 1), (start, end) => readPieces(path, start, end));
}

/** What a pack holds, with every byte of it checked. It may also be a workspace's folder that another program zipped. */
export async function readPack(path: string, fileName: string): Promise<Pack> {
  const damaged = (error: unknown): never => {
    throw new InputError(
      msg`${fileName} is damaged, or is not a ZIP file (${flawIn(error)}). Nothing was unpacked. Copy or pack it again.`,
    );
  };
  const files = await filesInPack(path).catch(damaged);
  refuseHuge(files, fileName);
  const plain = files
    .map((file) => ({ file, parts: pathParts(file, fileName) }))
    .filter(({ file, parts }) => !/[\\/]$/.test(file.name) && parts[0] !== "__MACOSX");
  const verified = async (file: ArchivedFile): Promise<PackedFile> => ({
    ...file,
    checksum: await checksumOf(file.read()).catch(damaged),
  });
  const isOwn = (name: string): boolean => [LABEL_FILE, "trash", ...OWN_FILES, ...KIND_NAMES].includes(name);
  const isWrapped = !plain.some(({ parts }) => isOwn(parts[0]));
  const items = new Map<string, PackedItem>();
  const settings = new Map<string, PackedFile>();
  const foreign: string[] = [];
  for (const { file, parts: all } of plain) {
    const parts = all.slice(isWrapped ? 1 : 0);
    if (parts[0] === "cache" || parts.some(isLitter)) continue;
    const place = file.isLink ? undefined : itemAt(parts);
    if (place) {
      const { name, ...item } = place;
      const key = `${item.area} ${item.kind} ${item.id}`;
      if (!items.has(key)) items.set(key, { ...item, files: new Map() });
      items.get(key)?.files.set(name, await verified(file));
    } else if (!file.isLink && parts.length === 1 && [LABEL_FILE, ...OWN_FILES].includes(parts[0])) {
      settings.set(parts[0], await verified(file));
    } else foreign.push(file.name);
  }
  const label = settings.get(LABEL_FILE);
  if (items.size + settings.size === 0) {
    throw new InputError(
      msg`${fileName} holds no runs, experiments or settings. Give a ZIP that "dietorque pack" made.`,
    );
  }
  if (label) await parseJsonFile(await buffer(label.read()), fileName, z.object({}));
  settings.delete(LABEL_FILE);
  const left = msg`Left in the ZIP, since a workspace has no place for them: ${listed(foreign)}.`;
  return { items: [...items.values()], settings, warnings: noticesOf({ "not-unpacked": foreign.length > 0 && left }) };
}

function pathParts({ name }: ArchivedFile, fileName: string): string[] {
  const parts = name.split(/[\\/]/);
  if (parts.includes("..") || /^([\\/]|[a-z]:)/i.test(name)) {
    throw new InputError(
      msg`${fileName} holds ${JSON.stringify(name.slice(0, 200))}, a name that leads outside the workspace. dietorque makes no such pack, so nothing was unpacked.`,
    );
  }
  return parts.filter((part) => part !== "" && part !== ".");
}

function refuseHuge(files: ArchivedFile[], fileName: string): void {
  const json = files.find(({ name, size }) => /\.json$/i.test(name) && size > MOST_JSON_BYTES);
  if (json)
    throw new InputError(
      msg`${json.name} in ${fileName} is past the limit of 64 MiB for such a file. Nothing was unpacked.`,
    );
  const total = (key: "size" | "packedSize"): number => files.reduce((sum, file) => sum + file[key], 0);
  if (total("size") > FREE_BYTES + MOST_GROWTH * total("packedSize")) {
    throw new InputError(
      msg`${fileName} unpacks to ${Math.ceil(total("size") / 2 ** 20)} MiB, and the limit is ${MOST_GROWTH} times its own size. No samples shrink so far, so nothing was unpacked.`,
    );
  }
}

/** Only plain names are taken from an entry's name, so that its path stays within its kind's folder. */
function itemAt(parts: string[]): (Omit<PackedItem, "files"> & { name: string }) | undefined {
  const area = parts[0] === "trash" ? "trash" : "";
  const [folder, item = "", name = item, ...deeper] = parts.slice(area ? 1 : 0);
  const kind = KIND_NAMES.find((each) => each === folder);
  const id = kind === "runs" ? item : item.slice(0, -".json".length);
  const fits = kind === "runs" ? name !== item : name === item && item.endsWith(".json");
  if (kind && fits && deeper.length === 0 && isPlainName(name) && isPlainName(id)) return { kind, area, id, name };
}
