import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { shortened } from "../../analysis/display/symbols.ts";
import { msg } from "../../analysis/wording/message.ts";
import { word } from "../../analysis/wording/word.ts";
import {
  FIGURE_GAP_PT,
  FONT,
  figureSvg,
  type Item,
  MARGIN_PT,
  type PrintedFigure,
  type ReportLayout,
  TEXT_WIDTH_PT,
} from "./layout.ts";
import { drawFigure } from "./pdf-chart.ts";
import {
  addFonts,
  INK,
  LINE_HEIGHT,
  type Look,
  type Pdf,
  type StyledText,
  setLine,
  setLines,
  styled,
  wrapped,
} from "./pdf-text.ts";
import { CELL_PADDING_PT, type FittedTable, fitTable, SHORT_TABLE_ROWS } from "./table-parts.ts";

const A4_HEIGHT_PT = 841.89;
const TEXT_HEIGHT_PT = A4_HEIGHT_PT - 2 * MARGIN_PT - 4;

const [SOFT, AMBER] = ["#56616f", "#8a4e00"];
const [HAIRLINE, CREAM] = ["#dde1e7", "#fdf3e1"];
const BODY_PT = 9.5;
const CAPTION_PT = 8.5;
const ROW_PADDING_PT = 1.75;
/** A taller row may be parted between pages. */
const MOST_LINES_TOGETHER = 8;

/** A piece of the page's full width that is never parted. */
interface Strip {
  heightPt: number;
  /** Without it the strip is only room, which is dropped at the top of a page. */
  draw?: (top: number) => void;
  /** It stays on the page of the next strip. */
  sticks?: boolean;
  /** What is repeated above it, if it opens a page. */
  head?: Strip[];
}

interface TextColumn {
  pieces: StyledText[];
  widthPt: number;
  /** 0 is left, 1 is right. */
  anchor?: number;
  indentPt?: number;
}

const room = (heightPt: number): Strip => ({ heightPt });
const stuck = (strips: Strip[]): Strip[] => strips.map((strip) => ({ ...strip, sticks: true }));

const ALARMING = { sizePt: 9.5, bold: true, colour: AMBER };

const LETTERS_LACKING = msg`Some letters in this report print as boxes, since its font has no Chinese, Japanese or Korean, among others. The DOCX and HTML reports show them.`;

const heightOf = (strips: Strip[]): number => strips.reduce((sum, { heightPt }) => sum + heightPt, 0);

export function write(layout: ReportLayout): Promise<Uint8Array> {
  const { title, subtitle, author, language, simulated, imprint, sections } = layout;
  const info = { Title: title, Creator: imprint, ...(author && { Author: author }) };
  const pdf = new PDFDocument({ size: "A4", margin: 0, autoFirstPage: false, font: "", lang: language.code, info });
  const lacking = addFonts(pdf, JSON.stringify([title, subtitle, sections]));
  const pages = paginated([
    ...paragraph(pdf, title, { sizePt: 17, bold: true }),
    room(4),
    ...paragraph(pdf, subtitle, { sizePt: 10, colour: SOFT }),
    room(8),
    ...(simulated ? warning(pdf, simulated.notice, ALARMING) : []),
    ...(lacking.length > 0 ? warning(pdf, word(LETTERS_LACKING, language), { sizePt: 9 }) : []),
    ...sections.flatMap(({ heading, items }) => [
      ...headingStrips(pdf, heading),
      ...items.flatMap((item) => itemStrips(pdf, item)),
    ]),
  ]);
  const small = { sizePt: 7.5, colour: SOFT };
  const footPt = A4_HEIGHT_PT - 33;
  for (const [index, strips] of pages.entries()) {
    pdf.addPage();
    let top = MARGIN_PT;
    for (const { draw, heightPt } of strips) {
      draw?.(top);
      top += heightPt;
    }
    if (simulated) setLine(pdf, styled(simulated.mark, ALARMING), MARGIN_PT + TEXT_WIDTH_PT / 2, 37, 0.5);
    setLine(pdf, styled(`${shortened(title, 40)} · ${imprint}`, small), MARGIN_PT, footPt);
    setLine(pdf, styled(`${index + 1} / ${pages.length}`, small), MARGIN_PT + TEXT_WIDTH_PT, footPt, 1);
  }
  pdf.end();
  return buffer(pdf);
}

