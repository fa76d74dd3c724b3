import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import type { Column } from "../../../analysis/quantities/table.ts";
import { msg } from "../../../analysis/wording/message.ts";

// Text that does not decode, and formulas with no value, are faults only where they are used.

/** Stands in the cell of such a formula, like a spreadsheet's own error values. */
export const UNCALCULATED = "#UNCALCULATED!";

/** UTF-16 that lacks its byte-order mark leaves control characters. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
export const isUndecoded = (text: string | null = ""): boolean => /[\ufffd\x01-\x08\x0e-\x1a]/.test(text ?? "");

export function encodingQuestion(text: string): InputError {
  const shown = text.replace(/\p{Cc}/gu, "\ufffd").slice(0, 60);
  return new InputError(
    msg`The text "${shown}" cannot be read in this encoding. Give the file's own, such as windows-1251 (Cyrillic), windows-1252 (Western), windows-1250 (Central European) or gbk, or save it as UTF-8.`,
    { field: "encoding" },
  );
}

export function formulaRefusal(): InputError {
  return new InputError(
    msg`Its formulas were never calculated, so it holds no values for them. Open it in a spreadsheet, let it recalculate, and save it from there.`,
    { field: "formulas" },
  );
}

/** Why a column cannot be used, if it cannot. */
export function faultOf({ name, unit, texts }: Column): InputError | undefined {
  if (texts.includes(UNCALCULATED)) return formulaRefusal();
  const text = [name, unit].find(isUndecoded) ?? texts.find(isUndecoded);
  return text ? encodingQuestion(text) : undefined;
}

export function leftOutNotice(place: number, { message, details }: InputError): Notice {
  return notice(`${details.field}-unread`, msg`Column ${place + 1} was left out. ${message}`);
}
