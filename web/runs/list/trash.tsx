import type { VNode } from "preact";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { counted, listed, localTime, msg, type Words } from "../../../analysis/wording/message.ts";
import type { RunPlace } from "../../../server/experiments/run-places.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";
import type { Listing } from "../../../server/workspace/collection.ts";
import { api, noteChange, useApi, workspaceChanges } from "../../client/api.ts";
import { route } from "../../client/router.ts";
import { Loading, SimulatedBadge } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { confirmed } from "../../components/dialog.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { Table, textColumns } from "../../components/table.tsx";
import { showToast } from "../../components/toasts.tsx";
import { SearchField } from "./filters.tsx";
import { listedCutsOf, placesText, runsOf } from "./listed-cuts.ts";
import { searched } from "./search.ts";

interface AtStake {
  places: RunPlace[];
  /** Runs of which only some cuts were chosen. */
  partly?: { name: string }[];
}

const runPath = (id: string): string => `/runs/${encodeURIComponent(id)}`;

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
async function restoreRuns(ids: string[]): Promise<void> {
  try {
    for (const id of [...ids]) {
      await api("POST", `${runPath(id)}/restore`);
      ids.shift();
    }
  } finally {
    noteChange();
  }
}

/**
 * Moves runs to the trash, and offers to undo it: also for those that went before one was refused. It asks first
 * where a run fills a row of an experiment, and gives false if the user then declines.
 */
export async function deleteRuns(ids: string[], known?: AtStake): Promise<boolean> {
  const placesOf = (id: string): Promise<RunPlace[]> => api("GET", `${runPath(id)}/places`);
  const cautions = cautionsOf(known ?? { places: (await Promise.all(ids.map(placesOf))).flat() });
  const question = msg`Delete ${counted(ids.length, "run")}?`;
  if (cautions.length > 0 && !(await confirmed(question, cautions, msg`Move to the trash`))) return false;
  const deleted: string[] = [];
  try {
    for (const id of ids) {
      await api("DELETE", runPath(id));
      deleted.push(id);
    }
  } finally {
    noteChange();
    const text = msg`Moved ${counted(deleted.length, "run")} to the trash.`;
    if (deleted.length > 0) showToast({ text, undo: () => restoreRuns(deleted) });
  }
  return true;
}

const COLUMNS = textColumns(msg`Run`, msg`Started`, msg`Conditions`, msg`Experiment`, msg`Way back`);

export function Trash(): VNode {
  const { value: list, error } = useApi<Listing<ListedRun>>("/trash/runs", workspaceChanges.value);
  const search = route.value.searchParams.get("search") ?? "";
  const runs = runsOf(searched(search, list?.items.flatMap(listedCutsOf) ?? []));
  async function restore(ids = runs.map(({ id }) => id)): Promise<void> {
    await restoreRuns([...ids]);
    showToast({ text: ids.length > 1 ? msg`Restored ${counted(ids.length, "run")}.` : msg`Restored the run.` });
  }
  const restoreButton = (id: string, name: string): VNode => (
    <Button kind="quiet" label={msg`Restore ${name}`} edits onClick={() => restore([id])}>{msg`Restore`}</Button>
  );
  const rows = [
    ...runs.map(({ id, name, startedAt, conditions, places, source }) => [
      <>
        {name} {source.simulated && <SimulatedBadge />}
      </>,
      localTime(startedAt),
      nameConditions(conditions, ["tool", "thread", "material", "operator", "notes"]),
      placesText(places),
      restoreButton(id, name),
    ]),
    ...(list?.damaged ?? []).map(({ id, error }) => [id, "", error, "", restoreButton(id, id)]),
  ];
  return (
    <>
      <PageHead under={[msg`Runs`, "/runs"]} title={msg`Trash`} />
      {!list && <Loading error={error} />}
      {list && (
        <Card>
          <div class="row run-search">
            <SearchField placeholder={msg`Search the trash`} />
            <span class="soft" role="status">
              {msg`Runs stay here until the workspace's trash folder is emptied by hand.`}
            </span>
            <Button edits disabled={runs.length < 2} onClick={() => restore()}>{msg`Restore all shown`}</Button>
          </div>
          <Table columns={COLUMNS} rows={rows} empty={search ? msg`No run matches.` : msg`The trash is empty.`} />
        </Card>
      )}
    </>
  );
}
