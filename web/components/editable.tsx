import type { ComponentChildren, VNode } from "preact";
import { viewOnly } from "../client/live.ts";

/** For a link that only views, disables the fields within it and hides the buttons. */
export function Editable({ children }: { children: ComponentChildren }): VNode {
  return (
    <fieldset disabled={viewOnly.value} class="editable">
      {children}
    </fieldset>
  );
}
