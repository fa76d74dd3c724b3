import { createHash, randomUUID } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { join } from "node:path";
import type { z } from "zod";
import { checked, InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import {
  discard,
  discardIfAbandoned,
  exists,
  isSameContent,
  listFolder,
  move,
  replaceFile,
  stampOf,
  statusOf,
} from "./disk.ts";
import { jsonFileText, readJsonFile, updateJsonFile } from "./json-file.ts";
import type { Workspace } from "./workspace.ts";

const ID = /^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/;
/** Drafts, locks and a recorder's mark of ours, and what file managers and office programs leave in any folder. */
const LITTER = /^[.~]|\.(tmp|lock)$|^(desktop\.ini|thumbs\.db|recorder\.pid)$/i;

export type Area = "" | "trash";

export const isId = (text: string): boolean => ID.test(text);
export const isLitter = (name: string): boolean => LITTER.test(name);

export type Stored<Value> = Value & { id: string };

export type Edit<Value> = (value: Value) => Value | Promise<Value>;

export interface Listing<Value> {
  /** Newest first. */
  items: Stored<Value>[];
  damaged: { id: string; error: Words }[];
}

/** Sorts by local time, which is how a person looks for a folder; the random tail keeps two processes apart. */
export function newId(): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().replace(/\D/g, "");
  const tail = Math.random().toString(36).slice(2, 5).padEnd(3, "0");
  return `${local.slice(0, 8)}-${local.slice(8, 14)}-${local.slice(14, 17)}${tail}`;
}

/** An id for a part of a stored thing, such as a row. With a seed, it is the same each time. No spreadsheet takes it for a number. */
export function partId(seed: string = randomUUID()): string {
  return `x${createHash("sha256").update(seed).digest("hex").slice(0, 9)}x`;
}

/** Whether a further change would show in a file's stamp. Its time moves in steps: of two seconds, on a FAT drive. */
function isSettled({ mtimeNs, ctimeMs }: BigIntStats): boolean {
  return Math.abs(Date.now() - Number(ctimeMs)) > (mtimeNs % 10_000_000n === 0n ? 2500 : 50);
}

/** One kind of stored thing: `NOUNs/ID.json`, or `NOUNs/ID/NOUN.json` where each has a folder. */
export class Collection<Value extends object> {
  readonly noun: string;
  /** The noun, as it is shown. */
  readonly label: Words;
  readonly schema: z.ZodType<Value>;
  /** Empty where each has a folder. */
  protected readonly ending: string = ".json";
  /** What the last listing of each folder read, by id, so that the next reads only the files that have changed. */
  readonly #listed = new Map<string, Map<string, { stamp: string; value: Value }>>();

  constructor(noun: string, label: Words, schema: z.ZodType<Value>) {
    this.noun = noun;
    this.label = label;
    this.schema = schema;
  }

  /** The file or folder of an id. This is the only place where an id becomes a path. */
  pathOf(workspace: Workspace, id: string, area: Area = ""): string {
    if (!isId(id)) throw this.#missing(id);
    return join(workspace, area, `${this.noun}s`, id + this.ending);
  }

  fileOf(workspace: Workspace, id: string, area: Area = ""): string {
    const path = this.pathOf(workspace, id, area);
    return this.ending ? path : join(path, `${this.noun}.json`);
  }

  has(workspace: Workspace, id: string): boolean {
    return isId(id) && exists(this.fileOf(workspace, id));
  }

  async read(workspace: Workspace, id: string): Promise<Stored<Value>> {
    const value = await readJsonFile(this.fileOf(workspace, id), this.schema);
    if (!value) throw this.#missing(id);
    return { id, ...value };
  }

