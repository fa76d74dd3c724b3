import { createRequire } from "node:module";

const fontFile = (name: string): string => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

/** Has Latin, Cyrillic, Greek and the signs of mathematics, and ships with dietorque. */
export const FONT = {
  family: "DejaVu Sans Condensed",
  normal: fontFile("DejaVuSansCondensed"),
  bold: fontFile("DejaVuSansCondensed-Bold"),
};

/** Of another alphabet, or a mark that combines. */
export const RARE_LETTER = /[^\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{Script=Common}]/u;
