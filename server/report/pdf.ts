import pdfmake from "pdfmake";
import type { Content, ContentText, CustomTableLayout, TableCell } from "pdfmake/interfaces.js";
import { textOf } from "../../analysis/display/blocks.ts";
import { isShifted, spansOf } from "../../analysis/display/symbols.ts";
import { shortened } from "../../analysis/display/text-width.ts";
import { FIGURE_GAP_PT, figureSvg } from "./figure-svg.ts";
import { FONT } from "./fonts.ts";
import {
  type Figure,
  factText,
  type Item,
  isStrong,
  keptTogether,
  MARGIN_PT,
  type PrintedTable,
  type ReportLayout,
  SIMULATED_NOTICE,
  TEXT_WIDTH_PT,
} from "./layout.ts";
import { CELL_PADDING_PT, fitTable, SHORT_TABLE_ROWS, type TablePart } from "./table-parts.ts";

const [INK, SOFT, HAIRLINE, AMBER, CREAM] = ["#171c23", "#56616f", "#dde1e7", "#8a4e00", "#fdf3e1"];
const BODY_PT = 9.5;

pdfmake.setFonts({ DejaVu: { normal: FONT.normal, bold: FONT.bold } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => path === FONT.normal || path === FONT.bold);

export function write({ title, subtitle, author, simulated, imprint, sections }: ReportLayout): Promise<Uint8Array> {
  return pdfmake
    .createPdf({
      info: { title, ...(author && { author }), creator: imprint },
      language: "en",
      pageSize: "A4",
      pageMargins: [MARGIN_PT, MARGIN_PT, MARGIN_PT, MARGIN_PT + 4],
      defaultStyle: { font: "DejaVu", fontSize: BODY_PT, color: INK, lineHeight: 1.15 },
      header: simulated
        ? { text: "SIMULATED DATA", bold: true, color: AMBER, alignment: "center", marginTop: 28 }
        : undefined,
      footer: (page, pages) => ({
        columns: [
          { ...rich(`${shortened(title, 40)} · ${imprint}`, 7.5) },
          { text: `${page} / ${pages}`, width: 50, alignment: "right", fontSize: 7.5 },
        ],
        color: SOFT,
        margin: [MARGIN_PT, 20, MARGIN_PT, 0],
      }),
      pageBreakBefore: ({ headlineLevel, startPosition }) => headlineLevel === 1 && startPosition.verticalRatio > 0.85,
      content: [
        { ...rich(title, 17), bold: true, marginBottom: 4 },
        { ...rich(subtitle, 10), color: SOFT, marginBottom: 8 },
        simulated ? notice({ text: SIMULATED_NOTICE, bold: true, color: AMBER }) : [],
        ...sections.flatMap(({ heading, items }) => sectionContent(heading, items)),
      ],
    })
    .getBuffer();
}

function rich(text: string, fontSize: number): ContentText {
  const spans = spansOf(keptTogether(text)).flatMap((span): Content[] => {
    // pdfmake shrinks a subscript to 58%, which is too small to read.
    if (isShifted(span))
      return [{ text: span.text, sub: span.subscript, sup: span.superscript, fontSize: fontSize * 1.25 }];
    // It would also break N/mm² at the slash.
    const pieces = span.text.split(/(\S{1,5}\/\S{1,5}(?: |$))/);
    return pieces.flatMap((piece, index) => (piece ? { text: piece, noWrap: index % 2 === 1 } : []));
  });
  return { text: spans.length > 0 ? spans : " ", fontSize };
}

/** A heading, or a sentence that leads into an equation, goes on the page of what follows it. */
function sectionContent(heading: string, items: Item[]): Content[] {
  const content: Content[] = [];
  let lead: Content[] = heading
    ? [
        {
          ...rich(heading, 12),
          bold: true,
          margin: [0, 12, 0, 6],
          outline: true,
          outlineText: heading,
          headlineLevel: 1,
        },
      ]
    : [];
  for (const [index, item] of items.entries()) {
    if (item.kind === "paragraph" && items[index + 1]?.kind === "equation") {
      lead.push(itemContent(item));
      continue;
    }
    if (item.kind === "table")
      content.push(...fitTable(item).map((part) => tableContent(item, part, part.continued ? [] : lead)));
    else
      content.push({
        stack: [...lead, itemContent(item)],
        unbreakable: item.kind === "figures" || item.kind === "equation",
      });
    lead = [];
  }
  return content;
}

function notice(text: ContentText): Content {
  return {
    table: { widths: [TEXT_WIDTH_PT - 14], body: [[{ ...text, fillColor: CREAM }]], dontBreakRows: true },
    layout: {
      ...ruled(() => 0, 4),
      vLineWidth: (line) => (line === 0 ? 2 : 0),
      vLineColor: AMBER,
      paddingLeft: () => 8,
    },
    marginBottom: 7,
  };
}

function ruled(hLineWidth: CustomTableLayout["hLineWidth"], paddingPt: number): CustomTableLayout {
  return {
    hLineWidth,
    hLineColor: HAIRLINE,
    vLineWidth: () => 0,
    paddingLeft: () => CELL_PADDING_PT,
    paddingRight: () => CELL_PADDING_PT,
    paddingTop: () => paddingPt + 0.5,
    paddingBottom: () => paddingPt - 1,
  };
}

function itemContent(item: Exclude<Item, PrintedTable>): Content {
  switch (item.kind) {
    case "paragraph":
      return { ...rich(item.text, BODY_PT), marginBottom: 7 };
    case "warning":
      return notice(rich(item.text, 9));
    case "equation":
      return {
        columns: [
          { ...rich(item.text, 10), width: TEXT_WIDTH_PT - 30, alignment: "center" },
          { text: `(${item.number})`, width: 30, alignment: "right" },
        ],
        margin: [0, 2, 0, 9],
      };
    case "facts":
      return {
        table: {
          widths: [0.4, 0.6].map((share) => share * TEXT_WIDTH_PT - 2 * CELL_PADDING_PT),
          dontBreakRows: item.facts.every((fact) => factText(fact).length < 400),
          body: item.facts.map((fact) => [
            { ...rich(fact.label, 9), color: SOFT },
            { ...rich(factText(fact), 9), bold: isStrong(fact.cell) },
          ]),
        },
        layout: ruled(() => 0.4, 2),
        marginBottom: 10,
      };
    case "figures":
      return figuresContent(item.figures);
  }
}

function caption(label: string, text: string): ContentText {
  return { text: [{ text: `${label}. `, bold: true }, rich(text, 8.5)], fontSize: 8.5 };
}

function figuresContent(figures: Figure[]): Content {
  const pictures = figures.map((figure) => figureSvg(figure, "DejaVu"));
  const tallestPt = Math.max(...pictures.map(({ heightPt }) => heightPt));
  const columns = pictures.map(({ content, widthPt, heightPt }, index) => ({
    width: widthPt,
    stack: [
      { svg: content, width: widthPt, marginTop: tallestPt - heightPt },
      {
        ...caption(`Figure ${figures[index].number}`, figures[index].chart.title),
        alignment: "center" as const,
        marginTop: 3,
      },
    ],
  }));
  return { columns, columnGap: FIGURE_GAP_PT, margin: [0, 4, 0, 10] };
}

function tableContent(table: PrintedTable, { continued, fontPt, columns, rows }: TablePart, lead: Content[]): Content {
  const cell = (text: string, column: number, bold: boolean): TableCell => ({
    ...rich(text, fontPt),
    bold,
    alignment: columns[column].numeric ? "right" : "left",
    marginLeft: columns[column].indentPt,
  });
  const label = caption(`Table ${table.number}${continued ? ", continued" : ""}`, table.caption);
  const end = rows.length + 2;
  const grid: Content = {
    table: {
      widths: columns.map(({ widthPt }) => widthPt - 2 * CELL_PADDING_PT),
      // The caption is a header row too, so it stays with the table and is repeated on each page.
      headerRows: 2,
      keepWithHeaderRows: 1,
      dontBreakRows: true,
      body: [
        [{ ...label, colSpan: columns.length, marginLeft: -CELL_PADDING_PT }, ...columns.slice(1).map(() => "")],
        columns.map(({ heading }, column) => cell(heading, column, true)),
        ...rows.map((row) => row.map((each, column) => cell(textOf(each), column, isStrong(each)))),
      ],
    },
    layout: {
      ...ruled((line) => (line === 0 ? 0 : line === 1 || line === end ? 0.8 : 0.4), 2),
      hLineColor: (line) => (line <= 2 || line === end ? INK : HAIRLINE),
    },
    marginBottom: 11,
  };
  return { stack: [...lead, grid], unbreakable: rows.length <= SHORT_TABLE_ROWS };
}
