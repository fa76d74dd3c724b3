import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { near, openLab } from "../support/lab.ts";
import { plugIn } from "../support/terminal.ts";

const M6 = { operation: "tapping", thread: "M6x1", boreMm: 5, rpm: 200 };

it("records each tapped hole with its reversal on the armed bench, as cuts of its tap", async () => {
  const device = await plugIn();
  const lab = await openLab(["--serial", device.path]);
  await lab.type({ ...M6, tool: "Tap 1" });
  await lab.api("PUT", "/bench/armed", { armed: true });
  const rows = [...readFileSync("fixtures/operations/tap-cutting.csv", "utf8").matchAll(/^[\d.]+,(.*)$/gm)];
  const hole = [
    ...rows.map(([, ncm]) => ncm),
    ...Array(4000)
      .fill(0)
      .map((_, at) => rows[at % 400][1]),
  ];
  const lines = [...hole, ...hole].map((ncm, at) => `${(at / 500).toFixed(3)},${ncm}\n`);
  await device.write(`\ntime_s,Mz_Ncm\n${lines.join("")}`);

  const cuts = async () => (await lab.api("GET", "/runs")).items.map(({ brief }) => brief?.results);
  const whole = [{ kc: near(2694), reversal: { peak: near(0.18, 0.05), mean: near(0.09, 0.1) }, doubts: [] }];
  await expect.poll(cuts, { timeout: 60_000 }).toMatchObject([whole, whole]);

  const [{ id }] = (await lab.api("GET", "/tools")).items;
  expect(await lab.api("GET", `/tools/${id}`)).toMatchObject({ cutCount: 2, geometry: { operation: "tapping" } });
  const page = await openPage(`${lab.url}/tools/${id}`);
  await page.getByLabel("Tap", { exact: true }).selectOption("forming");
  await expect.poll(async () => (await lab.api("GET", `/tools/${id}`)).geometry.tap).toBe("forming");
});

it("simulates an experiment that compares cutting with forming taps", async () => {
  const lab = await openLab();
  const factors = [
    { name: "tap", levels: ["cutting", "forming"] },
    { name: "rpm", low: 200, high: 400 },
  ];
  const { id, path } = await lab.plan(factors, { conditions: { operation: "tapping", thread: "1/2-13 UNC" } });
  await lab.api("PUT", "/run-sheet", { experiment: id });
  await lab.api("PUT", "/run-sheet/simulating", { simulating: true });
  const rows = async () => (await lab.api("GET", path)).rows;
  await expect.poll(async () => (await rows()).every(({ value }) => value > 0), { timeout: 120_000 }).toBe(true);
  const torquesOf = async (tap) => (await rows()).filter(({ actual }) => actual.tap === tap).map(({ value }) => value);
  const [[cutting], [forming]] = [await torquesOf("cutting"), await torquesOf("forming")];
  expect(forming / cutting).toEqual(near(2, 0.1));
});

it("takes a window, shades pecks, and takes an excerpt whole on a run's page", async () => {
  const lab = await openLab();
  const tapped = await lab.uploadFixture("operations/tap-forming.csv", {
    ...M6,
    tap: "forming",
    boreMm: 5.55,
    rpm: 400,
  });
  const page = await openPage(`${lab.url}/runs/${tapped.id}`);
  await page.getByLabel("Depth window").fill("4:10");
  await page.keyboard.press("Enter");
  await page.getByText("Along the hole").click();
  await page.getByText("from 4.0 to 10.0 mm of depth").waitFor();
  expect(await lab.cutsOf(tapped.id)).toMatchObject([{ steadyLevel: near(3.138, 0.003) }]);

  const pecked = await lab.uploadFixture("operations/peck-drilling.csv", { operation: "drilling" });
  await page.goto(`${lab.url}/runs/${pecked.id}`);
  await page.getByText("Pauses left out: 19").waitFor();

  const milling = { operation: "milling", feedMmRev: 0.2, depthMm: 4, widthMm: 12 };
  const excerpt = await lab.uploadFixture("operations/milling-excerpt.csv", milling);
  await page.goto(`${lab.url}/runs/${excerpt.id}`);
  await page.getByRole("button", { name: "Take all of it as one cut" }).click();
  await page.getByText("Taken whole").waitFor();
  expect(await lab.cutsOf(excerpt.id)).toMatchObject([{ kc: near(1961) }]);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Find its cuts automatically" }).click();
  await expect.poll(() => lab.cutsOf(excerpt.id)).toEqual([]);
});
