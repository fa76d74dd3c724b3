import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { dietorqueJson, scratchFolder, serve } from "../support/product.ts";

const folder = scratchFolder();
let server = null;
let page = null;

beforeAll(async () => {
  server = await serve();
  page = await openPage(`${server.url}/experiments`);
  page.setDefaultTimeout(120_000);
});

const press = (name) => page.getByRole("button", { name, exact: true }).click();
const follow = (name) => page.getByRole("link", { name, exact: true }).click();
const factor = (number) => page.getByRole("group", { name: `Factor ${number}`, exact: true });
const sheet = (id = new URL(page.url()).pathname.split("/")[2]) => server.api("GET", `/experiments/${id}`);

async function enter(field, text) {
  await field.fill(text);
  await field.press("Enter");
}

async function saved(format) {
  const button = page.getByRole("group", { name: "Report" }).getByRole("button", { name: format.toUpperCase() });
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const path = join(folder, `from-${format}.${format}`);
  await download.saveAs(path);
  return path;
}

it("plans an L9 with a category, cuts it on the simulator, and reports it in four formats", async () => {
  await follow("New plan");
  await page.getByLabel("Name").fill("Three materials");
  await page.getByLabel("Thread", { exact: true }).fill("M16x1.5");
  await factor(2).getByLabel("Factor 2", { exact: true }).fill("material");
  for (const [number, levels] of [
    [1, "4, 6, 8"],
    [2, "D16T, brass, 40Kh"],
    [3, "0, 10, 20"],
  ])
    await factor(number).getByLabel("Levels").fill(levels);
  await page.getByText("Suggested: L9 orthogonal array, 9 cuts").waitFor();
  await press("Use it");
  await page.getByLabel("Seed").fill("7");
  await enter(page.getByLabel(/^Chamfer/), "25");
  await expectAccessible(page);
  await press("Create the experiment");
  await press("Run at the bench");
  await press("Simulate the remaining cuts");
  await page.getByRole("heading", { name: "Every row is done" }).waitFor();

  const { id, rows } = await sheet();
  expect(rows).toHaveLength(9);
  for (const { entry, levels } of rows) {
    const { run } = await server.api("GET", `/runs/${entry.run}`);
    expect(run.conditions).toMatchObject({ lands: levels.lands, material: levels.material, rakeDeg: levels.rake_deg });
  }
  const { significant } = await dietorqueJson(["fit", id], { workspace: server.workspace });
  expect(significant).toContain("material");

  await follow("Report");
  await enter(page.getByLabel("Author"), "Die lab");
  await page.getByLabel("Comparison with the models").uncheck();
  await expect.poll(async () => (await sheet()).report).toMatchObject({ author: "Die lab", omit: ["comparison"] });
  await page.getByLabel("With appendix").check();
  const files = {};
  for (const format of ["html", "pdf", "docx", "xlsx"]) files[format] = await saved(format);
  const profile = `-env:UserInstallation=file://${join(folder, "office")}`;
  execFileSync("soffice", [profile, "--headless", "--convert-to", "pdf", "--outdir", folder, files.docx, files.xlsx]);
  const printed = ["pdf", "docx", "xlsx"].map((format) =>
    execFileSync("pdftotext", [join(folder, `from-${format}.pdf`), "-"], { encoding: "utf8" }),
  );
  for (const text of [readFileSync(files.html, "utf8"), ...printed]) {
    for (const words of ["Three materials", "Die lab", "L9 orthogonal array", "40Kh", "Calibration and uncertainty"])
      expect(text).toContain(words);
    expect(text).toMatch(/simulated/i);
    expect(text).not.toMatch(/NaN|undefined/);
  }

  await page.goto(`${server.url}/experiments`);
  await follow("Import a table");
  await page.locator("#table-file").setInputFiles(files.xlsx);
  await press("Import");
  await page.waitForURL(/experiments\/\d/);
  await page.getByText("Runs kept: 9.").waitFor();
  const again = await sheet();
  expect([again.simulated, again.rows.map(({ value }) => value)]).toEqual([true, rows.map(({ value }) => value)]);
});

it("mends a level and the blank, corrects the runs, and adds a response and a replicate", async () => {
  const before = await sheet();
  await follow("Plan");
  await enter(factor(3).getByLabel("Level 3"), "18");
  await press("Correct 3 runs to 18°");
  await enter(page.getByLabel("Blank diameter"), "15,8");
  await press("Correct 9 runs to 15.8 mm");
  await expect.poll(async () => (await sheet()).differences).toEqual([]);
  await page.getByLabel("What is measured").fill("Ra, µm");
  await press("Add the response");
  await press("Add a replicate");
  await page.getByText("Rows 10 to 18 were added").waitFor();
  await expectAccessible(page);
  await follow("Run sheet");
  await enter(page.getByRole("textbox", { name: "Ra, µm, row 2" }), "1,6");
  await expect.poll(async () => (await sheet()).rows[1].otherValues["Ra, µm"]).toBe(1.6);

  const { rows } = await sheet();
  expect(rows.slice(0, 9).map(({ entry }) => entry)).toEqual(before.rows.map(({ entry }) => entry));
  // A thinner blank leaves less groove for the same torque.
  expect(rows[0].value).toBeGreaterThan(before.rows[0].value);
  await expectAccessible(page);
});

it("starts the 2³ die experiment with one click, and shows a factor that sets nothing before the first cut", async () => {
  await page.goto(`${server.url}/experiments`);
  await press("Start the die experiment");
  await page.getByRole("heading", { name: "Next: row 1 of 11" }).waitFor();

  await page.goto(`${server.url}/experiments/new`);
  await factor(1).getByLabel("Factor 1", { exact: true }).fill("Combs");
  await factor(2).getByLabel("Levels").fill("16, 40");
  expect(await factor(2).getByLabel("Centre").getAttribute("placeholder")).toBe("28");
  await expect.poll(() => factor(2).getByLabel("Centre").inputValue()).toBe("");
  await press("Create the experiment");
  await page.getByText("sets none of the cut's conditions, so").waitFor();
  await page.getByLabel("What “Combs” sets on the bench").selectOption({ label: "Lands" });
  await expect.poll(async () => (await sheet()).factors[0].condition).toBe("lands");
  expect(page.errors).toEqual([]);
});
