import type { VNode } from "preact";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { counted, localTime, msg } from "../../../analysis/wording/message.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";
import type { Listing } from "../../../server/workspace/collection.ts";
import { useApi } from "../../client/api.ts";
import { route } from "../../client/router.ts";
import { Loading, SimulatedBadge } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { Table } from "../../components/table.tsx";
import { showToast } from "../../components/toasts.tsx";
import { restoreRuns, trashMoves } from "../delete-runs.ts";
import { SearchField } from "./filters.tsx";
import { listedCutsOf, placesText, runsOf } from "./listed-cuts.ts";
import { searched } from "./search.ts";

const HEADINGS = [msg`Run`, msg`Started`, msg`Conditions`, msg`Experiment`, msg`Way back`];

export function Trash(): VNode {
  const { value: list, error } = useApi<Listing<ListedRun>>("/trash/runs", trashMoves.value);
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
          {rows.length > 0 ? (
            <Table columns={HEADINGS.map((heading) => ({ heading }))} rows={rows} />
          ) : (
            <p class="empty">{search ? msg`No run matches.` : msg`The trash is empty.`}</p>
          )}
        </Card>
      )}
    </>
  );
}
