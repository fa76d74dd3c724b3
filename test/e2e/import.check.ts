import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { runs } from "../../server/runs/runs.ts";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";

let server = null;
let page = null;

beforeAll(async () => {
  server = await serve();
  page = await openPage(`${server.url}/runs`);
});

const button = (name) => page.getByRole("button", { name, exact: true });
const choose = (label, option) => page.getByLabel(label, { exact: true }).selectOption({ label: option });
const pick = (files) =>
  page
    .locator("input[type=file][multiple]")
    .setInputFiles(files.map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })));
const stored = async () => (await runs.list(server.workspace)).items.toReversed();
const shot = (name) => process.env.SHOTS && page.screenshot({ path: `${process.env.SHOTS}/${name}.png` });

it("previews 22 files, and stores them in order with shared choices and conditions", async () => {
  const scope = readFileSync("fixtures/files/rigol-no-x.csv", "utf8").replace(/^.*\s+.*\s+/, "Rate: 10 Hz\nCH1,CH2\n");
  const numbers = Array.from({ length: 22 }, (_, index) => index + 1);
  await pick([
    ...numbers.toReversed().map((number) => [`cut ${number}.csv`, scope.replace("0.0018,", `0.${number}1,`)]),
    ["notes.txt", "No numbers"],
  ]);
  await page.getByText("It is not clear which column").waitFor();
  await shot("asks");
  await choose("Torque column", "CH1");
  await page.getByText("The file does not say what these readings are in").waitFor();
  await choose("Its unit", "daN·m");
  await page.getByLabel("Thread", { exact: true }).fill("M16x1.5");
  await page.keyboard.press("Enter");
  await button("Import 22 of 23").waitFor();
  await page.getByText("cut 1.csv: 540 samples in 53.9 s").waitFor();
  await shot("many");
  await expectAccessible(page);
  expect(await stored()).toEqual([]);

  await button("Import 22 of 23").click();
  await page.getByText(/Importing \d+ of 22/).waitFor();
  await shot("progress");
  await page.getByText("Imported 22 files.").waitFor();
  await page.getByRole("link", { name: "cut 22", exact: true }).waitFor();
  await shot("done");
  expect(await stored()).toMatchObject(
    numbers.map((number) => ({
      name: `cut ${number}`,
      conditions: { thread: "M16x1.5" },
      channels: [{ unit: "daN·m" }, {}],
    })),
  );
  await button("Cancel").click();
});

it("lets the sheet and the time be changed before a workbook is stored", async () => {
  const data = (count) => [
    ["a", "b", "torque_Nm"],
    ...Array.from({ length: count }, (_, index) => [index / 10, 20 * index, index % 7]),
  ];
  await pick([
    [
      "book.xls",
      await writeWorkbook([
        { sheet: "One", data: data(50) },
        { sheet: "Two", data: data(101) },
      ]).toBuffer(),
    ],
  ]);
  await page.getByText("There is no time column").waitFor();
  await choose("Sheet", "Two");
  await choose("Time column", "b");
  await choose("Time unit", "ms");
  await page.getByText("101 samples in 2 s").waitFor();
  await shot("one");
  await button("Import").click();
  await page.waitForURL(/runs\/./);
  expect((await stored()).at(-1)).toMatchObject({ name: "book", samples: 101 });
});

it("calibrates the rig from a pasted table, after asking which sensor and what arm", async () => {
  await page.goto(`${server.url}/rig`);
  await page.getByRole("link", { name: "From a table" }).click();
  await shot("table-empty");
  await page
    .getByRole("textbox", { name: "Loads and readings" })
    .fill(readFileSync("fixtures/calibrations/two-sensors.csv", "utf8").replaceAll(",", "\t"));
  await page.getByText("need the length of the arm").waitFor();
  await page.getByLabel("Arm").fill("500");
  await choose("Which table", "Sensor B");
  await page.getByText(/"Sensor B", was used/).waitFor();
  await shot("table");
  await expectAccessible(page);
  await button("Save and use").click();
  await page.getByText("In force").waitFor();
  expect(
    JSON.parse(readFileSync(join(server.workspace, "rig.json"), "utf8")).channels[0].calibration.scale,
  ).toBeCloseTo(11.9581, 4);
});
