import { signal } from "@preact/signals";
import { render, type VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { fixed, significant, withUnit } from "../../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { language, say } from "../../client/language.ts";
import { route, setInAddress } from "../../client/router.ts";
import { Checkbox } from "../../components/fields.tsx";
import { ReportButtons } from "../../components/report-buttons.tsx";
import { Symbols } from "../../components/symbols.tsx";
import { CopyTable, Table, textColumns } from "../../components/table.tsx";
import { analyseFirst } from "../use-run-list.ts";
import { COLUMNS, cutName, type ListColumn, textIn } from "./columns.tsx";
import { type ListedCut, marksText } from "./listed-cuts.ts";
import type { OverlaidCut } from "./overlaid-curve.ts";

/** Every row is this high, so that only those in view need be drawn. */
const ROW_PX = 48;
const SPARE_ROWS = 8;
const NAME_PX = 200;
const [TICK_PX, CURVE_PX] = [30, 80];

const px = (size: number): string => `${size}px`;

function sortIn(address: URLSearchParams): { by: ListColumn; descending: boolean } {
  const sort = address.get("sort") ?? "-date";
  return {
    by: COLUMNS.find(({ key }) => key === sort.replace("-", "")) ?? COLUMNS[1],
    descending: sort.startsWith("-"),
  };
}

/** What is unknown comes last in either direction. */
export function sorted(items: ListedCut[], address: URLSearchParams): ListedCut[] {
  const { by, descending } = sortIn(address);
  const collator = new Intl.Collator(language.code, { numeric: true });
  return items
    .map((item) => ({ item, value: worded(by.value(item), language) }))
    .sort(({ value: a }, { value: b }) => {
      if (a == null || b == null) return Number(a == null) - Number(b == null);
      const order = typeof a === "string" ? collator.compare(a, String(b)) : a - Number(b);
      return descending ? -order : order;
    })
    .map(({ item }) => item);
}

/** Kept between visits, for coming back from an overlay or a run. */
export const ticks = signal<ReadonlySet<string>>(new Set());

function setTicked(some: ListedCut[], on: boolean): void {
  const keys = new Set(some.map(({ key }) => key));
  ticks.value = new Set(on ? [...ticks.value, ...keys] : [...ticks.value].filter((key) => !keys.has(key)));
}

interface RunTableProps {
  items: ListedCut[];
  columns: ListColumn[];
}

/** Where the list was left, for coming back from a run. */
let leftAt = { address: "", topPx: 0 };

export function RunTable({ items, columns }: RunTableProps): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const [topRow, setTopRow] = useState(0);
  const address = route.value.search;
  useLayoutEffect(() => frame.current?.scrollTo({ top: leftAt.address === address ? leftAt.topPx : 0 }), [address]);
  function follow({ scrollTop }: HTMLElement): void {
    leftAt = { address, topPx: scrollTop };
    setTopRow(Math.floor(scrollTop / ROW_PX));
  }

  // A click with Shift ticks from the last one clicked.
  const [anchor, isShifted] = [useRef<string | null>(null), useRef(false)];
  function tick(index: number, on: boolean): void {
    const from = isShifted.current ? items.findIndex(({ key }) => key === anchor.current) : -1;
    anchor.current = items[index].key;
    setTicked(from < 0 ? [items[index]] : items.slice(Math.min(from, index), Math.max(from, index) + 1), on);
  }

  const { by, descending } = sortIn(route.value.searchParams);
  const count = Math.ceil(Math.max(screen.height, innerHeight) / ROW_PX) + 2 * SPARE_ROWS;
  const first = Math.max(0, Math.min(topRow - SPARE_ROWS, items.length - count));
  const inView = items.slice(first, first + count);
  analyseFirst(inView.map(({ run }) => run));
  const classOf = ({ key, numeric }: ListColumn): string => (numeric ? `number ${key}` : key);
  const minWidth = columns.reduce((sum, { widthPx = NAME_PX }) => sum + widthPx, TICK_PX + CURVE_PX);
  return (
    <div class="table-frame run-table" ref={frame} onScroll={({ currentTarget }) => follow(currentTarget)}>
      <table aria-rowcount={items.length + 1} style={{ "--least": px(minWidth), "--row": px(ROW_PX) }}>
        <thead>
          <tr>
            <th scope="col" style={{ width: px(TICK_PX) }}>
              <Checkbox
                label={msg`Tick all`}
                hideLabel
                value={items.every(({ key }) => ticks.value.has(key))}
                onChange={(on) => setTicked(items, on)}
              />
            </th>
            <th scope="col" class="curve" style={{ width: px(CURVE_PX) }}>{msg`Curve`}</th>
            {columns.map((column) => (
              <th
                key={column.key}
                scope="col"
                class={classOf(column)}
                style={{ width: column.widthPx && px(column.widthPx) }}
                aria-sort={column === by ? (descending ? "descending" : "ascending") : undefined}
              >
                <button
                  type="button"
                  onClick={() => setInAddress("sort", column === by && !descending ? `-${column.key}` : column.key)}
                >
                  <Symbols text={column.label} />
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody
          style={{ "--above": first, "--below": items.length - first - inView.length }}
          onClickCapture={({ shiftKey }) => {
            isShifted.current = shiftKey;
          }}
        >
          {inView.map((item, index) => (
            <tr key={item.key} aria-rowindex={first + index + 2}>
              <td>
                <Checkbox
                  label={msg`Tick ${cutName(item)}`}
                  hideLabel
                  value={ticks.value.has(item.key)}
                  onChange={(on) => tick(first + index, on)}
                />
              </td>
              <td class="curve">
                <Thumbnail item={item} />
              </td>
              {columns.map((column) => (
                <td key={column.key} class={classOf(column)}>
                  {column.cell?.(item) ?? <PlainCell column={column} item={item} />}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function PlainCell({ column, item }: { column: ListColumn; item: ListedCut }): VNode {
  const [text, note] = [textIn(column, item), column.note?.(item)];
  return (
    <>
      <div title={text}>{text}</div>
      {note && <small title={say(note)}>{note}</small>}
    </>
  );
}

/** The run's curve. Of several cuts, this item's is shaded. */
function Thumbnail({ item: { run, result } }: { item: ListedCut }): VNode {
  const { brief, error, status } = run;
  if (!brief) return <small>{error || status === "recording" ? "–" : msg`Analysing…`}</small>;
  const percent = (seconds: number): number => (100 * seconds) / brief.durationS;
  return (
    <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img">
      <title>{msg`${fixed(brief.durationS, 1)} s, peak ${withUnit(significant(brief.peak, 3), brief.unit)}`}</title>
      {result && brief.results.length > 1 && (
        <rect x={percent(result.fromS - brief.startS)} width={percent(result.toS - result.fromS)} height={100} />
      )}
      <polyline points={brief.outline.map(([x, y]) => `${x},${100 - y}`).join(" ")} />
    </svg>
  );
}

/** Copies all of these items, and not only those in view. */
export function CopyRows({ items, columns }: RunTableProps): VNode {
  function whole(): Element {
    const rows = items.map((item) => [
      ...columns.map((column) => textIn(column, item)),
      marksText(item.marks),
      item.run.conditions.notes ?? "",
    ]);
    const headings = [...columns.map(({ label }) => label), msg`Marked`, msg`Notes`];
    const unseen = document.createElement("div");
    render(<Table columns={textColumns(...headings)} rows={rows} />, unseen);
    return unseen;
  }
  return <CopyTable from={whole} />;
}

/** A run that has no cut yet is exported with all that it proves to have. */
export function ExportCuts({ cuts, label }: { cuts: (ListedCut | OverlaidCut)[]; label: Words }): VNode {
  const body = { cuts: cuts.map(({ run, cut, result }) => ({ run: run.id, cut: result && cut })) };
  return <ReportButtons path="/run-list/export" body={body} formats={["csv", "xlsx"]} label={label} />;
}
