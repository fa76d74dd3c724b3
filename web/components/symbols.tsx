import type { ComponentChild, VNode } from "preact";
import { spansOf } from "../../analysis/display/symbols.ts";
import { isMessage, type Words } from "../../analysis/wording/message.ts";
import { piecesOf } from "../../analysis/wording/word.ts";
import { language } from "../client/language.ts";

/** Text in which k_c gets its subscript. It is one element, since a button would set a gap between several. */
export function Symbols({ text }: { text: Words }): ComponentChild {
  const pieces = isMessage(text) ? piecesOf(text, language) : [text];
  // A sentence with a link in it is more than text.
  if (pieces.some((piece) => typeof piece === "object")) return <span>{text}</span>;
  const parts = spansOf(pieces.join("")).map(({ text, shift: Shift }) => (Shift ? <Shift>{text}</Shift> : text));
  return parts.length > 1 ? <span>{parts}</span> : parts[0];
}

export function Paragraph({ text, class: kind = "paragraph" }: { text: Words; class?: string }): VNode {
  return (
    <p class={kind}>
      <Symbols text={text} />
    </p>
  );
}
