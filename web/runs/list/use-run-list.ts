import { computed } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import type { Words } from "../../../analysis/wording/message.ts";
import type { ListChanges, ListedRun } from "../../../server/search/run-list.ts";
import type { Listing } from "../../../server/workspace/collection.ts";
import { api, type Loaded } from "../../client/api.ts";
import { benchState } from "../../client/live.ts";
import { trashMoves } from "../delete-runs.ts";

/** Another window or process may change a run at any time. A hidden page does not ask. */
const ASK_EVERY_MS = { analysing: 500, idle: 10_000 };

type RunList = Listing<ListedRun> & { version: string };

/** Kept between visits, so that coming back from a run fetches only what has changed. */
let kept: RunList | undefined;

let inView: ListedRun[] = [];

/** Has these runs' figures filled in before the others'. */
export function analyseFirst(runs: ListedRun[]): void {
  inView = runs;
}

async function updated(list: RunList | undefined): Promise<RunList> {
  const first = inView.filter(isAnalysing).map(({ id }) => id);
  const changes = await api<ListChanges | null>("GET", `/runs?since=${list?.version ?? ""}&first=${first}`);
  if (!changes) return list as RunList;
  const byId = new Map([...(list?.items ?? []), ...changes.items].map((run) => [run.id, run]));
  return { version: changes.version, items: changes.ids.flatMap((id) => byId.get(id) ?? []), damaged: changes.damaged };
}

const recordingId = computed(() => benchState.value?.recording?.id);

export const isAnalysing = ({ brief, error, status }: ListedRun): boolean => !brief && !error && status !== "recording";

/** The list of runs, kept current. While nothing changes, nothing is drawn again. */
export function useRunList(): Loaded<Listing<ListedRun>> {
  const [value, setValue] = useState(kept);
  const [error, setError] = useState<Words>();
  const [reloads, setReloads] = useState(0);
  const reload = (): void => setReloads((count) => count + 1);
  useEffect(() => {
    let isCurrent = true;
    let timer: ReturnType<typeof setTimeout>;
    async function ask(): Promise<void> {
      try {
        const list = document.hidden && kept ? kept : await updated(kept);
        if (!isCurrent) return;
        kept = list;
        setValue(list);
        setError(undefined);
      } catch (failure) {
        setError(messageOf(failure));
      }
      if (isCurrent)
        timer = setTimeout(ask, kept?.items.some(isAnalysing) ? ASK_EVERY_MS.analysing : ASK_EVERY_MS.idle);
    }
    ask();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [reloads, trashMoves.value, recordingId.value]);
  useEffect(() => {
    const listening = new AbortController();
    for (const event of ["visibilitychange", "focus"])
      window.addEventListener(event, reload, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return { value, error, reload };
}
