import type { Command } from "commander";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import { clockIn, type LineSettings, lineSettingsSchema, modbusSchema } from "../../daq/lines/line-settings.ts";
import { DEVICE_PRESETS } from "../../daq/lines/presets.ts";
import type { FlagTable, GivenFlags } from "./flags.ts";
import { addFlags, COLUMN_FLAGS, type ColumnFlags, oneOf, positiveNumber, wholeNumber } from "./flags.ts";

const DEVICES = DEVICE_PRESETS.map(({ id }) => id);
const ORDERS = modbusSchema.shape.wordOrder.unwrap().options;

const PORT_FLAGS = {
  serial: ["<path>", "the serial port (default: the one last chosen on the dashboard)", String],
  device: oneOf(DEVICES, "a device's usual settings, in place of the Rig page's"),
  baud: ["<rate>", "the baud rate (at first 115200)", wholeNumber],
  dataBits: oneOf([7, 8], "at first 8"),
  parity: oneOf(lineSettingsSchema.shape.parity.unwrap().options, "at first none"),
  stopBits: oneOf([1, 2], "at first 1"),
  dtr: oneOf(["on", "off"], "the DTR line, at first on"),
  rts: oneOf(["on", "off"], "the RTS line, at first on"),
  startCommand: ["<text>", "send this when the port is opened, such as SYST:REM", String],
  poll: ["<text>", "ask for each reading with this command; \\r and \\n may be typed", String],
  encoding: ["<name>", "the encoding of the lines or of a replayed file, such as windows-1252", String],
} satisfies FlagTable;

const MODBUS_FLAGS = {
  modbusRegister: ["<n>", "poll this register, counted from 0", wholeNumber],
  modbusUnit: ["<n>", "the device's address (default: 1)", wholeNumber],
  modbusType: oneOf(modbusSchema.shape.type.unwrap().options, "what the register holds, by default int16"),
  modbusTable: oneOf(modbusSchema.shape.table.unwrap().options, "by default holding"),
  modbusWordOrder: oneOf(ORDERS, "of 32 bits, by default high-first"),
  modbusByteOrder: oneOf(ORDERS, "within each word, by default high-first"),
} satisfies FlagTable;

export type LineFlags = ColumnFlags & GivenFlags<typeof PORT_FLAGS & typeof MODBUS_FLAGS>;

export function addLineFlags(command: Command): Command {
  addFlags(command, PORT_FLAGS, { group: "The port (what is not given is as on the Rig page):" });
  addFlags(command, MODBUS_FLAGS, { group: "Modbus RTU:", conflicts: { modbusRegister: ["poll"] } });
  const rateHelp = "the sample rate of a device without a clock, or how often to poll";
  return addFlags(command, { ...COLUMN_FLAGS, rate: ["<hz>", rateHelp, positiveNumber] });
}

const given = (values: object): object =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));

/** The rig's settings, or a device's, with the flags that were given laid over them. */
export function lineSettingsOf(rigs: LineSettings, flags: LineFlags): LineSettings {
  const { baud, rate, column, unit, poll, parity, startCommand, dataBits, stopBits, encoding, dtr, rts } = flags;
  if (flags.timeColumn) throw new InputError("--time-column is for files, not for a port.");
  const preset = DEVICE_PRESETS.find(({ id }) => id === flags.device);
  const line = preset ? lineSettingsSchema.parse(preset.settings) : rigs;
  return checked(lineSettingsSchema, {
    ...line,
    ...given({ baud, column, unit, parity, startCommand, dataBits, stopBits, encoding }),
    ...given({ rateHz: rate, pollCommand: poll, clock: clockIn(flags.timeUnit) }),
    ...given({ dtr: dtr && dtr === "on", rts: rts && rts === "on" }),
    modbus: poll ? null : modbusOf(line, flags),
  });
}

function modbusOf({ modbus }: LineSettings, flags: LineFlags): object | null {
  const { modbusRegister: register, modbusUnit: unit, modbusType: type, modbusTable: table } = flags;
  const { modbusWordOrder: wordOrder, modbusByteOrder: byteOrder } = flags;
  const change = given({ register, unit, type, table, wordOrder, byteOrder });
  if (Object.keys(change).length === 0) return modbus;
  if (register === undefined && !modbus)
    throw new InputError("Name the register with --modbus-register, counted from 0.");
  if ((register ?? 0) > 65_535) {
    throw new InputError(
      `--modbus-register ${register} is too high. Registers run from 0 to 65535: a manual's 400001 is 0.`,
    );
  }
  if (unit === 0 || (unit ?? 1) > 255)
    throw new InputError(`--modbus-unit ${unit} is no device's address. They run from 1 to 255.`);
  // A register that is named brings the flags' own defaults, so that a script means the same on every rig.
  return register === undefined ? { ...modbus, ...change } : change;
}
