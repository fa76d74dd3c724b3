import { textOf } from "../../analysis/display/blocks.ts";
import {
  FIGURE_GAP_PT,
  type Figure,
  FONT,
  factText,
  figureSvg,
  type Item,
  isStrong,
  MARGIN_PT,
  type PrintedTable,
  TEXT_WIDTH_PT,
} from "./layout.ts";
import { drawFigure } from "./pdf-chart.ts";
import { INK, LINE_HEIGHT, type Look, type Pdf, type Piece, piecesOf, setLines, wrapped } from "./pdf-text.ts";
import { CELL_PADDING_PT, fitTable, SHORT_TABLE_ROWS, type TablePart } from "./table-parts.ts";

export const [SOFT, AMBER] = ["#56616f", "#8a4e00"];
const [HAIRLINE, CREAM] = ["#dde1e7", "#fdf3e1"];
const BODY_PT = 9.5;
const CAPTION_PT = 8.5;
const ROW_PADDING_PT = 1.75;
/** A taller row may be parted between pages. */
const MOST_LINES_TOGETHER = 8;

/** A piece of the page's full width that is never parted. */
export interface Strip {
  heightPt: number;
  /** Without it the strip is only room, which is dropped at the top of a page. */
  draw?: (top: number) => void;
  /** It stays on the page of the next strip. */
  sticks?: boolean;
  /** What is repeated above it, if it opens a page. */
  head?: Strip[];
}

interface Column {
  pieces: Piece[];
  widthPt: number;
  /** 0 is left, 1 is right. */
  anchor?: number;
  indentPt?: number;
}

export const room = (heightPt: number): Strip => ({ heightPt });
export const stuck = (strips: Strip[]): Strip[] => strips.map((strip) => ({ ...strip, sticks: true }));

/** Texts side by side, with `paddingPt` at the sides of each. */
function row(pdf: Pdf, columns: Column[], sizePt: number, paddingPt: number = 0): Strip[] {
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

export function paragraph(pdf: Pdf, text: string, look: Look): Strip[] {
  return row(pdf, [{ pieces: piecesOf(text, look), widthPt: TEXT_WIDTH_PT }], look.sizePt);
}

function rule(pdf: Pdf, heightPt: number, colour: string): Strip {
  return { heightPt, draw: (top) => pdf.rect(MARGIN_PT, top, TEXT_WIDTH_PT, heightPt).fill(colour) };
}

function ruledRow(pdf: Pdf, columns: Column[], sizePt: number, under: Strip): Strip[] {
  const padding = { heightPt: ROW_PADDING_PT, sticks: true };
  const lines = row(pdf, columns, sizePt, CELL_PADDING_PT);
  return [padding, ...lines.slice(0, -1), ...stuck(lines.slice(-1)), padding, under];
}

export function warning(pdf: Pdf, text: string, look: Look): Strip[] {
  const padding = { heightPt: 3.5, sticks: true };
  const lines = row(pdf, [{ pieces: piecesOf(text, look), widthPt: TEXT_WIDTH_PT, indentPt: 4 }], look.sizePt, 6);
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

export function itemStrips(pdf: Pdf, item: Item): Strip[] {
  switch (item.kind) {
    case "paragraph": {
      const strips = [...paragraph(pdf, item.text, { sizePt: BODY_PT }), room(7)];
      return item.text.endsWith(":") ? stuck(strips) : strips;
    }
    case "warning":
      return warning(pdf, item.text, { sizePt: 9 });
    case "equation": {
      const columns = [
        { pieces: piecesOf(item.text, { sizePt: 10 }), widthPt: TEXT_WIDTH_PT - 30, anchor: 0.5 },
        { pieces: piecesOf(`(${item.number})`, { sizePt: BODY_PT }), widthPt: 30, anchor: 1 },
      ];
      return [...stuck([room(2)]), ...row(pdf, columns, 10), room(9)];
    }
    case "facts": {
      const line = rule(pdf, 0.4, HAIRLINE);
      const rows = item.facts.flatMap((fact) => {
        const label = { pieces: piecesOf(fact.label, { sizePt: 9, colour: SOFT }), widthPt: 0.4 * TEXT_WIDTH_PT };
        const value = {
          pieces: piecesOf(factText(fact), { sizePt: 9, bold: isStrong(fact.cell) }),
          widthPt: 0.6 * TEXT_WIDTH_PT,
        };
        return ruledRow(pdf, [label, value], 9, line);
      });
      return [...stuck([line]), ...rows, room(10)];
    }
    case "figures":
      return [...stuck([room(4)]), figuresStrip(pdf, item.figures), room(10)];
    case "table":
      return fitTable(item).flatMap((part) => tableStrips(pdf, item, part));
  }
}

function caption(label: string, text: string): Piece[] {
  return [...piecesOf(`${label}. `, { sizePt: CAPTION_PT, bold: true }), ...piecesOf(text, { sizePt: CAPTION_PT })];
}

function figuresStrip(pdf: Pdf, figures: Figure[]): Strip {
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

function tableStrips(pdf: Pdf, table: PrintedTable, { continued, fontPt, columns, rows }: TablePart): Strip[] {
  const cell = (text: string, place: number, bold: boolean): Column => {
    const { widthPt, indentPt, numeric } = columns[place];
    return { pieces: piecesOf(text, { sizePt: fontPt, bold }), widthPt, indentPt, anchor: Number(numeric) };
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
    const strips = ruledRow(
      pdf,
      cells.map((each, place) => cell(textOf(each), place, isStrong(each))),
      fontPt,
      under,
    );
    return strips.map((strip) => ({ ...strip, head }));
  });
  return [...headOf(continued), ...body, room(11)];
}
