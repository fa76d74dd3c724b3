import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { columnNamed, holdsNumbers, numbersOf, textAt } from "../../../analysis/quantities/table.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { noticeLike } from "../../support/texts.ts";

const read = (content) => readTable(Buffer.from(content), "table.csv");
const cellsOf = ({ columns }) =>
  Object.fromEntries(
    columns.map(({ name, values, texts }) => [name, Array.from(values, (value, row) => texts[row] ?? value)]),
  );

describe("the forms of one table", () => {
  const expected = { lands: [4, 8, 6], torque: [28.7, -31.4, 25], kc: [2501, 2736, 2214] };

  it.each([
    ["commas", "lands,torque,kc\n4,28.7,2501\n8,-31.4,2736\n6,25,2214\n"],
    ["no last line break", "lands,torque,kc\n4,28.70,2501\n8,-31.40,2736\n6,25,2214"],
    ["semicolons and decimal commas", "lands;torque;kc\r\n4;28,7;2501\r\n8;-31,4;2736\r\n6;25;2214\r\n"],
    ["pasted cells", "lands\ttorque\tkc\r4\t28,7\t2 501\r8\t−31,4\t2\u00a0736\r6\t25\t2 214\r"],
    [
      "aligned columns",
      "  lands  torque    kc\n  -----  ------  ----\n  4   28,7  2501\n  8  -31,4  2736\n  6  25  2214\n",
    ],
    ["quoted decimal commas", '"lands","torque","kc"\n4,"28,7",2501\n8,"-31,4",2736\n6,25,2214\n'],
    ["thousands commas", 'lands,torque,kc\n4,28.7,"2,501"\n8,-31.4,"2,736"\n6,25,"2,214"\n'],
    ["thousands points", "lands;torque;kc\n4;28,7;2.501\n8;-31,4;2.736\n6;25;2.214\n"],
    ["marks mixed by hand", "lands;torque;kc\n4;28,7;2501\n8;-31.4;2736\n6;25;2.214e3\n"],
    ["a separator line", "sep=;\nlands;torque;kc;\n4;28.7;2501;\n;;;\n8;-31.4;2736;\n6;25;2214;\n;;;\n"],
    [
      "a title with numbers",
      "Series 2, steel 45\n\nlands,torque,kc\n4,28.7,2501\n\n8,-31.4,2736\n# redone\n6,25,2214\n",
    ],
    ["details", "Date:,2024-05-01\nrpm,22.5\nBlank,32\n,,\nlands,torque,kc\n4,28.7,2501\n8,-31.4,2736\n6,25,2214\n"],
    ["a date above", "01.05.2024\nlands;torque;kc\n4;28.7;2501\n8;-31.4;2736\n6;25;2214\n"],
    ["a table away from the corner", ",,,\n,Series,,\n,lands,torque,kc\n,4,28.7,2501\n,8,-31.4,2736\n,6,25,2214\n"],
    ["group names", "Die,Results,\nlands,torque,kc\n4,28.7,2501\n8,-31.4,2736\n6,25,2214\n"],
    ["a merged heading", "lands,Results,\n,torque,kc\n4,28.7,2501\n8,-31.4,2736\n6,25,2214\n"],
    ["a units row", "lands,torque,kc\n-,N·m,N/mm²\n4,28.7,2501\n8,-31.4,2736\n6,25,2214\n"],
    ["a units row with a 1", "lands,torque,kc\n1,Nm,MPa\n4,28.7,2501\n8,-31.4,2736\n6,25,2214\n"],
    ["names in a comment", "# lands torque kc\n4.0e+00 2.87e+01 2.501e+03\n8 -31.4 2736\n6 25 2214\n"],
    [
      "Markdown",
      "```\n| lands | torque | kc |\n|---|--:|---|\n| 4 | 28.7 | 2501 |\n| 8 | -31.4 | 2736 |\n| 6 | 25 | 2214 |\n```\n",
    ],
    ["headings that come again", "lands,torque,kc\n4,28.7,2501\nlands,torque,kc\n8,-31.4,2736\n6,25,2214\n\0\0\0"],
  ])("reads %s", async (_, content) => {
    expect(cellsOf(await read(content))).toEqual(expected);
  });

  it.each([
    ["torque_Nm", "Nm"],
    ["TORQUE_KGF_CM", "KGF_CM"],
    ["Torque [lbf·in]", "lbf·in"],
    ["Момент, Н·м", "Н·м"],
    ["M/Ncm", "Ncm"],
    ["Torque in Nm", "Nm"],
    ["torqueNm", "Nm"],
    ["Time S", "S"],
    ["feed_mm_s", "mm_s"],
    ["kc, N/mm²", "N/mm²"],
    ["Torque x1000 Nm", null],
    ["lands", null],
  ])("finds the unit of %s", async (name, unit) => {
    expect((await read(`run;${name}\n1;2\n2;3\n`)).columns[1].unit).toBe(unit);
  });

  it("keeps quoted text whole, and counts rows as a spreadsheet does", async () => {
    const table = await read('"cutting\ntorque",note\n\n1.5,"said ""no"", twice\nthen left"\n2.5,5" bar\n');
    expect(cellsOf(table)).toEqual({ "cutting torque": [1.5, 2.5], note: ['said "no", twice\nthen left', '5" bar'] });
    expect(Array.from(table.rowNumbers)).toEqual([3, 4]);
  });

  it("keeps text levels, and a column that is still to be filled", async () => {
    const table = await read("#\tsteel\tfluid\tkc\n1\tSteel 45\t+\t\n2\t40 Х\t-\t\n");
    expect(table.columns.map(holdsNumbers)).toEqual([true, false, false, false]);
    expect(table.columns.map((column) => textAt(column, 1))).toEqual(["2", "40 Х", "-", ""]);
  });

  it.each(["A,oil,", "A,dry,broke", "-,-,"])("does not take the first row %j for headings", async (row) => {
    const table = await read(`die,fluid,kc\n${row}\nB,dry,2736\nA,dry,2214\n`);
    expect([table.columns.map(({ name }) => name), Array.from(table.rowNumbers)]).toEqual([
      ["die", "fluid", "kc"],
      [2, 3, 4],
    ]);
  });

  it("reads pasted cells that have no headings", async () => {
    expect(cellsOf(await read("28,7\n31,4\n25\n"))).toEqual({ "Column 1": [28.7, 31.4, 25] });
    expect(cellsOf(await read("\t2\n3\t4\n5\t6"))).toEqual({ "Column 1": [Number.NaN, 3, 5], "Column 2": [2, 4, 6] });
    expect(cellsOf(await read("2501"))).toEqual({ "Column 1": [2501] });
  });

  it("reads any numbers back, however they are saved", async () => {
    const number = fc.oneof(
      fc.integer(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer().map((n) => n / 100),
    );
    const rows = fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 150, size: "max" });
    const dialect = fc.constantFrom(
      [",", "."],
      [";", ","],
      [";", "."],
      ["\t", ","],
      ["\t", "."],
      ["  ", "."],
      [" ", ","],
      [", ", "."],
    );
    const property = fc.asyncProperty(
      rows,
      dialect,
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.boolean(),
      async (numbers, [separator, mark], lineEnd, quoted) => {
        const all = [[0.5, 0.25], ...numbers.map((row) => row.map((value) => value + 0))];
        const lines = [["a", "b"], ...all].map((row) => row.map((cell) => String(cell).replace(".", mark)));
        const text = lines
          .map((cells) => cells.map((cell) => (quoted ? `"${cell}"` : cell)).join(separator) + lineEnd)
          .join("");
        expect(cellsOf(await read(text))).toEqual({ a: all.map(([a]) => a), b: all.map(([, b]) => b) });
      },
    );
    await fc.assert(property, { numRuns: 30 });
  });
});

