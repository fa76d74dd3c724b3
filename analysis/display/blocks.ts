import type { Notice } from "../quantities/notice.ts";
import { fixed, significant } from "../quantities/wording.ts";
import { isMessage, type Words } from "../wording/message.ts";
import type { Chart } from "./chart.ts";

/** `value` is the unrounded number that a workbook gets. `href` is a dashboard path, which only pages follow. */
export type Cell = Words | { text: Words; value?: number; href?: string; strong?: boolean };

export interface Fact {
  label: Words;
  cell: Cell;
  unit?: Words;
}

/** What results are made of, on a page, in a report and in the terminal. Any text may hold symbols such as k_c. */
export type Block =
  | { kind: "paragraph" | "equation"; text: Words }
  | ({ kind: "warning" } & Notice)
  | { kind: "facts"; facts: Fact[] }
  | { kind: "table"; caption: Words; columns: Words[]; rows: Cell[][] }
  | { kind: "chart"; chart: Chart };

export interface Section {
  heading: Words;
  blocks: Block[];
  /** Folded on a page. The terminal and a report have it only when asked for in full, and a workbook always. */
  appendix?: boolean;
}

export const asAppendix = (sections: Section[]): Section[] => sections.map((each) => ({ ...each, appendix: true }));

export const isWarning = ({ kind }: Block): boolean => kind === "warning";

/** The appendix comes last, so that numbers stay the same without it. Its warnings are never left out. */
export function sectionsTold(sections: Section[], full: boolean): Section[] {
  const appendix = sections
    .filter((each) => each.appendix)
    .map((each) => (full ? each : { ...each, blocks: each.blocks.filter(isWarning) }));
  return [...sections.filter((each) => !each.appendix), ...appendix].filter(({ blocks }) => blocks.length > 0);
}

export function textOf<Text extends Words>(cell: Text | { text: Text }): Text {
  return typeof cell === "string" || isMessage(cell) ? (cell as Text) : (cell as { text: Text }).text;
}

export function isNumeric(cell: Cell | undefined): boolean {
  return typeof cell === "object" && "value" in cell && cell.value !== undefined;
}

/** A number with this many decimals, else with four significant digits; a dash where it is undefined. */
export function figure(value: number | null | undefined, decimals?: number): Cell {
  const text = decimals === undefined ? significant(value) : fixed(value, decimals);
  return value != null && Number.isFinite(value) ? { text, value } : text;
}

/** Nothing, where the value is not known. */
export function knownFact(label: Words, value: number | null | undefined, unit?: Words, decimals?: number): Fact[] {
  return value == null ? [] : [{ label, cell: figure(value, decimals), unit }];
}

export function warningBlocks(warnings: Notice[]): Block[] {
  return warnings.map((warning) => ({ kind: "warning", ...warning }));
}

export function chartBlocks(charts: (Chart | null)[]): Block[] {
  return charts.flatMap((chart) => (chart ? { kind: "chart", chart } : []));
}

/** Nothing, where there are no rows. */
export function tableBlocks(caption: Words, columns: Words[], rows: Cell[][]): Block[] {
  return rows.length > 0 ? [{ kind: "table", caption, columns, rows }] : [];
}
