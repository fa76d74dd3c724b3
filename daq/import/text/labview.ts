import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import type { Line } from "../table/lines.ts";
import { type Layout, noNumbersError } from "./layout.ts";
import { splitCells } from "./split-cells.ts";

/** A LabVIEW measurement file (.lvm). Its `Samples` count is often wrong, and is not used. */
export function labviewLayout(head: Line[]): Layout | undefined {
  if (!head[0].text.startsWith("LabVIEW Measurement")) return undefined;
  const separator = head.map(({ text }) => text.match(/^Separator([\t,;])/)?.[1]).find(Boolean) ?? "\t";
  const rows = head.map(({ text }) => splitCells(text, separator));
  const namesAt = rows.findIndex((cells) => cells[0] === "X_Value");
  const first = head[namesAt + 1];
  if (namesAt < 0 || !first) throw noNumbersError();
  const setting = (key: string): string[] => rows.slice(0, namesAt).findLast((cells) => cells[0] === key) ?? [];
  const dimension = setting("X_Dimension")[1];
  if (dimension && dimension !== "Time") {
    throw new InputError(
      `Its X_Dimension is ${dimension}, and a trace needs Time. Save the signal itself from LabVIEW.`,
    );
  }
  const names = rows[namesAt];
  const hasTime = setting("X_Columns")[1] !== "No";
  const headings = names.map((name, place) => {
    if (name === "X_Value") return hasTime ? { name, unit: "s" } : { name: "", unit: null };
    const heading = readHeading(name);
    const stepS = hasTime ? undefined : readCellNumber(setting("Delta_X")[place] ?? "")?.value;
    return { ...heading, unit: setting("Y_Unit_Label")[place] || heading.unit, stepS };
  });
  const warnings: Notice[] = [];
  const isHeader = (cells: string[], { number }: Line): boolean => {
    const steps = setting("Delta_X");
    if (
      cells[0] === "X_Value" ? `${cells}` !== `${names}` : cells[0] === "Delta_X" && !hasTime && cells[1] !== steps[1]
    ) {
      throw new InputError(
        `Row ${number} begins a segment with other channels or another rate. Save it as a file of its own.`,
      );
    }
    if (cells[0] === "X_Value" && !hasTime && warnings.length === 0) {
      warnings.push(
        notice(
          "segments-joined",
          `Another segment begins at row ${number}. Segments were joined end to end, with no pause.`,
        ),
      );
    }
    return /^([A-Z][A-Za-z_]+0?|X0|\*\*\*\w+\*\*\*)$/.test(cells[0]) && cells[0] !== "NaN";
  };
  const mark = setting("Decimal_Separator")[1];
  const decimalMark = mark === "." || mark === "," ? mark : undefined;
  return { separator, decimalMark, headings, headerRow: namesAt + 1, first, fewestCells: 2, isHeader, warnings };
}
