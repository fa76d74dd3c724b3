import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";
import { DIE, IN_BRASS, idOf, writeCuts, writeSemester } from "../support/semester.ts";

const RUNS = 200;
const numbers = Array.from({ length: RUNS }, (_, index) => index + 1);
const OF_DIE_3_IN_BRASS = numbers.filter((number) => number % 4 === 0 && Math.floor(number / 8) % 2 === 0);

let server = null;
let page = null;
let experiment = "";

const button = (name) => page.getByRole("button", { name, exact: true });
const status = () => page.locator(".run-search [role=status]").innerText();
const listed = async () => (await server.api("GET", "/runs")).items;
async function type(label, text, within = page) {
  await within.getByLabel(label).fill(text);
  await page.keyboard.press("Tab");
}
async function downloaded(click) {
  const [download] = await Promise.all([page.waitForEvent("download"), click()]);
  return readFileSync(await download.path(), "utf8");
}

beforeAll(async () => {
  server = await serve();
  writeSemester(server.workspace, RUNS);
  const factors = [
    { name: "lands", low: 3, high: 5 },
    { name: "rake", low: 15, high: 52 },
  ];
  const conditions = { thread: DIE.thread, material: "brass" };
  const sheet = await server.api("POST", "/experiments", { name: "Lands and rake", plan: { factors }, conditions });
  experiment = sheet.id;
  const row = 1 + sheet.rows.findIndex(({ levels }) => levels.lands === 5 && levels.rake === 15);
  await server.api("PATCH", `/experiments/${experiment}/rows`, [{ row, entry: { kind: "run", run: idOf(4) } }]);
  page = await openPage(`${server.url}/runs`);
  while ((await listed()).some(({ brief, error }) => !brief && !error)) await sleep(3000);
}, 900_000);

it("draws only the rows in view, under headings that stay", async () => {
  await expect.poll(status).toBe("200 runs");
  expect(await page.locator("tbody tr").count()).toBeLessThan(50);
  await page.locator(".run-table").evaluate((frame) => frame.scrollTo(0, 1e6));
  await page.locator(`tbody a[href="/runs/${idOf(1)}"]`).hover();
  for (const each of [page.getByRole("button", { name: "Started" }), button("Overlay")])
    expect((await each.boundingBox()).y).toBeGreaterThan(46);
  await expectAccessible(page);
});

it("finds runs by words, an experiment's name and dates", async () => {
  for (const [words, count] of [
    ["M16 brass die no. 3", OF_DIE_3_IN_BRASS.length],
    ["lands and rake", 1],
    ["2.9.2026", 24],
  ]) {
    await page.getByLabel("Search").fill(words);
    await expect.poll(status).toBe(`${count} of 200 runs`);
  }
  await button("Clear filters").click();
  await page.getByLabel("From", { exact: true }).fill("2026-09-02");
  await page.getByLabel("Until").fill("2026-09-03");
  await expect.poll(status).toBe("48 of 200 runs");
  await button("Clear filters").click();
});

it("corrects the blank of one tool's runs in one material at once, and exports them", async () => {
  const before = (await listed()).find(({ id }) => id === idOf(4)).brief.results[0].kc;
  await page.getByLabel("Tool", { exact: true }).selectOption("Die no. 3");
  await page.getByLabel("Material", { exact: true }).selectOption("brass");
  await page.getByLabel("Tick all").check();
  await button("Change conditions").click();
  await page.getByRole("dialog").getByLabel("Blank diameter").fill("15,8");
  await expectAccessible(page);
  await button(`Change ${OF_DIE_3_IN_BRASS.length} runs`).click();
  await page.getByText("blank 15.8").first().waitFor();

  const corrected = (await listed()).filter(({ conditions }) => conditions.blankMm === 15.8);
  expect(corrected.map(({ id }) => id).reverse()).toEqual(OF_DIE_3_IN_BRASS.map(idOf));
  // A thinner blank leaves a smaller groove for the same torque.
  expect((await server.api("GET", `/runs/${idOf(4)}`)).analysis.results[0].kc).toBeGreaterThan(1.1 * before);
  const csv = await downloaded(() => button("CSV").click());
  expect(csv.trim().split("\n")).toHaveLength(OF_DIE_3_IN_BRASS.length + 1);
});

