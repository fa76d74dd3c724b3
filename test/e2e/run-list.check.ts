import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";
import { IN_BRASS, idOf, writeCuts } from "../support/semester.ts";

const PHONE = { viewport: { width: 360, height: 740 } };
/** Cut in this order, so that D is the first of the list. */
const FLUIDS = [..."AABBCCDD"];

let server = null;
let page = null;
const button = (name) => page.getByRole("button", { name, exact: true });

beforeAll(async () => {
  server = await serve();
  for (const [index, fluid] of FLUIDS.entries())
    writeCuts(server.workspace, index + 1, { ...IN_BRASS, fluid }, [1 + 0.1 * "ABCD".indexOf(fluid)]);
  page = await openPage(`${server.url}/runs`);
});

it("tags each mean with its fluid, on the page and in the saved figure, and keeps the ticks for coming back", async () => {
  await page.getByLabel("Tick all").check();
  await button("Overlay").click();
  await button("Mean of repeats").click();
  const tags = page.locator(".curve-tag");
  await expect.poll(() => tags.allInnerTexts()).toEqual([..."DCBA"]);
  const colourOf = (locator) => locator.evaluate((element) => getComputedStyle(element).borderTopColor);
  const swatch = page.locator(".legend li", { hasText: "D (mean of 2)" }).locator("i");
  expect(await colourOf(tags.first())).toBe(await colourOf(swatch));
  await button("Save figure").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button("SVG").click()]);
  for (const fluid of "ABCD") expect(readFileSync(await download.path(), "utf8")).toContain(`>${fluid}</text>`);
  await button("Close").click();
  await page.goBack();
  await expect.poll(() => page.getByLabel("Tick all").isChecked()).toBe(true);
});

it("says at a field what it takes, and clears a condition in which the runs differ", async () => {
  await button("Change conditions").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Blank diameter").fill("-3");
  await page.keyboard.press("Tab");
  await expect.poll(() => dialog.getByRole("alert").innerText()).toMatch(/^Give a number/);
  await dialog.getByLabel("Blank diameter").fill("15.9");
  await page.keyboard.press("Tab");
  await dialog.getByLabel("Clear a condition").selectOption("Fluid");
  await expectAccessible(page);
  await button("Change 8 runs").click();
  const fluids = async () => (await server.api("GET", "/runs")).items.map(({ conditions }) => conditions.fluid);
  await expect.poll(fluids).toEqual(FLUIDS.map(() => undefined));
  await button("Undo").click();
  await expect.poll(fluids).toEqual(FLUIDS.toReversed());
});

it("keeps a subscript against its letter in a button", async () => {
  const heading = page.locator("th.kc button");
  await heading.waitFor();
  // A button is a flex box, which sets a gap between its children.
  expect(await heading.evaluate(({ childNodes }) => childNodes.length)).toBe(1);
});

it("has the name and k_c in view on a phone", async () => {
  const phone = await openPage(`${server.url}/runs`, PHONE);
  const [name, kc] = [phone.locator("td.name").first(), phone.locator("td.kc").first()];
  await expect.poll(() => kc.innerText()).toMatch(/^\d{3,}/);
  const [nameBox, kcBox] = [await name.boundingBox(), await kc.boundingBox()];
  expect(nameBox.x + nameBox.width).toBeLessThanOrEqual(kcBox.x + 1);
  expect(kcBox.x + kcBox.width).toBeLessThan(PHONE.viewport.width);
});

it("shows a viewer no button that only the other link can press", async () => {
  const shared = await serve(["--host", "0.0.0.0"]);
  writeCuts(shared.workspace, 1, IN_BRASS);
  const [, token] = [...shared.output.stdout.matchAll(/token=(\S+)/g)].map(([, each]) => each);
  const url = `http://127.0.0.1:${new URL(shared.url).port}`;
  const viewer = await openPage(`${url}/?token=${token}`, PHONE);
  for (const [path, shown] of [
    ["/", ".live-plot"],
    ["/runs", ".run-table"],
    [`/runs/${idOf(1)}`, ".run-plot"],
    ["/die", ".groove"],
  ]) {
    await viewer.goto(url + path);
    await Promise.all([viewer.getByText("View only").waitFor(), viewer.locator(shown).waitFor()]);
    expect(await viewer.getByRole("button", { name: /Record|Arm|Simulate|Delete|Change|Unpack|Send to/ }).count()).toBe(
      0,
    );
  }
});

it("fills in the figures of many new runs under a progress bar, first for those in view", async () => {
  const { url, workspace, api } = await serve();
  for (let number = 1; number <= 80; number++) writeCuts(workspace, number, IN_BRASS);
  const many = await openPage(`${url}/runs?search=${idOf(1)}`);
  await many.getByRole("progressbar").waitFor();
  await expect.poll(() => many.locator("td.kc").innerText()).toMatch(/^\d{3,}/);
  const { items } = await api("GET", "/runs");
  expect(items.find(({ id }) => id === idOf(2)).brief).toBeNull();
  await many.getByRole("progressbar").waitFor({ state: "detached", timeout: 300_000 });
});
