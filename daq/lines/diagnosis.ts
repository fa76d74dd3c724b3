import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { reportsOverload } from "./dialects.ts";
import { isNoise } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";

interface Heard {
  bytes: number;
  recent: string[];
  hasFormat: boolean;
}

/** Why what a port has delivered gives no samples, and what to try. */
export function whyNoSamples({ bytes, recent, hasFormat }: Heard, { baud, pollCommand }: LineSettings): Notice {
  if (bytes === 0) {
    return pollCommand
      ? notice(
          "no-answer",
          `The device does not answer "${pollCommand}". Check the command, the baud rate and the cable. A meter may need an opening command first, such as SYST:REM.`,
        )
      : notice(
          "silent",
          "The port is open, but nothing arrives. Check that the device is on; if it answers only when asked, set a poll command or a Modbus register.",
        );
  }
  const last = recent.at(-1);
  if (last === undefined || recent.filter(isNoise).length >= recent.length / 2) {
    const advice = `The baud rate (now ${baud}), the data bits or the encoding differ from the device's, or the device speaks a binary protocol: switch it to text (ASCII) output, or to Modbus RTU.`;
    return last === undefined
      ? notice("no-lines", `Bytes arrive, but no whole line. ${advice}`)
      : notice("noise", `What arrives is binary noise. ${advice}`);
  }
  if (reportsOverload(last)) return notice("device-overload", "The device reports an overload.");
  const example = `The last is "${last.slice(0, 60)}".`;
  return hasFormat
    ? notice("format-changed", `Lines arrive, but they no longer fit the format. ${example}`)
    : notice("no-format", `Lines arrive, but they hold no readings in a known format. ${example}`);
}
