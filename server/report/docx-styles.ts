import { TEXT_WIDTH_PT } from "./layout.ts";

/** Word measures in twentieths of a point, and type in half points. */
export const twips = (points: number): number => Math.round(points * 20);

export const sized = (halfPoints: number): string => `<w:sz w:val="${halfPoints}"/>`;
export const BOLD = "<w:b/>";
export const KEEP_NEXT = "<w:keepNext/>";
export const aligned = (side: "left" | "center" | "right"): string => `<w:jc w:val="${side}"/>`;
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
  ["Header", aligned("center"), BOLD + AMBER + sized(20)],
  ["Footer", `<w:tabs><w:tab w:val="right" w:pos="${twips(TEXT_WIDTH_PT)}"/></w:tabs>`, SOFT + sized(17)],
];

const TYPE = ["ascii", "hAnsi", "cs", "eastAsia"].map((script) => `w:${script}="Times New Roman"`).join(" ");

export const STYLES_XML = [
  `<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts ${TYPE}/>${sized(22)}<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>`,
  '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>',
  ...STYLES.map(
    ([name, paragraph, run]) =>
      `<w:style w:type="paragraph" w:styleId="${name.replace(" ", "")}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>${paragraph}</w:pPr><w:rPr>${run}</w:rPr></w:style>`,
  ),
].join("");
