import { textOf } from "../../analysis/display/blocks.ts";
import { escaped } from "../../analysis/display/svg.ts";
import { shortened, spansOf } from "../../analysis/display/symbols.ts";
import { equationLines } from "./docx-math.ts";
import { BOLD, docxFile, flush, KEEP_NEXT, pictureRun, sized, spaced, twips } from "./docx-package.ts";
import { figurePngs, type Pngs } from "./figure-png.ts";
import { type Item, keptTogether, type PrintedFigure, type ReportLayout, TEXT_WIDTH_PT } from "./layout.ts";
import { CELL_PADDING_PT, type FittedTable, fitTable, SHORT_TABLE_ROWS } from "./table-parts.ts";

// Word insists on the order of an element's properties, so they are joined in the order that its schema has.

const hairline = (side: string): string => `<w:${side} w:val="single" w:sz="2" w:color="D0D5DC"/>`;
const rule = (side: string): string => `<w:${side} w:val="single" w:sz="6" w:color="000000"/>`;
const standing = (where: "center" | "bottom"): string => `<w:vAlign w:val="${where}"/>`;

export async function write(layout: ReportLayout): Promise<Uint8Array> {
  const { title, subtitle, simulated, imprint, sections } = layout;
  const pngs = await figurePngs(layout, 300);
  const body = [
    paragraph("Title", inWord(title)),
    paragraph("Subtitle", inWord(subtitle)),
    simulated ? paragraph("Warning", inWord(simulated.notice, BOLD)) : "",
    ...sections.flatMap(({ heading, items }) => [
      heading && paragraph("Heading1", inWord(heading)),
      ...items.map((item) => itemXml(item, pngs)),
    ]),
  ];
  const pageNumber = `<w:r><w:tab/></w:r>${field("PAGE", 1)}${inWord(" / ")}${field("NUMPAGES", 1)}`;
  const header = paragraph("Header", simulated ? inWord(simulated.mark) : "");
  const footer = paragraph("Footer", inWord(`${shortened(title, 40)} · ${imprint}`) + pageNumber);
  return docxFile(layout, { body: body.join(""), header, footer }, pngs);
}

function inWord(text: string, font: string = ""): string {
  const lines = text.split("\n").map((line) =>
    spansOf(keptTogether(line)).map((span) => {
      const shift = span.shift ? `<w:vertAlign w:val="${span.shift === "sub" ? "subscript" : "superscript"}"/>` : "";
      return `<w:r><w:rPr>${font}${shift}</w:rPr><w:t xml:space="preserve">${escaped(span.text)}</w:t></w:r>`;
    }),
  );
  return lines.map((line) => line.join("")).join("<w:r><w:br/></w:r>");
}

function paragraph(style: string, content: string, look: string = ""): string {
  return `<w:p><w:pPr><w:pStyle w:val="${style}"/>${look}</w:pPr>${content}</w:p>`;
}

function field(instruction: string, shown: number): string {
  return `<w:fldSimple w:instr="${instruction}">${inWord(String(shown))}</w:fldSimple>`;
}

/** A field, so that Word renumbers it when it is pasted into a thesis, and can list it. */
function numbered(kind: string, number: number): string {
  return field(`SEQ ${kind} \\* ARABIC`, number);
}

function caption(kind: string, number: number, text: string, look: string): string {
  return paragraph("Caption", inWord(`${kind} `) + numbered(kind, number) + inWord(`. ${text}`), look);
}

function cell(content: string, look: string = ""): string {
  return `<w:tc><w:tcPr>${look}</w:tcPr>${content}</w:tc>`;
}

/** Word cuts off a row that may not split and is taller than the page. */
function row(cells: string[], holds: string[] = [], look: string = ""): string {
  const isShort = holds.every((text) => text.length < 400);
  return `<w:tr><w:trPr>${isShort ? "<w:cantSplit/>" : ""}${look}</w:trPr>${cells.join("")}</w:tr>`;
}

