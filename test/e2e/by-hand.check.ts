import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";
import { holes, traceThrough } from "../support/steady-traces.ts";
import { writeRun } from "../support/stored-runs.ts";

let server = null;
const DIE = { thread: "M16x1.5", blankMm: 15.9, areaMm2: 0.65 };
const rowsOf = ({ timeS, torqueNm }) => Array.from(timeS, (atS, at) => [atS, torqueNm[at]]);
const near = (truth) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < 0.01);
const button = (page, name) => page.getByRole("button", { name, exact: true });
const resultsOf = async (id) => (await server.api("GET", `/runs/${id}`)).analysis.results;

/** Read off a dial gauge every other second: far too few samples for the stages to be found. */
const DIAL = [1, 1, 1, 1, 10, 19, 19, 19, 25, 25, 25, 12, 1].map((torqueNm, at) => [2 * at, torqueNm]);

/** The points on the screen between which a stretch of the dial's run lies. */
async function pointsOf(page, spanS) {
  const { x, y, width } = await page.locator(".with-ruler .selector").boundingBox();
  return spanS.map((atS) => ({ x: x + (width * atS) / 24, y: y + 60 }));
}

beforeAll(async () => {
  server = await serve();
  for (const [shift, id] of ["mouse", "touch", "keys"].entries())
    writeRun(
      server.workspace,
      id,
      DIAL.map(([atS, torqueNm]) => [atS, torqueNm + shift]),
      { conditions: DIE },
    );
});

it("reads a run with no cut by mouse, and carries it into an experiment's report", async () => {
  const page = await openPage(`${server.url}/runs/mouse`);
  await page.getByText("It has too few samples").waitFor();
  await button(page, "Read by hand").click();
  for (const spanS of [
    [3, 6.5],
    [9.5, 14.5],
  ]) {
    const [from, to] = await pointsOf(page, spanS);
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 3 });
    await page.mouse.up();
  }
  await expect.poll(() => page.locator(".ruler-panel .stat strong").first().innerText()).toMatch(/^18/);
  await expectAccessible(page);
  await page.getByRole("button", { name: /Keep as M.?cut/ }).click();
  await page.getByText("Read by hand (no automatic value)").waitFor();

  const plan = {
    factors: [
      { name: "rake", low: 5, high: 15 },
      { name: "lands", low: 4, high: 8 },
    ],
  };
  const { id } = await server.api("POST", "/experiments", { name: "Dial", plan, conditions: DIE });
  await page.goto(`${server.url}/experiments/${id}`);
  await page.getByRole("link", { name: "Run sheet", exact: true }).click();
  await page.getByRole("button", { name: /^Change row 1\b/ }).click();
  const choice = page.getByLabel(/^Stored cuts/);
  await choice.selectOption(await choice.locator("option", { hasText: "mouse" }).getAttribute("value"));
  await button(page, "Attach").click();
  // 2000 · 18 / (15.9 · 0.65)
  await expect.poll(async () => (await server.api("GET", `/experiments/${id}`)).rows[0].value).toEqual(near(3483));
  const typed = [2, 3, 4].map((row) => ({ row, entry: { kind: "typed", value: 3000 + 70 * row } }));
  await server.api("PATCH", `/experiments/${id}/rows`, typed);
  await page.goto(`${server.url}/experiments/${id}/fit`);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "HTML").click()]);
  const report = readFileSync(await download.path(), "utf8");
  expect(report).toContain("3483");
  expect(report).toContain("Read by hand (no automatic value)");
}, 120_000);

it("reads by touch, and undoes it", async () => {
  const page = await openPage(`${server.url}/runs/touch`, { hasTouch: true });
  await button(page, "Read by hand").tap();
  const screen = await page.context().newCDPSession(page);
  for (const spanS of [
    [3, 6.5],
    [15.5, 20.5],
  ]) {
    const [from, to] = await pointsOf(page, spanS);
    const touches = [
      ["touchStart", [from]],
      ["touchMove", [{ ...from, x: from.x + 30 }]],
      ["touchMove", [to]],
      ["touchEnd", []],
    ];
    for (const [type, touchPoints] of touches) {
      // A finger that is lifted while it moves flings, and Chromium takes the next tap only for stopping that.
      if (type === "touchEnd") await page.waitForTimeout(250);
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
  }
  await expect.poll(() => page.locator(".ruler-panel .stat strong").first().innerText()).toMatch(/^24/);
  await page.getByRole("button", { name: /Keep as M.?total/ }).tap();
  await expect.poll(() => resultsOf("touch")).toMatchObject([{ totalTorqueNm: 24, byHand: "read" }]);
  await page.getByRole("button", { name: /Undo M.?total/ }).tap();
  await expect.poll(() => resultsOf("touch")).toEqual([]);
}, 60_000);

it("reads by keyboard", async () => {
  const page = await openPage(`${server.url}/runs/keys`);
  await button(page, "Read by hand").press("Enter");
  for (const _ of [1, 2, 3]) await page.getByRole("slider", { name: "End of the zero" }).press("PageUp");
  await page.getByLabel("Level from").fill("9,5");
  await page.keyboard.press("Enter");
  await expect.poll(() => page.locator(".ruler-panel .stat strong").first().innerText()).toMatch(/^18/);
  await page.getByRole("button", { name: /Keep as M.?cut/ }).press("Enter");
  await expect.poll(() => resultsOf("keys")).toMatchObject([{ cuttingTorqueNm: 18 }]);
}, 60_000);

it("turns a stored run into a drilled hole, showing only that operation's conditions", async () => {
  writeRun(server.workspace, "hole", rowsOf(traceThrough(holes(6), { noise: 0.05 })), { conditions: {} });
  const page = await openPage(`${server.url}/runs/hole`);
  await page.getByLabel("Operation").selectOption({ label: "Drilling" });
  for (const [label, value] of [
    ["Diameter", "10"],
    ["Feed", "0,16"],
    ["Material", "carbon-steel"],
  ]) {
    await page.getByLabel(label, { exact: true }).fill(value);
    await page.keyboard.press("Enter");
  }
  expect(await page.getByLabel("Thread", { exact: true }).count()).toBe(0);
  await expect
    .poll(async () => Number.parseFloat(await page.locator(".cut-head strong").first().innerText()))
    .toEqual(near(3000));
  await page.locator(".run-plot .legend").getByText("Predicted").waitFor();
  await expectAccessible(page);
}, 60_000);
