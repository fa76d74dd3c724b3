import type { VNode } from "preact";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import type { Entry } from "../../server/experiments/experiment-schema.ts";
import type { Paste } from "../../server/experiments/paste-values.ts";
import type { Sheet, SheetRow } from "../../server/experiments/read-sheet.ts";
import { viewOnly } from "../client/live.ts";
import { NumberField } from "../components/fields.tsx";
import { changeRows } from "./edit-experiment.ts";

export function curveAddress({ run, cut }: Extract<Entry, { kind: "run" }>): string {
  return `/runs/${run}${cut > 0 ? `?cut=${cut + 1}` : ""}`;
}

interface ValueCellProps {
  sheet: Sheet;
  row: SheetRow;
  into: Paste["into"];
  heading: string;
  onPaste: (paste: Paste) => void;
}

/** A cut's figure, which links to its curve; or else a field to type or paste into. */
export function ValueCell({ sheet, row, into, heading, onPaste }: ValueCellProps): VNode {
  const { entry } = row;
  const isTorque = into === "cuttingTorqueNm" || (sheet.response.measure ?? "kc") !== "kc";
  const text = isTorque ? fixed(row[into], 2) : significant(row[into]);
  if (entry?.kind === "run" || sheet.published || viewOnly.value || row.exclusion) {
    const isLink = entry?.kind === "run" && row[into] !== null;
    return (
      <td class="number value">
        {isLink ? (
          <a href={curveAddress(entry)} title="Show the curve">
            {text}
          </a>
        ) : (
          text
        )}
      </td>
    );
  }

  function type(value: number | undefined): Promise<unknown> {
    const typed = { kind: "typed", value: null, cuttingTorqueNm: null, ...entry, [into]: value ?? null } as const;
    const isEmpty = typed.value === null && typed.cuttingTorqueNm === null;
    return changeRows(sheet, [
      { row: row.row, entry: isEmpty ? null : typed, reason: isEmpty ? "Cleared" : "Typed over" },
    ]);
  }
  function paste(event: ClipboardEvent): void {
    const cells = event.clipboardData?.getData("text") ?? "";
    if (!/[\t\n\r]/.test(cells.trim())) return;
    event.preventDefault();
    onPaste({ text: cells, row: row.row, into });
  }
  return (
    <td class="number typed" data-column={into} onPaste={paste} onKeyDown={moveInColumn}>
      <NumberField
        label={`${heading}, row ${row.row}`}
        hideLabel
        placeholder={row[into] === null ? undefined : text}
        value={entry?.[into] ?? undefined}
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
