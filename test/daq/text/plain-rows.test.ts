import fc from "fast-check";
import { expect, it } from "vitest";
import { readPlainRows } from "../../../daq/text/plain-rows.ts";

function read(text, width = 1) {
  const bytes = Buffer.from(text);
  const columns = Array.from({ length: width }, () => new Float64Array(bytes.length));
  const position = { at: 0, row: 0 };
  readPlainRows(bytes, bytes.length, { separator: ",", decimalMark: ".", fewestCells: width }, columns, position);
  return columns.map((column) => Array.from(column.subarray(0, position.row)));
}

it("gives the same bits as Number(), for any count of digits", () => {
  const decimal = fc.tuple(
    fc.bigInt(-(10n ** 21n), 10n ** 21n),
    fc.integer({ min: 1, max: 21 }),
    fc.integer({ min: -12, max: 6 }),
  );
  const texts = fc.sample(decimal, 4000).map(
    ([digits, count, power]) =>
      `${String(digits)
        .slice(0, count + 1)
        .replace(/\d(?=\d)/, "$&.")}e${power}`,
  );
  // The first two lie halfway between doubles.
  texts.push("9007199254740993", "4503599627370497.5", "0.30000000000000004", "0.000000000000000000", "5e-324");
  expect(read(`${texts.join("\n")}\n`)).toEqual([texts.map(Number)]);
});

it.each(["1,2,3", "1", "1,2x", "1,-", "1,2e", "1,2 3", "1,2.3.4", '1,"2', "1,1e999", ",", ""])(
  "stops before %j",
  (line) => {
    expect(read(`5,6\n${line}\n7,8\n`, 2)).toEqual([[5], [6]]);
  },
);
