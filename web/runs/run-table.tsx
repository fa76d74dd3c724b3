import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { localTime } from "../../analysis/display/local-time.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import type { RunRow } from "../../server/runs/list-runs.ts";
import { route } from "../client/router.ts";
import { Button } from "../components/button.tsx";
import { Checkbox } from "../components/fields.tsx";
import { Symbols } from "../components/symbols.tsx";
import { DIE_HEADING, dieLabel } from "./cut-figures.tsx";
import { FlagBadges } from "./flags.tsx";
import { setInAddress } from "./view-address.ts";

interface Column {
  /** Its name in the address. */
  key: string;
  label: string;
  sortBy: (row: RunRow) => string | number | null | undefined;
  /** Given for a column of numbers. */
  decimals?: number;
  cell?: (row: RunRow) => VNode | string;
}

const ROWS_AT_ONCE = 100;

const inNm = (key: "cuttingTorqueNm" | "totalTorqueNm") => (row: RunRow) =>
  row.brief?.unit === "N·m" ? row.brief[key] : null;

const COLUMNS: Column[] = [
  { key: "name", label: "Run", sortBy: ({ name }) => name, cell: (row) => <NameCell row={row} /> },
  { key: "date", label: "Started", sortBy: ({ startedAt }) => startedAt, cell: (row) => localTime(row.startedAt) },
  { key: "thread", label: "Thread", sortBy: ({ conditions }) => conditions.thread },
  { key: "material", label: "Material", sortBy: ({ conditions }) => conditions.material },
  { key: "die", label: DIE_HEADING, sortBy: ({ conditions }) => dieLabel(conditions) },
  { key: "duration", label: "Length, s", sortBy: ({ brief }) => brief?.durationS, decimals: 1 },
  { key: "cutting", label: "M_cut, N·m", sortBy: inNm("cuttingTorqueNm"), decimals: 2 },
  { key: "total", label: "M_total, N·m", sortBy: inNm("totalTorqueNm"), decimals: 2 },
  { key: "kc", label: "k_c, N/mm²", sortBy: ({ brief }) => brief?.kc, decimals: 0 },
];

interface RunTableProps {
  rows: RunRow[];
  ticked: string[];
  onTick: (ids: string[]) => void;
}

export function RunTable({ rows, ticked, onTick }: RunTableProps): VNode {
  const [shown, setShown] = useState(ROWS_AT_ONCE);
  const sort = route.value.searchParams.get("sort") ?? "-date";
  const sorted = COLUMNS.find(({ key }) => key === sort.replace("-", "")) ?? COLUMNS[1];
  const descending = sort.startsWith("-");
  const visible = rows.toSorted((a, b) => compare(sorted.sortBy(a), sorted.sortBy(b), descending)).slice(0, shown);
  const classOf = ({ key, decimals }: Column): string => (decimals === undefined ? key : "number");
  return (
    <div class="table-frame run-table">
      <table>
        <thead>
          <tr>
            <th scope="col">
              <Checkbox
                label="Tick all"
                hideLabel
                value={visible.every(({ id }) => ticked.includes(id))}
                onChange={(on) => onTick(on ? visible.map(({ id }) => id) : [])}
              />
            </th>
            <th scope="col">Curve</th>
            {COLUMNS.map((column) => (
              <th
                key={column.key}
                scope="col"
                class={classOf(column)}
                aria-sort={column === sorted ? (descending ? "descending" : "ascending") : undefined}
              >
                <button
                  type="button"
                  onClick={() => setInAddress("sort", column === sorted && !descending ? `-${column.key}` : column.key)}
                >
                  <Symbols text={column.label} />
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {visible.map((row) => (
            <tr key={row.id}>
              <td>
                <Checkbox
                  label={`Tick ${row.name}`}
                  hideLabel
                  value={ticked.includes(row.id)}
                  onChange={(on) => onTick(on ? [...ticked, row.id] : ticked.filter((id) => id !== row.id))}
                />
              </td>
              <td>
                <Outline row={row} />
              </td>
              {COLUMNS.map((column) => (
                <td key={column.key} class={classOf(column)}>
                  {cellOf(column, row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown + ROWS_AT_ONCE)}>
          Show more ({rows.length - shown} left)
        </Button>
      )}
    </div>
  );
}

function cellOf({ cell, sortBy, decimals }: Column, row: RunRow): VNode | string {
  if (cell) return cell(row);
  const value = sortBy(row);
  return typeof value === "string" ? value : fixed(value, decimals ?? 0);
}

/** What is unknown comes last in either direction. */
function compare(a: ReturnType<Column["sortBy"]>, b: ReturnType<Column["sortBy"]>, descending: boolean): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  const order = typeof a === "string" ? a.localeCompare(String(b), "en", { numeric: true }) : a - Number(b);
  return descending ? -order : order;
}

function NameCell({ row: { id, name, flags, brief, error } }: { row: RunRow }): VNode {
  return (
    <div class="row">
      <a href={`/runs/${id}`}>{name || id}</a>
      <FlagBadges flags={flags} />
      {brief && brief.cuts !== 1 && <span class="badge">{brief.cuts === 0 ? "No cut" : `${brief.cuts} cuts`}</span>}
      {brief && brief.doubts.length > 0 && (
        <FlagBadges
          flags={[{ code: "doubtful", label: "Doubtful", tone: "warning", text: noticeTexts(brief.doubts).join(" ") }]}
        />
      )}
      {error && (
        <>
          <span class="badge danger">Damaged</span> <small>{error}</small>
        </>
      )}
    </div>
  );
}

function Outline({ row: { brief, error, status } }: { row: RunRow }): VNode {
  if (!brief) return <span class="soft">{error || status === "recording" ? "–" : "Analysing…"}</span>;
  return (
    <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img">
      <title>{`Peak ${significant(brief.peakNm, 3)} ${brief.unit ?? ""}`}</title>
      <polyline points={brief.outline.map(([x, y]) => `${x},${100 - y}`).join(" ")} />
    </svg>
  );
}
