import { relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { localTime, msg } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";
import { say } from "../../client/language.ts";
import type { ListedCut } from "./listed-cuts.ts";

type Searchable = { run: ListedRun } & Partial<Pick<ListedCut, "places" | "marks">>;

/** Words and whole numbers between spaces: "M16×1,5 die no. 3" gives " m 16 x 1.5 die 3 ". */
function tokenised(text: string): string {
  const tokens = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/м(?=\d)/g, "m")
    .replace(/(?<=\d)[×х*](?=\d)/g, "x")
    .replace(/(?<=\d),(?=\d)/g, ".")
    .replace(/(?<!\p{L})(no|nr|number|номер)\.?\s*(?=\d)/gu, " ")
    .match(/\p{L}+|\d+(\.\d+)?/gu);
  return ` ${(tokens ?? []).map((token) => `${token.replace(/^0+(?=\d)/, "")} `).join("")}`;
}

const texts = new WeakMap<Searchable, string>();

/** A bar parts the fields, so that no phrase runs from one into the next. */
function searchText(item: Searchable): string {
  const { run, places = [], marks = run.flags } = item;
  if (!texts.has(item)) {
    const conditions = relevantConditions(run.conditions);
    const fields = [
      run.name,
      run.source.kind,
      run.source.name,
      ...CONDITION_IDS.map((id) => nameConditions(conditions, [id])),
      ...marks.map(({ label }) => label),
      ...places.flatMap(({ name, row, reason }) => [name, msg`row ${row}`, reason ?? ""]),
    ];
    texts.set(item, fields.map((field) => tokenised(say(field))).join("|"));
  }
  return texts.get(item) as string;
}

/** Whether a word is the run's day, month or time, in any of the usual orders. */
function isWhen(word: string, { startedAt }: ListedRun): boolean {
  if (!/^\d{4}$|^\d+([-./:]\d+){1,2}[.,]?$/.test(word)) return false;
  const [year, month, day, hour, minute] = english(localTime(startedAt)).split(/\D/).map(Number);
  const spellings = word.includes(":")
    ? [[hour, minute]]
    : [
        [year],
        [year, month],
        [year, month, day],
        [month, year],
        [day, month],
        [day, month, year],
        [day, month, year % 100],
      ];
  if (word.includes("/")) spellings.push([month, day], [month, day, year], [month, day, year % 100]);
  const typed = word.match(/\d+/g)?.map(Number).join();
  return spellings.some((parts) => parts.join() === typed);
}

/** The last word of a phrase may be begun only, but a number is always whole: 3 is not 13, nor 35. */
const patternOf = (phrase: string): string => (/\d $/.test(phrase) ? phrase : phrase.trimEnd());

/** The items that hold every word. A number belongs to the word before it wherever that is numbered, as in "die 3". */
export function searched<Item extends Searchable>(query: string, items: Item[]): Item[] {
  // These say only that a number follows, or in a Bulgarian date that a year went before.
  const fillers = /(?<!\S)(no\.?|nr\.?|number|номер|№|#)\s*(?=\d)|(?<=\d{4})\s*г\.?,?(?!\S)/gi;
  const words = query.replace(fillers, " ").match(/"[^"]+"|\S+/g) ?? [];
  const tests = words.map((word, index) => {
    const before = tokenised(words[index - 1] ?? "").trim();
    const numbered = /^\p{L}+$/u.test(before) && /^\d+([.,]\d+)?$/.test(word) && new RegExp(` ${before} \\d`);
    const isBound = numbered && items.some((item) => numbered.test(searchText(item)));
    const pattern = patternOf(tokenised(isBound ? `${before} ${word}` : word));
    const mayBeId = word.length >= 6;
    return (item: Item): boolean =>
      searchText(item).includes(pattern) || isWhen(word, item.run) || (mayBeId && item.run.id.includes(word));
  });
  return items.filter((item) => tests.every((test) => test(item)));
}
