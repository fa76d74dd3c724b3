import { expect, it } from "vitest";
import { spansOf } from "../../../analysis/display/symbols.ts";

it.each([
  ["k_c = k_c1.1 · a^(−0.27)", "k[c] = k[c1.1] · a{−0.27}"],
  ["d^1.2 / T^m", "d{1.2} / T{m}"],
  ["torque_Nm and the term A^2", "torque_Nm and the term A^2"],
])("finds the subscripts and exponents of %s", (text, marked) => {
  const shown = spansOf(text).map(({ text: part, shift }) =>
    shift === "sub" ? `[${part}]` : shift === "sup" ? `{${part}}` : part,
  );
  expect(shown.join("")).toBe(marked);
});
