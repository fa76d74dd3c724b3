import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import type { LineFormat } from "./detect-format.ts";
import { reportsOverload } from "./dialects.ts";
import { isNoise } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";

/** Why a port gives no samples, and what to try. `recent` are its latest lines, or null if no byte has come. */
export function whyNoSamples(recent: string[] | null, hasFormat: boolean, { baud, pollCommand }: LineSettings): Notice {
  if (!recent) {
    const text = pollCommand
      ? msg`The device does not answer "${pollCommand}". Check the command, the baud rate and the cable. A meter may need an opening command first, such as SYST:REM.`
      : msg`The port is open, but nothing arrives. Check that the device is on; if it answers only when asked, set a poll command or a Modbus register.`;
    return notice(pollCommand ? "no-answer" : "silent", text);
  }
  const last = recent.at(-1);
  if (last === undefined || recent.filter(isNoise).length >= recent.length / 2) {
    const advice = msg`The baud rate (now ${baud}), the data bits or the encoding differ from the device's, or the device speaks a binary protocol: switch it to text (ASCII) output, or to Modbus RTU.`;
    return last === undefined
      ? notice("no-lines", msg`Bytes arrive, but no whole line. ${advice}`)
      : notice("noise", msg`What arrives is binary noise. ${advice}`);
  }
  if (reportsOverload(last)) return notice("device-overload", msg`The device reports an overload.`);
  const example = msg`The last is "${last.slice(0, 60)}".`;
  return hasFormat
    ? notice("format-changed", msg`Lines arrive, but they no longer fit the format. ${example}`)
    : notice("no-format", msg`Lines arrive, but they hold no readings in a known format. ${example}`);
}

/** What was detected, in words. */
export function described({ clock, columns, torqueColumn, decimalComma }: LineFormat, rateHz: number | null): Words {
  const { name, unit } = columns[torqueColumn];
  const tick = unitSymbols("time").find((symbol) => unitsPerSecond(symbol) === clock?.ticksPerS);
  const hostTime = rateHz
    ? msg`Time from the set rate of ${significant(rateHz)} Hz.`
    : msg`Time estimated from the lines' arrival.`;
  return joined([
    unit ? msg`Readings from "${name}" in ${unit}.` : msg`Readings from "${name}".`,
    clock ? msg`Time from "${columns[clock.column].name}" in ${tick}.` : hostTime,
    ...(decimalComma ? [msg`The decimal mark is a comma.`] : []),
  ]);
}
