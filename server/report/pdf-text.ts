import { readFileSync } from "node:fs";
import type { Font } from "fontkit";
import { create, registerFormat, registerShaper } from "fontkit/core";
import { TTFFont } from "fontkit/formats/TTFFont";
import { ArabicShaper } from "fontkit/shapers/ArabicShaper";
import { HebrewShaper } from "fontkit/shapers/HebrewShaper";
import { spansOf } from "../../analysis/display/symbols.ts";
import { FONT, keptTogether, RARE_LETTER } from "./layout.ts";

export type Pdf = PDFKit.PDFDocument;

export const INK = "#171c23";
/** In font sizes. */
export const LINE_HEIGHT = 1.34;
const BASELINE = 1;
const SHIFTED_SIZE = 0.72;

export interface Look {
  sizePt: number;
  bold?: boolean;
  colour?: string;
}

/** Letters that are set alike. `dropPt` lowers them from the baseline. */
export interface StyledText extends Look {
  text: string;
  dropPt: number;
}

export type TextLine = StyledText[];

export function styled(text: string, look: Look): StyledText[] {
  return spansOf(keptTogether(text)).map((span) => ({
    ...look,
    text: span.text,
    sizePt: look.sizePt * (span.shift ? SHIFTED_SIZE : 1),
    dropPt: look.sizePt * (span.shift ? { sub: 0.2, sup: -0.35 }[span.shift] : 0),
  }));
}

function inFont(pdf: Pdf, { bold, sizePt }: Look): Pdf {
  return pdf.font(bold ? "bold" : "normal", sizePt);
}

function lineWidthPt(pdf: Pdf, line: TextLine): number {
  return line.reduce((sum, piece) => sum + inFont(pdf, piece).widthOfString(piece.text), 0);
}

/** Each word with the space or line end after it. One word may be several pieces, as "k_c," is. */
function wordsToWrap(pieces: StyledText[]): StyledText[][] {
  const words: StyledText[][] = [[]];
  for (const piece of pieces) {
    for (const text of piece.text.split(/(?<=[ \n])/)) {
      words[words.length - 1].push({ ...piece, text });
      if (/[ \n]$/.test(text)) words.push([]);
    }
  }
  return words.filter((word) => word.length > 0);
}

const trimmed = (line: TextLine): TextLine =>
  line.map((piece, at) => (at === line.length - 1 ? { ...piece, text: piece.text.replace(/[ \n]+$/, "") } : piece));

/** Breaks at spaces, and inside a word only where it is wider than a line. There is always a line. */
export function wrapped(pdf: Pdf, pieces: StyledText[], widthPt: number): TextLine[] {
  const lines: TextLine[] = [[]];
  let usedPt = 0;
  function add(word: StyledText[]): void {
    if (usedPt > 0 && usedPt + lineWidthPt(pdf, trimmed(word)) > widthPt) {
      lines.push([]);
      usedPt = 0;
    }
    const line = lines[lines.length - 1];
    for (const piece of word) {
      const last = line.at(-1);
      if (last?.dropPt === piece.dropPt && last.bold === piece.bold) last.text += piece.text;
      else line.push({ ...piece });
    }
    usedPt += word[word.length - 1].text.endsWith("\n") ? Infinity : lineWidthPt(pdf, word);
  }
  for (const word of wordsToWrap(pieces)) {
    if (lineWidthPt(pdf, trimmed(word)) <= widthPt) add(word);
    else for (const piece of word) for (const text of piece.text) add([{ ...piece, text }]);
  }
  return lines.map(trimmed);
}

/** `anchor` is the share of the line's width that lies to the left of `x`. */
export function setLine(pdf: Pdf, line: TextLine, x: number, baseline: number, anchor: number = 0): void {
  let at = anchor === 0 ? x : x - anchor * lineWidthPt(pdf, line);
  for (const piece of line) {
    inFont(pdf, piece).fillColor(piece.colour ?? INK);
    pdf.text(piece.text, at, baseline + piece.dropPt, { lineBreak: false, baseline: "alphabetic" });
    at += pdf.widthOfString(piece.text);
  }
}

export function setLines(pdf: Pdf, lines: TextLine[], sizePt: number, x: number, top: number, anchor?: number): void {
  for (const [index, line] of lines.entries())
    setLine(pdf, line, x, top + sizePt * (BASELINE + index * LINE_HEIGHT), anchor);
}

registerFormat(TTFFont);
registerShaper(ArabicShaper);
registerShaper(HebrewShaper);

/** Shaping and kerning would take a third of a PDF's time, and our alphabets can be set letter by letter. */
function quickFont(path: string): Font {
  const font = create(readFileSync(path)) as Font;
  function layout(text: string): unknown {
    if (RARE_LETTER.test(text)) return font.layout(text);
    const glyphs = font.glyphsForString(text);
    const positions = glyphs.map(({ advanceWidth }) => ({
      xAdvance: advanceWidth,
      yAdvance: 0,
      xOffset: 0,
      yOffset: 0,
    }));
    return {
      glyphs,
      positions,
      get advanceWidth() {
        return positions.reduce((sum, { xAdvance }) => sum + xAdvance, 0);
      },
    };
  }
  // That table names thousands of glyphs, and is asked only for these two.
  return Object.create(font, { layout: { value: layout }, post: { value: { italicAngle: 0, isFixedPitch: 0 } } });
}

/** Returns the letters of `text` that the fonts lack. */
export function addFonts(pdf: PDFKit.PDFDocument, text: string): string[] {
  const fonts = { normal: quickFont(FONT.normal), bold: quickFont(FONT.bold) };
  // pdfkit takes an open font wherever it takes a path, though its types do not say so.
  for (const [weight, font] of Object.entries(fonts)) pdf.registerFont(weight, font as never);
  return [...new Set(text.match(/\P{ASCII}/gu))].filter(
    (letter) => !fonts.normal.hasGlyphForCodePoint(Number(letter.codePointAt(0))),
  );
}
