import { spansOf } from "./symbols.ts";

function letterEm(letter: string): number {
  if (/[ .,:;·'|!()[\]/\-iljtfrI]/.test(letter)) return 0.34;
  if (/[mwMWжшщюфЖШЩЮФМЫ%@…—]/.test(letter)) return 0.88;
  return /[\p{Lu}\p{S}]/u.test(letter) ? 0.72 : 0.58;
}

/** A text's width in font sizes. An estimate on the generous side, since a report has no browser to measure with. */
export function widthEm(text: string): number {
  let width = 0;
  for (const span of spansOf(text)) {
    for (const letter of span.text) width += letterEm(letter) * (span.shift ? 0.75 : 1);
  }
  return width;
}

/** The text, cut short with an ellipsis if it is wider than this. */
export function shortened(text: string, maxEm: number): string {
  if (widthEm(text) <= maxEm) return text;
  const letters = [...text].slice(0, Math.max(1, Math.ceil(maxEm * 3)));
  while (letters.length > 1 && widthEm(`${letters.join("")}…`) > maxEm) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}
