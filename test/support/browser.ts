import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { chromium } from "playwright-core";
import { expect } from "vitest";
import { onCleanUp } from "./product.ts";

let browser = null;

/** A page in a real browser. `page.errors` collects what its scripts throw. */
export async function openPage(url, options = {}) {
  if (!browser) {
    browser = chromium.launch({
      executablePath: process.env.DIETORQUE_TEST_BROWSER,
      args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
    });
    onCleanUp(async () => {
      await (await browser).close();
      browser = null;
    });
  }
  const page = await (await browser).newPage({ viewport: { width: 1280, height: 720 }, ...options });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(url);
  return Object.assign(page, { errors });
}

/** The page has thrown nothing, and axe-core finds nothing on it. */
export async function expectAccessible(page) {
  if (!(await page.evaluate("'axe' in window")))
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  // Naming each element that passes takes most of the time.
  const found = 'axe.run({ resultTypes: ["violations"] }).then(({ violations }) => violations.map(({ id }) => id))';
  expect(await page.evaluate(found)).toEqual([]);
  expect(page.errors).toEqual([]);
}
