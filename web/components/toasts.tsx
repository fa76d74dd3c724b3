import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";

interface Toast {
  text: Words;
  failed?: boolean;
  undo?: () => Promise<unknown>;
}

const SHOWN_MS = 12_000;
const toasts = signal<Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast);
}

const undo = (toast: Toast): unknown => toast.undo?.().then(() => dismiss(toast), showError);

export function showToast(toast: Toast): void {
  toasts.value = [...toasts.value.filter(({ text }) => say(text) !== say(toast.text)).slice(-2), toast];
  setTimeout(() => dismiss(toast), SHOWN_MS);
}

export function showError(error: unknown): void {
  showToast({ text: messageOf(error), failed: true });
}

export function Toasts(): VNode {
  return (
    <div class="stack toasts" role="status">
      {toasts.value.map((toast) => (
        <div class={toast.failed ? "toast failed" : "toast"} key={say(toast.text)}>
          <span>{toast.text}</span>
          {toast.undo && <button type="button" onClick={() => undo(toast)}>{msg`Undo`}</button>}
          <button type="button" class="quiet" aria-label={say(msg`Dismiss`)} onClick={() => dismiss(toast)}>
            ✕
          </button>
        </div>
      ))}
    </div>
  );
}
