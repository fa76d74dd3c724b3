import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { columnOf } from "../../analysis/quantities/table.ts";
import { encodeTable } from "../../daq/samples/encode-table.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { experimentTable } from "./experiment-table.ts";
import type { SheetRow } from "./read-sheet.ts";

function noteOf({ exclusion, value, fault, doubts }: SheetRow): string {
  return exclusion
    ? `Excluded${value === null ? "" : ` (${value})`}: ${exclusion}`
    : (fault ?? noticeTexts(doubts).join(" "));
}

/** The table that is fitted, so that a fit of the file gives the same result, and where each value came from. */
export async function experimentCsv(workspace: Workspace, id: string): Promise<{ fileName: string; text: string }> {
  const { sheet, table } = await experimentTable(workspace, id);
  const { rows, name, simulated } = sheet;
  const remarks = [
    columnOf(
      "run_id",
      rows.map(({ entry }) => (entry?.kind === "run" ? entry.run : null)),
    ),
    columnOf(
      "simulated",
      rows.map((row) => (row.simulated && !row.exclusion ? "yes" : null)),
    ),
    columnOf("note", rows.map(noteOf)),
  ];
  const columns = [...table.columns, ...remarks.filter(({ texts }) => texts.some(Boolean))];
  return { fileName: `${name.slice(0, 90)}${simulated ? " - simulated" : ""}.csv`, text: encodeTable(columns) };
}
