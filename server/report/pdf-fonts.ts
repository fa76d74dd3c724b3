import { readFileSync } from "node:fs";
import type { Font } from "fontkit";
import { create, registerFormat, registerShaper } from "fontkit/core";
import { TTFFont } from "fontkit/formats/TTFFont";
import { ArabicShaper } from "fontkit/shapers/ArabicShaper";
import { HebrewShaper } from "fontkit/shapers/HebrewShaper";
import { FONT, RARE_LETTER } from "./fonts.ts";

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
