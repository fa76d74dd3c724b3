import JSZip from "jszip";
import { parseHTML } from "linkedom";
import readExcelFile from "read-excel-file/node";
import { expect, it } from "vitest";
import { figure } from "../../../analysis/display/blocks.ts";
import { significant } from "../../../analysis/quantities/wording.ts";
import { joined, msg } from "../../../analysis/wording/message.ts";
import { writeReport } from "../../../server/report/write-report.ts";

const points = [
  [0, 0],
  [1.5, 1],
];
const blocks = [
  { kind: "facts", facts: [{ label: msg`Arm L`, cell: figure(12.345, 2), unit: "mm" }] },
  { kind: "equation", text: joined(["k_c = C · a^", significant(-0.25)], "") },
  { kind: "chart", chart: { title: "own", x: { label: "t" }, y: { label: "M" }, marks: [{ kind: "line", points }] } },
];
const report = {
  title: msg`Calibration certificate`,
  subtitle: "",
  simulated: true,
  sections: [{ heading: "a", blocks }],
};

it("writes a report's words, numbers, units and figures as its language does", async () => {
  const { document } = parseHTML(Buffer.from(await writeReport(report, { format: "html", language: "ru" })).toString());
  const textOf = (selector) => document.querySelector(selector).textContent;
  expect(document.documentElement.lang).toBe("ru");
  expect([textOf("dd"), textOf("sup"), textOf("figcaption")]).toEqual(["12,35\u00a0мм", "−0,25", "Рисунок 1. own"]);
  expect(textOf("svg")).toMatch(/0,4/);
  expect(textOf("header")).not.toMatch(/[a-z]/i);
  expect(textOf("footer")).toMatch(/\d\d\.\d\d\.\d{4}/);
});

it("tells Word the language, and keeps a number with a comma whole in an equation", async () => {
  const zip = await JSZip.loadAsync(await writeReport(report, { format: "docx", language: "bg" }));
  expect(await zip.file("word/styles.xml").async("string")).toContain('w:val="bg-BG"');
  const text = await zip.file("word/document.xml").async("string");
  expect(text).toContain("SEQ Фигура");
  expect(text).toMatch(/<m:sup>.*>0,25<.*<\/m:sup>/);
});

it("keeps a workbook's numbers as numbers in any language", async () => {
  const [{ data }] = await readExcelFile(Buffer.from(await writeReport(report, { format: "xlsx", language: "bg" })));
  expect(data.find(([label]) => label === "Рамо L").slice(1, 3)).toEqual([12.345, "mm"]);
});