it("mends a level of the plan, and keeps the row's cut", async () => {
  await page.goto(`${server.url}/experiments/${experiment}/plan`);
  await type("Level 2", "25", page.getByRole("group", { name: "Factor 2", exact: true }));
  const rows = async () => (await server.api("GET", `/experiments/${experiment}`)).rows;
  await expect.poll(async () => (await rows()).map(({ levels }) => levels.rake).sort()).toEqual([15, 15, 25, 25]);
  expect((await rows()).filter(({ entry }) => entry?.run === idOf(4))).toHaveLength(1);
});

it("warns before deleting a run that fills a row, and restores it from the trash after a reload", async () => {
  await page.goto(`${server.url}/runs?experiment=Lands and rake`);
  await page.getByLabel("Tick all").check();
  await button("Delete").click();
  await page.getByText(/Row \d of "Lands and rake" will have no value/).waitFor();
  await button("Cancel").click();
  expect(await listed()).toHaveLength(RUNS);
  await button("Delete").click();
  await button("Move to the trash").click();
  await expect.poll(status).toBe("0 of 199 runs");
  await page.reload();
  await page.getByRole("link", { name: "Trash" }).click();
  await button("Restore M16x1.5 brass").click();
  await page.getByText("The trash is empty.").waitFor();
  expect(await listed()).toHaveLength(RUNS);
});

it("lists each cut of a run that another program has stored, and overlays them with their mean", async () => {
  await page.goto(`${server.url}/runs?search=twice`);
  await page.getByText("No run matches.").waitFor();
  const truths = writeCuts(server.workspace, 201, IN_BRASS, [1, 1.1], { name: "twice" });
  await page.getByRole("link", { name: /twice ?, cut 2/ }).waitFor();
  await page.getByLabel("Tick all").check();
  await button("Overlay").click();
  await expect.poll(() => page.locator(".legend li").allInnerTexts()).toEqual(["twice, cut 1", "twice, cut 2"]);
  await button("Mean of repeats").click();
  await page.getByText("mean of 2").waitFor();
  const [mean, deviation] = (await page.locator("table").first().locator("td.number").allInnerTexts()).map(Number);
  expect(mean / ((truths[0] + truths[1]) / 2)).toBeCloseTo(1, 1);
  expect(deviation / (Math.abs(truths[1] - truths[0]) / Math.SQRT2)).toBeCloseTo(1, 0);
  await expectAccessible(page);
});

it("says in an overlay's legend what tells runs of one name apart", async () => {
  await page.goto(`${server.url}/runs?overlay=${idOf(1)},${idOf(2)}`);
  await expect
    .poll(() => page.locator(".legend li").allInnerTexts())
    .toEqual(["1 M16x1.5 brass: lands 3, Die no. 5", "2 M16x1.5 brass: lands 5, Die no. 7"]);
});

it("saves a worn tool's chart as a figure a column wide, and stores an inspection", async () => {
  await page.getByRole("link", { name: "Tools" }).click();
  await expect.poll(() => page.locator("tr:has(.badge.danger) a").allInnerTexts()).toEqual(["Die no. 7"]);
  await page.getByRole("link", { name: "Die no. 7" }).click();
  await button("Save figure").first().click();
  expect(await downloaded(() => button("SVG").click())).toMatch(/<svg[^>]* width="85\.0*mm"[\s\S]*Baseline/);
  await button("Close").click();

  await button("Inspect cut 50").click();
  await type("Roughness", "1,6");
  await page.getByLabel("Ring gauges").selectOption("Passed");
  await expect
    .poll(() => server.api("GET", `/runs/${idOf(198)}/inspections/0`))
    .toMatchObject({ roughnessUm: 1.6, gauge: "passed" });
  await expectAccessible(page);
});

it("fills in a picked tool on the Bench, and shows its alarm until it is reground", async () => {
  await button("Use on the Bench").click();
  await page.getByRole("alert").getByText("Wear alarm for Die no. 7").waitFor();
  expect(await page.getByLabel("Thread", { exact: true }).inputValue()).toBe(DIE.thread);
  await page.getByRole("link", { name: "Open its wear chart" }).click();
  await button("Note a regrind").click();
  await page.getByText("After cut 50").waitFor();
  expect((await server.api("GET", "/tools/alarm?name=Die no. 7")).alarm).toBeNull();
  expect(page.errors).toEqual([]);
});
