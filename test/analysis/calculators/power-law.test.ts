import { expect, it } from "vitest";
import { notation } from "../../../analysis/calculators/working/notation.ts";
import { powerLaw } from "../../../analysis/calculators/working/working.ts";
import { languageFrom } from "../../../analysis/wording/languages.ts";
import { english, word } from "../../../analysis/wording/word.ts";

it("shows a power law as it is computed", () => {
  expect(powerLaw("v", 3, { d: [4, 0.5], K: 5 }, { "l/D": [2, 2], S: 10 })).toEqual({
    formula: "v = 3·d^0.5·K / ((l/D)^2·S)",
    values: { d: 4, K: 5, "l/D": 2, S: 10 },
    result: 0.75,
  });
  expect(powerLaw("t", 1, { L: 6 }, { v: 3 })).toMatchObject({ formula: "t = L / v", result: 2 });
  expect(powerLaw("K", 8, {}, { HB: [2, 2] })).toMatchObject({ formula: "K = 8 / HB^2", result: 2 });
});

it("writes a formula's decimals, functions and symbols as the language does", async () => {
  const russian = await languageFrom("ru", { tan: "tg", K_rest: "K_отд", ",  @@ between numbers": "; " });
  const formula = "min(0.5, K_rest·d^1.25) / tan φ";
  expect(english(notation(formula))).toBe(formula);
  expect(word(notation(formula), russian)).toBe("min(0,5; K_отд·d^1,25) / tg φ");
});
