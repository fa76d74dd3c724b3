import type { IBorderOptions, IParagraphOptions, ITableBordersOptions, ParagraphChild } from "docx";
import {
  BorderStyle,
  Document,
  Footer,
  Header,
  ImageRun,
  Packer,
  PageNumber,
  Paragraph,
  SimpleField,
  Tab,
  Table,
  TableCell,
  TableRow,
  TextRun,
} from "docx";
import { type Cell, textOf } from "../../analysis/display/blocks.ts";
import { spansOf } from "../../analysis/display/symbols.ts";
import { shortened } from "../../analysis/display/text-width.ts";
import { RIGHT_TAB, STYLES, twips } from "./docx-styles.ts";
import { figurePng } from "./figure-png.ts";
import {
  type Figure,
  factText,
  type Item,
  isStrong,
  keptTogether,
  MARGIN_PT,
  type ReportLayout,
  SIMULATED_NOTICE,
  TEXT_WIDTH_PT,
} from "./layout.ts";
import { CELL_PADDING_PT, fitTable, SHORT_TABLE_ROWS, type TablePart } from "./table-parts.ts";

const NO_LINE: IBorderOptions = { style: BorderStyle.NONE, size: 0 };
const HAIRLINE: IBorderOptions = { style: BorderStyle.SINGLE, size: 2, color: "D0D5DC" };
const RULE: IBorderOptions = { style: BorderStyle.SINGLE, size: 6, color: "000000" };

export function write({ title, subtitle, author, simulated, imprint, sections }: ReportLayout): Promise<Uint8Array> {
  const margin = twips(MARGIN_PT);
  const pageNumber = new TextRun({ children: [new Tab(), PageNumber.CURRENT, " / ", PageNumber.TOTAL_PAGES] });
  const footer = new Paragraph({
    style: "Footer",
    tabStops: [RIGHT_TAB],
    children: [...runs(`${shortened(title, 40)} · ${imprint}`), pageNumber],
  });
  return Packer.toBuffer(
    new Document({
      title,
      creator: author || imprint,
      lastModifiedBy: imprint,
      styles: STYLES,
      sections: [
        {
          properties: { page: { margin: { top: margin, right: margin, bottom: margin, left: margin } } },
          headers: simulated ? { default: new Header({ children: [paragraph("SIMULATED DATA", "Header")] }) } : {},
          footers: { default: new Footer({ children: [footer] }) },
          children: [
            paragraph(title, "Title"),
            paragraph(subtitle, "Subtitle"),
            ...(simulated
              ? [new Paragraph({ style: "Warning", children: runs(SIMULATED_NOTICE, { bold: true }) })]
              : []),
            ...sections.flatMap(({ heading, items }) => [
              ...(heading ? [paragraph(heading, "Heading1")] : []),
              ...items.flatMap(itemContent),
            ]),
          ],
        },
      ],
    }),
  );
}

function runs(text: string, font: { bold?: boolean; size?: number } = {}): TextRun[] {
  return text.split("\n").flatMap((line, index) => [
    ...(index > 0 ? [new TextRun({ break: 1 })] : []),
    ...spansOf(keptTogether(line)).map(
      (span) =>
        new TextRun({
          text: span.text,
          subScript: span.subscript || undefined,
          superScript: span.superscript || undefined,
          ...font,
        }),
    ),
  ]);
}

function paragraph(text: string, style: string): Paragraph {
  return new Paragraph({ style, children: runs(text) });
}

/** A field, so that Word renumbers it when it is pasted into a thesis, and can list it. */
function numbered(kind: string, number: number): ParagraphChild {
  return new SimpleField(`SEQ ${kind} \\* ARABIC`, String(number));
}

function caption(kind: string, number: number, text: string, options: IParagraphOptions): Paragraph {
  const children = [new TextRun(`${kind} `), numbered(kind, number), ...runs(`. ${text}`)];
  return new Paragraph({ style: "Caption", children, ...options });
}

/** Word joins two tables that touch, so each is followed by a small gap. */
function grid(widthsPt: number[], rows: TableRow[], lines: ITableBordersOptions): (Table | Paragraph)[] {
  const none = { top: NO_LINE, bottom: NO_LINE, left: NO_LINE, right: NO_LINE };
  const table = new Table({
    rows,
    layout: "fixed",
    width: { size: twips(TEXT_WIDTH_PT), type: "dxa" },
    columnWidths: widthsPt.map(twips),
    margins: { left: twips(CELL_PADDING_PT), right: twips(CELL_PADDING_PT) },
    borders: { ...none, insideHorizontal: NO_LINE, insideVertical: NO_LINE, ...lines },
  });
  return [table, new Paragraph({ style: "Gap" })];
}

