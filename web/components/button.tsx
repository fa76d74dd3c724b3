import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { showError } from "./toasts.tsx";

interface ButtonProps {
  /** While its promise is pending the button shows progress; a rejection is shown to the user. */
  onClick: () => unknown;
  kind?: "primary" | "quiet" | "danger";
  disabled?: boolean;
  pressed?: boolean;
  /** The accessible name, where the content is only a sign. */
  label?: string;
  children: ComponentChildren;
}

export function Button({ onClick, kind, disabled, pressed, label, children }: ButtonProps): VNode {
  const [busy, setBusy] = useState(false);
  async function act(): Promise<void> {
    if (busy) return;
    setBusy(true);
    try {
      await onClick();
    } catch (error) {
      showError(error);
    }
    setBusy(false);
  }
  return (
    <button
      type="button"
      class={kind}
      disabled={disabled}
      aria-busy={busy}
      aria-pressed={pressed}
      aria-label={label}
      title={label}
      onClick={act}
    >
      {children}
    </button>
  );
}

interface SegmentsProps {
  label: string;
  showLabel?: boolean;
  children: ComponentChildren;
}

/** Buttons that belong together, joined. */
export function Segments({ label, showLabel, children }: SegmentsProps): VNode {
  return (
    <fieldset class="segments" aria-label={label}>
      {showLabel && <span>{label}</span>}
      {children}
    </fieldset>
  );
}
