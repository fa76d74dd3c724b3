import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { onCleanUp, serve } from "../support/product.ts";
import { BRIDGE_HEADER, bridgeLines, plugIn } from "../support/terminal.ts";

/** A dynamometer that reads 100, and 20 more for each N·m. */
async function dynamometer() {
  const device = { ...(await plugIn()), torqueNm: 0 };
  let from = 0;
  const timer = setInterval(() => {
    device.write(BRIDGE_HEADER + bridgeLines(Array(2).fill((100 + 20 * device.torqueNm).toFixed(4)), { from }));
    from += 2;
  }, 20);
  onCleanUp(() => clearInterval(timer));
  return device;
}

it("calibrates a device with weights, and keeps a simulated weighing away from it", async () => {
  const server = await serve();
  const page = await openPage(`${server.url}/rig/calibrate`);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  async function capture(next) {
    await press("Capture reading");
    await page.getByText(next).waitFor();
  }
  await expect.poll(() => page.locator(".weighing-steps th").first().innerText()).toBe("Step");
  await page.getByLabel("Weights").fill("1,5");
  await page.keyboard.press("Enter");
  await capture("Hang 1.5 kg");
  await capture("Take off 1.5 kg");
  await press("Save");
  await page.getByRole("group", { name: "Certificate" }).waitFor();
  const [simulated] = (await server.api("GET", "/calibrations")).items;
  expect(simulated).toMatchObject({ simulated: true, calibration: { scale: expect.closeTo(1, 1) } });
  await expect(server.api("PUT", "/rig/calibration", { id: simulated.id })).rejects.toThrow(/400 .*simulated/);

  const device = await dynamometer();
  await server.api("POST", "/bench/source", { kind: "serial", path: device.path });
  async function hang(massKg) {
    device.torqueNm = massKg * 9.80665 * 0.5;
    const reading = async () => (await server.api("GET", "/bench")).value;
    await expect.poll(reading).toBeCloseTo(100 + 20 * device.torqueNm, -1);
  }
  await page.goto(`${server.url}/rig/calibrate`);
  await hang(0);
  await capture("Hang 1.5 kg");
  await hang(1);
  await capture("Take off 1.5 kg");
  await page.reload();
  await press("Redo step 2");
  await hang(1.5);
  await capture("Take off 1.5 kg");
  await hang(0);
  await capture("Every step has its reading");
  await expectAccessible(page);
  await press("Save and use");
  await page.getByText("In force").waitFor();
  const [{ calibration }] = (await server.api("GET", "/bench")).channels;
  expect(calibration).toMatchObject({ scale: expect.closeTo(0.05, 6), offset: expect.closeTo(-5, 4) });
  const [download] = await Promise.all([page.waitForEvent("download"), press("HTML")]);
  expect(readFileSync(await download.path(), "utf8")).toContain("M = 0.05 · reading − 5 N·m");

  await page.goto(`${server.url}/rig`);
  await press("Type scale and offset");
  await page.getByLabel("Scale, per unit read").fill("0,25");
  await press("Use this line");
  await page.getByText("M = 0.25 · reading").waitFor();
  await press("Use none");
  await expect.poll(async () => (await server.api("GET", "/bench")).rig.channels[0].calibration).toBeNull();
  expect(page.errors).toEqual([]);
});

it("calibrates and tares a further channel on the Rig page, and leaves the leading one alone", async () => {
  const device = await plugIn();
  const server = await serve(["--serial", device.path]);
  let sent = 0;
  const timer = setInterval(() => device.write(`time_ms,torque_Nm,thrust\n${20 * sent++},2,300\n`), 20);
  onCleanUp(() => clearInterval(timer));
  const page = await openPage(`${server.url}/rig`);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const channels = async () => (await server.api("GET", "/bench")).channels;
  await page.getByLabel("Channel", { exact: true }).selectOption({ label: "thrust" });
  await press("Type scale and offset");
  await page.getByLabel("Scale, per unit read").fill("4");
  await press("Use this line");
  await press("Tare");
  const untouched = { calibration: null, tareRaw: null };
  await expect.poll(channels).toMatchObject([untouched, { calibration: { gives: "force", scale: 4 }, tareRaw: 300 }]);
  await page.getByLabel("Threshold").fill("0");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").waitFor();
  await press("Clear the tare");
  await expect.poll(channels).toMatchObject([untouched, { calibration: { scale: 4 }, tareRaw: null }]);
});