/** Word cuts off a row that may not split and is taller than the page. */
function isShort(row: Cell[]): boolean {
  return row.every((cell) => textOf(cell).length < 400);
}

function itemContent(item: Item): (Table | Paragraph)[] {
  switch (item.kind) {
    case "paragraph":
      return [new Paragraph({ style: "BodyText", keepNext: item.text.endsWith(":"), children: runs(item.text) })];
    case "warning":
      return [paragraph(item.text, "Warning")];
    case "equation": {
      const label = [new TextRun("("), numbered("Equation", item.number), new TextRun(")")];
      const children = [
        new Paragraph({ alignment: "center", children: runs(item.text) }),
        new Paragraph({ alignment: "right", children: label }),
      ].map((content) => new TableCell({ verticalAlign: "center", children: [content] }));
      return grid([TEXT_WIDTH_PT - 36, 36], [new TableRow({ children })], {});
    }
    case "facts": {
      const cell = (text: string, bold: boolean): TableCell =>
        new TableCell({ children: [new Paragraph({ style: "TableText", children: runs(text, { bold }) })] });
      const rows = item.facts.map(
        (fact) =>
          new TableRow({
            cantSplit: isShort([fact.cell]),
            children: [cell(fact.label, false), cell(factText(fact), isStrong(fact.cell))],
          }),
      );
      const widthsPt = [0.4 * TEXT_WIDTH_PT, 0.6 * TEXT_WIDTH_PT];
      return grid(widthsPt, rows, { top: HAIRLINE, bottom: HAIRLINE, insideHorizontal: HAIRLINE });
    }
    case "figures": {
      if (item.figures.length === 1) return figureContent(item.figures[0]);
      const margins = { left: 0, right: 0 };
      const children = item.figures.map(
        (figure) => new TableCell({ margins, verticalAlign: "bottom", children: figureContent(figure) }),
      );
      return grid([TEXT_WIDTH_PT / 2, TEXT_WIDTH_PT / 2], [new TableRow({ cantSplit: true, children })], {});
    }
    case "table":
      return fitTable(item).flatMap((part) => [
        part.continued
          ? new Paragraph({ style: "Caption", keepNext: true, text: `Table ${item.number}, continued` })
          : caption("Table", item.number, item.caption, { keepNext: true }),
        ...tableContent(part),
      ]);
  }
}

function figureContent(figure: Figure): Paragraph[] {
  const { content, widthPt, heightPt } = figurePng(figure, 300);
  const { title } = figure.chart;
  const image = new ImageRun({
    type: "png",
    data: content,
    transformation: { width: widthPt / 0.75, height: heightPt / 0.75 },
    altText: { id: String(figure.number), name: `Figure ${figure.number}`, description: title },
  });
  return [
    new Paragraph({ alignment: "center", keepNext: !figure.half, spacing: { before: 80 }, children: [image] }),
    caption("Figure", figure.number, title, { alignment: "center" }),
  ];
}

function tableContent({ fontPt, columns, rows }: TablePart): (Table | Paragraph)[] {
  // In half points. Times is narrower than the type that the columns were measured for.
  const size = (fontPt + 1) * 2;
  const text = (content: string, column: number, bold: boolean, keepNext: boolean): Paragraph[] => [
    new Paragraph({
      style: "TableText",
      alignment: columns[column].numeric ? "right" : "left",
      indent: { left: twips(columns[column].indentPt) },
      keepNext,
      children: runs(content, { bold, size }),
    }),
  ];
  const head = columns.map(
    ({ heading }, column) =>
      new TableCell({
        children: text(heading, column, true, true),
        verticalAlign: "bottom",
        borders: { bottom: RULE },
      }),
  );
  const body = rows.map((row, index) => {
    const keepNext = index < rows.length - 1 && (rows.length <= SHORT_TABLE_ROWS || index === 0);
    const children = row.map(
      (cell, column) => new TableCell({ children: text(textOf(cell), column, isStrong(cell), keepNext) }),
    );
    return new TableRow({ cantSplit: isShort(row), children });
  });
  return grid(
    columns.map(({ widthPt }) => widthPt),
    [new TableRow({ tableHeader: true, cantSplit: true, children: head }), ...body],
    { top: RULE, bottom: RULE, insideHorizontal: HAIRLINE },
  );
}
