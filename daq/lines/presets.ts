import type { z } from "zod";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { lineSettingsSchema } from "./line-settings.ts";

/** The protocol of the sketch in daq/bridge, which the simulator speaks too. */
export const BRIDGE = { header: "time_us,raw", rateHz: 200, highestRaw: 16_368 };

interface DevicePreset {
  /** For --device. */
  id: string;
  name: Words;
  settings: z.input<typeof lineSettingsSchema>;
  /** Where the settings were read. */
  source: Words;
  /** Its answers begin with a digit for the sign, 0 for minus. */
  signDigit?: true;
}

const UNCHECKED = msg`Usual settings, not checked against the maker's manual`;

/** Usual factory settings. None has been tried on hardware. */
// biome-ignore format: a table
export const DEVICE_PRESETS: DevicePreset[] = [
  { id: "lines", name: msg`Any device that prints lines`, settings: {}, source: msg`The defaults` },
  { id: "bridge", name: msg`The bridge`, settings: { lowestRaw: 0, highestRaw: BRIDGE.highestRaw }, source: "daq/bridge/bridge.ino" },
  { id: "hx711", name: msg`HX711 sketch`, settings: { baud: 57_600 }, source: UNCHECKED },
  { id: "openscale", name: "OpenScale", settings: { baud: 9600 }, source: UNCHECKED },
  { id: "mark-10", name: msg`Mark-10 gauge`, settings: { baud: 9600, pollCommand: "?\\r" },
    source: msg`Mark-10, Series 4 user's guide, 9.1.3. ? asks for the displayed reading, so keep the gauge out of peak mode` },
  { id: "mark-10-5", name: msg`Mark-10 Series 5 gauge`, settings: { baud: 9600, pollCommand: "?C\\r" },
    source: msg`Mark-10, Series 5 user's guide, command set GCL2. ?C asks for the present reading in any mode` },
  { id: "imada", name: msg`Imada gauge`, settings: { baud: 19_200, pollCommand: "D\\r" }, source: msg`An open driver for Imada's ZTS` },
  { id: "imada-dst", name: msg`Imada DST gauge`, settings: { baud: 256_000, pollCommand: "D\\r" }, source: msg`An open driver for the DST-44A` },
  { id: "sauter", name: msg`Sauter FH or FL gauge`, settings: { baud: 9600, pollCommand: "9" }, signDigit: true,
    source: msg`Sauter, FH instruction manual (FH-BA-e-2020), 7.1` },
  { id: "a-and-d", name: msg`A&D scale`, settings: { baud: 2400, dataBits: 7, parity: "even" }, source: UNCHECKED },
  { id: "scpi", name: msg`SCPI meter`, settings: { baud: 9600, pollCommand: "READ?\\n" }, source: UNCHECKED },
  { id: "34401a", name: msg`HP or Keysight 34401A meter`,
    settings: { baud: 9600, dataBits: 7, parity: "even", stopBits: 2, startCommand: "SYST:REM\\n", pollCommand: "READ?\\n" },
    source: UNCHECKED },
  { id: "8845a", name: msg`Fluke 8845A meter`, settings: { baud: 9600, startCommand: "SYST:REM\\n", pollCommand: "READ?\\n" },
    source: UNCHECKED },
  { id: "modbus", name: msg`Modbus RTU transmitter`, settings: { baud: 9600, modbus: { register: 0 } },
    source: msg`A starting point: the transmitter's manual gives its register and type` },
];

const bare = (command: string = ""): string => command.replace(/(\\[rn]|[\r\n])+$/, "");

/** The device that is asked for its readings with this command, whatever line ending was typed. */
export function presetPolledWith(command: string): DevicePreset | undefined {
  return command ? DEVICE_PRESETS.find(({ settings }) => bare(settings.pollCommand) === bare(command)) : undefined;
}

/** A command as it is sent. `\r` and `\n` may be typed; with neither at its end, it ends as its preset does, or in CRLF. */
export function commandText(typed: string): string {
  const known = typed === bare(typed) ? presetPolledWith(typed)?.settings.pollCommand : undefined;
  const text = (known ?? typed).replaceAll("\\r", "\r").replaceAll("\\n", "\n");
  return /[\r\n]$/.test(text) ? text : `${text}\r\n`;
}
