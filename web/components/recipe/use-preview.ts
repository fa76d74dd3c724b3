import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import type { Preview } from "../../../server/recipes/preview.ts";
import { upload } from "../../client/api.ts";

const TYPING_MS = 200;
const NOTHING_SEEN = { sheets: [], columns: [], headings: [], grid: [], recipe: {}, encodings: [] };

type Lookup<Shown> = (file: File | undefined) => Shown | undefined;

/** Previews the files one by one, in this order, and each again when its query changes. The `latest` stays until then. */
export function usePreviews<Shown extends Preview<object>>(
  path: string,
  files: File[],
  queryOf: (file: File, latest: Lookup<Shown>) => object,
): Record<"latest" | "current", Lookup<Shown>> {
  const [answers, setAnswers] = useState(new Map<File | undefined, { preview: Shown; key: string }>());
  // A typed table is a new file at each keystroke.
  const latest: Lookup<Shown> = (file) =>
    (answers.get(file) ?? [...answers].findLast(([other]) => other?.name === file?.name)?.[1])?.preview;
  const keyOf = (file: File | undefined): string => (file ? JSON.stringify(queryOf(file, latest)) : "");
  const current: Lookup<Shown> = (file) => (answers.get(file)?.key === keyOf(file) ? latest(file) : undefined);
  const next = files.find((file) => !current(file));
  const key = keyOf(next);
  useEffect(() => {
    if (!next) return;
    let isWanted = true;
    const ask = async (): Promise<void> => {
      const preview = await upload<Shown>(path, next, JSON.parse(key)).catch((error): Shown => {
        const outcome = { kind: "refused", text: messageOf(error) };
        return { ...NOTHING_SEEN, ...answers.get(next)?.preview, outcome } as Shown;
      });
      if (isWanted) setAnswers((all) => new Map(all).set(next, { preview, key }));
    };
    const timer = setTimeout(ask, next === files[0] ? TYPING_MS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [next, key]);
  return { current, latest };
}
