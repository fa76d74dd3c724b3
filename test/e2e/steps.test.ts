import { expect, it } from "vitest";
import { openPage } from "../support/browser.ts";
import { openLab } from "../support/lab.ts";
import { PROGRAM } from "../support/product.ts";

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

it("gets the same 55° die back from the Bench, and leaves no earlier fluid there", async () => {
  const lab = await openLab();
  await lab.type({ fluid: "oil", fluidFactor: 0.8 });
  const die =
    "thread=M12.7x2.117&angleDeg=55&pitchDiameterMm=11.345&minorDiameterMm=9.99&lands=4&chamferDeg=25&kc=2000";
  const page = await openPage(`${lab.url}/die?${die}`);
  const area = () =>
    page
      .locator(".stats")
      .textContent()
      .then((text) => text.match(/[\d.]+\s*mm²/)[0]);
  const sent = await area();
  await press(page, "Send to Bench");
  await expect.poll(lab.setup).toMatchObject({ dieAngleDeg: 55 });
  expect(Object.keys(await lab.setup())).not.toContain("fluid");
  await page.goto(`${lab.url}/die?thread=M20x1.5&lands=5&chamferDeg=20&kc=2000`);
  await expect.poll(() => press(page, "From Bench").then(() => page.url())).toContain("angleDeg=55");
  expect(await area()).toBe(sent);
});

it("keeps a half-made plan, and stores with a typed plan on turning only what was given", async () => {
  const lab = await openLab();
  const page = await openPage(`${lab.url}/experiments/new`);
  await page.getByLabel("Name", { exact: true }).fill("Inserts");
  await page.getByLabel("Operation").selectOption("Turning");
  for (const number of [3, 2]) await press(page, `Remove factor ${number}`);
  await page.getByRole("group", { name: "Factor 1" }).getByRole("combobox").first().fill("insert");
  await page.getByLabel("Levels").fill("coated, plain");
  await follow(page, "Runs");
  await page.goto(`${lab.url}/experiments/new`);
  expect(await page.getByLabel("Levels").inputValue()).toBe("coated, plain");
  await page.getByLabel("Reference").selectOption("plain");
  await press(page, "Create the experiment");
  await page.waitForURL(/experiments\/\d/);
  const { name, conditions, model, rows } = await lab.api("GET", new URL(page.url()).pathname);
  expect([name, conditions, model.reference, rows.length]).toEqual(["Inserts", { operation: "turning" }, "plain", 15]);
});

it("neither changes nor imports runs while a field shows an error", async () => {
  const lab = await openLab();
  const { id } = await lab.cutWith({ fluid: "dry" });
  const page = await openPage(`${lab.url}/runs`);
  await page.locator("tbody").getByRole("checkbox").check();
  await press(page, "Change conditions");
  await page.getByRole("dialog").getByLabel("Lands").fill("5");
  await page
    .getByRole("dialog")
    .getByLabel(/^Spindle speed/)
    .fill("fast");
  await page.keyboard.press("Tab");
  await press(page, "Change 1 run");
  await page.getByText(/^Correct "Spindle speed"/).waitFor();
  expect((await lab.api("GET", `/runs/${id}`)).run.conditions.lands).toBeUndefined();
  await press(page, "Cancel");

  await page.locator("input[type=file][multiple]").setInputFiles("fixtures/files/plain.csv");
  await press(page, "Give conditions now");
  await page.getByLabel(/^Spindle speed/).fill("fast");
  await page.keyboard.press("Tab");
  await page
    .getByRole("button", { name: /^Import/ })
    .last()
    .click();
  await page.getByText(/^Correct "Spindle speed"/).waitFor();
  expect((await lab.api("GET", "/runs")).items).toHaveLength(1);
});

it("shows the last cut's result once the disk has taken it", async () => {
  const command = [process.execPath, "--import", new URL("../support/faulty-disk.js", import.meta.url).href, PROGRAM];
  const lab = await openLab([], { command: ["env", "DIETORQUE_DISK_PATIENCE_S=0.2", ...command] });
  const page = await openPage(lab.url);
  const order = (given) => lab.child.stdin.write(`${JSON.stringify(given)}\n`);
  order({ under: [lab.workspace], call: "mkdir: /runs/ID", code: "ENOSPC", lasting: "writes" });
  await lab.api("POST", "/bench/simulate-cut", { speed: 100 });
  await expect.poll(async () => (await lab.api("GET", "/bench")).unsaved).toMatchObject([{ ended: true }]);
  await page.getByRole("button", { name: "Save elsewhere" }).waitFor();
  order({});
  await expect.poll(() => page.locator(".cut-summary").innerText()).toMatch(/N\/mm²/);
});
