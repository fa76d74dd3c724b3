import { type Signal, signal } from "@preact/signals";

/** Half-done work, which the browser keeps over a reload. What no longer fits the schema starts afresh. */
export function keptDraft<Draft>(name: string, read: (stored: object) => Draft): Signal<Draft> {
  const key = `dietorque.${name}`;
  const draft = signal(read({}));
  try {
    draft.value = read(JSON.parse(localStorage.getItem(key) ?? "{}"));
  } catch {}
  draft.subscribe((value) => localStorage.setItem(key, JSON.stringify(value)));
  return draft;
}

export function changeSignal<Values>(values: Signal<Values>, part: Partial<Values>): void {
  values.value = { ...values.value, ...part };
}
