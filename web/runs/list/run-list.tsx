import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { counted, joined, msg } from "../../../analysis/wording/message.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";
import { say } from "../../client/language.ts";
import { viewOnly } from "../../client/live.ts";
import { navigate, route } from "../../client/router.ts";
import { DamagedFiles, Loading } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { PackButton, UnpackButton } from "../../components/packs.tsx";
import { ImportFiles } from "../import/import-files.tsx";
import { isAnalysing, useRunList } from "../use-run-list.ts";
import { ChangeConditions } from "./change-conditions.tsx";
import { COLUMNS } from "./columns.tsx";
import { CompareRuns } from "./compare-runs.tsx";
import { Filters, filtered, SearchField } from "./filters.tsx";
import { listedCutsOf, runsOf } from "./listed-cuts.ts";
import { MOST_OVERLAID } from "./overlaid-curve.ts";
import { CopyRows, ExportCuts, RunTable, sorted, ticks } from "./run-table.tsx";
import { deleteRuns } from "./trash.tsx";
import "./list.css";

function Housekeeping(): VNode {
  return (
    <div class="row housekeeping">
      <PackButton />
      <UnpackButton />
      <a class="button" href="/runs?trash">{msg`Trash`}</a>
    </div>
  );
}

const trashButton = (id: string): VNode => (
  <Button kind="quiet" edits onClick={() => deleteRuns([id])}>{msg`Move to the trash`}</Button>
);

export function RunList(): VNode {
  const { list, error } = useRunList();
  const damaged = list?.damaged.map(({ id, error }) => ({ id, error: joined([msg`Damaged run ${id}.`, error]) }));
  return (
    <div class="stack run-list">
      {viewOnly.value ? <h1 class="page-head">{msg`Runs`}</h1> : <ImportFiles />}
      <DamagedFiles damaged={damaged} remedy={trashButton} />
      {(!list || error) && <Loading error={error} />}
      {list?.items.length === 0 && (
        <Card>
          <p class="empty">
            {msg`No runs yet. Record or simulate a cut on the ${<a href="/">{msg`Bench`}</a>}, or drop a file here: CSV, text, XLSX, LabVIEW, DynoWare, catman or a terminal capture.`}
          </p>
          <Housekeeping />
        </Card>
      )}
      {list && list.items.length > 0 && <Finder runs={list.items} />}
    </div>
  );
}

function Finder({ runs }: { runs: ListedRun[] }): VNode {
  const [changing, setChanging] = useState<ListedRun[]>();
  const [isComparing, setComparing] = useState(false);
  const address = route.value.searchParams;
  const all = useMemo(() => runs.flatMap(listedCutsOf), [runs]);
  const columns = useMemo(
    () => COLUMNS.filter(({ key, value }) => key === "kc" || all.some((item) => value(item) != null)),
    [all],
  );
  const items = useMemo(() => sorted(filtered(all, address), address), [all, address]);
  // What a search hides is never changed, deleted or overlaid.
  const chosen = items.filter(({ key }) => ticks.value.has(key));
  const [chosenRuns, foundRuns] = [runsOf(chosen), runsOf(items)];
  const analysed = runs.filter((run) => !isAnalysing(run)).length;
  const tally = chosen.length > chosenRuns.length ? msg`${chosen.length} cuts ticked` : msg`${chosen.length} ticked`;
  const exportLabel = chosen.length > 0 ? msg`Export those ticked` : msg`Export this list`;
  const taken = chosen.length > 0 ? chosen : items;

  function remove(): Promise<boolean> {
    const partly = chosenRuns.filter((run) => listedCutsOf(run).some((item) => !chosen.includes(item)));
    const ids = chosenRuns.map(({ id }) => id);
    return deleteRuns(ids, { places: chosenRuns.flatMap(({ places }) => places), partly });
  }

  return (
    <Card class="finder">
      <div class="row run-search">
        <SearchField placeholder={msg`Search by name, date, tool, experiment, notes…`} />
        <span class="soft" role="status">
          {items.length < all.length
            ? msg`${foundRuns.length} of ${counted(runs.length, "run")}`
            : msg`${counted(runs.length, "run")}`}
          {chosen.length > 0 && `, ${say(tally)}`}
          {chosen.length > MOST_OVERLAID && ` ${say(msg`(an overlay takes ${MOST_OVERLAID})`)}`}
        </span>
        <Button edits disabled={chosen.length < 2} onClick={() => setComparing(true)}>{msg`Compare`}</Button>
        <Button
          edits
          disabled={chosen.length === 0}
          onClick={() => setChanging(chosenRuns)}
        >{msg`Change conditions`}</Button>
        <Button
          disabled={chosen.length < 2 || chosen.length > MOST_OVERLAID}
          onClick={() => navigate(`/runs?overlay=${chosen.map(({ key }) => key).join(",")}`)}
        >{msg`Overlay`}</Button>
        <Button kind="danger" edits disabled={chosen.length === 0} onClick={remove}>{msg`Delete`}</Button>
      </div>
      <Filters items={all} />
      {runs.length - analysed > 1 && (
        <label class="row soft">
          <progress value={analysed} max={runs.length} />
          {msg`${analysed} of ${runs.length} runs are analysed. The others' figures and doubts are filling in.`}
        </label>
      )}
      {items.length > 0 ? <RunTable items={items} columns={columns} /> : <p class="empty">{msg`No run matches.`}</p>}
      <div class="row">
        {items.length > 0 && <ExportCuts cuts={taken} label={exportLabel} />}
        <CopyRows items={taken} columns={columns} />
        <Housekeeping />
      </div>
      {isComparing && <CompareRuns items={chosen} onClose={() => setComparing(false)} />}
      {changing && <ChangeConditions runs={changing} onClose={() => setChanging(undefined)} />}
    </Card>
  );
}