describe("what cannot be read", () => {
  it.each([
    ["4,2 4O1\n8,2736\n6,2214\n", 'Row 2, column "kc": "2 4O1" is not a number'],
    ["4,2501\n8,2736\n6,#DIV/0!\n", 'Row 4, column "kc": "#DIV/0!"'],
    ["ERR,ERR\n8,2736\n6,2214\n", 'Row 2, column "kc": "ERR"'],
    ["four,25O1\n8,2736\n6,2214\n", 'Row 2, column "kc": "25O1"'],
    ["4,2501\n8,1e999\n6,2214\n", '"1e999"'],
  ])("names the text in %j", async (rows, message) => {
    const table = await read(`lands,kc\n${rows}`);
    expect(() => numbersOf(table, columnNamed(table, "KC"))).toThrow(message);
  });

  it.each([
    ["time,torque\n0,01,12,5\n0,02,12,7\n", /Row 2.*comma is both the separator and the decimal mark/, "decimal"],
    ["0,00,12,5\n0,01,12,7\n0,02,12,9\n", /comma is both the separator and the decimal mark/, "decimal"],
    ["lands,torque,kc\n4,28.7,2501\n8,31,4,2736\n6,25,2214\n", /Row 3.*4 cells for 3 columns/, "separator"],
    ["lands\tkc\n4\t2,501\n8\t2,736\n", /Row 2, column "kc": "2,501" may be 2.501 or 2501/, "decimal"],
    ["n;torque\n1;5.4\n2;7,835\n3;15.01\n", /"7,835" may be 7.835 or 7835/, "decimal"],
    ["lands,kc\n", /no rows of numbers/],
    [" \r\n", /table.csv: It is empty/],
    [`a,b\n1,2\n${"9".repeat(4097)}\n`, /Row 3 is longer than the limit of 4 KiB/],
    [`a,b\n${"1,2\n".repeat(500)}1,${" ".repeat(4097)}2\n`, /Row 502 is longer than the limit of 4 KiB/],
    [Buffer.from(Array.from({ length: 999 }, (_, index) => (index * 37) % 256)), /not a text file/],
  ])("refuses case %#", async (content, message, field?) => {
    await expect(read(content)).rejects.toMatchObject({
      message: expect.stringMatching(message),
      details: field ? { field } : {},
    });
  });

  it("warns of rows that it leaves out or fills", async () => {
    const { warnings } = await read("lands,rake,kc\n4,0,2501\n8,2736\n6,10,2214\nChecked twice\n");
    expect(worded(warnings)).toEqual([
      noticeLike("row-short", /Row 3.*2 of 3/),
      noticeLike("row-not-data", 'Row 5, "Checked twice"'),
    ]);
  });

  it("gives a table or an InputError for any text", async () => {
    const piece = fc.constantFrom(
      ...'\n\n\n\r,,;\t" #|-.:'.split(""),
      "1",
      "25",
      "0,5",
      "2,501",
      "t",
      "Nm",
      "10:00:00",
      "é",
    );
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 40, size: "max" }), async (pieces) => {
      const result = await read(pieces.join("")).catch((error) => error);
      expect(result instanceof InputError || result.rowNumbers?.length > 0, String(result.stack)).toBe(true);
    });
    await fc.assert(property, { numRuns: 250 });
  });
});

it.each([
  ["# Simulated cut\na,b\n1,2\n", true],
  ["a,b,simulated\n1,2,1\n", true],
  ["a,b,simulated\n1,2,no\n", false],
  ["# measured, not simulated\na,b\n1,2\n", false],
  ["measured,simulated_kc\n1,2\n", false],
])("tells whether %j is simulated", async (content, simulated) => {
  const table = await read(content);
  expect([table.simulated, table.columns.length]).toEqual([simulated, 2]);
});
