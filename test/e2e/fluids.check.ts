import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { openPage } from "../support/browser.ts";
import { tappedHole } from "../support/made-holes.ts";
import { pdfPages } from "../support/pdf.ts";
import { serve } from "../support/product.ts";

const LOADS = { Reference: 1, A: 0.92, B: 0.95, C: 1, D: 1.07 };
const FLUIDS = ["Reference", "A", "B", "Reference", "C", "D", "Reference"].flatMap((fluid) => Array(5).fill(fluid));

/** One tap, which wears by 7% over the 35 holes. The holes scatter by about 1%. */
function files() {
  const { trace, conditions } = tappedHole(8);
  return FLUIDS.map((fluid, hole) => {
    const load = LOADS[fluid] * (1 + hole / 500) * (1 + Math.sin(2.4 * hole) / 70);
    const thrust = 30 * (1 + Math.sin(hole) / 40);
    const rows = Array.from(trace.torqueNm, (value, at) =>
      [trace.timeS[at], load * value, thrust * value].map((each) => each.toFixed(4)),
    );
    const head = ["# simulated", `Fluid: ${fluid}`, `Thread: ${conditions.thread}`, "time_s,torque_Nm,Fz_N"];
    return [`hole ${hole + 1}.csv`, [...head, ...rows, ""].join("\n")];
  });
}

it("turns 35 dropped tapped holes into the fluids' efficiencies on two pages, with no value typed", async () => {
  const page = await openPage(`${(await serve()).url}/runs`, { viewport: { width: 1366, height: 768 } });
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await page.getByText("or drop them here").waitFor();
  const dataTransfer = await page.evaluateHandle((texts) => {
    const held = new DataTransfer();
    for (const [name, text] of texts) held.items.add(new File([text], name));
    return held;
  }, files());
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.getByLabel("Operation").selectOption({ label: "Tapping" });
  await press("Import all 35");
  await page.getByText("Imported 35 files.").waitFor({ timeout: 60_000 });

  await page.getByLabel("Tick all").check();
  await press("Compare");
  await page.getByRole("dialog").getByRole("button", { name: "Fluid" }).click();
  const rows = page.getByRole("table", { name: /against Reference/ }).locator("tbody tr");
  await rows.first().waitFor();
  const lines = (await rows.allInnerTexts()).map((row) => row.split("\t"));
  expect(lines.map(([fluid]) => fluid)).toEqual([..."ABCD"]);
  for (const [fluid, , , , efficiency] of lines) expect(Math.abs(efficiency - 100 / LOADS[fluid])).toBeLessThan(1);

  async function report(format) {
    const [download] = await Promise.all([page.waitForEvent("download"), press(format)]);
    return readFileSync(await download.path());
  }
  expect(pdfPages(await report("PDF"))).toBeLessThanOrEqual(2);
  const html = String(await report("HTML"));
  for (const [, , , , efficiency] of lines) expect(html).toContain(`>${efficiency}</td>`);

  await page.getByRole("link", { name: "Plan", exact: true }).click();
  await page.getByLabel("Another response").selectOption({ label: "Mean Fz" });
  await press("Add the response");
  await page.getByRole("button", { name: /^Remove .*Fz/ }).waitFor();
  // These holes' readings are negative, as from a sensor that faces the other way.
  expect(String(await report("HTML"))).toMatch(/Fz against Reference/);
  const rowsCsv = String(await report("CSV"));
  expect(parse(rowsCsv, { bom: true, columns: true, comment: "#" })[0]["Mean Fz, N"]).toMatch(/^-\d/);
  expect(page.errors).toEqual([]);
}, 120_000);
