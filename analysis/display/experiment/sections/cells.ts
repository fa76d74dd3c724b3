import type { Variable } from "../../../experiment/variables.ts";
import { significant } from "../../../quantities/numbers.ts";
import { labelWithUnit } from "../../../quantities/wording.ts";
import { type Cell, figure } from "../../blocks.ts";

export function pCell(p: number | null | undefined): Cell {
  return p != null && p < 0.0001 ? { text: "< 0.0001", value: p } : figure(p, 4);
}

/** Cells with one count of decimals, so that a column lines up: as many as give `size` these significant digits. */
export function cellsLike(size: number, digits: number): (value: number | null | undefined) => Cell {
  const decimals = size === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
  return (value) => (decimals > 8 || size >= 1e9 ? figure(value) : figure(value, decimals));
}

/** A number as it was typed, or nearly so if it was computed. */
export function dataCell(value: number | string): Cell {
  return typeof value === "string" ? value : { text: significant(value, 6), value };
}

/** Values of the response, with the decimals that tell its rows apart. */
export function responseCells(
  { rows }: { rows: { measured: number }[] },
  digits: number = 3,
): ReturnType<typeof cellsLike> {
  const values = rows.map(({ measured }) => measured);
  return cellsLike(Math.max(...values) - Math.min(...values) || Math.abs(values[0]), digits + 1);
}

export const axisLabel = ({ label, unit }: Variable): string => labelWithUnit(label, unit);
