import { expect, it } from "vitest";
import { expectAccessible, openPage } from "../support/browser.ts";
import { modbusDevice } from "../support/modbus.ts";
import { onCleanUp, serve } from "../support/product.ts";
import { plugIn } from "../support/terminal.ts";

it("shows 32 channels live", async () => {
  const device = await plugIn();
  const server = await serve(["--serial", device.path]);
  const page = await openPage(server.url);
  const further = Array.from({ length: 31 }, (_, index) => index + 2);
  await device.write(`time_ms,torque_Nm,${further.map((number) => `ch${number}`)}\n`);
  let base = 100;
  const startMs = Date.now();
  const timer = setInterval(
    () => device.write(`${Date.now() - startMs},2.5,${further.map((number) => base + number)}\n`),
    20,
  );
  onCleanUp(() => clearInterval(timer));
  const shown = async () => (await page.locator(".channel-values dd").allInnerTexts()).map(Number);
  for (base of [100, 200]) await expect.poll(shown).toEqual(further.map((number) => base + number));
  expect(await page.locator(".readout").innerText()).toContain("2.50");
  await page.getByLabel("Further channel", { exact: true }).selectOption("With ch32");
  await page.locator(".further canvas").waitFor();
  expect(await page.getByText("The connection to dietorque is lost").count()).toBe(0);
  await expectAccessible(page);
  clearInterval(timer);
});

it("finds a Modbus register on the Rig page, by its live value", async () => {
  const device = await modbusDevice();
  const server = await serve(["--serial", device.path]);
  const page = await openPage(`${server.url}/rig`);
  async function type(label, text) {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  }
  const value = () => page.locator(".register-value strong").innerText();
  await page.getByLabel("It speaks").selectOption("Modbus RTU");
  await page.getByText("Modbus unit 1 does not answer").waitFor();
  await type("Unit address", "7");
  await expect.poll(value).toBe("−1234");
  await type("Register", "1");
  await page.getByLabel("Type", { exact: true }).selectOption("32-bit float");
  await expect.poll(value).toBe("12.3");
  await server.api("PUT", "/rig/calibration", { scale: 2, offset: 0 });
  await type("Register", "0");
  await page.getByText("calibration and its zero are not used").waitFor();
  await page.getByRole("button", { name: "Keep the calibration" }).click();
  await page.getByText("calibration and its zero are not used").waitFor({ state: "detached" });
  await expectAccessible(page);
});