function headingStrips(pdf: Pdf, heading: string): Strip[] {
  if (!heading) return [];
  const bookmark = { heightPt: 0, draw: () => pdf.outline.addItem(heading) };
  return [room(12), ...stuck([bookmark, ...paragraph(pdf, heading, { sizePt: 12, bold: true }), room(6)])];
}

/** Strips that stick together go to a new page together, unless no page could hold them. */
function paginated(strips: Strip[]): Strip[][] {
  const groups: Strip[][] = [[]];
  for (const strip of strips) {
    groups[groups.length - 1].push(strip);
    if (!strip.sticks) groups.push([]);
  }
  const pages: Strip[][] = [[]];
  let freePt = TEXT_HEIGHT_PT;
  for (const whole of groups) {
    for (const group of heightOf(whole) > 0.9 * TEXT_HEIGHT_PT ? whole.map((strip) => [strip]) : [whole]) {
      if (heightOf(group) > freePt && group.some(({ draw }) => draw)) {
        pages.push([...(group[0].head ?? [])]);
        freePt = TEXT_HEIGHT_PT - heightOf(group[0].head ?? []);
      }
      pages[pages.length - 1].push(...group);
      freePt -= heightOf(group);
    }
  }
  return pages;
}

/** Texts side by side, with `paddingPt` at the sides of each. */
function row(pdf: Pdf, columns: TextColumn[], sizePt: number, paddingPt: number = 0): Strip[] {
  const cells = columns.map(({ pieces, widthPt, indentPt = 0 }) =>
    wrapped(pdf, pieces, widthPt - 2 * paddingPt - indentPt),
  );
  const length = Math.max(...cells.map((lines) => lines.length));
  return Array.from({ length }, (_, index) => ({
    heightPt: sizePt * LINE_HEIGHT,
    sticks: index < length - 1 && (length <= MOST_LINES_TOGETHER || index === 0 || index === length - 2),
    draw(top) {
      let left = MARGIN_PT;
      for (const [place, { widthPt, anchor = 0, indentPt = 0 }] of columns.entries()) {
        const x = left + paddingPt + indentPt + anchor * (widthPt - 2 * paddingPt - indentPt);
        setLines(pdf, cells[place].slice(index, index + 1), sizePt, x, top, anchor);
        left += widthPt;
      }
    },
  }));
}

function paragraph(pdf: Pdf, text: string, look: Look): Strip[] {
  return row(pdf, [{ pieces: styled(text, look), widthPt: TEXT_WIDTH_PT }], look.sizePt);
}

function rule(pdf: Pdf, heightPt: number, colour: string): Strip {
  return { heightPt, draw: (top) => pdf.rect(MARGIN_PT, top, TEXT_WIDTH_PT, heightPt).fill(colour) };
}

function ruledRow(pdf: Pdf, columns: TextColumn[], sizePt: number, under: Strip): Strip[] {
  const padding = { heightPt: ROW_PADDING_PT, sticks: true };
  const lines = row(pdf, columns, sizePt, CELL_PADDING_PT);
  return [padding, ...lines.slice(0, -1), ...stuck(lines.slice(-1)), padding, under];
}

function warning(pdf: Pdf, text: string, look: Look): Strip[] {
  const padding = { heightPt: 3.5, sticks: true };
  const lines = row(pdf, [{ pieces: styled(text, look), widthPt: TEXT_WIDTH_PT, indentPt: 4 }], look.sizePt, 6);
  const tinted = [padding, ...lines.slice(0, -1), ...stuck(lines.slice(-1)), room(3.5)].map(
    (strip: Strip): Strip => ({
      ...strip,
      draw(top) {
        // A little taller, so that no seam shows between two strips.
        pdf.rect(MARGIN_PT, top, TEXT_WIDTH_PT, strip.heightPt + 0.5).fill(CREAM);
        pdf.rect(MARGIN_PT, top - 0.5, 2, strip.heightPt + 1).fill(AMBER);
        strip.draw?.(top);
      },
    }),
  );
  return [...tinted, room(7)];
}

