import { expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { openLab } from "../support/lab.ts";

const SCREEN = { viewport: { width: 1366, height: 768 } };
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
const fitOn = async (lab, page) => (await lab.api("GET", new URL(page.url()).pathname)).fit;

it("compares two dies in two materials, in three clicks from their runs", async () => {
  const lab = await openLab();
  for (const scatter of [1, 1.01])
    for (const [material, load] of [
      ["D16T", 1],
      ["brass", 0.7],
    ])
      for (const [tool, share] of [
        ["Plain", 1],
        ["Coated", 0.9],
      ])
        await lab.cutWith({ tool, material }, scatter * load * share);
  const page = await openPage(`${lab.url}/runs`, SCREEN);
  page.setDefaultTimeout(120_000);
  await expect
    .poll(async () => (await lab.api("GET", "/runs")).items.filter(({ brief }) => brief), { timeout: 120_000 })
    .toHaveLength(8);
  await page.reload();
  await page.getByLabel("Tick all").check();
  await press(page, "Compare");
  await page.getByRole("dialog").locator("button.primary", { hasText: "Tool and Material" }).click();
  await page.getByLabel("Compare against").waitFor();
  expect((await fitOn(lab, page)).against).toMatchObject({
    overall: [{ level: "Coated", percent: expect.closeTo(-10, 0) }],
  });
  await expectAccessible(page);
});

it("plans tools against a reference, and drives the simulated bench to the answer", async () => {
  const lab = await openLab();
  for (const [name, rakeDeg] of [
    ["Old", 0],
    ["New", 20],
  ])
    await lab.api("POST", "/tools", { name, geometry: { thread: "M16x1.5", lands: 5, chamferDeg: 25, rakeDeg } });
  const page = await openPage(`${lab.url}/experiments/new`, SCREEN);
  page.setDefaultTimeout(300_000);
  for (const number of [3, 2]) await press(page, `Remove factor ${number}`);
  await page.getByRole("group", { name: "Factor 1" }).getByRole("combobox").first().fill("tool");
  await page.getByLabel("Levels").fill("Old, New");
  await page.getByLabel("Reference").selectOption("Old");
  await page.getByLabel("Replicates").fill("2");
  await expectAccessible(page);
  await press(page, "Create the experiment");
  await press(page, "Run at the bench");
  await follow(page, "Go to the Bench to cut it");
  await press(page, "Simulate the remaining cuts");
  await page.getByRole("link", { name: "Fit and report" }).waitFor();
  await follow(page, "Fit and report");
  await page.getByLabel("Compare against").waitFor();
  // More rake cuts more easily, in the published model that the simulator follows.
  const { against } = await fitOn(lab, page);
  await follow(page, "Plan");
  await page.getByText("Add a block of each level").waitFor();
  expect(against.overall).toMatchObject([
    { level: "New", interval: [expect.any(Number), expect.toSatisfy((top) => top < -10)] },
  ]);
});
