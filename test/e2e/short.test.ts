import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";
import { CUT_CONDITIONS, cutRows, writeRun } from "../support/stored-runs.ts";

let server = null;
let page = null;

beforeAll(async () => {
  server = await serve();
  writeRun(server.workspace, "cut", cutRows().rows, { conditions: CUT_CONDITIONS });
  page = await openPage(`${server.url}/experiments/published/fit`, { viewport: { width: 1366, height: 768 } });
  // Saving is slow, so a report that does not wait has the old values.
  await page.route("**/api/**", (route) =>
    setTimeout(() => route.continue(), route.request().method() === "GET" ? 0 : 300),
  );
});

async function downloaded() {
  const button = page.getByRole("group", { name: "Report" }).getByRole("button", { name: "HTML" });
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await download.path(), "utf8");
}

it("has the conclusion, the equation and its chart on the Fit tab's first screen, and folds the rest", async () => {
  await page.locator(".chart svg").waitFor();
  for (const part of [".conclusion", ".equation", ".chart"]) {
    const { y, height } = await page.locator(part).boundingBox();
    expect(y + height, part).toBeLessThan(768);
  }
  expect((await page.locator("body").innerText()).split(/\s+/).length).toBeLessThan(450);
  await page.getByRole("heading", { name: "Tests" }).click();
  await page.getByRole("cell", { name: "−16.68" }).waitFor();
  await expectAccessible(page);
});

it("waits for a blank that was just typed before it makes a run's report", async () => {
  await page.goto(`${server.url}/runs/cut`);
  await page.getByLabel("Blank diameter").fill("31.83");
  expect(await downloaded()).toContain("31.83");
});

it("waits for sections that were just unticked, and adds the appendix only when asked", async () => {
  await page.goto(`${server.url}/experiments/published/report`);
  const headings = async () => (await downloaded()).match(/(?<=<h2>\d+\. )[^<]+/g);
  const whole = await headings();
  // The first change to the published experiment goes to a copy.
  await page.getByLabel("Plan and data").click();
  expect(await headings()).not.toContain("Data");
  await page.getByLabel("Comparison with the models").uncheck();
  const short = await headings();
  expect(whole.filter((heading) => !short.includes(heading))).toEqual(["Data", "Comparison with the models"]);
  await page.getByLabel("With appendix").check();
  const full = await headings();
  expect([full.slice(0, short.length), full.includes("Residuals")]).toEqual([short, true]);
});

it("saves a figure with the axis titles and the legend as they were retyped", async () => {
  await page.goto(`${server.url}/experiments/published/fit`);
  await page.getByRole("button", { name: "Save figure" }).click();
  await page.getByText("Retype the axis titles").click();
  await page.getByLabel("Horizontal axis").fill("Нива");
  await page.getByLabel("Vertical axis").fill("Специфична сила");
  await page.getByLabel("Legend: significant").fill("значим");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "SVG" }).click(),
  ]);
  const texts = readFileSync(await download.path(), "utf8").match(/(?<=>)[^<]+(?=<\/text>)/g);
  expect(texts).toEqual(expect.arrayContaining(["Нива", "Специфична сила", "значим", "centre runs"]));
  expect(texts).not.toContain("significant");
});
