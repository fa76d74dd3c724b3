import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import type { Preview } from "../../../server/recipes/preview.ts";
import { upload } from "../../client/api.ts";

/** The server's limit. A browser would send all of a larger file before it read the refusal. */
const MOST_BYTES = 512 * 2 ** 20;
const TYPING_MS = 200;

export async function sendFile<Result>(path: string, file: File, query: object): Promise<Result> {
  if (file.size > MOST_BYTES) throw new Error("The limit for a file is 512 MiB. Split it into shorter files.");
  return upload(path, file, query);
}

export interface Previews<Shown> {
  /** It stays on show until one for the present choices arrives. */
  latest: (file: File | undefined) => Shown | undefined;
  current: (file: File | undefined) => Shown | undefined;
}

/** Previews the files one by one, in this order, and each again when its query changes. */
export function usePreviews<Shown extends Preview<object>>(
  path: string,
  files: File[],
  queryOf: (file: File) => object,
): Previews<Shown> {
  const [answers, setAnswers] = useState(new Map<File | undefined, { preview: Shown; key: string }>());
  const keyOf = (file: File | undefined): string => (file ? JSON.stringify(queryOf(file)) : "");
  const current = (file: File | undefined): Shown | undefined =>
    answers.get(file)?.key === keyOf(file) ? answers.get(file)?.preview : undefined;
  const next = files.find((file) => !current(file));
  const key = keyOf(next);
  useEffect(() => {
    if (!next) return;
    let isWanted = true;
    const ask = async (): Promise<void> => {
      const preview = await sendFile<Shown>(path, next, queryOf(next)).catch((error): Shown => {
        const empty = { sheet: null, sheets: [], columns: [], headings: [], grid: [], recipe: {}, encodings: [] };
        return {
          ...empty,
          ...answers.get(next)?.preview,
          outcome: { kind: "refused", text: messageOf(error) },
        } as Shown;
      });
      if (isWanted) setAnswers((all) => new Map(all).set(next, { preview, key }));
    };
    const timer = setTimeout(ask, next === files[0] ? TYPING_MS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [next, key]);
  // A typed table is a new file at each keystroke.
  const typed = (file: File): Shown | undefined =>
    [...answers].findLast(([other]) => other?.name === file.name)?.[1].preview;
  return { current, latest: (file) => file && (answers.get(file)?.preview ?? typed(file)) };
}
