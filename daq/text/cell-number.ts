import { unitNamed } from "../../analysis/quantities/units.ts";

export type DecimalMark = "." | ",";

export interface CellNumber {
  value: number;
  /** The decimal mark that the cell shows, or that its thousands marks imply. */
  mark?: DecimalMark;
  /** Whether it is written in groups of three digits, as in 1,234.5. */
  grouped?: boolean;
  /** For a cell such as 2,501, whose mark may part thousands: its value if it does. */
  ifThousands?: number;
  /** A unit that follows the number in the cell. */
  unit?: string;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([\s'’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const WITH_UNIT = /^([+-]?[\d.,]+(?:[eE][+-]?\d+)?)\s*([\p{L}°%].{0,11})$/u;

/** A number as people and programs write it. Undefined for any other text. */
export function readCellNumber(cell: string): CellNumber | undefined {
  const text =
    cell.charCodeAt(0) > 0x7f ? cell.replace(/^[−–]/, "-").replace(/[＋-９]/g, (wide) => wide.normalize("NFKC")) : cell;
  if (PLAIN.test(text)) {
    const mark = text.includes(",") ? "," : text.includes(".") ? "." : undefined;
    const value = Number(mark === "," ? text.replace(",", ".") : text);
    if (!Number.isFinite(value)) return undefined;
    return TWO_WAYS.test(text) ? { value, mark, ifThousands: Math.round(value * 1000) } : { value, mark };
  }
  const groups = GROUPED.exec(text);
  if (groups) {
    const implied = groups[1] === "," ? "." : groups[1] === "." ? "," : undefined;
    const value = Number(text.replaceAll(groups[1], "").replace(",", "."));
    return Number.isFinite(value) ? { value, mark: (groups[2] as DecimalMark) ?? implied, grouped: true } : undefined;
  }
  const [, digits, unit] = WITH_UNIT.exec(text) ?? [];
  const number = unit && unitNamed(unit) ? readCellNumber(digits) : undefined;
  return number && { ...number, unit };
}
