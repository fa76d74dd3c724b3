import { zipSync } from "fflate";
import { expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { textAt } from "../../../analysis/quantities/table.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { noticeLike } from "../../support/texts.ts";

const workbook = (sheets) => writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

const archiveOf = (entries) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, Buffer.from(text)]))));

/** An archive whose one entry of 4 MiB claims another size. */
function claiming(size) {
  const bytes = archiveOf({ "xl/workbook.xml": Buffer.alloc(2 ** 22) });
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

const handWritten = (rows) =>
  archiveOf({
    "xl/workbook.xml": '<workbook><sheet name="Old" state="hidden" r:id="a"/><sheet name="Data" r:id="b"/></workbook>',
    "xl/_rels/workbook.xml.rels":
      '<Relationships><Relationship Id="b" Type="x/worksheet" Target="/xl/s.xml"/><Relationship Id="c" Type="x/sharedStrings" Target="t.xml"/></Relationships>',
    "xl/t.xml": "<sst><si/><si><r><t>k</t></r><r><t>c &amp; &#1052;</t></r><rPh><t>no</t></rPh></si></sst>",
    "xl/s.xml": `<x:worksheet><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
  });

it("reads rich and inline text, formulas, error cells and cells with no address", async () => {
  const rows = [
    '<x:c t="inlineStr"><x:is><x:t>run</x:t></x:is></x:c><x:c s="0"/><x:c t="s"><x:v>1</x:v></x:c>',
    '<c><v>1</v></c><c r="C2"><f>1&gt;2</f><v>2.501</v></c>',
    '<c><v>2</v></c><c r="C3" t="e"><f>1/0</f><v>#DIV/0!</v></c>',
    "<c><v>3</v></c>",
  ];
  const { columns, warnings } = await readTable(
    handWritten(rows.map((row) => `<x:row>${row}</x:row>`).join("")),
    "book.xlsx",
  );
  expect([columns.map(({ name }) => name), warnings]).toEqual([["run", "kc & М"], []]);
  expect([0, 1, 2].map((row) => textAt(columns[1], row))).toEqual(["2.501", "#DIV/0!", ""]);
});

it("finds the sheet and the table, with numbers that were typed as text", async () => {
  const data = [
    ["Series 2"],
    [],
    [null, "mass;\nkg", "note"],
    [null, 1.525, 'a "b", c'],
    [null, "2,5", 3],
    [null, 7.835, 4],
    [null, 8, 5],
  ];
  const table = await readTable(await workbook({ Cover: [["Year", 2024]], Data: data }), "book.xlsx");
  expect(table.columns.map(({ name }) => name)).toEqual(["mass; kg", "note"]);
  expect(Array.from(table.columns[0].values)).toEqual([1.525, 2.5, 7.835, 8]);
  expect(table.columns[1].texts[0]).toBe('a "b", c');
  expect(Array.from(table.rowNumbers)).toEqual([4, 5, 6, 7]);
});

it("reads date cells as time, and says which of two tables it took", async () => {
  const at = (ms) => ({
    value: new Date(Date.UTC(2024, 4, 1, 23, 59, 59, ms)),
    type: Date,
    format: "dd/mm/yyyy hh:mm:ss",
  });
  const data = [
    ["When", "Torque"],
    [at(0), 1],
    [at(750), 2],
    [at(1500), 3],
  ];
  const { trace, warnings } = await readTrace(await workbook({ First: data, Second: data }), "book.xlsx");
  expect(Array.from(trace.timeS)).toEqual([0, 0.75, 1.5]);
  expect(worded(warnings)).toEqual([noticeLike("sheet-chosen", /"First".*"Second"/)]);
});

it("takes the time of day, not the date beside it, and past midnight", async () => {
  const date = (day) => ({ value: 45_000 + day, type: Number, format: "dd.mm.yyyy" });
  const time = (seconds) => ({ value: seconds / 86_400, type: Number, format: "hh:mm:ss" });
  const data = [
    ["Date", "Time", "Torque"],
    [date(0), time(86_398), 1],
    [date(0), time(86_399), 2],
    [date(1), time(0), 3],
  ];
  const { trace } = await readTrace(await workbook({ Log: data }), "book.xlsx");
  expect([Array.from(trace.timeS), trace.channels.length]).toEqual([[0, 1, 2], 1]);
});

it.each([
  [() => Buffer.concat([Buffer.from("PK\x03\x04"), Buffer.alloc(50 * 2 ** 20)]), "limit for a workbook is 50 MiB"],
  [() => claiming(257 * 2 ** 20), "limit of 256 MiB"],
  [() => claiming(10), "damaged"],
  [() => handWritten('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), "limit of 256 MiB"],
  [async () => (await workbook({ Data: [[1]] })).subarray(0, 900), "damaged"],
  [() => archiveOf({ "word/document.xml": "<document/>" }), "not an XLSX workbook"],
  [() => Buffer.from("d0cf11e0a1b11ae1", "hex"), "old .xls workbook"],
])("refuses workbook %#", async (make, message) => {
  await expect(readTable(await make(), "book.xlsx")).rejects.toThrow(message);
});

it("reads OpenDocument's minutes and seconds from zero on", async () => {
  const row = (seconds) =>
    `<table:table-row><table:table-cell office:time-value="PT00H00M${seconds}S"><text:p>00:${seconds}</text:p></table:table-cell><table:table-cell office:value="7"/></table:table-row>`;
  const xml = `<table:table table:name="Cut">${["00.00", "20.20", "40.40"].map(row).join("")}</table:table>`;
  const { trace } = await readTrace(archiveOf({ "content.xml": xml }), "book.ods");
  expect(Array.from(trace.timeS)).toEqual([0, 20.2, 40.4]);
});
