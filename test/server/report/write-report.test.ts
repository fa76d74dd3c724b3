import { inflateSync } from "node:zlib";
import JSZip from "jszip";
import { parseHTML } from "linkedom";
import readExcelFile from "read-excel-file/node";
import { expect, it } from "vitest";
import { figure } from "../../../analysis/display/blocks.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { fitTable } from "../../../server/report/table-parts.ts";
import { writeReport } from "../../../server/report/write-report.ts";

const NAME = '=1+1 <script>"Жица" & γ</script>';
const chart = {
  title: NAME,
  x: { label: "k_c" },
  y: { label: "", categories: [NAME] },
  marks: [{ kind: "bars", name: NAME, points: [[1, NAME]] }],
};
const table = { kind: "table", caption: NAME, columns: ["Die", "k_c"], rows: [[NAME, figure(-2163.375, 1)]] };
const report = {
  title: `${NAME}\u0000\ud800`,
  subtitle: "",
  simulated: true,
  sections: [
    { heading: "Nothing", blocks: [{ kind: "facts", facts: [] }] },
    { heading: `[${NAME}]`, blocks: [table, { kind: "chart", chart }, table] },
  ],
};

it("writes HTML that is numbered, needs nothing else, and keeps markup as text", async () => {
  const { document } = parseHTML(Buffer.from(await writeReport(report, { format: "html" })).toString());
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
  expect(texts("h2, caption, figcaption")).toEqual([
    `1. [${NAME}]`,
    `Table 1. ${NAME}`,
    `Figure 1. ${NAME}`,
    `Table 2. ${NAME}`,
  ]);
  expect(texts("script, link, img, [src], [href]")).toEqual([]);
  expect(texts("th sub")).toEqual(["c", "c"]);
  expect(texts("header")[0]).toContain("SIMULATED");
});

it("writes a PDF whose embedded font has the Cyrillic and Greek letters", async () => {
  const pdf = Buffer.from(await writeReport(report, { format: "pdf" })).toString("latin1");
  const streams = [...pdf.matchAll(/FlateDecode\n>>\nstream\n(.*?)\nendstream/gs)];
  const contents = streams.map(([, stream]) => inflateSync(Buffer.from(stream, "latin1")).toString("latin1")).join("");
  expect(pdf).toMatch(/^%PDF.*\/MediaBox \[0 0 595\.28 841\.89\]/s);
  for (const code of ["<0416>", "<03b3>"]) expect(contents).toContain(code);
});

it("writes a DOCX with subscripts, caption fields, repeating headers and a picture", async () => {
  const zip = await JSZip.loadAsync(await writeReport(report, { format: "docx" }));
  const xml = await zip.file("word/document.xml").async("string");
  for (const part of ['"subscript"', "SEQ Table", "<w:tblHeader/>", "&lt;script&gt;&quot;Жица"])
    expect(xml).toContain(part);
  expect(xml).not.toContain("\u0000");
  expect(await zip.file("word/header1.xml").async("string")).toContain("SIMULATED");
  expect(zip.file(/media\/.*png/)).toHaveLength(1);
});

it("writes a workbook with unrounded numbers and no formula", async () => {
  const bytes = Buffer.from(await writeReport(report, { format: "xlsx" }));
  const [{ data }] = await readExcelFile(bytes);
  expect(data.map((row) => row.slice(0, 2))).toContainEqual([NAME, -2163.375]);
  expect(data.flat().join()).toContain("SIMULATED");
  const xml = await (await JSZip.loadAsync(bytes)).file("xl/worksheets/sheet1.xml").async("string");
  expect(xml).not.toContain("<f>");
  expect(xml).toContain('"subscript"');
});

it("gives a workbook its data as a last sheet, where an escape's spelling stays text", async () => {
  const columns = [
    { name: "die_x0041_", unit: null, values: Float64Array.of(1.5, Number.NaN), texts: [undefined, "b"] },
  ];
  const bytes = Buffer.from(
    await writeReport({ ...report, subtitle: "a_x0042_", data: { name: "Rows", columns } }, { format: "xlsx" }),
  );
  const sheets = await readExcelFile(bytes);
  expect([sheets.at(-1).sheet, sheets.at(-1).data.slice(1)]).toEqual(["Rows", [[1.5], ["b"]]]);
  const strings = await (await JSZip.loadAsync(bytes)).file("xl/sharedStrings.xml").async("string");
  for (const text of ["die_x005F_x0041_", "a_x005F_x0042_"]) expect(strings).toContain(text);
});

