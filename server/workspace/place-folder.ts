import { dirname, join } from "node:path";
import {
  type Content,
  discard,
  draftOf,
  makeFolder,
  move,
  onDisk,
  syncFolder,
  tryMakeFolder,
  writeWhole,
} from "./disk.ts";

/** Makes a folder that appears with all its files or not at all. */
export async function placeFolder(
  folder: string,
  fill: (write: (name: string, content: Content) => Promise<void>) => Promise<void>,
): Promise<void> {
  await makeFolder(dirname(folder));
  const draft = draftOf(folder);
  try {
    await onDisk("written", folder, () => tryMakeFolder(draft));
    await fill((name, content) => onDisk("written", join(folder, name), () => writeWhole(join(draft, name), content)));
    await syncFolder(draft);
    await move(draft, folder);
  } catch (error) {
    await discard(draft);
    throw error;
  }
}
