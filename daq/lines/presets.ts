import type { LineSettings } from "./line-settings.ts";

/** The protocol of the sketch in daq/bridge, which the simulator speaks too. */
export const BRIDGE = { header: "time_us,raw", rateHz: 200, highestRaw: 16_368 };

export interface DevicePreset {
  name: string;
  settings: Partial<LineSettings>;
}

/** Usual factory settings. None has been tried on hardware. */
export const DEVICE_PRESETS: DevicePreset[] = [
  { name: "Any device that prints lines", settings: {} },
  { name: "The bridge", settings: { lowestRaw: 0, highestRaw: BRIDGE.highestRaw } },
  { name: "HX711 sketch", settings: { baud: 57_600 } },
  { name: "OpenScale", settings: { baud: 9600 } },
  { name: "Mark-10 gauge", settings: { baud: 9600, pollCommand: "?\\r" } },
  { name: "Imada gauge", settings: { baud: 19_200, pollCommand: "D\\r" } },
  { name: "A&D scale", settings: { baud: 2400, dataBits: 7, parity: "even" } },
  { name: "SCPI meter", settings: { baud: 9600, pollCommand: "READ?\\n" } },
];

/** A command as it is sent. `\r` and `\n` may be typed; with neither at its end, it ends as its preset does, or in CRLF. */
export function commandText(typed: string): string {
  const known = DEVICE_PRESETS.find(({ settings }) => settings.pollCommand?.slice(0, -2) === typed)?.settings
    .pollCommand;
  const text = (known ?? typed).replaceAll("\\r", "\r").replaceAll("\\n", "\n");
  return /[\r\n]$/.test(text) ? text : `${text}\r\n`;
}
