export interface TextSpan {
  text: string;
  /** Named as in HTML. */
  shift?: "sub" | "sup";
}

// Only a lone letter takes a subscript, so `k_c` is a symbol and a user's `torque_Nm` is not.
const SUBSCRIPT = /(?<=(?<![\p{L}\p{N}_])Δ?\p{L})_([\p{L}\d]+(?:\.\d+)?)(?![\p{L}\d_])/u;

// `A^2` is how a term is typed, so it stays; an exponent is in brackets, has a sign or decimals, or is a lone letter.
const EXPONENT = /(?<=[\p{L}\p{N})])\^(\([^()_^]{1,24}\)|[−-]?\d+[.,]\d+|[−-]\d+|\p{L}(?![\p{L}\p{N}_(]))/u;

/** Splits text such as "k_c = C · a^−0.25" into spans. No other markup exists, so a user's text stays text. */
export function spansOf(text: string): TextSpan[] {
  return text
    .split(EXPONENT)
    .flatMap((piece, place): TextSpan[] =>
      place % 2 === 1
        ? [{ text: piece.replace(/^\(|\)$/g, ""), shift: "sup" }]
        : piece.split(SUBSCRIPT).map((part, index) => ({ text: part, shift: index % 2 === 1 ? "sub" : undefined })),
    )
    .filter((span) => span.text !== "");
}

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
