import { expect } from "vitest";
import { expectAccessible, openPage } from "./browser.ts";
import { serve } from "./product.ts";
import { copyOfFixtureWorkspace } from "./stored-runs.ts";

/** The pages after the Bench in the order of their tabs, each with something that shows once it has loaded. */
const PAGES = {
  Runs: "table",
  Experiments: "table",
  Tools: ".card",
  Die: ".chart svg",
  Calculators: ".stat",
  Rig: ".chart svg",
};

/** Goes through every page by keyboard. Each must be accessible, and no wider than the screen. */
export async function expectEveryPageUsable(options) {
  const { url } = await serve([], { workspace: copyOfFixtureWorkspace() });
  const page = await openPage(url, options);
  async function expectUsable(title, content) {
    await expect.poll(() => page.title()).toContain(title);
    await page.locator(`main ${content}`).first().waitFor();
    await expectAccessible(page);
    expect(await page.evaluate("document.documentElement.scrollWidth"), title).toBe(options.viewport.width);
  }
  await expectUsable("Bench", "canvas");
  await page.getByRole("link", { name: "Bench", exact: true }).focus();
  for (const [title, content] of Object.entries(PAGES)) {
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expectUsable(title, content);
  }
  await page.close();
}
