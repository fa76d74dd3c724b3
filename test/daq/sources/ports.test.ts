import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { describe, expect, it, vi } from "vitest";
import { english, worded } from "../../../analysis/wording/word.ts";
import { adviceOn, identifyPort, listKernelPorts, locatePort } from "../../../daq/sources/ports.ts";
import { findRig } from "../../../server/bench/connect-rig.ts";
import { scratchFolder } from "../../support/product.ts";

it("finds a USB adapter in the kernel's tree, where udevadm is missing", () => {
  const root = scratchFolder();
  const device = join(root, "usb/1-2");
  mkdirSync(join(device, "1-2:1.0/ttyUSB0"), { recursive: true });
  for (const [name, text] of Object.entries({ idVendor: "1a86", idProduct: "7523", product: "USB Serial" })) {
    writeFileSync(join(device, name), `${text}\n`);
  }
  for (const name of ["ttyUSB0", "tty1"]) mkdirSync(join(root, "tty", name), { recursive: true });
  symlinkSync(join(device, "1-2:1.0/ttyUSB0"), join(root, "tty/ttyUSB0/device"));
  expect(listKernelPorts(join(root, "tty"))).toEqual([
    { path: "/dev/ttyUSB0", description: "USB Serial", usbId: "1a86:7523:" },
  ]);
});

it("finds a device again under a new name, and takes no other for it", async () => {
  const port = (path, serialNumber) => ({ path, vendorId: "2341", productId: "0043", serialNumber });
  vi.spyOn(SerialPort, "list").mockResolvedValue([port("COM3", "OTHER"), port("COM7", "A1")]);
  expect(await locatePort({ path: "COM3", usbId: "2341:0043:a1" })).toBe("COM7");
  expect(await locatePort({ path: "COM3", usbId: "2341:0043:b2" })).toBeNull();
});

it.each([
  ["Error: Permission denied, cannot open /dev/ttyUSB0", /dialout/],
  ["Opening COM3: Access denied", /busy/],
  ["Opening COM3: File not found", /does not exist/],
])("gives advice on %j", (message, advice) => {
  expect(english(adviceOn("port", new Error(message)))).toMatch(advice);
});

describe("an adapter with no serial number", () => {
  const attach = (...ports) =>
    vi
      .spyOn(SerialPort, "list")
      .mockResolvedValue(
        ports.map(([path, serialNumber]) => ({ path, vendorId: "1A86", productId: "7523", serialNumber })),
      );

  it("is never taken for one that was there beside it, nor for one of two", async () => {
    attach(["/dev/ttyUSB0"], ["/dev/ttyUSB1"]);
    const known = await identifyPort("/dev/ttyUSB0");
    attach(["/dev/ttyUSB1"]);
    expect(await locatePort(known)).toBeNull();
    attach(["/dev/ttyUSB1"], ["/dev/ttyUSB2"], ["/dev/ttyUSB3"]);
    expect(await locatePort(known)).toBeNull();
    attach(["/dev/ttyUSB1"], ["/dev/ttyUSB2"]);
    expect(await locatePort(known)).toBe("/dev/ttyUSB2");
  });

  it("is followed to another USB socket on Windows, with a warning", async () => {
    attach(["COM7", "5&2D1E&0&4"]);
    const { path, warnings } = await findRig({ port: { path: "COM3", usbId: "1a86:7523:5&2d1e&0&3" } });
    expect([path, worded(warnings)]).toEqual([
      "COM7",
      [{ code: "port-followed", text: expect.stringContaining("no serial number") }],
    ]);
  });

  it("is found under Windows' long name", async () => {
    attach(["COM10"]);
    expect(await locatePort({ path: "\\\\.\\COM10", usbId: null })).toBe("\\\\.\\COM10");
    expect((await identifyPort("\\\\.\\com10")).usbId).toBe("1a86:7523:");
  });
});
