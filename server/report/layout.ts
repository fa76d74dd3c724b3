import { createRequire } from "node:module";
import { type Block, type Cell, type Fact, textOf } from "../../analysis/display/blocks.ts";
import type { WordedChart } from "../../analysis/display/chart.ts";
import { drawChart, PT_PER_PX } from "../../analysis/display/draw-chart.ts";
import { LIGHT } from "../../analysis/display/palette.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import type { Language } from "../../analysis/wording/languages.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { type Worded, worded } from "../../analysis/wording/word.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Report } from "./report.ts";

/** A4 with margins of 20 mm. */
export const MARGIN_PT = 56.5;
export const TEXT_WIDTH_PT = 482;

const SIMULATED = {
  mark: msg`SIMULATED DATA`,
  notice: msg`SIMULATED DATA. This report holds values that were simulated, not measured.`,
};

export type PrintedCell = Exclude<Worded<Cell>, string>;

/** Its `text` is the value with its unit. A workbook sets the `cell` and the `unit` apart. */
export type PrintedFact = Record<"label" | "text" | "unit", string> & { cell: PrintedCell };

export interface PrintedTable extends Worded<Extract<Block, { kind: "table" }>> {
  /** Stands before its number. */
  noun: string;
  number: number;
  /** Heads each part after the first. */
  continuation: string;
  rows: PrintedCell[][];
}

export interface PrintedFigure {
  noun: string;
  number: number;
  chart: WordedChart;
  language: Language;
  /** Shares its row with another. */
  half: boolean;
}

export type Item =
  | { kind: "paragraph" | "warning"; text: string }
  | { kind: "equation"; number: number; text: string }
  | { kind: "facts"; facts: PrintedFact[] }
  | { kind: "figures"; figures: PrintedFigure[] }
  | PrintedTable;

/** A report with all that the writers must agree on settled: wording, numbering, and which figures stand side by side. */
export interface ReportLayout extends Pick<Report, "author" | "data"> {
  title: string;
  subtitle: string;
  language: Language;
  simulated: Worded<typeof SIMULATED> | null;
  /** The software and the day. */
  imprint: string;
  sections: { heading: string; items: Item[] }[];
}

/** Control characters and broken surrogates would make an XML file unreadable. */
const printable = (text: string): string =>
  text.replace(/\r\n?/g, "\n").replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

function isEmpty(block: Block): boolean {
  if (block.kind === "table") return block.rows.length === 0 || block.columns.length === 0;
  return block.kind === "facts" && block.facts.length === 0;
}

function needsFullWidth({ chart }: PrintedFigure): boolean {
  const { x, y, marks } = chart;
  const legendLetters = [...new Set(marks.flatMap(({ name }) => name ?? []))].join("    ").length;
  const longNames = y.categories?.some((name) => name.length > 24) ?? false;
  return (x.categories?.length ?? 0) > 12 || longNames || legendLetters > 150;
}

export function layOut(report: Report, maxRows: number, language: Language): ReportLayout {
  const printed = <Value>(value: Value): Worded<Value> => worded(value, language, printable);
  const counts = { table: 0, figure: 0, equation: 0 };

  function itemsOf(heading: Words, blocks: Block[]): Item[] {
    const items: Item[] = [];
    for (const block of blocks.filter((each) => !isEmpty(each))) {
      const last = items.at(-1);
      if (block.kind === "chart") {
        const [noun, chart] = [printed(msg`Figure`), printed(block.chart)];
        const figure = { noun, number: ++counts.figure, chart, language, half: false };
        const row = last?.kind === "figures" ? [...last.figures, figure] : [];
        if (last?.kind === "figures" && row.length === 2 && !row.some(needsFullWidth)) {
          last.figures = row.map((each) => ({ ...each, half: true }));
        } else items.push({ kind: "figures", figures: [figure] });
      } else if (block.kind === "table") {
        const rows = block.rows.slice(0, maxRows).map((row) => block.columns.map((_, column) => row[column] ?? ""));
        const number = ++counts.table;
        const names = {
          noun: msg`Table`,
          continuation: msg`Table ${number}, continued`,
          caption: block.caption || heading,
        };
        const table = printed({ ...block, ...names, rows, number });
        items.push({ ...table, rows: table.rows.map((row) => row.map(printedCell)) });
        if (block.rows.length > maxRows) {
          const text = msg`Table ${number} shows the first ${maxRows} of ${block.rows.length} rows. The XLSX and HTML reports hold them all.`;
          items.push({ kind: "warning", text: printed(text) });
        }
      } else if (block.kind === "facts") {
        const facts = block.facts.map((fact) => ({ ...fact, unit: unitText(fact.unit ?? "") }));
        items.push({ kind: "facts", facts: printed(facts).map(printedFact) });
      } else if (block.kind === "equation")
        items.push({ kind: "equation", text: printed(block.text), number: ++counts.equation });
      else items.push({ kind: block.kind, text: printed(block.text) });
    }
    return items;
  }

  let headings = 0;
  return {
    title: printed(report.title),
    subtitle: printed(joined([report.author, report.subtitle], "\n")),
    author: printed(report.author),
    data: report.data,
    language,
    simulated: report.simulated ? printed(SIMULATED) : null,
    imprint: `dietorque ${SOFTWARE_VERSION}, ${language.date(new Date(), false)}`,
    sections: report.sections
      .map(({ heading, blocks }) => ({ heading, items: itemsOf(heading, blocks) }))
      .filter(({ items }) => items.length > 0)
      .map(({ heading, items }) => ({ heading: heading && `${++headings}. ${printed(heading)}`, items })),
  };
}

const printedCell = (cell: Worded<Cell>): PrintedCell => (typeof cell === "string" ? { text: cell } : cell);

function printedFact({ label, cell, unit = "" }: Worded<Fact>): PrintedFact {
  const text = textOf(cell);
  const whole = !unit || text === "–" ? text : `${text}${unit === "°" ? "" : "\u00a0"}${unit}`;
  return { label, text: whole, cell: printedCell(cell), unit };
}

/** So that a printed line does not end inside "p = 0.05" or "+ 12.5 x₁". */
export function keptTogether(text: string): string {
  return text
    .replaceAll(" = ", "\u00a0=\u00a0")
    .replace(/ [+−] (?:[\d.,]+ (?=\p{L}))?/gu, (term) => ` ${term.slice(1).replaceAll(" ", "\u00a0")}`);
}

export const FIGURE_GAP_PT = 14;

const TALLEST_PT = 640;

export interface PrintedPicture<Content> {
  content: Content;
  widthPt: number;
  heightPt: number;
}

export function figureSvg({ chart, half, language }: PrintedFigure, fontFamily: string): PrintedPicture<string> {
  const widthPx = Math.floor((half ? (TEXT_WIDTH_PT - FIGURE_GAP_PT) / 2 : TEXT_WIDTH_PT) / PT_PER_PX);
  const { svg, heightPx } = drawChart(chart, { widthPx, palette: LIGHT, fontFamily, language });
  const scale = Math.min(PT_PER_PX, TALLEST_PT / heightPx);
  return { content: svg, widthPt: widthPx * scale, heightPt: heightPx * scale };
}

const fontFile = (name: string): string => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

/** Has Latin, Cyrillic, Greek and the signs of mathematics, and ships with dietorque. */
export const FONT = {
  family: "DejaVu Sans Condensed",
  normal: fontFile("DejaVuSansCondensed"),
  bold: fontFile("DejaVuSansCondensed-Bold"),
};

/** Of another alphabet, or a mark that combines. */
export const RARE_LETTER = /[^\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{Script=Common}]/u;
