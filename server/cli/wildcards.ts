import { basename, dirname, join } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { exists, listFolder } from "../workspace/disk.ts";

/** The files that `*` and `?` in a name stand for, with cut-2 before cut-10. Windows' shells leave this to the program. */
export async function expandWildcards(path: string): Promise<string[]> {
  if (!/[*?]/.test(basename(path)) || exists(path)) return [path];
  const source = basename(path).replace(/[^\p{L}\p{N}]/gu, (sign) =>
    sign === "*" ? ".*" : sign === "?" ? "." : `\\u{${sign.codePointAt(0)?.toString(16)}}`,
  );
  // Hidden files, and the locks that Excel leaves beside a workbook, are not meant.
  const pattern = new RegExp(`^(?!\\.|~\\$)${source}$`, "iu");
  const names = (await listFolder(dirname(path))).filter((name) => pattern.test(name));
  if (names.length === 0) throw new InputError(`No file matches ${path}. Check the folder.`, { kind: "missing" });
  return names.sort(new Intl.Collator("en", { numeric: true }).compare).map((name) => join(dirname(path), name));
}