/** Word joins two tables that touch, so each is followed by a small gap. */
function grid(widthsPt: number[], rows: string[], lines: string = "", paddingPt: number = CELL_PADDING_PT): string {
  const length = (name: string, points: number): string => `<w:${name} w:w="${twips(points)}" w:type="dxa"/>`;
  const padding = `<w:tblCellMar>${length("left", paddingPt)}${length("right", paddingPt)}</w:tblCellMar>`;
  const look = `${length("tblW", TEXT_WIDTH_PT)}<w:tblBorders>${lines}</w:tblBorders><w:tblLayout w:type="fixed"/>${padding}`;
  const columns = widthsPt.map((widthPt) => `<w:gridCol w:w="${twips(widthPt)}"/>`).join("");
  return `<w:tbl><w:tblPr>${look}</w:tblPr><w:tblGrid>${columns}</w:tblGrid>${rows.join("")}</w:tbl>${paragraph("Gap", "")}`;
}

function itemXml(item: Item, pngs: Pngs): string {
  switch (item.kind) {
    case "paragraph":
      return paragraph("BodyText", inWord(item.text), item.text.endsWith(":") ? KEEP_NEXT : "");
    case "warning":
      return paragraph("Warning", inWord(item.text));
    case "equation": {
      const cells = [
        equationLines(item.text)
          .map((line) => paragraph("Normal", line))
          .join(""),
        paragraph("Normal", inWord("(") + numbered("Equation", item.number) + inWord(")"), flush("right")),
      ].map((content) => cell(content, standing("center")));
      return grid([TEXT_WIDTH_PT - 36, 36], [row(cells, [item.text])]);
    }
    case "facts": {
      const text = (content: string, font?: string): string => cell(paragraph("TableText", inWord(content, font)));
      const rows = item.facts.map((fact) =>
        row([text(fact.label), text(fact.text, fact.cell.strong ? BOLD : "")], [fact.cell.text]),
      );
      return grid(
        [0.4 * TEXT_WIDTH_PT, 0.6 * TEXT_WIDTH_PT],
        rows,
        ["top", "bottom", "insideH"].map(hairline).join(""),
      );
    }
    case "figures": {
      const figures = item.figures.map((figure) => figureXml(figure, pngs));
      if (figures.length === 1) return figures[0];
      return grid(
        [TEXT_WIDTH_PT / 2, TEXT_WIDTH_PT / 2],
        [row(figures.map((xml) => cell(xml, standing("bottom"))))],
        "",
        0,
      );
    }
    case "table":
      return fitTable(item).map(tableXml).join("");
  }
}

function figureXml({ noun, number, half, chart: { title } }: PrintedFigure, pngs: Pngs): string {
  const { widthPt, heightPt } = pngs[number];
  const look = (half ? "" : KEEP_NEXT) + spaced(80, 0) + flush("center");
  return (
    paragraph("Normal", pictureRun(number, title, widthPt, heightPt), look) +
    caption(noun, number, title, flush("center"))
  );
}

function tableXml(table: FittedTable): string {
  const { fontPt, isRoomy, columns, rows } = table;
  const title = table.continued
    ? paragraph("Caption", inWord(table.continuation), KEEP_NEXT)
    : caption(table.noun, table.number, table.caption, KEEP_NEXT);
  // Times is narrower than the type that the columns were measured for, but what stands in for it may be wider.
  const size = sized(2 * (isRoomy ? fontPt + 1 : fontPt - 0.5));
  const text = (content: string, column: number, bold: boolean | undefined, keepNext: boolean): string => {
    const { numeric, indentPt } = columns[column];
    const look = `${keepNext ? KEEP_NEXT : ""}<w:ind w:left="${twips(indentPt)}"/>${flush(numeric ? "right" : "left")}`;
    return paragraph("TableText", inWord(content, (bold ? BOLD : "") + size), look);
  };
  const head = columns.map(({ heading }, column) =>
    cell(text(heading, column, true, true), `<w:tcBorders>${rule("bottom")}</w:tcBorders>${standing("bottom")}`),
  );
  const body = rows.map((cells, index) => {
    const keepNext = index < rows.length - 1 && (rows.length <= SHORT_TABLE_ROWS || index === 0);
    const written = cells.map((each, column) => cell(text(each.text, column, each.strong, keepNext)));
    return row(written, cells.map(textOf));
  });
  const widthsPt = columns.map(({ widthPt }) => widthPt);
  const lines = rule("top") + rule("bottom") + hairline("insideH");
  return title + grid(widthsPt, [row(head, [], "<w:tblHeader/>"), ...body], lines);
}
