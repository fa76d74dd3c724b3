import { Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { isCondition, quantityWords } from "../../analysis/quantities/quantity.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import { capitalised, counted, joined, msg } from "../../analysis/wording/message.ts";
import type { Paste } from "../../server/experiments/exchange/requests.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import { viewOnly } from "../client/live.ts";
import { SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { SelectField } from "../components/fields.tsx";
import { Symbols } from "../components/symbols.tsx";
import { CopyTable } from "../components/table.tsx";
import { RowPanel } from "./row-panel.tsx";
import { ValueCell, valueColumns } from "./value-cell.tsx";

/** More fields than this at once would make typing slow. */
const PAGE_ROWS = 150;

interface SheetTableProps {
  sheet: Sheet;
  dueRow: number | null;
  onPaste: (paste: Paste) => void;
}

export function SheetTable({ sheet, dueRow, onPaste }: SheetTableProps): VNode {
  const { rows, factors, varying, published } = sheet;
  const [first, setFirst] = useState(Math.floor(((dueRow ?? 1) - 1) / PAGE_ROWS) * PAGE_ROWS);
  const [unfolded, setUnfolded] = useState<string | null>(null);
  const pages = Array.from({ length: Math.ceil(rows.length / PAGE_ROWS) }, (_, page) => ({
    value: page * PAGE_ROWS,
    label: msg`${page * PAGE_ROWS + 1} to ${Math.min((page + 1) * PAGE_ROWS, rows.length)}`,
  }));
  const canChange = !published && !viewOnly.value;
  const hasBlocks = rows.some(({ block }) => block !== null);
  const values = valueColumns(sheet);
  const headings = [
    msg`Row`,
    ...(hasBlocks ? [msg`Block`] : []),
    ...factorVariables(factors, rows).map((factor) =>
      isCondition(factor.role) ? capitalised(axisLabel(factor)) : axisLabel(factor),
    ),
    ...varying.map(quantityWords).map(({ label, unit }) => labelWithUnit(label, unit)),
    ...values.map(({ heading }) => heading),
  ];

  /** The focus would otherwise go with the panel. */
  function fold(): void {
    document.querySelector<HTMLElement>('.sheet [aria-pressed="true"]')?.focus();
    setUnfolded(null);
  }

  function rowView(row: SheetRow): VNode {
    const { id, block, levels, actual, exclusion, fault, byHand, doubts } = row;
    const [isDue, isUnfolded] = [row.row === dueRow, unfolded === id];
    const setting = [
      ...(hasBlocks ? [block] : []),
      ...factors.map(({ name }) => levels[name]),
      ...varying.map((each) => actual[each]),
    ];
    const excluded = exclusion && msg`Excluded: ${exclusion}`;
    const remark = joined([excluded, fault, byHand && msg`${byHand.note}.`, ...noticeTexts(doubts)]);
    const label = msg`Change row ${row.row}: redo, repeat, exclude or attach a run`;
    return (
      <Fragment key={id}>
        <tr class={exclusion ? "excluded" : undefined} aria-current={isDue ? "step" : undefined}>
          <th scope="row" class="number">
            {row.row}
          </th>
          {setting.map((level, index) => (
            <td key={index} class="number">
              {typeof level === "number" ? significant(level, 8) : level}
            </td>
          ))}
          {values.map((column) => (
            <ValueCell key={column.into ?? `of ${column.response.name}`} {...{ sheet, row, column, onPaste }} />
          ))}
          <td>
            <div class="row">
              <RowState row={row} due={isDue} published={published} />
              {canChange && (
                <Button
                  kind="quiet"
                  pressed={isUnfolded}
                  label={label}
                  onClick={() => setUnfolded(isUnfolded ? null : id)}
                >{msg`Change @@ verb`}</Button>
              )}
            </div>
          </td>
        </tr>
        {(isUnfolded || remark) && (
          <tr class="under">
            <td colSpan={headings.length + 1}>
              <p class="soft">
                <Symbols text={remark} />
              </p>
              {isUnfolded && <RowPanel sheet={sheet} row={row} onDone={fold} />}
            </td>
          </tr>
        )}
      </Fragment>
    );
  }

  return (
    <>
      {pages.length > 1 && <SelectField label={msg`Rows shown`} value={first} options={pages} onChange={setFirst} />}
      <div class="copyable">
        <div class="sheet-frame">
          <table class="sheet">
            <thead>
              <tr>
                {headings.map((heading, index) => (
                  <th key={index} scope="col" class="number">
                    <Symbols text={heading} />
                  </th>
                ))}
                <th scope="col">{msg`State`}</th>
              </tr>
            </thead>
            <tbody>{rows.slice(first, first + PAGE_ROWS).map(rowView)}</tbody>
          </table>
        </div>
        <CopyTable />
      </div>
    </>
  );
}

function RowState({ row, due, published }: { row: SheetRow; due: boolean; published: boolean }): VNode {
  const { entry, exclusion, fault, doubts, simulated, earlier, kind, byHand } = row;
  const source = published ? msg`Published` : entry?.kind === "run" ? msg`Measured` : msg`Typed`;
  const asides = [
    kind === "centre" && msg`centre @@ point of a plan`,
    kind === "star" && msg`star @@ point of a plan`,
    earlier.length > 0 && msg`${counted(earlier.length, "earlier attempt")}`,
  ];
  return (
    <>
      {due && <span class="badge info">{msg`Next @@ row to be cut`}</span>}
      {entry && !fault && !simulated && <span class={entry.kind === "run" ? "badge good" : "badge"}>{source}</span>}
      {simulated && <SimulatedBadge />}
      {byHand && <span class="badge info">{msg`Read by hand`}</span>}
      {fault && <span class="badge danger">{msg`No value`}</span>}
      {doubts.length > 0 && <span class="badge warning">{msg`Doubtful`}</span>}
      {exclusion && <span class="badge danger">{msg`Excluded`}</span>}
      <small class="soft">{joined(asides, ", ")}</small>
    </>
  );
}
