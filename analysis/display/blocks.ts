import type { Notice } from "../quantities/notice.ts";
import { fixed, significant } from "../quantities/wording.ts";
import { isMessage, type Sentence, type Words } from "../wording/message.ts";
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

/** Words make a paragraph, and a notice a warning. Falsy where it does not apply. */
export type Part = Block | Chart | Notice | Fact | Sentence;

/** The blocks that show these parts. Facts that follow each other make one list. */
export function asBlocks(...parts: (Part | Part[])[]): Block[] {
  const blocks: Block[] = [];
  for (const part of parts.flat()) {
    if (!part) continue;
    const last = blocks.at(-1);
    if (typeof part === "string" || isMessage(part)) blocks.push({ kind: "paragraph", text: part });
    else if ("code" in part) blocks.push({ ...part, kind: "warning" });
    else if ("marks" in part) blocks.push({ kind: "chart", chart: part });
    else if ("kind" in part) blocks.push(part);
    else if (last?.kind === "facts") blocks[blocks.length - 1] = { ...last, facts: [...last.facts, part] };
    else blocks.push({ kind: "facts", facts: [part] });
  }
  return blocks;
}

export function sectionOf(heading: Words, ...parts: (Part | Part[])[]): Section {
  return { heading, blocks: asBlocks(...parts) };
}

export const asAppendix = (sections: Section[]): Section[] => sections.map((each) => ({ ...each, appendix: true }));

export const withBlocks = (sections: Section[]): Section[] => sections.filter(({ blocks }) => blocks.length > 0);

export const isWarning = ({ kind }: Block): boolean => kind === "warning";

/** The appendix comes last, so that numbers stay the same without it. Its warnings are never left out. */
export function sectionsTold(sections: Section[], full: boolean): Section[] {
  const appendix = sections
    .filter((each) => each.appendix)
    .map((each) => (full ? each : { ...each, blocks: each.blocks.filter(isWarning) }));
  return withBlocks([...sections.filter((each) => !each.appendix), ...appendix]);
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

export const digitsCell = (value: number, digits: number): Cell => ({ text: significant(value, digits), value });

/** Null where the value is not known. */
export function knownFact(
  label: Words,
  value: number | null | undefined,
  unit?: Words,
  decimals?: number,
): Fact | null {
  return value == null ? null : { label, cell: figure(value, decimals), unit };
}

/** Nothing, where there are no rows. */
export function tableBlocks(caption: Words, columns: Words[], rows: Cell[][]): Block[] {
  return rows.length > 0 ? [{ kind: "table", caption, columns, rows }] : [];
}

/** A table's column: its heading, and its cell for each item. */
export type ItemColumn<Item> = [heading: Words, cell: (item: Item, place: number) => Cell];

/** A table with a line for each item, in those columns that apply; nothing, where there are no items. */
export function itemTable<Item>(caption: Words, items: Item[], columns: (ItemColumn<Item> | false)[]): Block[] {
  const shown = columns.filter((column) => column !== false);
  const lines = items.map((item, place) => shown.map(([, cell]) => cell(item, place)));
  const headings = shown.map(([heading]) => heading);
  return tableBlocks(caption, headings, lines);
}
