import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";

const pending = new Set<Promise<unknown>>();

/** Runs a field's save, so that whatever depends on it can wait. */
export async function saving(save: () => unknown): Promise<void> {
  const saved = Promise.resolve(save());
  pending.add(saved);
  await saved.finally(() => pending.delete(saved));
}

/** Waits until all that was typed is stored. While a field shows an error, it refuses and goes there. */
export async function whenSaved(): Promise<void> {
  await Promise.allSettled(pending);
  await new Promise(requestAnimationFrame);
  const refused = document.querySelector<HTMLInputElement>('[aria-invalid="true"]');
  refused?.closest("details")?.setAttribute("open", "");
  refused?.focus();
  if (refused) throw new InputError(msg`Correct "${refused.labels?.[0].textContent ?? ""}" first.`);
}
