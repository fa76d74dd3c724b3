import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";

let server = null;
let page = null;

beforeAll(async () => {
  server = await serve();
  page = await openPage(`${server.url}/experiments`);
  page.setDefaultTimeout(80_000);
});

const press = (name) => page.getByRole("button", { name }).click();
const follow = (name) => page.getByRole("link", { name, exact: true }).click();

it("plans a 2³ experiment, simulates its eleven cuts, and reports the simulator's effects", async () => {
  await follow("New plan");
  await page.getByLabel("Name").fill("Плашки <M32>");
  await page.getByLabel("Seed").fill("7");
  await page.getByText("11 (8 corner, 3 centre)").waitFor();
  await press("Create the experiment");
  await press("Run at the bench");
  await follow("Go to the Bench to cut it");
  await page.getByRole("heading", { name: "Next: row 1 of 11" }).waitFor();
  await press("Simulate the remaining cuts");
  await follow("Fit and report");

  await page.getByLabel("With appendix").check();
  const [download] = await Promise.all([page.waitForEvent("download"), press("HTML")]);
  expect(download.suggestedFilename()).toMatch(/^Плашки.*simulated\.html$/);
  const report = readFileSync(await download.path(), "utf8");
  const id = new URL(page.url()).pathname.split("/")[2];
  const { rows } = await server.api("GET", `/experiments/${id}`);
  expect(new Set(rows.map(({ entry }) => entry.run)).size).toBe(11);
  for (const { entry } of rows) {
    const samples = readFileSync(join(server.workspace, "runs", entry.run, "samples.csv"));
    expect(report).toContain(createHash("sha256").update(samples).digest("hex"));
  }

  // The simulator follows the published regression, with a scatter of 1.5%: about 12 N/mm² on each coefficient.
  const { fit, summary } = await server.api("GET", `/experiments/${id}/fit`);
  const given = { intercept: 2163.375, lands: 134.125, chamfer_deg: -213.375, rake_deg: -305.125 };
  for (const { term, coefficient } of fit.full.terms.filter(({ kind }) => kind !== "curvature")) {
    expect(Math.abs(coefficient - (given[term] ?? 0)), term).toBeLessThan(36);
  }
  const verdicts = fit.anova.map(({ term, significant }) => [term, significant]);
  expect(verdicts).toEqual(
    fit.full.terms.filter(({ kind }) => kind === "effect").map(({ term }) => [term, term in given]),
  );
  expect(report).toContain(summary.match(/= (\S+)/)[1]);

  await follow("Run sheet");
  await expectAccessible(page);
  await page.locator(".sheet tbody a").first().click();
  expect(page.url()).toContain(`/runs/${rows[0].entry.run}`);
}, 180_000);

it("types, pastes and excludes values by keyboard, in a copy that a change to the published one makes", async () => {
  await page.goto(`${server.url}/experiments/published/plan`);
  await page.getByLabel("Name").fill("Mine");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "Mine" }).waitFor();
  await follow("Run sheet");
  const id = new URL(page.url()).pathname.split("/")[2];
  const firstRows = async () =>
    (await server.api("GET", `/experiments/${id}`)).rows.slice(0, 4).map((row) => row.exclusion ?? row.value);

  await page.getByRole("textbox", { name: /N\/mm², row 1$/ }).fill("2510,5");
  await page.keyboard.press("Enter");
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", "2700\n2200\n");
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await press("Fill 2 rows");
  await press("Change row 4");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Chipped");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect.poll(firstRows).toEqual([2510.5, 2700, 2200, "Chipped"]);
  expect(page.errors).toEqual([]);
});
