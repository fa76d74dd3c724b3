import { signal } from "@preact/signals";
import { useCallback, useEffect, useState } from "preact/hooks";
import type { Material } from "../../analysis/die/materials.ts";
import { checkFileSize, type FileKind } from "../../analysis/quantities/file-limits.ts";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { ApiError } from "../../server/http/api.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { inCsvDialect } from "./csv-dialect.ts";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

async function request(method: Method, path: string, body?: object): Promise<Response> {
  const headers = { "dietorque-wording": "messages" };
  const content =
    body === undefined || body instanceof FormData
      ? { body, headers }
      : { body: JSON.stringify(body), headers: { ...headers, "content-type": "application/json" } };
  const response = await fetch(`/api${path}`, { method, ...content }).catch(() => {
    throw new InputError(msg`dietorque does not answer. Check that it is still running.`);
  });
  if (response.ok) return response;
  const { error, ...details }: ApiError = await response.json();
  throw new InputError(error, details);
}

/** Calls a route under `/api`. A refusal throws an InputError with the server's message. */
export async function api<Result>(method: Method, path: string, body?: object): Promise<Result> {
  const text = await (await request(method, path, body)).text();
  return (text ? JSON.parse(text) : undefined) as Result;
}

/** Counts this page's changes, and returns to this window, since another may have changed something. */
export const workspaceChanges = signal(0);
export const noteChange = (): void => void workspaceChanges.value++;
addEventListener("focus", noteChange);

/** Calls a route, after which all that watches `workspaceChanges` is loaded again. */
export const changeStored = (method: Method, path: string, body?: object): Promise<void> =>
  api(method, path, body).then(noteChange);

/** Sends a file to a route. What is undefined or empty is left out of the query. */
export async function upload<Result>(path: string, file: File, query: object, kind?: FileKind): Promise<Result> {
  checkFileSize(file.size, file.name, kind);
  const form = new FormData();
  form.append("file", file);
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  return api("POST", `${path}?${new URLSearchParams(given)}`, form);
}

/** Saves what a route gives, under the name that it gives. Unlike a link, this can show progress and a refusal. */
export async function download(path: string, body?: object): Promise<Headers> {
  const response = await request(body ? "POST" : "GET", path, body);
  const name = decodeURIComponent(response.headers.get("content-disposition")?.split("UTF-8''")[1] ?? "");
  await saveFile(name, await response.blob());
  return response.headers;
}

export async function saveFile(name: string, content: Blob): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(name.endsWith(".csv") ? await inCsvDialect(content) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export interface Loaded<Value> {
  value?: Value;
  error?: Words;
  /** They are of an earlier load, and the next is under way. */
  isStale: boolean;
  reload: () => void;
}

/** Loads something, and again when a `watch` value changes. The last value stays until the next arrives. */
export function useLoaded<Value>(load: () => Promise<Value | undefined>, ...watch: unknown[]): Loaded<Value> {
  const [outcome, setOutcome] = useState<{ of?: typeof load; value?: Value; error?: Words }>({});
  const [reloads, setReloads] = useState(0);
  const latest = useCallback(load, [reloads, ...watch]);
  useEffect(() => {
    let isWanted = true;
    latest().then(
      (value) => isWanted && setOutcome({ of: latest, value }),
      (error) => isWanted && setOutcome({ of: latest, error: messageOf(error) }),
    );
    return () => {
      isWanted = false;
    };
  }, [latest]);
  return { ...outcome, isStale: outcome.of !== latest, reload: () => setReloads((count) => count + 1) };
}

/** The same for a route, which is loaded again when its path changes too. */
export function useApi<Value>(path: string | null, ...watch: unknown[]): Loaded<Value> {
  return useLoaded(async () => (path === null ? undefined : api<Value>("GET", path)), path, ...watch);
}

/** Loads it again this long after each answer. */
export function usePolling({ isStale, reload }: Loaded<unknown>, afterMs: number | null): void {
  useEffect(() => {
    const timer = isStale || afterMs === null ? undefined : setTimeout(reload, afterMs);
    return () => clearTimeout(timer);
  }, [isStale, afterMs]);
}

export const useMaterials = (): Loaded<Listing<Material>> => useApi("/materials");
