import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { localTime } from "../../analysis/display/local-time.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import type { RunRow } from "../../server/runs/list-runs.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { useApi } from "../client/api.ts";
import { viewOnly } from "../client/live.ts";
import { navigate, route } from "../client/router.ts";
import { Banner, Loading } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { TextField } from "../components/fields.tsx";
import { deleteRuns, trashMoves } from "./delete-runs.ts";
import { ImportFiles } from "./import-files.tsx";
import { MOST_OVERLAID } from "./run-overlay.tsx";
import { RunTable } from "./run-table.tsx";
import { setInAddress } from "./view-address.ts";

/** Another window or process may add a run at any time. */
const REFRESH_MS = { analysing: 700, idle: 5000 };

export function RunList(): VNode {
  const { value: list, error, reload } = useApi<Listing<RunRow>>("/runs", trashMoves.value);
  const [ticked, setTicked] = useState<string[]>([]);
  const search = route.value.searchParams.get("search") ?? "";
  const analysing = list?.items.some(({ brief, error, status }) => !brief && !error && status !== "recording");
  useEffect(() => {
    const timer = setTimeout(reload, analysing ? REFRESH_MS.analysing : REFRESH_MS.idle);
    return () => clearTimeout(timer);
  }, [list ?? {}]);

  const words = simplified(search).split(/\s+/);
  const rows = list?.items.filter((row) => matches(row, words)) ?? [];
  // What a search hides is never deleted or overlaid.
  const chosen = ticked.filter((id) => rows.some((row) => row.id === id));

  return (
    <>
      {viewOnly.value ? <h1 class="page-head">Runs</h1> : <ImportFiles onImported={reload} />}
      {list?.damaged.map(({ id, error }) => (
        <Banner key={id} tone="danger">
          <div class="row">
            <span>
              <strong>Damaged run {id}.</strong> {error}
            </span>
            <Button kind="quiet" disabled={viewOnly.value} onClick={() => deleteRuns([id])}>
              Move to the trash
            </Button>
          </div>
        </Banner>
      ))}
      {!list && <Loading error={error} />}
      {list?.items.length === 0 && (
        <Card>
          <p class="empty">
            No runs yet. Record or simulate a cut on the <a href="/">Bench</a>, or drop a file here: CSV, text, XLSX,
            LabVIEW, DynoWare, catman or a terminal capture.
          </p>
        </Card>
      )}
      {list && list.items.length > 0 && (
        <Card>
          <div class="row run-search">
            <TextField
              label="Search"
              hideLabel
              live
              placeholder="Search by name, date, thread, material, notes…"
              value={search}
              onChange={(text) => setInAddress("search", text)}
            />
            <span class="soft" role="status">
              {search && `${rows.length} of `}
              {counted(list.items.length, "run")}
              {chosen.length > 0 && `, ${chosen.length} ticked`}
              {chosen.length > MOST_OVERLAID && ` (an overlay takes ${MOST_OVERLAID})`}
            </span>
            <Button
              disabled={chosen.length < 2 || chosen.length > MOST_OVERLAID}
              onClick={() => navigate(`/runs?overlay=${chosen.join(",")}`)}
            >
              Overlay
            </Button>
            <Button kind="danger" disabled={chosen.length === 0 || viewOnly.value} onClick={() => deleteRuns(chosen)}>
              Delete
            </Button>
          </div>
          {rows.length > 0 ? (
            <RunTable rows={rows} ticked={chosen} onTick={setTicked} />
          ) : (
            <p class="empty">No run matches "{search}".</p>
          )}
        </Card>
      )}
    </>
  );
}

/** So that "m20×1,5" finds "M20x1.5". */
function simplified(text: string): string {
  return text.toLowerCase().replaceAll("×", "x").replaceAll(",", ".");
}

function matches({ id, name, startedAt, source, conditions, flags }: RunRow, words: string[]): boolean {
  const labels = flags.map(({ label }) => label);
  const parts = [id, name, localTime(startedAt), source.kind, source.name, ...Object.values(conditions), ...labels];
  const text = simplified(parts.join(" "));
  return words.every((word) => text.includes(word));
}
