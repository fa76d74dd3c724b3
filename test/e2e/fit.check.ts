import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";

let server = null;

beforeAll(async () => {
  server = await serve();
});

async function fitTabOf(name, folder = "experiments") {
  const form = new FormData();
  form.append("file", new File([readFileSync(`fixtures/${folder}/${name}.csv`)], `${name}.csv`));
  const { id } = await server.api("POST", "/experiments/import", form);
  const page = await openPage(`${server.url}/experiments/${id}/fit`);
  await page.getByText("Change the model").click();
  return page;
}

it("gives a tool life as a power law, and comes back from one that cannot be fitted", async () => {
  const page = await fitTabOf("12-negative-life");
  await page.getByText("The power law").waitFor();
  expect(await page.locator(".equation").first().innerText()).toMatch(/v−4.0\d* · f−2.0\d*/);
  await expectAccessible(page);

  const rakes = await fitTabOf("03-one-factor-series");
  await rakes.getByLabel("Power law").check();
  await rakes.getByText("has no logarithm").waitFor();
  await rakes.getByLabel("Power law").uncheck();
  await rakes.getByText("17.1°").first().waitFor();
});

it("compares fluids against the reference that is chosen, less their run-in", async () => {
  const page = await fitTabOf("fluids", "tables");
  await page.getByLabel("Compare against").selectOption({ label: "Reference" });
  await page.getByLabel("Run-in cuts a block").fill("1");
  await page.keyboard.press("Enter");
  await page.getByRole("cell", { name: "108.5" }).waitFor();
  await expectAccessible(page);
  await page.getByLabel("Run-in cuts a block").fill("5");
  await page.keyboard.press("Enter");
  await page.getByRole("cell", { name: "108.5" }).waitFor({ state: "detached" });
  await page.getByLabel("Run-in cuts a block").fill("1");
  await page.keyboard.press("Enter");
  await page.getByRole("cell", { name: "108.5" }).waitFor();
});

it("makes a factor a category, and predicts at its levels", async () => {
  const page = await fitTabOf("02-two-by-four");
  await page.getByLabel("feed is a category").check();
  await page.getByText("From the lowest force to the highest").waitFor();
  await page.getByText("Predict at a setting").click();
  await page.getByLabel("Feed", { exact: true }).selectOption({ label: "0.3" });
  // The mean at feed 0.3, with the speed at its middle.
  await page.getByRole("status").getByText("522", { exact: true }).waitFor();
  await expectAccessible(page);
});

it("finds the compromise of two responses, and follows their goals", async () => {
  const page = await fitTabOf("15-box-behnken-two-responses");
  await page.getByLabel("Also fit torque").check();
  await page.getByText("with a desirability of 0.80").waitFor();
  await page.getByLabel("Goal of Ra").selectOption({ label: "A target" });
  await page.getByLabel("Target of Ra").fill("2.2");
  await page.keyboard.press("Enter");
  await page.getByText("nearest to its target of 2.2").waitFor();
  await expectAccessible(page);
});