  /** One damaged entry never hides the others, and none is passed over in silence. The items are shared: change none. */
  async list(workspace: Workspace, area: Area = ""): Promise<Listing<Value>> {
    const folder = join(workspace, area, `${this.noun}s`);
    const before = this.#listed.get(folder);
    const now = new Map<string, { stamp: string; value: Value }>();
    const look = async (name: string, id: string): Promise<Value | undefined> => {
      if (!name.endsWith(this.ending) || !isId(id)) throw await this.#misnamed(join(folder, name));
      const path = this.fileOf(workspace, id, area);
      const status = await statusOf(path);
      if (!status) return this.ending ? undefined : this.refuseStray(join(folder, name));
      const stamp = stampOf(status);
      const known = before?.get(id);
      const value = known?.stamp === stamp ? known.value : await readJsonFile(path, this.schema);
      if (value && isSettled(status)) now.set(id, { stamp, value });
      return value;
    };
    const all = await listFolder(folder);
    await Promise.allSettled(all.filter(isLitter).map((name) => discardIfAbandoned(join(folder, name))));
    const names = all.filter((name) => !isLitter(name)).sort();
    const ids = names.reverse().map((name) => (this.ending ? name.replace(/\.json$/, "") : name));
    const outcomes = await Promise.allSettled(names.map((name, index) => look(name, ids[index])));
    this.#listed.set(folder, now);
    const listing: Listing<Value> = { items: [], damaged: [] };
    outcomes.forEach((outcome, index) => {
      if (outcome.status === "rejected") listing.damaged.push({ id: ids[index], error: messageOf(outcome.reason) });
      else if (outcome.value) listing.items.push({ id: ids[index], ...outcome.value });
    });
    return listing;
  }

  async create(workspace: Workspace, value: Value, id: string = newId()): Promise<Stored<Value>> {
    const valid = checked(this.schema, value);
    await replaceFile(this.fileOf(workspace, id), jsonFileText(valid));
    return { id, ...valid };
  }

  async update(workspace: Workspace, id: string, change: Edit<Value>): Promise<Stored<Value>> {
    if (!this.has(workspace, id)) throw this.#missing(id);
    const value = await updateJsonFile(this.fileOf(workspace, id), this.schema, (stored) => {
      if (!stored) throw this.#missing(id);
      return change(stored);
    });
    return { id, ...value };
  }

  async trash(workspace: Workspace, id: string): Promise<void> {
    const [from, to] = [this.pathOf(workspace, id), this.pathOf(workspace, id, "trash")];
    if (!(await statusOf(from))) throw this.#missing(id);
    // One of that id was deleted before, and this one came back from a backup. Both are kept.
    if (await statusOf(to)) await move(to, this.pathOf(workspace, `${id.slice(0, 40)}_${newId()}`, "trash"));
    await move(from, to);
  }

  async restore(workspace: Workspace, id: string): Promise<void> {
    const [from, to] = [this.pathOf(workspace, id, "trash"), this.pathOf(workspace, id)];
    if (!(await statusOf(from))) throw this.#missing(id);
    if (!(await statusOf(to))) return move(from, to);
    // It came back from a backup meanwhile. Only another version of it is worth keeping beside that.
    if (await isSameContent(from, to)) await discard(from);
    else await move(from, this.pathOf(workspace, `${id.slice(0, 40)}_${newId()}`));
  }

  /** Says what is wrong with a folder that lacks its JSON file, unless nothing in it could be missed. */
  protected async refuseStray(folder: string): Promise<undefined> {
    const names = (await listFolder(folder)).filter((name) => !isLitter(name));
    const file = `${this.noun}.json`;
    if (names.length === 0 || names.includes(file)) return;
    const renamed = names.find((name) => /\.json/i.test(name));
    const remedy = renamed
      ? msg`If "${renamed}" is that file, give it its name back.`
      : names.includes("samples.csv")
        ? msg`Restore it from a backup, or import the folder's samples.csv.`
        : msg`If it holds runs, move them up beside it.`;
    throw new InputError(msg`${folder} has no ${file}. ${remedy}`);
  }

  async #misnamed(path: string): Promise<InputError> {
    const isFolder = (await statusOf(path))?.isDirectory();
    const { label } = this;
    if (isFolder === Boolean(this.ending)) {
      const cause = isFolder
        ? msg`${path} is a folder, so it is no ${label}.`
        : msg`${path} is a file, so it is no ${label}.`;
      return new InputError(msg`${cause} Move it out of ${`${this.noun}s`}.`);
    }
    const remedy = this.ending
      ? msg`Rename it, with up to 64 Latin letters, digits, - and _, and the ending ${this.ending}.`
      : msg`Rename it, with up to 64 Latin letters, digits, - and _.`;
    return new InputError(msg`The name of ${path} cannot be the id of any ${label}, so it is not read. ${remedy}`);
  }

  #missing(id: string): InputError {
    return new InputError(msg`This workspace has no ${this.label} "${id.slice(0, 80)}".`, { kind: "missing" });
  }
}
