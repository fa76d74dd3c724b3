import { expect } from "vitest";
import { outcomeJson, runCalculator } from "../../analysis/calculators/working/working.ts";
import { noticeTexts } from "../../analysis/quantities/notice.ts";
import { worded } from "../../analysis/wording/word.ts";

/** Runs a calculator on some usual inputs, with changes. Gives its results, its warnings as one text, and their codes. */
export function calculatorOn(calculator, usual = calculator.example) {
  return (changes = {}) => {
    const { results, warnings, steps } = worded(outcomeJson(runCalculator(calculator, { ...usual, ...changes })));
    return { ...results, steps, warnings: noticeTexts(warnings).join("\n"), codes: warnings.map(({ code }) => code) };
  };
}

/** For `toThrow`: the refusal of this input, whose message names this value. */
export function refusalOf(field, named = "") {
  return expect.objectContaining({
    details: expect.objectContaining({ field }),
    message: expect.stringContaining(named),
  });
}

/** For `toMatchObject` on a calculator's results: it gives this warning, and names this value. */
export function warned(code, named = "") {
  return { codes: expect.arrayContaining([code]), warnings: expect.stringContaining(named) };
}

/** For `toMatchObject`: every number need only agree to four significant digits. */
export function about(expected) {
  if (typeof expected === "number" && expected !== 0) {
    return expect.closeTo(expected, 3 - Math.floor(Math.log10(Math.abs(expected))));
  }
  if (Array.isArray(expected)) return expected.map(about);
  if (expected?.constructor !== Object) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, about(value)]));
}
