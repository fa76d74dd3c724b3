import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CALCULATORS } from "../../../analysis/calculators/registry.ts";
import { runCalculator } from "../../../analysis/calculators/working/working.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { fieldsOf } from "../../../analysis/quantities/inputs.ts";
import { asTyped, readTypedInputs } from "../../../analysis/quantities/typed-inputs.ts";
import { worded } from "../../../analysis/wording/word.ts";

/** Both ends of the range, and sizes spread evenly over its orders of magnitude. */
function numberIn({ min, max, whole }) {
  const least = min > 0 ? min : max / 1e4;
  const spread = fc.integer({ min: 0, max: 1000 }).map((step) => Math.min(max, least * (max / least) ** (step / 1000)));
  return fc.oneof(
    fc.constantFrom(min, max),
    whole ? fc.integer({ min, max }) : spread,
    whole ? fc.constant(min) : fc.double({ min, max, noNaN: true }),
  );
}

function anyValue(field, example) {
  if (field.kind === "number") return numberIn(field);
  if (field.kind === "numbers") return fc.array(numberIn(field), { minLength: 1, maxLength: 5 });
  if (field.kind === "choice") return fc.constantFrom(...Object.keys(field.choices));
  return field.kind === "switch" ? fc.boolean() : fc.oneof(fc.constant(example), fc.string());
}

describe.each(CALCULATORS)("$name", (calculator) => {
  const fields = fieldsOf(calculator.inputs);

  it("reads its example back from text, and names no input as a flag or a part of the address is named", () => {
    expect(readTypedInputs(calculator, asTyped(calculator.example))).toEqual(calculator.example);
    const reserved = ["json", "workspace", "report", "out", "help", "version", "run", "curve", "contactS"];
    expect(fields.filter(({ key }) => reserved.includes(key))).toEqual([]);
  });

  it("gives only finite numbers, or refuses one of its inputs", () => {
    const change = fc.oneof(
      ...fields.map((field) =>
        fc.tuple(
          fc.constant(field.key),
          fc.option(anyValue(field, calculator.example[field.key]), { nil: undefined, freq: 12 }),
        ),
      ),
    );
    let answered = 0;
    const property = fc.property(fc.array(change, { maxLength: fields.length, size: "max" }), (changes) => {
      try {
        const outcome = runCalculator(calculator, { ...calculator.example, ...Object.fromEntries(changes) });
        const text = JSON.stringify(worded(outcome), (_, value) =>
          typeof value === "number" && !Number.isFinite(value) ? "NaN" : value,
        );
        expect(text.match(/.{0,80}(NaN|Infinity|undefined).{0,20}/)?.[0]).toBeUndefined();
        answered++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(fields.map(({ key }) => key)).toContain(error.details.field);
      }
    });
    fc.assert(property, { numRuns: 60 });
    expect(answered).toBeGreaterThan(2);
  });
});
