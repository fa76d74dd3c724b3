import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type ArchivedFile, filesInZip as filesIn } from "../../daq/zip/zip.ts";
import { piecesOf, statusOf } from "../workspace/disk.ts";

export type { ArchivedFile };

/** The files of a ZIP on disk, which is never held in memory. */
export async function filesInZip(path: string, fileName: string): Promise<ArchivedFile[]> {
  const refuse = (error: unknown): never => {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${fileName} is damaged, or is not a ZIP file (${messageOf(error)}). Nothing was unpacked. Copy or pack it again.`,
    );
  };
  const size = Number((await statusOf(path))?.size ?? 1);
  const files = await filesIn(size, (start, end) => piecesOf(path, start, end)).catch(refuse);
  return files.map((file) => ({
    ...file,
    async *read() {
      try {
        yield* file.read();
      } catch (error) {
        refuse(error);
      }
    },
  }));
}
