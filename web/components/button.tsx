import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { viewOnly } from "../client/live.ts";
import { showError } from "./toasts.tsx";

interface ButtonProps {
  /** While its promise is pending the button shows progress; a rejection is shown to the user. */
  onClick: () => unknown;
  kind?: "primary" | "quiet" | "danger";
  disabled?: boolean;
  pressed?: boolean;
  /** It changes something, so a link that only views does not show it. */
  edits?: boolean;
  /** The accessible name, where the content is only a sign. */
  label?: Words;
  children: ComponentChildren;
}

export function Button({ onClick, kind, disabled, pressed, edits, label, children }: ButtonProps): VNode | null {
  const [busy, setBusy] = useState(false);
  if (edits && viewOnly.value) return null;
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
      aria-label={label && say(label)}
      title={label && say(label)}
      onClick={act}
    >
      {children}
    </button>
  );
}

interface FileButtonProps extends Pick<ButtonProps, "kind" | "disabled" | "edits" | "children"> {
  /** The accessible name of the file's field. */
  label: Words;
  accept?: string;
  multiple?: boolean;
  onPick: (...files: File[]) => unknown;
}

export function FileButton({ label, accept, multiple, onPick, ...button }: FileButtonProps): VNode {
  const picker = useRef<HTMLInputElement>(null);
  function take(input: HTMLInputElement): void {
    if (input.files?.length) onPick(...input.files);
    // So that the same file can be picked again.
    input.value = "";
  }
  return (
    <>
      <Button {...button} onClick={() => picker.current?.click()} />
      <input
        ref={picker}
        type="file"
        accept={accept}
        multiple={multiple}
        aria-label={say(label)}
        hidden
        onChange={(event) => take(event.currentTarget)}
      />
    </>
  );
}

interface SegmentsProps {
  label: Words;
  showLabel?: boolean;
  children: ComponentChildren;
}

/** Buttons that belong together, joined. */
export function Segments({ label, showLabel, children }: SegmentsProps): VNode {
  return (
    <fieldset class="segments" aria-label={say(label)}>
      {showLabel && <span>{label}</span>}
      {children}
    </fieldset>
  );
}
