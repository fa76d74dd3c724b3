import { join } from "node:path";
import { expect, it } from "vitest";
import { openPage } from "../support/browser.ts";
import { dietorqueJson, scratchFolder, serve } from "../support/product.ts";

it("follows the browser's language, takes either decimal mark, and loads no catalogue for English", async () => {
  const { url } = await serve();
  const page = await openPage(`${url}/die?thread=M32x1.5&lands=6&chamferDeg=20&kc=2000`, { locale: "bg-BG" });
  await page.getByRole("link", { name: "Плашка", exact: true }).waitFor();
  // The groove of M32×1.5 on a nominal blank is 0.71887 mm².
  const figures = () => page.locator(".stats").first().innerText();
  await expect.poll(figures).toContain("0,71");
  const blank = page.getByLabel(/Диаметър на заготовката/);
  await blank.fill("31,9");
  await expect.poll(figures).not.toContain("0,71");
  const withComma = await figures();
  await blank.fill("31.9");
  expect(await figures()).toBe(withComma);

  const catalogues = [];
  page.on("request", (request) => catalogues.push(...(request.url().match(/(?<=assets\/)(bg|ru)(?=-)/g) ?? [])));
  await page.locator("header select").selectOption({ label: "English" });
  await page.getByRole("link", { name: "Die", exact: true }).waitFor();
  await page.locator("header select").selectOption({ label: "Русский" });
  await page.getByRole("link", { name: "Установка" }).waitFor();
  await page.goto(`${url}/runs/none`);
  await expect.poll(() => page.getByRole("alert").first().innerText()).toMatch(/запис/i);
  expect(new Set(catalogues)).toEqual(new Set(["ru"]));
  expect(page.errors).toEqual([]);
});

it.each(["bg", "ru"])("reads a workbook that was reported in %s back to the same fit", async (language) => {
  const book = join(scratchFolder(), "report.xlsx");
  const first = await dietorqueJson(["fit", "fixtures/factorial-d16t.csv", "--report", book, "--language", language]);
  const again = await dietorqueJson(["fit", book]);
  expect([again.n, again.anova]).toEqual([11, first.anova]);
});
