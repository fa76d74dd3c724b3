export interface TextSpan {
  text: string;
  /** Named as in HTML. */
  shift?: "sub" | "sup";
}

// Only a lone letter takes a subscript, so `k_c` is a symbol and a user's `torque_Nm` is not.
const SUBSCRIPT = /(?<=(?<![\p{L}\p{N}_])Δ?\p{L})_([\p{L}\d]+(?:\.\d+)?)(?![\p{L}\d_])/u;

// `A^2` is how a term is typed, so it stays; an exponent is in brackets, has a sign or decimals, or is a lone letter.
const EXPONENT = /(?<=[\p{L}\p{N})])\^(\([^()_^]{1,24}\)|[−-]?\d+\.\d+|[−-]\d+|\p{L}(?![\p{L}\p{N}_(]))/u;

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
