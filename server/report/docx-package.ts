import { type Zippable, zipSync } from "fflate";
import { escaped, tag } from "../../analysis/display/svg.ts";
import type { Pngs } from "./figure-png.ts";
import type { ReportLayout } from "./layout.ts";
import { MARGIN_PT, TEXT_WIDTH_PT } from "./layout.ts";

/** Word measures in twentieths of a point, and type in half points. */
export const twips = (points: number): number => Math.round(points * 20);

export const sized = (halfPoints: number): string => `<w:sz w:val="${halfPoints}"/>`;
export const BOLD = "<w:b/>";
export const KEEP_NEXT = "<w:keepNext/>";
export const flush = (side: "left" | "center" | "right"): string => `<w:jc w:val="${side}"/>`;
export const spaced = (before: number, after: number): string => `<w:spacing w:before="${before}" w:after="${after}"/>`;

const [SOFT, AMBER] = ["56616F", "8A4E00"].map((colour) => `<w:color w:val="${colour}"/>`);

/** Word's own style names where it has one, so that pasted text takes on the look of the thesis around it. */
// biome-ignore format: a table. Word insists on the order of a style's parts.
const STYLES: [name: string, paragraph: string, run: string][] = [
  ["Title", spaced(0, 80), BOLD + sized(36)],
  ["Subtitle", spaced(0, 160), SOFT],
  ["Heading 1", `${KEEP_NEXT}${spaced(280, 120)}<w:outlineLvl w:val="0"/>`, BOLD + sized(26)],
  ["Body Text", '<w:spacing w:after="120" w:line="264" w:lineRule="auto"/>', ""],
  ["Caption", spaced(80, 100), sized(20)],
  ["Table Text", spaced(30, 30), sized(20)],
  ["Gap", "", sized(12)],
  ["Warning", `<w:pBdr><w:left w:val="single" w:color="8A4E00" w:sz="18" w:space="5"/></w:pBdr><w:shd w:val="clear" w:fill="FDF3E1"/>${spaced(60, 140)}<w:ind w:left="140"/>`, sized(20)],
  ["Header", flush("center"), BOLD + AMBER + sized(20)],
  ["Footer", `<w:tabs><w:tab w:val="right" w:pos="${twips(TEXT_WIDTH_PT)}"/></w:tabs>`, SOFT + sized(17)],
];

const TYPE = ["ascii", "hAnsi", "cs", "eastAsia"].map((script) => `w:${script}="Times New Roman"`).join(" ");

const stylesXml = (language: string): string =>
  [
    `<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts ${TYPE}/>${sized(22)}<w:lang w:val="${language}"/></w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>`,
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>',
    ...STYLES.map(
      ([name, paragraph, run]) =>
        `<w:style w:type="paragraph" w:styleId="${name.replace(" ", "")}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>${paragraph}</w:pPr><w:rPr>${run}</w:rPr></w:style>`,
    ),
  ].join("");

// The parts of a Word document and the links between them, as ECMA-376 gives them.

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml";
const NAMESPACES = {
  "xmlns:w": `${SCHEMAS}/wordprocessingml/2006/main`,
  "xmlns:r": RELATIONS,
  "xmlns:m": `${SCHEMAS}/officeDocument/2006/math`,
  "xmlns:wp": `${SCHEMAS}/drawingml/2006/wordprocessingDrawing`,
  "xmlns:a": `${SCHEMAS}/drawingml/2006/main`,
  "xmlns:pic": `${SCHEMAS}/drawingml/2006/picture`,
};
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const EMU_PER_PT = 12_700;
/** Without this, Word opens the file as one of Word 2007. */
const SETTINGS =
  '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>';

/** Each is WordprocessingML. */
type WordTexts = Record<"body" | "header" | "footer", string>;

