import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { near, openLab } from "../support/lab.ts";

const DRILL = { operation: "drilling", diameterMm: 10, feedMmRev: 0.16 };
const DIE = { thread: "M16x1.5", blankMm: 15.9 };

let lab = null;
let page = null;
beforeAll(async () => {
  lab = await openLab();
  page = await openPage("about:blank", { viewport: { width: 1366, height: 768 } });
});

const press = (name) => page.getByRole("button", { name, exact: true }).click();
const stat = (label) => page.locator(".cut-head .stat", { hasText: label }).first().locator("strong").innerText();
const number = async (label) => Number.parseFloat(await stat(label));
const cellsOf = (table, row) => table.locator("tr", { hasText: row }).locator("td").allInnerTexts();

async function open(fixture, conditions) {
  const { id } = await lab.uploadFixture(fixture, conditions);
  await page.goto(`${lab.url}/runs/${id}`);
  await page.locator(".run-plot").first().waitFor();
  return id;
}

async function pdfPages(id) {
  const bytes = await (await fetch(`${lab.url}/api/runs/${id}/report?format=pdf`)).arrayBuffer();
  return Buffer.from(bytes)
    .toString("latin1")
    .match(/\/Type \/Page\b/g).length;
}

it("shows every channel at the cursors and in the exported list, and follows a drill's wear by one", async () => {
  const id = await open("cuts/four-channels.csv", { ...DRILL, tool: "Drill 4" });
  await page.goto(`${lab.url}/runs/${id}?cursors=4_7`);
  const between = page.locator("table", { hasText: "Between the cursors" });
  const { further } = await lab.api("GET", `/runs/${id}/statistics?fromS=4&toS=7`);
  await expect.poll(async () => Number((await cellsOf(between, "Fz"))[1])).toEqual(near(further[2].mean, 0.001));
  expect(await between.locator("tbody tr").count()).toBe(3);
  expect(await number("Fz")).toEqual(near(1908));

  await page.getByRole("link", { name: "Drill 4" }).click();
  await page.getByLabel("Wear is told by").selectOption("Mean Fz");
  await page.getByRole("columnheader", { name: "Mean Fz, N" }).waitFor();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Find its runs" }).click();
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "CSV" }).click()]);
  expect(readFileSync(await saved.path(), "utf8")).toMatch(/Fx_mean_N.*Fy_mean_N.*Fz_mean_N/);
});

it("measures a tap over a depth window, draws it against depth, and shows it in N·cm", async () => {
  const tap = { operation: "tapping", tap: "forming", thread: "M6x1", boreMm: 5.55, rpm: 400 };
  const id = await open("operations/tap-forming.csv", tap);
  expect(await number("Mean torque")).toEqual(near(3.221));
  await page.getByLabel("Depth window").fill("4:10");
  await page.keyboard.press("Enter");
  await expect.poll(() => number("Mean torque")).toEqual(near(3.138));
  await page.getByText("Calibration and filter").click();
  await page.getByLabel("Show torques in").selectOption("N·cm");
  await expect.poll(() => stat("Mean torque")).toMatch(/^31\d\.\d N·cm$/);
  await page.getByText("Along the hole").click();
  await page.getByText("Depth from first contact, mm").first().waitFor();
  expect(await pdfPages(id)).toBeLessThanOrEqual(2);
});

it("draws a pecked hole once, with its pauses, and says what its ± lacks", async () => {
  const id = await open("operations/peck-drilling.csv", { ...DRILL, feedMmRev: 0.2 });
  expect(await number("Mean torque")).toEqual(near(6));
  expect(await page.locator(".kc-note").innerText()).toContain("leaves out the calibration");
  expect(await page.locator("main :is(canvas, .chart)").count()).toBe(1);
  await press("Save figure");
  const [saved] = await Promise.all([page.waitForEvent("download"), press("SVG")]);
  const [{ leftOut }] = await lab.cutsOf(id);
  expect(readFileSync(await saved.path(), "utf8")).toContain(`>${leftOut[0].name}<`);
  expect(await pdfPages(id)).toBeLessThanOrEqual(2);
});

it("gives a clipped cut as at least its k_c, on its page and in the list", async () => {
  const id = await open("cuts/clipped-above.csv", DIE);
  expect(await page.locator(".cut-head strong").first().innerText()).toMatch(/^at least 203\d N/);
  expect(await pdfPages(id)).toBeLessThanOrEqual(2);
  await page.goto(`${lab.url}/runs?search=${id}`);
  await expect.poll(() => page.locator("td.kc").innerText()).toMatch(/^≥\s203\d/);
});

it("takes the word that a gauge holds its zero once, for its later runs too", async () => {
  await open("cuts/clipped-below.csv", DIE);
  await press("The gauge holds its zero");
  await expect.poll(() => page.locator(".cut-head").innerText()).not.toContain("doubtful");
  await open("cuts/clipped-below.csv", DIE);
  expect(await page.locator(".cut-head").innerText()).not.toContain("doubtful");
});

it("strikes out a run-up and puts it back, and takes an excerpt whole", async () => {
  await open("cuts/spindle-run-up.csv", DRILL);
  await press("Strike out this cut");
  await expect
    .poll(() => page.locator(".cut-head strong").first().innerText().then(Number.parseFloat))
    .toEqual(near(2000));
  await press("Put it back");
  await page.getByLabel("Cut", { exact: true }).waitFor();

  await open("operations/milling-excerpt.csv", { operation: "milling", feedMmRev: 0.2, depthMm: 4, widthMm: 12 });
  await press("Take all of it as one cut");
  await expect.poll(() => number("Mean torque")).toEqual(near(2.997));
  await press("Find its cuts automatically");
  await page.locator(".cut-head").waitFor({ state: "detached" });
});

it("takes a decimal comma in a thread's inspection", async () => {
  await page.goto(`${lab.url}/calculators`);
  await page.getByRole("link", { name: "Thread inspection" }).click();
  await page.getByLabel("Major diameters").fill("15,87");
  await page.keyboard.press("Enter");
  await expect.poll(() => page.locator("main").innerText()).toMatch(/Mean d\s+15\.87/);
  expect(await page.getByRole("alert").count()).toBe(0);
});
