import { computed } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Words } from "../../analysis/wording/message.ts";
import type { ListChanges, ListedRun } from "../../server/search/run-list.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { api, noteChange, useLoaded, usePolling, workspaceChanges } from "../client/api.ts";
import { benchState } from "../client/live.ts";

/** Another window or process may change a run at any time. A hidden page does not ask. */
const ASK_EVERY_MS = { analysing: 500, idle: 10_000 };

/** Kept between visits, so that coming back from a run fetches only what has changed. */
let keptList: ListChanges | undefined;

let inView: ListedRun[] = [];

/** Has these runs' figures filled in before the others'. */
export function analyseFirst(runs: ListedRun[]): void {
  inView = runs;
}

async function updated(list: ListChanges | undefined): Promise<ListChanges | undefined> {
  if (document.hidden && list) return list;
  const first = inView.filter(isAnalysing).map(({ id }) => id);
  const changes = await api<ListChanges | null>("GET", `/runs?since=${list?.version ?? ""}&first=${first}`);
  if (!changes) return list;
  const byId = new Map([...(list?.items ?? []), ...changes.items].map((run) => [run.id, run]));
  return { ...changes, items: changes.ids.flatMap((id) => byId.get(id) ?? []) };
}

const recordingId = computed(() => benchState.value?.recording?.id);

export const isAnalysing = ({ brief, error, status }: ListedRun): boolean => !brief && !error && status !== "recording";

/** The list of runs, kept current. While nothing changes it is the same object, so its table is not drawn again. */
export function useRunList(): { list?: Listing<ListedRun>; error?: Words } {
  const loaded = useLoaded(() => updated(keptList), workspaceChanges.value, recordingId.value);
  keptList = loaded.value ?? keptList;
  usePolling(loaded, keptList?.items.some(isAnalysing) ? ASK_EVERY_MS.analysing : ASK_EVERY_MS.idle);
  useEffect(() => {
    addEventListener("visibilitychange", noteChange);
    return () => removeEventListener("visibilitychange", noteChange);
  }, []);
  return { list: keptList, error: loaded.error };
}
