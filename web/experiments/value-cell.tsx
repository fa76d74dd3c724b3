import type { VNode } from "preact";
import { bounded } from "../../analysis/cut/model/figures.ts";
import { axisLabel } from "../../analysis/display/experiment/sections/cells.ts";
import { variableOf } from "../../analysis/experiment/model/variables.ts";
import { fixed, significant } from "../../analysis/quantities/numbers.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Paste } from "../../server/experiments/exchange/requests.ts";
import type { Response } from "../../server/experiments/experiment-schema.ts";
import type { Sheet } from "../../server/experiments/read-sheet.ts";
import type { SheetRow } from "../../server/experiments/sheet-rows.ts";
import { viewOnly } from "../client/live.ts";
import { NumberField } from "../components/fields.tsx";
import { cutAddress } from "../runs/list/listed-cuts.ts";
import { changeRows } from "./edit-experiment.ts";

export const CUTTING_TORQUE = labelWithUnit(msg`M_cut`, "N·m");

interface ValueColumn {
  heading: Words;
  response: Response;
  /** Which part of a typed entry it is. A further response has none. */
  into?: Paste["into"];
}

export function valueColumns({ response, otherResponses }: Sheet): ValueColumn[] {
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
export function ValueCell({ sheet, row, column: { heading, response, into }, onPaste }: ValueCellProps): VNode {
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
