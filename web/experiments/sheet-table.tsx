import { Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";
import { isDieFactor } from "../../analysis/die/materials.ts";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { counted, significant } from "../../analysis/quantities/numbers.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { capitalised, labelWithUnit } from "../../analysis/quantities/wording.ts";
import type { Paste } from "../../server/experiments/exchange/paste-values.ts";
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

function levelCell(level: string | number): string {
  return typeof level === "string" ? level : significant(level, 8);
}

export function SheetTable({ sheet, dueRow, onPaste }: SheetTableProps): VNode {
  const { rows, factors, varying: own, published } = sheet;
  const [first, setFirst] = useState(Math.floor(((dueRow ?? 1) - 1) / PAGE_ROWS) * PAGE_ROWS);
  const [unfolded, setUnfolded] = useState<number | null>(null);
  const pages = Array.from({ length: Math.ceil(rows.length / PAGE_ROWS) }, (_, page) => page * PAGE_ROWS);
  const canChange = !published && !viewOnly.value;
  const hasBlocks = rows.some(({ block }) => block !== null);
  const values = valueColumns(sheet);
  const headings = [
    "Row",
    ...(hasBlocks ? ["Block"] : []),
    ...factorVariables(factors, rows).map((factor) =>
      isDieFactor(factor.role) ? capitalised(axisLabel(factor)) : axisLabel(factor),
    ),
    ...own.map(quantityWords).map(({ label, unit }) => labelWithUnit(label, unit)),
    ...values.map(({ heading }) => heading),
  ];

  /** The focus would otherwise go with the panel. */
  function fold(): void {
    document.querySelector<HTMLElement>('.sheet [aria-pressed="true"]')?.focus();
    setUnfolded(null);
  }

  return (
    <>
      {pages.length > 1 && (
        <div class="fields">
          <SelectField
            label="Rows shown"
            value={first}
            options={pages.map((value) => ({
              value,
              label: `${value + 1} to ${Math.min(value + PAGE_ROWS, rows.length)}`,
            }))}
            onChange={setFirst}
          />
        </div>
      )}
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
                <th scope="col">State</th>
                {canChange && (
                  <th scope="col">
                    <span class="unseen">Actions</span>
                  </th>
                )}
              </tr>
            </thead>
            <tbody>
              {rows.slice(first, first + PAGE_ROWS).map((row) => {
                const isUnfolded = unfolded === row.row;
                const remarks = [
                  row.exclusion && `Excluded: ${row.exclusion}`,
                  row.fault,
                  row.byHand && `${row.byHand.note}.`,
                  ...noticeTexts(row.doubts),
                ].filter(Boolean);
                return (
                  <Fragment key={row.row}>
                    <tr
                      class={row.exclusion ? "excluded" : undefined}
                      aria-current={row.row === dueRow ? "step" : undefined}
                    >
                      <th scope="row" class="number">
                        {row.row}
                      </th>
                      {hasBlocks && <td class="number">{row.block}</td>}
                      {factors.map(({ name }) => (
                        <td key={name} class="number">
                          {levelCell(row.levels[name])}
                        </td>
                      ))}
                      {own.map((id) => (
                        <td key={id} class="number">
                          {levelCell(row.actual[id] ?? "")}
                        </td>
                      ))}
                      {values.map((column) => (
                        <ValueCell key={column.heading} {...{ sheet, row, column, onPaste }} />
                      ))}
                      <td>
                        <RowState row={row} due={row.row === dueRow} published={published} />
                      </td>
                      {canChange && (
                        <td class="number">
                          <Button
                            kind="quiet"
                            pressed={isUnfolded}
                            label={`Change row ${row.row}: redo, repeat, exclude or attach a run`}
                            onClick={() => setUnfolded(isUnfolded ? null : row.row)}
                          >
                            Change
                          </Button>
                        </td>
                      )}
                    </tr>
                    {(isUnfolded || remarks.length > 0) && (
                      <tr class="under">
                        <td colSpan={headings.length + 2}>
                          {remarks.length > 0 && (
                            <p class="soft">
                              <Symbols text={remarks.join(" ")} />
                            </p>
                          )}
                          {isUnfolded && <RowPanel sheet={sheet} row={row} onDone={fold} />}
                        </td>
                      </tr>
                    )}
                  </Fragment>
                );
              })}
            </tbody>
          </table>
        </div>
        <CopyTable />
      </div>
    </>
  );
}

function RowState({ row, due, published }: { row: SheetRow; due: boolean; published: boolean }): VNode {
  const { entry, exclusion, fault, doubts, simulated, earlier, kind, byHand } = row;
  const source = published ? "Published" : entry?.kind === "run" ? "Measured" : "Typed";
  const asides = [
    (kind === "centre" || kind === "star") && kind,
    earlier.length > 0 && counted(earlier.length, "earlier attempt"),
  ];
  return (
    <div class="row">
      {due && <span class="badge info">Next</span>}
      {entry && !fault && !simulated && <span class={entry.kind === "run" ? "badge good" : "badge"}>{source}</span>}
      {simulated && <SimulatedBadge />}
      {byHand && <span class="badge info">Read by hand</span>}
      {fault && <span class="badge danger">No value</span>}
      {doubts.length > 0 && <span class="badge warning">Doubtful</span>}
      {exclusion && <span class="badge danger">Excluded</span>}
      <small class="soft">{asides.filter(Boolean).join(", ")}</small>
    </div>
  );
}
