import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";

/** What is wrong inside an archive or a workbook, as a clause. Whoever catches it adds the way out. */
export class Flaw extends InputError {}

export const cutShortError = (): Flaw => new Flaw(msg`it is cut short`);

/** No spreadsheet has more columns. */
export function checkWidth(columns: number): void {
  if (columns > 2 ** 14) throw new Flaw(msg`it has a column ${columns}`);
}

/** What a reader of ours, or a library, found wrong. A refusal that is whole already is thrown on. */
export function flawIn(error: unknown): Words {
  if (error instanceof InputError && !(error instanceof Flaw)) throw error;
  const text = messageOf(error);
  return typeof text === "string" ? text.slice(0, 160) : text;
}
