import { computed, signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Words } from "../../analysis/wording/message.ts";
import type { ListChanges, ListedRun } from "../../server/search/run-list.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { api } from "../client/api.ts";
import { benchState } from "../client/live.ts";

/** Another window or process may change a run at any time. A hidden page does not ask. */
const ASK_EVERY_MS = { analysing: 500, idle: 10_000 };

/** Kept between visits, so that coming back from a run fetches only what has changed. */
const keptList = signal<ListChanges | undefined>(undefined);

/** Counts this page's own changes. A list watches it, since Undo may be pressed on any page. */
export const runChanges = signal(0);

export function reloadRuns(): void {
  runChanges.value++;
}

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

/** The list of runs, kept current. While nothing changes, nothing is drawn again. */
export function useRunList(): { list?: Listing<ListedRun>; error?: Words } {
  const [error, setError] = useState<Words>();
  useEffect(() => {
    const watching = new AbortController();
    async function ask(): Promise<void> {
      if (watching.signal.aborted) return;
      try {
        const list = await updated(keptList.value);
        if (watching.signal.aborted) return;
        keptList.value = list;
        setError(undefined);
      } catch (failure) {
        setError(messageOf(failure));
      }
      setTimeout(ask, keptList.value?.items.some(isAnalysing) ? ASK_EVERY_MS.analysing : ASK_EVERY_MS.idle);
    }
    ask();
    for (const event of ["visibilitychange", "focus"]) addEventListener(event, reloadRuns, watching);
    return () => watching.abort();
  }, [runChanges.value, recordingId.value]);
  return { list: keptList.value, error };
}
