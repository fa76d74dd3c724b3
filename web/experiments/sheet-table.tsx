import { Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";
import { bounded } from "../../analysis/cut/model/figures.ts";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import { factorVariables } from "../../analysis/experiment/plan/at-the-bench.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { isCondition, quantityWords } from "../../analysis/quantities/quantity.ts";
import { fixed, labelWithUnit, significant } from "../../analysis/quantities/wording.ts";
import { capitalised, counted, joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { Paste } from "../../server/experiments/exchange/requests.ts";
import type { Response } from "../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import { viewOnly } from "../client/live.ts";
import { SimulatedBadge } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { NumberField, SelectField } from "../components/fields.tsx";
import { Paragraph } from "../components/symbols.tsx";
import { CopyTable, numberColumns, TableHead } from "../components/table.tsx";
import { cutAddress } from "../runs/list/listed-cuts.ts";
import { changeRows } from "./edit-experiment.ts";
import { RowPanel } from "./row-panel.tsx";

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
              <Paragraph class="soft" text={remark} />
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
        <div class="table-frame sheet-frame">
          <table class="sheet">
            <TableHead columns={[...numberColumns(...headings), { heading: msg`State` }]} />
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
      <small>{joined(asides, ", ")}</small>
    </>
  );
}

export const CUTTING_TORQUE = labelWithUnit(msg`M_cut`, "N·m");

interface ValueColumn {
  heading: Words;
  response: Response;
  /** Which part of a typed entry it is. A further response has none. */
  into?: Paste["into"];
}

function valueColumns({ response, otherResponses }: Sheet): ValueColumn[] {
  const columnOf = (each: Response): ValueColumn => ({ heading: axisLabel(variableOf(each)), response: each });
  const isKc = response.measure === "kc";
  return [
    ...(isKc ? [{ heading: CUTTING_TORQUE, response, into: "cuttingTorqueNm" } as const] : []),
    { ...columnOf(response), into: "value" },
    ...otherResponses.filter(({ measure }) => !isKc || measure !== "cuttingTorqueNm").map(columnOf),
  ];
}

interface ValueCellProps {
  sheet: Sheet;
  row: SheetRow;
  column: ValueColumn;
  onPaste: (paste: Paste) => void;
}

/** A cut's figure, which links to its curve; or else a field to type or paste into. */
function ValueCell({ sheet, row, column: { heading, response, into }, onPaste }: ValueCellProps): VNode {
  const { entry, values } = row;
  const shown = into ? row[into] : (row.otherValues[response.name] ?? null);
  const isTorque = into === "cuttingTorqueNm" || response.measure?.endsWith("TorqueNm");
  const digits = isTorque && Number(shown) >= 1 ? fixed(shown, 2) : significant(shown, response.measure ? 4 : 6);
  const text = bounded(digits, row.atLeast.includes(response.name));
  const isOfCut = entry?.kind === "run" && response.measure !== null;
  if (isOfCut || sheet.published || viewOnly.value || row.exclusion) {
    const curve = isOfCut && shown !== null && cutAddress(entry.run, row.cut ?? 0);
    return <td class="number value">{curve ? <a href={curve}>{text}</a> : text}</td>;
  }

  function type(value: number | undefined): Promise<unknown> {
    const isEntry = into && entry?.kind !== "run";
    const change = isEntry ? { typed: { [into]: value ?? null } } : { values: { [response.name]: value ?? null } };
    return changeRows(sheet, [{ row: row.id, ...change }]);
  }
  function paste(event: ClipboardEvent): void {
    const cells = event.clipboardData?.getData("text") ?? "";
    if (!/[\t\n\r]/.test(cells.trim())) return;
    event.preventDefault();
    onPaste({ text: cells, row: row.row, into: into ?? "value", response: into ? undefined : response.name });
  }
  return (
    <td
      class="number typed"
      data-column={into ?? `of ${encodeURIComponent(response.name)}`}
      onPaste={paste}
      onKeyDown={moveInColumn}
    >
      <NumberField
        label={msg`${heading}, row ${row.row}`}
        hideLabel
        placeholder={shown === null ? undefined : text}
        value={(into && entry?.kind !== "run" ? entry?.[into] : values?.[response.name]) ?? undefined}
        onChange={type}
      />
    </td>
  );
}

/** Enter and the arrows move down and up, as in a spreadsheet. */
function moveInColumn(event: KeyboardEvent): void {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const cell = event.currentTarget as HTMLElement;
  const column = [...document.querySelectorAll(`.sheet [data-column="${cell.dataset.column}"]`)];
  const next = column[column.indexOf(cell) + step]?.querySelector("input");
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}
