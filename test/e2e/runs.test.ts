import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";
import { CUT_CONDITIONS, csvOf, cutRows, writeRun } from "../support/stored-runs.ts";

let server = null;
let page = null;
const { rows, truth } = cutRows();

beforeAll(async () => {
  server = await serve();
  writeRun(server.workspace, "older", rows, { conditions: { ...CUT_CONDITIONS, notes: "a worn die" } });
  page = await openPage(`${server.url}/runs`);
});

const button = (name) => page.getByRole("button", { name, exact: true });
const statOf = async (label) =>
  Number.parseFloat(await page.locator(`.stat:has(> span:text-is("${label}")) strong`).innerText());
const names = () => page.locator("tbody a").allInnerTexts();

it("imports a dropped file, after asking for its rate", async () => {
  await page.getByRole("link", { name: "older" }).waitFor();
  const readings = rows.map(([, torqueNm]) => torqueNm);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const held = new DataTransfer();
      held.items.add(new File([text], "dropped.csv"));
      return held;
    },
    csvOf("torque_Nm", readings),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.getByLabel("Sample rate").fill("25");
  await button("Import").click();

  await page.getByLabel("Thread", { exact: true }).fill("M32x1,5");
  await page.keyboard.press("Enter");
  const kc = async () => Number.parseFloat(await page.locator(".cut-head strong").first().innerText());
  await expect.poll(async () => Math.abs((await kc()) / truth.kc - 1)).toBeLessThan(0.03);
});

it("zooms by dragging, reads the mean between the cursors, and keeps both in the address", async () => {
  await page.goto(`${server.url}/runs/older`);
  const { x, y, width } = await page.locator(".run-plot .overlay").boundingBox();
  const xAt = (atS) => x + (width * atS) / rows.at(-1)[0];
  await page.mouse.move(xAt(22), y + 80);
  await page.mouse.down();
  await page.mouse.move(xAt(27), y + 80, { steps: 2 });
  await page.mouse.up();
  await button("Cursors").click();

  const [fromS, toS] = new URL(page.url()).searchParams.get("cursors").split("_").map(Number);
  expect([fromS, toS]).toEqual([expect.closeTo(24, 0), expect.closeTo(25, 0)]);
  const between = rows.filter(([atS]) => atS >= fromS && atS <= toS);
  const mean = between.reduce((sum, [, torqueNm]) => sum + torqueNm, 0) / between.length;
  await expect.poll(() => statOf("Mean")).toBeCloseTo(mean, 1);
  await button("Spectrum").click();
  await page.locator(".span-spectrum svg").waitFor();
  await expectAccessible(page);
});

it("moves a stage by pointer and by keyboard, and records it", async () => {
  await button("Show all").click();
  const handle = page.getByRole("slider", { name: "Start of stage 2" });
  const correctedS = async () => (await server.api("GET", "/runs/older")).run.stageCorrections[0]?.boundariesS[1];
  const foundS = Number(await handle.getAttribute("aria-valuenow"));
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move((await handle.boundingBox()).x - 30, 400);
  await page.mouse.up();
  await page.getByText("Stages moved by hand").waitFor();
  const draggedS = await correctedS();
  expect(draggedS).toBeLessThan(foundS - 1);

  await handle.press("Shift+ArrowRight");
  await expect.poll(correctedS).toBeCloseTo(draggedS + 0.02 * rows.at(-1)[0], 3);
});

it("overlays the ticked runs, and names one that cannot go by revolutions", async () => {
  await page.getByRole("link", { name: "Runs" }).first().click();
  await page.getByLabel("Tick all").check();
  await expectAccessible(page);
  await button("Overlay").click();
  await expect.poll(() => page.locator(".legend li").allInnerTexts()).toEqual(["dropped", "older"]);
  await button("By revolutions").click();
  await page.getByText('"dropped" has no spindle speed').waitFor();
  expect(await page.locator(".legend li").allInnerTexts()).toEqual(["older"]);
});

it("searches the notes, deletes only what the search shows, and undoes it", async () => {
  await page.goBack();
  await page.getByLabel("Tick all").check();
  await page.getByLabel("Search").fill("WORN m32");
  await expect.poll(names).toEqual(["older"]);
  await button("Delete").click();
  await page.getByLabel("Search").fill("");
  await expect.poll(names).toEqual(["dropped"]);
  await button("Undo").click();
  await expect.poll(names).toEqual(["dropped", "older"]);
  expect(page.errors).toEqual([]);
});

it("moves a run whose run.json is damaged to the trash", async () => {
  writeFileSync(join(writeRun(server.workspace, "torn", rows), "run.json"), "{");
  await page.goto(`${server.url}/runs`);
  await button("Move to the trash").click();
  await expect.poll(() => existsSync(join(server.workspace, "trash", "runs", "torn"))).toBe(true);
});
