import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { CALCULATORS } from "../../analysis/calculators/registry.ts";
import { expectAccessible, openPage } from "../support/browser.ts";
import { serve } from "../support/product.ts";

let server = null;
beforeAll(async () => {
  server = await serve();
});

it("has a described route for every calculator", async () => {
  const { paths } = await server.api("GET", "/openapi.json");
  for (const { name, example } of CALCULATORS) {
    const { properties } = paths[`/api/calculators/${name}`].post.requestBody.content["application/json"].schema;
    expect(Object.keys(properties)).toEqual(expect.arrayContaining(Object.keys(example)));
    expect((await server.api("POST", `/calculators/${name}`, example)).inputs).toMatchObject(example);
  }
  const refused = server.api("POST", "/calculators/drill-runout", { diameter: 11, feed: 0.25 });
  await expect(refused).rejects.toThrow("400 The runout is missing");
});

it("follows the inputs, keeps them in the address, lays a run over the prediction and exports a table", async () => {
  // Simulated: a steady 80 N·m from 5 s on, against the 72.03 N·m of the example.
  const rows = Array.from({ length: 2000 }, (_, index) => `${index / 50},${index > 250 && index < 1750 ? 80 : 0}`);
  const form = new FormData();
  form.set("file", new Blob([`time_s,torque_Nm\n${rows.join("\n")}\n`]), "hole.csv");
  await server.api("POST", "/runs", form);

  const page = await openPage(`${server.url}/calculators/drilling`);
  const results = () => page.locator(".stats").innerText();
  await expect.poll(results).toContain("9520");
  await page.getByLabel("Run", { exact: true }).selectOption({ index: 1 });
  await expect.poll(() => page.getByText("Prediction's error").locator("..").innerText()).toContain("−10.0");

  await page.getByLabel("Hole's diameter D").fill("16,x");
  await expect.poll(() => page.getByRole("alert").innerText()).toContain('cannot be "16,x"');
  await page.getByLabel("Hole's diameter D").fill("16,0");
  await page.reload();
  await expect.poll(results).toContain("7616");
  await page.getByText("Prediction's error").waitFor();
  await expectAccessible(page);

  await page.getByRole("link", { name: "Force reaming" }).click();
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "CSV" }).click()]);
  expect(readFileSync(await saved.path(), "utf8")).toContain("90,IV,3.87");
  expect(page.errors).toEqual([]);
});
