import { type Command, Option } from "commander";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import {
  clockIn,
  DEFAULT_LINE_SETTINGS,
  type LineSettings,
  lineSettingsSchema,
  MODBUS_TYPES,
  modbusSchema,
} from "../../daq/lines/line-settings.ts";
import { DEVICE_PRESETS } from "../../daq/lines/presets.ts";
import { addColumnFlags, type ColumnFlags, wholeNumber } from "./flags.ts";

export interface LineFlags extends ColumnFlags {
  serial?: string;
  device?: string;
  baud?: number;
  dataBits?: string;
  parity?: string;
  stopBits?: string;
  dtr?: string;
  rts?: string;
  startCommand?: string;
  poll?: string;
  encoding?: string;
  modbusRegister?: number;
  modbusUnit?: number;
  modbusType?: string;
  modbusTable?: string;
  modbusWordOrder?: string;
  modbusByteOrder?: string;
}

const oneOf = (flag: string, help: string, choices: readonly string[]): Option =>
  new Option(flag, help).choices(choices);

export function addLineFlags(command: Command): Command {
  const devices = DEVICE_PRESETS.map(({ id }) => id);
  const port = [
    new Option("--serial <path>", "the serial port (default: the one last chosen on the dashboard)"),
    oneOf("--device <name>", "a device's usual settings, in place of the Rig page's", devices),
    new Option("--baud <rate>", "the baud rate (at first 115200)").argParser(wholeNumber),
    oneOf("--data-bits <n>", "at first 8", ["7", "8"]),
    oneOf("--parity <kind>", "at first none", lineSettingsSchema.shape.parity.options),
    oneOf("--stop-bits <n>", "at first 1", ["1", "2"]),
    oneOf("--dtr <state>", "the DTR line, at first on", ["on", "off"]),
    oneOf("--rts <state>", "the RTS line, at first on", ["on", "off"]),
    new Option("--start-command <text>", "send this when the port is opened, such as SYST:REM"),
    new Option("--poll <text>", "ask for each reading with this command; \\r and \\n may be typed"),
  ];
  const orders = modbusSchema.shape.wordOrder.unwrap().options;
  const modbus = [
    new Option("--modbus-register <n>", "poll this register, counted from 0").argParser(wholeNumber).conflicts("poll"),
    new Option("--modbus-unit <n>", "the device's address (default: 1)").argParser(wholeNumber),
    oneOf("--modbus-type <type>", "what the register holds (default: int16)", MODBUS_TYPES),
    oneOf("--modbus-table <table>", "default: holding", modbusSchema.shape.table.unwrap().options),
    oneOf("--modbus-word-order <order>", "of 32 bits (default: high-first)", orders),
    oneOf("--modbus-byte-order <order>", "within each word (default: high-first)", orders),
  ];
  for (const option of port) command.addOption(option.helpGroup("The port (what is not given is as on the Rig page):"));
  for (const option of modbus) command.addOption(option.helpGroup("Modbus RTU:"));
  return addColumnFlags(command, "the sample rate of a device without a clock, or how often to poll");
}

const given = (values: object): object =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));

/** The rig's settings, or a device's, with the flags that were given laid over them. */
export function lineSettingsOf(rigs: LineSettings, flags: LineFlags): LineSettings {
  const { baud, rate, column, unit, poll, parity, startCommand, dataBits, stopBits, dtr, rts } = flags;
  if (flags.timeColumn) throw new InputError("--time-column is for files, not for a port.");
  const preset = DEVICE_PRESETS.find(({ id }) => id === flags.device);
  const line = preset ? { ...DEFAULT_LINE_SETTINGS, ...preset.settings } : rigs;
  return checked(lineSettingsSchema, {
    ...line,
    ...given({
      baud,
      column,
      unit,
      parity,
      startCommand,
      rateHz: rate,
      pollCommand: poll,
      encoding: flags.encoding,
      clock: clockIn(flags.timeUnit),
    }),
    ...given({ dataBits: dataBits && Number(dataBits), stopBits: stopBits && Number(stopBits) }),
    ...given({ dtr: dtr && dtr === "on", rts: rts && rts === "on" }),
    modbus: poll ? null : modbusOf(line, flags),
  });
}

function modbusOf({ modbus }: LineSettings, flags: LineFlags): object | null {
  const { modbusRegister: register, modbusUnit: unit, modbusType: type, modbusTable: table } = flags;
  const change = given({
    register,
    unit,
    type,
    table,
    wordOrder: flags.modbusWordOrder,
    byteOrder: flags.modbusByteOrder,
  });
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
