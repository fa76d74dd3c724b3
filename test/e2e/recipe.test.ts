import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { runs } from "../../server/runs/runs.ts";
import { expectAccessible, openPage } from "../support/browser.ts";
import { encoded } from "../support/encoded.ts";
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
    .locator("input[type=file]:not([accept])")
    .setInputFiles(
      Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })),
    );
const stored = async () => (await runs.list(server.workspace)).items.toReversed();
const rows = (level, separator) =>
  Array.from({ length: 40 }, (_, at) => `${at / 10}${separator}${level + (at % 3)}${separator}7.5\n`).join("");

it("has a file put right in the preview, and then opens one like it unasked", async () => {
  const log = (day, level) =>
    encoded(`Стенд, ${day}\nВреме, с;Мост А;Мост Б\n9999;500;500\n${rows(level, ";")}`, "windows-1251");
  await pick({ "monday.txt": log("понеделник", 100) });
  await page.getByRole("button", { name: /Време, с;Мост А.*windows-1251/ }).click();
  await choose("Row 4", "4 · Data begins");
  await page.locator(".file-grid .above").getByText("9999").waitFor();
  await choose("Column 2", "2 · Torque");
  await choose("Its unit", "N·cm");
  await page.getByText("Torque, N·m").waitFor();
  await expectAccessible(page);
  await button("Import").click();
  await page.waitForURL(/runs\/./);

  await page.goto(`${server.url}/runs`);
  await pick({ "tuesday.txt": log("вторник", 200) });
  await button("Forget what was chosen earlier").waitFor();
  await button("Import").click();
  await page.waitForURL(/runs\/./);
  const read = { samples: 40, channels: [{ name: "Мост А", unit: "N·cm" }, { name: "Мост Б" }] };
  expect(await stored()).toMatchObject([
    { ...read, warnings: [] },
    { ...read, warnings: [{ code: "recipe-recalled" }] },
  ]);
});

it("lets a choice for one of four files fill only what the others lack", async () => {
  await page.goto(`${server.url}/runs`);
  const heads = ["t,torque_Nm,x", "t,torque,x", "Fluid: Oil\nt,torque (kgf·cm),x", "t,torque (lbf·in),x"];
  await pick(Object.fromEntries(heads.map((head, at) => [`${at}.csv`, `${head}\n${rows(at, ",")}`])));
  await button("1.csv").click();
  await page.getByText("1.csv: 40 samples").waitFor();
  await choose("Its unit", "N·cm");
  await button("2.csv").click();
  await page.getByText(/states these conditions.*Oil/).waitFor();
  await button("Import all 4").click();
  await page.getByText("Imported 4 files.").waitFor();
  expect((await stored()).slice(-4).map(({ channels, conditions }) => [channels[0].unit, conditions.fluid])).toEqual([
    ["Nm", undefined],
    ["N·cm", undefined],
    ["kgf·cm", "Oil"],
    ["lbf·in", undefined],
  ]);
});

it("asks an experiment's table for its decimal mark in the same way", async () => {
  await page.goto(`${server.url}/experiments/import`);
  await pick({ "dies.csv": readFileSync("fixtures/odd-files/thousands-point.csv") });
  await page.getByText("may be 2.501 or 2501").waitFor();
  await choose("Decimal mark", "Comma");
  await button("Import").click();
  await page.waitForURL(/experiments\/\d/);
  const sheet = await server.api("GET", new URL(page.url()).pathname);
  expect(sheet.rows[0].value).toBe(2501);
});

it("saves a CSV with decimal commas once the user has asked for them", async () => {
  await page.goto(`${server.url}/runs/${(await stored())[0].id}`);
  await page.getByLabel("Decimal commas").check();
  await page.reload();
  const [file] = await Promise.all([page.waitForEvent("download"), button("CSV").click()]);
  expect(readFileSync(await file.path(), "utf8")).toMatch(/^\ufefftime_s;raw;.*\n0;100;1;1;7,5\n0,1;101;1,01;/);
});
