import type { ComponentChild } from "preact";
import { spansOf } from "../../analysis/display/symbols.ts";
import type { Words } from "../../analysis/wording/message.ts";

/** Text in which k_c gets its subscript. It is one element, since a button would set a gap between several. */
export function Symbols({ text }: { text: Words }): ComponentChild {
  const parts = spansOf(text).map(({ text, shift: Shift }) => (Shift ? <Shift>{text}</Shift> : text));
  return parts.length > 1 ? <span>{parts}</span> : parts[0];
}