it("splits a table too wide for A4, losing no column and repeating the first", () => {
  const columns = Array.from({ length: 40 }, (_, index) => `Factor ${index}`);
  const parts = fitTable(worded({ ...table, number: 1, columns, rows: [columns.map(() => figure(1234.5, 2))] }));
  expect(parts.flatMap((part) => part.columns.slice(1).map(({ heading }) => heading))).toEqual(columns.slice(1));
  for (const part of parts) {
    expect(part.columns[0].heading).toBe("Factor 0");
    const widthMm = (part.columns.reduce((sum, { widthPt }) => sum + widthPt, 0) / 72) * 25.4;
    expect(widthMm).toBeCloseTo(210 - 2 * 20, 0);
  }
});

it("leaves the appendix out unless asked, but never its warnings, and never out of a workbook", async () => {
  const doubt = { kind: "warning", code: "clipped", text: "A doubt." };
  const sections = [
    { heading: "More", appendix: true, blocks: [{ ...table, caption: "Detail" }, doubt] },
    { heading: "Still more", appendix: true, blocks: [{ ...table, caption: "Rest" }] },
    { heading: "Answer", blocks: [{ ...table, caption: "Gist" }] },
  ];
  async function told(full) {
    const { document } = parseHTML(
      Buffer.from(await writeReport({ ...report, sections }, { format: "html", full })).toString(),
    );
    return [...document.querySelectorAll("caption, .warning")].map((element) => element.textContent);
  }
  expect(await told(false)).toEqual(["Table 1. Gist", "A doubt."]);
  expect(await told(true)).toEqual(["Table 1. Gist", "Table 2. Detail", "A doubt.", "Table 3. Rest"]);
  const sheets = await readExcelFile(Buffer.from(await writeReport({ ...report, sections }, { format: "xlsx" })));
  expect(sheets.map(({ sheet }) => sheet)).toEqual(["1. Answer", "2. More", "3. Still more"]);
});

it("says in a PDF that its font lacks some letters, and only then", async () => {
  // The notice is the only thing that is tinted in a report that is not simulated.
  async function isTinted(title) {
    const pdf = Buffer.from(await writeReport({ title, subtitle: "", sections: [] }, { format: "pdf" })).toString(
      "latin1",
    );
    const streams = [...pdf.matchAll(/FlateDecode\n>>\nstream\n(.*?)\nendstream/gs)];
    return streams.some(([, stream]) => / re\n/.test(inflateSync(Buffer.from(stream, "latin1")).toString("latin1")));
  }
  expect([await isTinted("板牙 A"), await isTinted("Плашка γ₁ × 2³")]).toEqual([true, false]);
});

it("writes a DOCX's equation as Word's own, with its indices and powers, and a long one in several lines", async () => {
  async function equationXml(text) {
    const sections = [{ heading: "", blocks: [{ kind: "equation", text }] }];
    const zip = await JSZip.loadAsync(await writeReport({ ...report, sections }, { format: "docx" }));
    return (await zip.file("word/document.xml").async("string")).match(/<m:oMath>.*?<\/m:oMath>/g);
  }
  const [xml] = await equationXml("k_c = 2.5 x₁² · a^−0.25 + a<b");
  const marked = xml.replace(
    /<m:su([bp])>(.*?)<\/m:su\1>/g,
    (_, side, script) => `${side === "b" ? "_" : "^"}{${script}}`,
  );
  expect(marked.replace(/<.*?>/g, "")).toBe("k_{c}=2.5 x_{1}^{2}·a^{−0.25}+a&lt;b");
  expect((await equationXml(`y = 1${" + 1234.5 speed".repeat(12)}`)).length).toBeGreaterThan(1);
});
