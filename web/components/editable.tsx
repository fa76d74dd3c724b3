import type { ComponentChildren, VNode } from "preact";
import { viewOnly } from "../client/live.ts";

/** Disables the buttons and fields within it for a viewer whose link only views. */
export function Editable({ children }: { children: ComponentChildren }): VNode {
  return (
    <fieldset disabled={viewOnly.value} style="display: contents">
      {children}
    </fieldset>
  );
}
