import { useEffect, useState } from "preact/hooks";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { ApiError } from "../../server/http/api.ts";
import { inCsvDialect } from "./csv-dialect.ts";

type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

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

/** The server's limit. A browser would send all of a larger file before it read the refusal. */
export const MOST_UPLOAD_BYTES = 512 * 2 ** 20;

/** Sends a file to a route. What is undefined or empty is left out of the query. */
export function upload<Result>(path: string, file: File, query: object = {}): Promise<Result> {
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
  reload: () => void;
}

/** Loads a route, and again when the path or a `watch` value changes. The last value stays until the next arrives. */
export function useApi<Value>(path: string | null, ...watch: unknown[]): Loaded<Value> {
  const [state, setState] = useState<Omit<Loaded<Value>, "reload">>({});
  const [reloads, setReloads] = useState(0);
  useEffect(() => {
    let current = true;
    if (path === null) setState({});
    else {
      api<Value>("GET", path).then(
        (value) => current && setState({ value }),
        (error) => current && setState({ error: messageOf(error) }),
      );
    }
    return () => {
      current = false;
    };
  }, [path, reloads, ...watch]);
  return { ...state, reload: () => setReloads((count) => count + 1) };
}
