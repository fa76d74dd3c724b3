import { existsSync } from "node:fs";
import { mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import type { z } from "zod";
import { checked, InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { moveFile, readJsonFile, updateJsonFile, writeJsonFile } from "./json-file.ts";
import type { Workspace } from "./workspace.ts";

const ID = /^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/;

export type Stored<Value> = Value & { id: string };

export interface Listing<Value> {
  /** Newest first. */
  items: Stored<Value>[];
  damaged: { id: string; error: string }[];
}

/** Sorts by local time, which is how a person looks for a folder; the random tail keeps two processes apart. */
export function newId(): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().replace(/\D/g, "");
  const tail = Math.random().toString(36).slice(2, 5).padEnd(3, "0");
  return `${local.slice(0, 8)}-${local.slice(8, 14)}-${local.slice(14, 17)}${tail}`;
}

/** One kind of stored thing: `NOUNs/ID.json`, or `NOUNs/ID/NOUN.json` where each has a folder. */
export class Collection<Value extends object> {
  readonly #noun: string;
  readonly #schema: z.ZodType<Value>;
  readonly #suffix: string;

  constructor(noun: string, schema: z.ZodType<Value>, { folderEach = false }: { folderEach?: boolean } = {}) {
    this.#noun = noun;
    this.#schema = schema;
    this.#suffix = folderEach ? "" : ".json";
  }

  /** The file or folder of an id. This is the only place where an id becomes a path. */
  pathOf(workspace: Workspace, id: string, area: "" | "trash" = ""): string {
    if (!ID.test(id)) throw this.#missing(id);
    return join(workspace, area, `${this.#noun}s`, id + this.#suffix);
  }

  has(workspace: Workspace, id: string): boolean {
    return ID.test(id) && existsSync(this.#fileOf(workspace, id));
  }

  async read(workspace: Workspace, id: string): Promise<Stored<Value>> {
    const value = await readJsonFile(this.#fileOf(workspace, id), this.#schema);
    if (!value) throw this.#missing(id);
    return { id, ...value };
  }

  /** One damaged entry never hides the others. */
  async list(workspace: Workspace): Promise<Listing<Value>> {
    const folder = join(workspace, `${this.#noun}s`);
    const names = existsSync(folder) ? await readdir(folder) : [];
    const listing: Listing<Value> = { items: [], damaged: [] };
    for (const name of names.sort().reverse()) {
      const id = name.slice(0, name.length - this.#suffix.length);
      if (!name.endsWith(this.#suffix) || !this.has(workspace, id)) continue;
      try {
        listing.items.push(await this.read(workspace, id));
      } catch (error) {
        listing.damaged.push({ id, error: messageOf(error) });
      }
    }
    return listing;
  }

  async create(workspace: Workspace, value: Value, id: string = newId()): Promise<Stored<Value>> {
    const valid = checked(this.#schema, value);
    await writeJsonFile(this.#fileOf(workspace, id), valid);
    return { id, ...valid };
  }

  async update(workspace: Workspace, id: string, change: (value: Value) => Value): Promise<Stored<Value>> {
    if (!this.has(workspace, id)) throw this.#missing(id);
    const value = await updateJsonFile(this.#fileOf(workspace, id), this.#schema, (stored) => {
      if (!stored) throw this.#missing(id);
      return change(stored);
    });
    return { id, ...value };
  }

  trash(workspace: Workspace, id: string): Promise<void> {
    return this.#move(id, this.pathOf(workspace, id), this.pathOf(workspace, id, "trash"));
  }

  restore(workspace: Workspace, id: string): Promise<void> {
    return this.#move(id, this.pathOf(workspace, id, "trash"), this.pathOf(workspace, id));
  }

  async #move(id: string, from: string, to: string): Promise<void> {
    if (!existsSync(from)) throw this.#missing(id);
    if (existsSync(to)) throw new InputError(`${to} exists already. Move it away first.`, { kind: "conflict" });
    await mkdir(join(to, ".."), { recursive: true });
    await moveFile(from, to);
  }

  #fileOf(workspace: Workspace, id: string): string {
    const path = this.pathOf(workspace, id);
    return this.#suffix ? path : join(path, `${this.#noun}.json`);
  }

  #missing(id: string): InputError {
    return new InputError(`This workspace has no ${this.#noun} "${id.slice(0, 80)}".`, { kind: "missing" });
  }
}
