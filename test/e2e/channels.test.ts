import { expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { near, openLab } from "../support/lab.ts";
import { holes, traceThrough } from "../support/steady-traces.ts";
import { plugIn } from "../support/terminal.ts";

const RATE_HZ = 50;

/** A simulated hole, with the thrust in counts of half a newton, and each channel off its zero. */
function linesOfHole(fromS, torqueNm, thrustN) {
  const columns = [
    [30, 12],
    [40, -7],
    [2 * thrustN, 300],
    [torqueNm, 0.2],
  ].map(([level, zero], seed) =>
    traceThrough(holes(level), { rateHz: RATE_HZ, seed: seed + fromS, noise: level / 300, zero: () => zero }),
  );
  const rows = Array.from(columns[0].timeS, (atS, at) => [fromS + atS, ...columns.map((each) => each.torqueNm[at])]);
  return rows.map((row) => `${row.map((value) => value.toFixed(3))}\r\n`).join("");
}

it("takes four channels from a terminal, and fits torque and thrust as two responses of one experiment", async () => {
  const device = await plugIn();
  const lab = await openLab(["--serial", device.path]);
  const page = await openPage(`${lab.url}/rig`);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await device.write(`\r\ntime_s,Fx_N,Fy_N,Fz_counts,Mz_Nm\r\n${linesOfHole(0, 0, 0)}`);

  await page.getByLabel("Channel", { exact: true }).selectOption("Fz_counts");
  await press("Type scale and offset");
  await page.getByLabel("Scale, per unit read").fill("0.5");
  await press("Use this line");
  await page.getByText("F = 0.5 · reading").waitFor();

  const conditions = { operation: "drilling", diameterMm: 10 };
  const plan = { factors: [{ name: "feed", low: 0.1, high: 0.2 }], replicates: 2, centreRuns: 0 };
  const { path, rows } = await lab.plan([], { plan, conditions, response: "cutting_torque_Nm" });
  await page.goto(`${lab.url}${path}/plan`);
  await page.getByLabel("Another response").selectOption("Mean Fz");
  await press("Add the response");
  await page.getByRole("link", { name: "Run sheet", exact: true }).click();
  await press("Run at the bench");
  await page.getByRole("link", { name: "Go to the Bench to cut it" }).click();

  const made = rows.map(({ levels: { feed } }, index) => [40 * feed + index / 100, 9000 * feed + index]);
  for (const [index, [torqueNm, thrustN]] of made.entries()) {
    await page.getByRole("heading", { name: `Next: row ${index + 1} of 4` }).waitFor();
    await page.getByRole("button", { name: "Record" }).click();
    await page.getByRole("button", { name: "Stop", exact: false }).first().waitFor();
    await device.write(linesOfHole(21 * (index + 1), torqueNm, thrustN));
    await expect.poll(async () => (await lab.api("GET", "/bench")).recording.samples).toBe(21 * RATE_HZ);
    await page.locator(".controls").getByRole("button", { name: "Stop" }).click();
  }
  const lastThrust = page.locator('.cut-summary .stat:has(> span:text-is("Fz")) strong');
  await expect.poll(async () => Number.parseFloat(await lastThrust.innerText())).toEqual(near(made[3][1], 0.002));

  await page.goto(`${lab.url}${path}`);
  await page.getByRole("columnheader", { name: "Mean Fz, N" }).waitFor();
  const values = async () => (await lab.api("GET", path)).rows.map((row) => [row.value, row.otherValues["Mean Fz, N"]]);
  await expect.poll(values).toEqual(made.map((loads) => loads.map((load) => near(load))));
  await page.getByRole("link", { name: "Fit", exact: true }).click();
  await page.getByText("Change the model").first().click();
  await page.getByLabel("Also fit Mean Fz").check();
  const fitted = async () => (await lab.api("GET", `${path}/fit`)).otherFits.map(({ response }) => response.name);
  await expect.poll(fitted).toEqual(["Mean Fz, N"]);

  await page.goto(`${lab.url}/runs/${(await lab.api("GET", path)).rows[0].entry.run}`);
  await press("Cursors");
  await page.getByRole("button", { name: "Tare Fz_counts" }).waitFor();
  await expectAccessible(page);
  await press("Strike out this cut");
  await press("Put it back");
  await page.locator(".cut-head").waitFor();
}, 120_000);