/** A run that shows one of the document's pictures. */
export function pictureRun(number: number, description: string, widthPt: number, heightPt: number): string {
  const size = { cx: Math.round(widthPt * EMU_PER_PT), cy: Math.round(heightPt * EMU_PER_PT) };
  const name = { id: number, name: `Figure ${number}`, descr: description };
  const picture = [
    `<pic:nvPicPr>${tag("pic:cNvPr", name)}<pic:cNvPicPr/></pic:nvPicPr>`,
    `<pic:blipFill><a:blip r:embed="figure${number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`,
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/>${tag("a:ext", size)}</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`,
  ].join("");
  const graphic = `<a:graphic><a:graphicData uri="${NAMESPACES["xmlns:pic"]}"><pic:pic>${picture}</pic:pic></a:graphicData></a:graphic>`;
  const lock = '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>';
  return `<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">${tag("wp:extent", size)}${tag("wp:docPr", name)}${lock}${graphic}</wp:inline></w:drawing></w:r>`;
}

/** Each link is its id, its type and its target. */
function links(list: string[][]): string {
  const entries = list.map(([Id, Type, Target]) => tag("Relationship", { Id, Type, Target }));
  return tag("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, entries.join(""));
}

export function docxFile(layout: ReportLayout, { body, header, footer }: WordTexts, pngs: Pngs): Uint8Array {
  const [{ title, author, imprint }, language] = [layout, layout.language.code];
  const figures = Object.entries(pngs).map(([number, { content }]) => ({ id: `figure${number}`, content }));
  // Word finds its dictionary by language and country.
  const locale = language === "en" ? { language, region: "GB" } : new Intl.Locale(language).maximize();
  const margins = ["top", "right", "bottom", "left"].map((side) => `w:${side}="${twips(MARGIN_PT)}"`).join(" ");
  const references = ["header", "footer"]
    .map((kind) => `<w:${kind}Reference w:type="default" r:id="${kind}"/>`)
    .join("");
  const a4 = `<w:sectPr>${references}<w:pgSz w:w="11906" w:h="16838"/><w:pgMar ${margins} w:header="708" w:footer="708" w:gutter="0"/></w:sectPr>`;
  const parts = [
    ["document.main", "document.xml", "w:document", `<w:body>${body}${a4}</w:body>`],
    ["styles", "styles.xml", "w:styles", stylesXml(`${locale.language}-${locale.region}`)],
    ["settings", "settings.xml", "w:settings", SETTINGS],
    ["header", "header1.xml", "w:hdr", header],
    ["footer", "footer1.xml", "w:ftr", footer],
  ];
  const typeOf = (Extension: string, ContentType: string): string => tag("Default", { Extension, ContentType });
  const typeOfPart = (PartName: string, ContentType: string): string => tag("Override", { PartName, ContentType });
  const types = [
    typeOf("rels", "application/vnd.openxmlformats-package.relationships+xml"),
    typeOf("xml", "application/xml"),
    typeOf("png", "image/png"),
    typeOfPart("/docProps/core.xml", "application/vnd.openxmlformats-package.core-properties+xml"),
    ...parts.map(([kind, file]) => typeOfPart(`/word/${file}`, `${WORD_TYPE}.${kind}+xml`)),
  ];
  const texts = {
    "[Content_Types].xml": tag("Types", { xmlns: `${SCHEMAS}/package/2006/content-types` }, types.join("")),
    "_rels/.rels": links([
      ["document", `${RELATIONS}/officeDocument`, "word/document.xml"],
      ["core", `${SCHEMAS}/package/2006/relationships/metadata/core-properties`, "docProps/core.xml"],
    ]),
    "docProps/core.xml": tag(
      "cp:coreProperties",
      {
        "xmlns:cp": `${SCHEMAS}/package/2006/metadata/core-properties`,
        "xmlns:dc": "http://purl.org/dc/elements/1.1/",
      },
      `<dc:title>${escaped(title)}</dc:title><dc:creator>${escaped(author || imprint)}</dc:creator>`,
    ),
    "word/_rels/document.xml.rels": links([
      ...parts.slice(1).map(([kind, file]) => [kind, `${RELATIONS}/${kind}`, file]),
      ...figures.map(({ id }) => [id, `${RELATIONS}/image`, `media/${id}.png`]),
    ]),
    ...Object.fromEntries(parts.map(([, file, root, content]) => [`word/${file}`, tag(root, NAMESPACES, content)])),
  };
  const files: Zippable = {};
  for (const [name, xml] of Object.entries(texts)) files[name] = Buffer.from(DECLARATION + xml);
  for (const { id, content } of figures) files[`word/media/${id}.png`] = [content, { level: 0 }];
  return zipSync(files);
}
