import type { Command } from "commander";
import { checked } from "../../analysis/quantities/input-error.ts";
import { type LineSettings, lineSettingsSchema } from "../../daq/lines/line-settings.ts";
import type { ColumnFlags } from "./flags.ts";
import { addColumnFlags, wholeNumber } from "./flags.ts";

export interface LineFlags extends ColumnFlags {
  serial?: string;
  baud?: number;

  poll?: string;
}

export function addLineFlags(command: Command): Command {
  return addColumnFlags(command, "the sample rate of a device without a clock, or how often to poll")
    .option("--serial <path>", "the serial port (default: the one last chosen on the dashboard)")
    .option("--baud <rate>", "the baud rate (default: the Rig page's, at first 115200)", wholeNumber)

    .option("--poll <text>", "ask for each reading with this command; \\r and \\n may be typed");
}

/** The rig's settings, with the flags that were given laid over them. */
export function lineSettingsOf(line: LineSettings, { baud, rate, column, unit, poll }: LineFlags): LineSettings {
  return checked(lineSettingsSchema, {
    ...line,
    baud: baud ?? line.baud,
    rateHz: rate ?? line.rateHz,
    column: column ?? line.column,
    unit: unit ?? line.unit,
    pollCommand: poll ?? line.pollCommand,
  });
}
