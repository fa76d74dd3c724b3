import type { Fit } from "../../../experiment/fit/fit-result.ts";
import type { Interval } from "../../../experiment/model/model.ts";
import type { Row } from "../../../experiment/model/rows.ts";
import { type Level, settingText, type Variable } from "../../../experiment/model/variables.ts";
import { labelWithUnit, percentText, pFigure, significant, withUnit } from "../../../quantities/wording.ts";
import { msg, type Words } from "../../../wording/message.ts";
import { english } from "../../../wording/word.ts";
import { type Cell, digitsCell, figure, type ItemColumn, textOf } from "../../blocks.ts";

export function pCell(p: number | null | undefined): Cell {
  return p == null ? "" : { text: pFigure(p), value: p };
}

/** Cells with one count of decimals, so that a column lines up: as many as give `size` these significant digits. */
export function cellsLike(size: number, digits: number): (value: number | null | undefined) => Cell {
  const decimals = size === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
  return (value) => (decimals > 8 || size >= 1e9 ? figure(value) : figure(value, decimals));
}

/** A number as it was typed, or nearly so if it was computed. */
export function dataCell(value: number | string): Cell {
  return typeof value === "string" ? value : digitsCell(value, 6);
}

/** Values of the response, to about a tenth of its scatter, or else to four digits of its range. */
export function responseCells({ rows, log, full, lenth }: Fit): ReturnType<typeof cellsLike> {
  const values = rows.map(({ measured }) => measured);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // An effect's standard error is twice the scatter over the root of the rows.
  const deviation = lenth
    ? (lenth.pseudoStandardError * Math.sqrt(rows.length)) / 2
    : Math.sqrt(full.residual?.variance ?? 0);
  // A logged response is known to a share of its value, so its least needs the most digits.
  const scatter = deviation * (log ? least : 1);
  const range = Math.min(most - least, log ? 10 * least : Infinity) || Math.abs(least);
  return cellsLike(Math.max(3 * scatter, range / (scatter > 0 ? 1000 : 100)), 2);
}

/** A setting that a search found. A level that was not cut is given to three digits of its factor's range. */
export function foundText({ factors, rows }: Fit, levels: (Level | null)[]): Words {
  const rounded = levels.map((level, place) => {
    if (typeof level !== "number" || rows.some((row) => row.levels[place] === level)) return level;
    const range = Math.abs(Number(factors[place].high) - Number(factors[place].low));
    return Number(level.toFixed(Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(range))))));
  });
  return settingText(factors, rounded);
}

/** A share that is not quite none, or not quite all, is never rounded to that. */
export function shareText(share: number): Words {
  if (share > 0 && share < 0.0005) return msg`under 0.1%`;
  return share >= 0.9995 && share < 1 - 1e-12 ? msg`over 99.9%` : percentText(share);
}

export const axisLabel = ({ label, unit }: Variable): Words => labelWithUnit(label, unit);

export const rowHeading = ({ rowNoun }: Fit): Words => (rowNoun === "run" ? msg`Run @@ of a plan` : msg`Row`);

/** "1511 N/mm²". */
export function responseText(fit: Fit, value: number): Words {
  return withUnit(textOf(responseCells(fit)(value)), fit.response.unit);
}

/** "1502 to 1520", or a dash. */
export function intervalText(ends: Interval | null, cellOf: (end: number) => Cell): Words {
  return ends ? msg`${textOf(cellOf(ends[0]))} to ${textOf(cellOf(ends[1]))}` : "–";
}

export const responseRange = (fit: Fit, ends: Interval | null): Words => intervalText(ends, responseCells(fit));

export const levelColumns = (factors: Variable[]): ItemColumn<{ levels: Level[] }>[] =>
  factors.map((factor, at) => [axisLabel(factor), ({ levels }) => dataCell(levels[at])]);

/** For rows that hold their levels by the factors' names. */
export function levelColumn(factor: Variable): ItemColumn<{ levels: Record<string, Level> }> {
  return [axisLabel(factor), ({ levels }) => dataCell(levels[factor.name])];
}

const decimalsIn = (number: Words): number => english(number).split(".")[1]?.length ?? 0;

export function measuredColumn({ response, rows }: Fit): ItemColumn<Row> {
  const decimals = Math.max(...rows.map(({ measured }) => decimalsIn(significant(measured, 6))));
  const cellOf = (value: number): Cell =>
    decimals > 4 || Math.abs(value) < 1e-4 ? dataCell(value) : figure(value, decimals);
  const cells = new Map(rows.map(({ index, measured }) => [index, cellOf(measured)]));
  return [axisLabel(response), ({ index }) => cells.get(index) ?? ""];
}