function itemStrips(pdf: Pdf, item: Item): Strip[] {
  switch (item.kind) {
    case "paragraph": {
      const strips = [...paragraph(pdf, item.text, { sizePt: BODY_PT }), room(7)];
      return item.text.endsWith(":") ? stuck(strips) : strips;
    }
    case "warning":
      return warning(pdf, item.text, { sizePt: 9 });
    case "equation": {
      const columns = [
        { pieces: styled(item.text, { sizePt: 10 }), widthPt: TEXT_WIDTH_PT - 30, anchor: 0.5 },
        { pieces: styled(`(${item.number})`, { sizePt: BODY_PT }), widthPt: 30, anchor: 1 },
      ];
      return [...stuck([room(2)]), ...row(pdf, columns, 10), room(9)];
    }
    case "facts": {
      const line = rule(pdf, 0.4, HAIRLINE);
      const rows = item.facts.flatMap((fact) => {
        const label = { pieces: styled(fact.label, { sizePt: 9, colour: SOFT }), widthPt: 0.4 * TEXT_WIDTH_PT };
        const value = {
          pieces: styled(fact.text, { sizePt: 9, bold: fact.cell.strong }),
          widthPt: 0.6 * TEXT_WIDTH_PT,
        };
        return ruledRow(pdf, [label, value], 9, line);
      });
      return [...stuck([line]), ...rows, room(10)];
    }
    case "figures":
      return [...stuck([room(4)]), figuresStrip(pdf, item.figures), room(10)];
    case "table":
      return fitTable(item).flatMap((part) => tableStrips(pdf, part));
  }
}

function caption(label: string, text: string): StyledText[] {
  return [...styled(`${label}. `, { sizePt: CAPTION_PT, bold: true }), ...styled(text, { sizePt: CAPTION_PT })];
}

function figuresStrip(pdf: Pdf, figures: PrintedFigure[]): Strip {
  const widthPt = (TEXT_WIDTH_PT + FIGURE_GAP_PT) / figures.length - FIGURE_GAP_PT;
  const pictures = figures.map((figure) => figureSvg(figure, FONT.family));
  const captions = figures.map(({ noun, number, chart }) =>
    wrapped(pdf, caption(`${noun} ${number}`, chart.title), widthPt),
  );
  const tallestPt = Math.max(...pictures.map(({ heightPt }) => heightPt));
  return {
    heightPt: tallestPt + 3 + Math.max(...captions.map((lines) => lines.length)) * CAPTION_PT * LINE_HEIGHT,
    draw(top) {
      for (const [index, picture] of pictures.entries()) {
        const middle = MARGIN_PT + index * (widthPt + FIGURE_GAP_PT) + widthPt / 2;
        drawFigure(pdf, picture, middle - picture.widthPt / 2, top + tallestPt - picture.heightPt);
        setLines(pdf, captions[index], CAPTION_PT, middle, top + tallestPt + 3, 0.5);
      }
    },
  };
}

function tableStrips(pdf: Pdf, table: FittedTable): Strip[] {
  const { continued, fontPt, columns, rows } = table;
  const cell = (text: string, place: number, bold?: boolean): TextColumn => {
    const { widthPt, indentPt, numeric } = columns[place];
    return { pieces: styled(text, { sizePt: fontPt, bold }), widthPt, indentPt, anchor: Number(numeric) };
  };
  const headOf = (isContinued: boolean): Strip[] => {
    const pieces = caption(isContinued ? table.continuation : `${table.noun} ${table.number}`, table.caption);
    const headings = columns.map(({ heading }, place) => cell(heading, place, true));
    return stuck([
      ...row(pdf, [{ pieces, widthPt: TEXT_WIDTH_PT }], CAPTION_PT),
      room(2),
      rule(pdf, 0.8, INK),
      ...ruledRow(pdf, headings, fontPt, rule(pdf, 0.4, INK)),
    ]);
  };
  const head = headOf(true);
  const body = rows.flatMap((cells, index) => {
    const isLast = index === rows.length - 1;
    const under = isLast
      ? rule(pdf, 0.8, INK)
      : { ...rule(pdf, 0.4, HAIRLINE), sticks: rows.length <= SHORT_TABLE_ROWS };
    const texts = cells.map((each, place) => cell(each.text, place, each.strong));
    return ruledRow(pdf, texts, fontPt, under).map((strip) => ({ ...strip, head }));
  });
  return [...headOf(continued), ...body, room(11)];
}
