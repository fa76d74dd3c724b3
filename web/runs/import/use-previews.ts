import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import type { ImportOptions, ImportPreview } from "../../../server/runs/import-run.ts";
import { upload } from "../../client/api.ts";

/** The server's limit. A browser would send all of a larger file before it read the refusal. */
const MOST_BYTES = 512 * 2 ** 20;
const TYPING_MS = 200;

export async function sendFile<Result>(path: string, file: File, query: object): Promise<Result> {
  if (file.size > MOST_BYTES) throw new Error("The limit for a file is 512 MiB. Split it into shorter files.");
  return upload(path, file, query);
}

export interface Previewed extends ImportPreview {
  /** The choices that it was made with. It stays on show until one for the present choices arrives. */
  options: ImportOptions;
}

/** Previews the files one by one, the one on show first, and again when the choices change. */
export function usePreviews(
  files: File[],
  shown: File,
  options: ImportOptions,
  isPaused: boolean,
): Map<File, Previewed> {
  const [previews, setPreviews] = useState(new Map<File, Previewed>());
  const next = isPaused ? undefined : [shown, ...files].find((file) => previews.get(file)?.options !== options);
  useEffect(() => {
    if (!next) return;
    let isWanted = true;
    const ask = async (): Promise<void> => {
      const preview = await sendFile<ImportPreview>("/runs/preview", next, options).catch(
        (error): ImportPreview => ({
          sheet: null,
          sheets: [],
          columns: [],
          outcome: { kind: "refused", text: messageOf(error) },
        }),
      );
      if (isWanted) setPreviews((all) => new Map(all).set(next, { ...preview, options }));
    };
    const timer = setTimeout(ask, next === shown && previews.has(next) ? TYPING_MS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [next, options]);
  return previews;
}
