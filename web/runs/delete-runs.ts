import { signal } from "@preact/signals";
import { counted, listed, msg, type Words } from "../../analysis/wording/message.ts";
import type { RunPlace } from "../../server/experiments/run-places.ts";
import { api } from "../client/api.ts";
import { confirmed } from "../components/dialog.tsx";
import { showToast } from "../components/toasts.tsx";

/** Counts deletions and restorations. A list watches it, since Undo may be pressed on any page. */
export const trashMoves = signal(0);

interface AtStake {
  places: RunPlace[];
  /** Runs of which only some cuts were chosen. */
  partly?: { name: string }[];
}

const pathOf = (id: string): string => `/runs/${encodeURIComponent(id)}`;

function cautionsOf({ places, partly = [] }: AtStake): Words[] {
  const filled = places.filter(({ state }) => state !== "rejected");
  const cautions = [...new Set(filled.map(({ experiment }) => experiment))].map((id) => {
    const own = filled.filter(({ experiment }) => experiment === id).sort((a, b) => a.row - b.row);
    const numbers = own.map(({ row }) => String(row));
    const rows = listed(numbers, 12);
    return own.length === 1
      ? msg`Row ${rows} of "${own[0].name}" will have no value until its run is restored, or it is cut again.`
      : msg`Rows ${rows} of "${own[0].name}" will have no value until their runs are restored, or they are cut again.`;
  });
  const names = listed(partly.map(({ name }) => msg`"${name}"`));
  return partly.length > 0
    ? [...cautions, msg`A run is deleted whole, so the other cuts of ${names} go too.`]
    : cautions;
}

/** Takes each id off the list once it is restored, so that a second try goes on where one was refused. */
export async function restoreRuns(ids: string[]): Promise<void> {
  try {
    for (const id of [...ids]) {
      await api("POST", `${pathOf(id)}/restore`);
      ids.shift();
    }
  } finally {
    trashMoves.value++;
  }
}

/**
 * Moves runs to the trash, and offers to undo it: also for those that went before one was refused. It asks first
 * where a run fills a row of an experiment, and gives false if the user then declines.
 */
export async function deleteRuns(ids: string[], known?: AtStake): Promise<boolean> {
  const placesOf = (id: string): Promise<RunPlace[]> => api("GET", `${pathOf(id)}/places`);
  const cautions = cautionsOf(known ?? { places: (await Promise.all(ids.map(placesOf))).flat() });
  const question = msg`Delete ${counted(ids.length, "run")}?`;
  if (cautions.length > 0 && !(await confirmed(question, cautions, msg`Move to the trash`))) return false;
  const deleted: string[] = [];
  try {
    for (const id of ids) {
      await api("DELETE", pathOf(id));
      deleted.push(id);
    }
  } finally {
    trashMoves.value++;
    const text = msg`Moved ${counted(deleted.length, "run")} to the trash.`;
    if (deleted.length > 0) showToast({ text, undo: () => restoreRuns(deleted) });
  }
  return true;
}
