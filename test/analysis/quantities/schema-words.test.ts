import fc from "fast-check";
import { expect, it } from "vitest";
import * as z from "zod";
import { weighingSchema } from "../../../analysis/calibration/weighing.ts";
import { materialSchema } from "../../../analysis/die/materials.ts";
import { conditionsSchema } from "../../../analysis/quantities/conditions.ts";
import { checked } from "../../../analysis/quantities/input-error.ts";
import { rcFilterSchema } from "../../../analysis/signal/rc-filter.ts";
import { worded } from "../../../analysis/wording/word.ts";

function refusalOf(schema, value) {
  try {
    checked(schema, value);
  } catch (error) {
    return error;
  }
}

it("gives the limit that was passed, and names the field only away from it", () => {
  const { message, details } = refusalOf(z.object({ rpm: z.number().gt(0) }), { rpm: -3 });
  expect(worded(details)).toEqual({ field: "rpm", atField: "Give a number above 0." });
  expect(message).toBe("rpm: Give a number above 0.");
});

it.each(Object.entries({ conditionsSchema, materialSchema, weighingSchema, rcFilterSchema }))(
  "never passes on the validator's own words, whatever %s is given",
  (_, schema) => {
    const keys = fc.constantFrom(...Object.keys(schema.shape), "stray");
    const values = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(-1, 0, 0.5, 1e12, "", "x".repeat(3000)));
    fc.assert(
      fc.property(fc.dictionary(keys, values, { maxKeys: 2 }), (given) => {
        expect(refusalOf(schema, given)?.message ?? "").not.toMatch(/Too (small|big)|Invalid|expected|Unrecognized/);
      }),
      { seed: 1, numRuns: 200 },
    );
  },
);
