import fc from "fast-check";
import { expect, it } from "vitest";
import { significant, withUnit } from "../../../analysis/quantities/wording.ts";
import { languageFrom, loadLanguage, preferredLanguage } from "../../../analysis/wording/languages.ts";
import { counted, listed, localDay, msg } from "../../../analysis/wording/message.ts";
import { english, word } from "../../../analysis/wording/word.ts";
import { faultOf } from "../../../scripts/check-translations.js";

const ROWS = "{0} has {1, plural, one {# row} other {# rows}}.";
const IN_RUSSIAN = "В «{0}» {1, plural, one {# строка} few {# строки} many {# строк} other {# строки}}.";
const rowsOf = (name, count) => msg`${name} has ${counted(count, "row")}.`;

it("declines a count by each language's rules, also after a trip through JSON", async () => {
  const russian = await languageFrom("ru", { [ROWS]: IN_RUSSIAN });
  const stored = [1, 3, 11, 21].map((count) => JSON.parse(JSON.stringify(rowsOf("A", count))));
  expect(stored.map(english)).toEqual(["A has 1 row.", "A has 3 rows.", "A has 11 rows.", "A has 21 rows."]);
  expect(stored.map((each) => word(each, russian))).toEqual([
    "В «A» 1 строка.",
    "В «A» 3 строки.",
    "В «A» 11 строк.",
    "В «A» 21 строка.",
  ]);
});

it("writes numbers, units, lists and days as the language does", async () => {
  const [bulgarian, russian] = await Promise.all([loadLanguage("bg"), loadLanguage("ru")]);
  const torques = listed([-1.5, 2].map((value) => withUnit(significant(value), "N·m")));
  expect(english(torques)).toBe("−1.5 N·m and 2 N·m");
  expect(word(torques, bulgarian)).toBe("−1,5 N·m и 2 N·m");
  expect(word(torques, russian)).toBe("−1,5 Н·м и 2 Н·м");
  expect(word(localDay("2026-03-09T12:00:00"), russian)).toBe("09.03.2026");
});

it("shows the English of a message that has no translation", async () => {
  expect(word(rowsOf("A", 2), await languageFrom("bg", {}))).toBe("A has 2 rows.");
});

it("keeps a user's text as it is, in any language", async () => {
  const russian = await languageFrom("ru", { [ROWS]: IN_RUSSIAN });
  const texts = fc.oneof(fc.string(), fc.constantFrom("{1}", "#", "$&", "1.5", "a @@ b", "'{0}'", "constructor"));
  const stays = (name) => {
    expect(english(rowsOf(name, 5))).toBe(`${name} has 5 rows.`);
    expect(word(rowsOf(name, 5), russian)).toBe(`В «${name}» 5 строк.`);
  };
  fc.assert(fc.property(texts, stays), { seed: 1 });
});

it("takes the browser's first wish that can be met", () => {
  expect([["de", "ru-RU", "bg"], ["bg-BG"], ["en-GB", "bg"], ["fr"]].map(preferredLanguage)).toEqual([
    "ru",
    "bg",
    "en",
    "en",
  ]);
});

it("refuses a translation whose values or plural forms do not match", () => {
  expect(faultOf(ROWS, IN_RUSSIAN, "ru")).toBeUndefined();
  expect(faultOf(ROWS, "Строк: {1}.", "ru")).toContain("values");
  expect(faultOf(ROWS, "{0}: {1, plural, one {# строка} other {# строк}}.", "ru")).toContain("plural forms");
  expect(faultOf(ROWS, "{0, plural, one {a} other {b}} {1}", "bg")).toContain("no count");
  expect(faultOf(ROWS, "{0} {1", "bg")).toContain("cannot be read");
});
