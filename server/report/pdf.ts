import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { shortened } from "../../analysis/display/symbols.ts";
import { msg } from "../../analysis/wording/message.ts";
import { word } from "../../analysis/wording/word.ts";
import { MARGIN_PT, type ReportLayout, TEXT_WIDTH_PT } from "./layout.ts";
import { AMBER, itemStrips, paragraph, room, SOFT, type Strip, stuck, warning } from "./pdf-strips.ts";
import { addFonts, type Pdf, piecesOf, setLine } from "./pdf-text.ts";

const A4_HEIGHT_PT = 841.89;
const TEXT_HEIGHT_PT = A4_HEIGHT_PT - 2 * MARGIN_PT - 4;

const ALARMING = { sizePt: 9.5, bold: true, colour: AMBER };

const LETTERS_LACKING = msg`Some letters in this report print as boxes, since its font has no Chinese, Japanese or Korean, among others. The DOCX and HTML reports show them.`;

const heightOf = (strips: Strip[]): number => strips.reduce((sum, { heightPt }) => sum + heightPt, 0);

export function write({
  title,
  subtitle,
  author,
  language,
  simulated,
  imprint,
  sections,
}: ReportLayout): Promise<Uint8Array> {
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
    if (simulated) setLine(pdf, piecesOf(simulated.mark, ALARMING), MARGIN_PT + TEXT_WIDTH_PT / 2, 37, 0.5);
    setLine(pdf, piecesOf(`${shortened(title, 40)} · ${imprint}`, small), MARGIN_PT, footPt);
    setLine(pdf, piecesOf(`${index + 1} / ${pages.length}`, small), MARGIN_PT + TEXT_WIDTH_PT, footPt, 1);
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
