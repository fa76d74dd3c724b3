import type { Command } from "commander";
import { tableBlocks } from "../../analysis/display/blocks.ts";
import { listPorts } from "../../daq/sources/ports.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  addExample(command.description("list the serial ports"), "ports").action(async () => {
    const ports = await listPorts();
    const rows = ports.map(({ path, description, usbId }) => [path, description, usbId ?? ""]);
    const table = tableBlocks("", ["Port", "Device", "USB identity"], rows);
    const none = "No serial port is attached. Check the cable, and the USB adapter's driver.";
    printResult(command, ports, () => (ports.length > 0 ? table : [none]));
  });
}
