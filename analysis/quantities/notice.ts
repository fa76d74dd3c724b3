import type { Sentence, Words } from "../wording/message.ts";
import { english, type Worded, worded } from "../wording/word.ts";

/** A warning, doubt or flag. Code decides on `code`, which stays the same; `text` is for people, and may be reworded. */
export interface Notice {
  code: string;
  text: Words;
}

export function notice(code: string, text: Words): Notice {
  return { code, text };
}

/** Each code with its text, or with several. A code that has none does not apply. */
export function noticesOf(texts: Record<string, Sentence | Sentence[]>): Notice[] {
  return Object.entries(texts).flatMap(([code, own]) => [own].flat().flatMap((text) => (text ? { code, text } : [])));
}

/** Why something gave no result, as the other kind of that result. */
export type Refusal = { kind: "refused" } & Notice;

export function refusal(code: string, text: Words): Refusal {
  return { kind: "refused", code, text };
}

/** Each text once, in the order of first appearance. */
export function distinctNotices(notices: Notice[]): Notice[] {
  return [...new Map(notices.map((each) => [english(each.text), each])).values()];
}

export const noticeTexts = (notices: Notice[]): Words[] => notices.map(({ text }) => text);

/** Outside the program a list of notices is a list of texts, with the codes under a second key. */
const CODE_KEYS = { warnings: "warningCodes", doubts: "doubtCodes" } as const;
type ListKey = keyof typeof CODE_KEYS;

type Parted<Value> = Value extends (infer Item)[]
  ? Parted<Item>[]
  : Value extends object
    ? { [Key in keyof Value]: Key extends ListKey ? string[] : Parted<Value[Key]> } & {
        [Key in keyof Value & ListKey as (typeof CODE_KEYS)[Key]]: string[];
      }
    : Value;

export type WithTexts<Value> = Parted<Worded<Value>>;

/** A copy of plain data, with each of its lists of notices replaced by the entries that `change` gives. */
function withLists(value: unknown, change: (key: ListKey, holder: Record<string, unknown[]>) => object): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map((item) => withLists(item, change));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const copy = Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withLists(inner, change)]));
  for (const key of ["warnings", "doubts"] as const) {
    if (Array.isArray(copy[key])) Object.assign(copy, change(key, copy as Record<string, unknown[]>));
  }
  return copy;
}

/** For a stored file, which keeps its messages unworded. */
export function withCodesApart(value: object): object {
  return withLists(value, (key, holder) => {
    const notices = holder[key] as Notice[];
    return { [key]: noticeTexts(notices), [CODE_KEYS[key]]: notices.map(({ code }) => code) };
  }) as object;
}

/** For JSON, and for the package's exports: all in English. */
export function withTexts<Value>(value: Value): WithTexts<Value> {
  return withCodesApart(worded(value) as object) as WithTexts<Value>;
}

/** The way back from a stored file. A text that was stored before there were codes gets the code "uncoded". */
export function withNotices(json: unknown): unknown {
  return withLists(json, (key, holder) => {
    const codes = holder[CODE_KEYS[key]];
    delete holder[CODE_KEYS[key]];
    return { [key]: holder[key].map((text, index) => ({ code: codes?.[index] ?? "uncoded", text })) };
  });
}
