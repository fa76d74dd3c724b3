import { signal } from "@preact/signals";
import { counted } from "../../analysis/quantities/numbers.ts";
import { api } from "../client/api.ts";
import { showToast } from "../components/toasts.tsx";

/** Counts deletions and restorations. A list watches it, since Undo may be pressed on any page. */
export const trashMoves = signal(0);

/** Moves runs to the trash, and offers to undo it: also for those that went before one was refused. */
export async function deleteRuns(ids: string[]): Promise<void> {
  const deleted: string[] = [];
  async function undo(): Promise<void> {
    for (const id of [...deleted]) {
      await api("POST", `/runs/${id}/restore`);
      deleted.shift();
    }
    trashMoves.value++;
  }
  try {
    for (const id of ids) {
      await api("DELETE", `/runs/${id}`);
      deleted.push(id);
    }
  } finally {
    trashMoves.value++;
    const what = deleted.length === 1 ? `the run ${deleted[0]}` : counted(deleted.length, "run");
    if (deleted.length > 0) showToast({ text: `Moved ${what} to the trash.`, undo });
  }
}
