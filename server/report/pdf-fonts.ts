import { readFileSync } from "node:fs";
import { create } from "fontkit";
import { FONT } from "./fonts.ts";

const NEEDS_SHAPING = /[^\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{Script=Common}]/u;

/** OpenType's shaping would take a third of a PDF's time. Our alphabets need only kerning, which has a table of its own. */
function quickFont(path: string): string {
  const shaping = create(readFileSync(path));
  const kerning = Object.create(shaping, { GSUB: {}, GPOS: {} });
  const layout = (text: string): unknown => (NEEDS_SHAPING.test(text) ? shaping : kerning).layout(text);
  return Object.create(shaping, { layout: { value: layout } });
}

/** pdfkit takes an open font wherever it takes a path, though its types do not say so. */
export function addFonts(pdf: PDFKit.PDFDocument): void {
  for (const weight of ["normal", "bold"] as const) pdf.registerFont(weight, quickFont(FONT[weight]));
}
