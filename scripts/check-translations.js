// Lists what each catalogue lacks, and fails on an entry that does not fit its message or has none.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { IntlMessageFormat } from "intl-messageformat";
import { findMessages } from "./messages.js";

/** A text's values and plurals, those within a plural's forms too. */
function slotsOf(text, code) {
  const within = (elements) =>
    elements.flatMap((element) =>
      element.type === 0 || element.value === undefined
        ? []
        : [element, ...Object.values(element.options ?? {}).flatMap(({ value }) => within(value))],
    );
  return within(new IntlMessageFormat(text, code, undefined, { ignoreTag: true }).getAst());
}

const namesOf = (slots) => [...new Set(slots.map(({ value }) => value))].sort().join(", ");
const isPlural = ({ options }) => options !== undefined;

/** Why a translation does not fit its message; undefined if it does. */
export function faultOf(key, translation, code) {
  try {
    const [wanted, given] = [slotsOf(key, "en"), slotsOf(translation, code)];
    if (namesOf(wanted) !== namesOf(given)) return `it has the values [${namesOf(given)}], not [${namesOf(wanted)}]`;
    const counts = wanted.filter(isPlural).map(({ value }) => value);
    const forms = new Intl.PluralRules(code).resolvedOptions().pluralCategories.toSorted().join(", ");
    for (const { value, options } of given.filter(isPlural)) {
      if (!counts.includes(value)) return `value ${value} is no count`;
      if (Object.keys(options).sort().join(", ") !== forms) return `value ${value} needs the plural forms ${forms}`;
    }
  } catch (error) {
    return `it cannot be read (${error.message})`;
  }
}

if (basename(process.argv[1]) === "check-translations.js") {
  const folder = process.argv[2] ?? "analysis/wording/catalogues";
  const messages = findMessages();
  for (const name of readdirSync(folder)) {
    const catalogue = JSON.parse(readFileSync(join(folder, name), "utf8"));
    const missing = [...messages].filter(([key]) => !catalogue[key]);
    for (const [key, file] of missing) console.log(`${name} lacks ${JSON.stringify(key)}, of ${file}`);
    for (const [key, translation] of Object.entries(catalogue)) {
      const fault = messages.has(key)
        ? translation && faultOf(key, translation, basename(name, ".json"))
        : "no message has this key";
      if (fault) console.error(`${name}: ${JSON.stringify(key)}: ${fault}.`);
      if (fault) process.exitCode = 1;
    }
    console.log(`${name}: ${messages.size - missing.length} of ${messages.size} messages are translated.`);
  }
}
