import { ENGLISH, type Language } from "./languages.ts";
import { type Form, isMessage, type Message, type Words } from "./message.ts";

const withFirst = (text: string, change: (letter: string) => string): string => change(text.charAt(0)) + text.slice(1);

const FORMS: Record<Form, (texts: string[], language: Language) => string> = {
  "#numeral": ([digits], { decimalMark }) => digits.replace(".", decimalMark),
  "#and": (items, language) => language.list(items, "conjunction"),
  "#or": (items, language) => language.list(items, "disjunction"),
  "#joined": ([separator, ...items]) => items.join(separator),
  "#capitalised": ([text]) => withFirst(text, (letter) => letter.toUpperCase()),
  "#lowered": ([text]) => withFirst(text, (letter) => letter.toLowerCase()),
  "#time": ([iso], language) => language.date(new Date(iso), true),
  "#day": ([iso], language) => language.date(new Date(iso), false),
};

/** All of ICU's notation that `msg` writes. */
const SLOT = /\{(\d+)(?:, plural, one \{([^{}]*)\} other \{([^{}]*)\})?\}/;

function inEnglish(key: string, values: unknown[]): unknown[] {
  const pieces = key.split(" @@ ")[0].split(SLOT);
  return pieces.flatMap((piece, at): unknown[] => {
    if (at % 4 !== 1) return at % 4 === 0 ? [piece] : [];
    const value = values[Number(piece)];
    return [pieces[at + (String(value) === "1" ? 1 : 2)]?.replace("#", String(value)) ?? value];
  });
}

/** A message's text in pieces, of which those that are a page's elements stay as they are. */
export function piecesOf({ $msg: key, values = [] }: Message, language: Language): unknown[] {
  const filled = values.flatMap((value, at): unknown[] => {
    if (typeof value === "number")
      return [key.includes(`{${at}, plural`) ? value : FORMS["#numeral"]([String(value)], language)];
    return [isMessage(value) ? textOrPieces(value, language) : value];
  });
  if (Object.hasOwn(FORMS, key)) return [FORMS[key as Form](filled.map(String), language)];
  return language.translate(key, filled) ?? inEnglish(key, filled);
}

function textOrPieces(message: Message, language: Language): unknown {
  const pieces = piecesOf(message, language);
  return pieces.some((piece) => typeof piece === "object") ? pieces : pieces.join("");
}

export function word(words: Words, language: Language): string {
  return typeof words === "string" ? words : piecesOf(words, language).join("");
}

/** For the terminal, for JSON, and for telling two texts apart. */
export const english = (words: Words): string => word(words, ENGLISH);

export type Worded<Value> = Value extends Message
  ? string
  : Value extends ArrayBufferView | ((...args: never[]) => unknown)
    ? Value
    : Value extends object
      ? { [Key in keyof Value]: Worded<Value[Key]> }
      : Value;

/** A copy of plain data, with every message in it worded, and every text put through `clean`. */
export function worded<Value>(
  value: Value,
  language = ENGLISH,
  clean: (text: string) => string = String,
): Worded<Value> {
  const copy = (inner: unknown): unknown => {
    if (typeof inner === "string" || isMessage(inner)) return clean(word(inner, language));
    if (typeof inner !== "object" || inner === null) return inner;
    if (Array.isArray(inner)) return inner.map(copy);
    if (Object.getPrototypeOf(inner) !== Object.prototype) return inner;
    return Object.fromEntries(Object.entries(inner).map(([key, each]) => [key, copy(each)]));
  };
  return copy(value) as Worded<Value>;
}
