interface MessageData {
  /** Its English, in ICU's notation with the values numbered, which is also its key in a catalogue. Or one of `Form`. */
  $msg: string;
  values?: unknown[];
}

/**
 * A text that is not yet worded: plain data, so it passes through JSON, workers and files. It is typed as a symbol too
 * only so that the compiler refuses it in an ordinary template.
 */
export type Message = MessageData & symbol;

/** A string is a user's own text, or a symbol, and is the same in every language. */
export type Words = string | Message;

/** What a language writes by its own rules, with no entry in its catalogue. */
export type Form = "#numeral" | "#and" | "#or" | "#joined" | "#capitalised" | "#lowered" | "#time" | "#day";

class Plural {
  readonly count: number;
  readonly forms: string;

  constructor(count: number, one: string, other: string) {
    this.count = count;
    this.forms = `, plural, one {${one}} other {${other}}`;
  }
}

/** On a page, a value can also be an element, such as a link. */
export type Filling = Words | number | Plural | { props: object };

export const messageFrom = (data: MessageData): Message => data as Message;

export const isMessage = (value: unknown): value is Message =>
  typeof value === "object" && value !== null && typeof (value as MessageData).$msg === "string";

/** msg`Row ${row} is empty.` Where one English word has two meanings, a hint after ` @@ ` tells them apart. */
export function msg(parts: TemplateStringsArray, ...fillings: Filling[]): Message {
  if (fillings.length === 0) return messageFrom({ $msg: parts[0] });
  const slots = fillings.map((each, at) => `{${at}${each instanceof Plural ? each.forms : ""}}${parts[at + 1]}`);
  const values = fillings.map((each) => (each instanceof Plural ? each.count : each));
  return messageFrom({ $msg: parts[0] + slots.join(""), values });
}

/** Stands directly in a `msg`, with its forms written out, so that a translation declines them in their sentence. # is the count. */
export const plural = (count: number, one: string, other: string): Plural => new Plural(count, one, other);

/** "1 run", "2 runs". */
export const counted = (count: number, noun: string): Plural => plural(count, `# ${noun}`, `# ${noun}s`);

const form = ($msg: Form, ...values: unknown[]): Message => messageFrom({ $msg, values });

/** Digits with a point, which becomes the language's decimal mark. */
export const numeral = (digits: string): Words => (digits.includes(".") ? form("#numeral", digits) : digits);

/** Falsy where it does not apply. */
export type Sentence = Words | false | null | undefined;

/** Those that apply, one after another: whole sentences, or the terms of a formula. An empty string if none does. */
export function joined(items: readonly Sentence[], separator: Words = " "): Words {
  const given = items.filter((item): item is Words => Boolean(item));
  if ([separator, ...given].every((item) => typeof item === "string")) return given.join(separator as string);
  return given.length < 2 ? (given[0] ?? "") : form("#joined", separator, ...given);
}

/** "a, b and c", or "a, b and 7 more". Items that have commas of their own take another separator. */
export function listed(items: readonly Words[], most: number = 6, separator?: string): Words {
  const shown = items.length > most ? [...items.slice(0, most - 1), msg`${items.length - most + 1} more`] : items;
  if (shown.length < 2) return shown[0] ?? "";
  return separator ? joined(shown, separator) : form("#and", ...shown);
}

/** "a, b or c". */
export const eitherOf = (items: readonly Words[]): Words => form("#or", ...items);

/** Only the first letter changes, so a symbol further on keeps its case. */
export const capitalised = (words: Words): Words => form("#capitalised", words);
export const lowered = (words: Words): Words => form("#lowered", words);

/** In the time zone of whoever words it. In English, "2026-03-09 14:05". */
export const localTime = (iso: string): Words => form("#time", iso);
export const localDay = (iso: string): Words => form("#day", iso);
