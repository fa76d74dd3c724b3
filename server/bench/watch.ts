import { statfs } from "node:fs/promises";
import { dirname } from "node:path";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { sizeIn } from "../../analysis/quantities/units.ts";
import { significant, unitText } from "../../analysis/quantities/wording.ts";
import { type Channel, lineOf, RIG_LIMIT_NM } from "../../analysis/signal/channel.ts";
import type { Spread } from "../../analysis/signal/scan.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { LineSettings } from "../../daq/lines/line-settings.ts";
import { BRIDGE } from "../../daq/lines/presets.ts";

/** The last codes of converters of 10, 12, 16 and 24 bits, and of the bridge. */
const LAST_CODES = new Set([1023, 4095, 32_767, -32_768, 65_535, 8_388_607, -8_388_608, BRIDGE.highestRaw]);
/** Less than the 1.36 between lbf·ft and N·m. */
const MOST_CORRECTION = 1.25;
const STUCK_SAMPLES = 5;
const RANGES = [2 ** 16, 2 ** 24, 2 ** 32];
const WRAPPED_STEP = 0.9;
const LOW_DISK_BYTES = 500 * 2 ** 20;

export const DEVICE_OVERLOAD = notice(
  "device-overload",
  msg`The device reported an overload, so readings are missing there.`,
);
export const HEADER_CHANGED = notice(
  "header-changed",
  msg`The device sent a header with other columns, and its lines are still read by the first. If it has changed, connect it again.`,
);
export const UNIT_CHANGED = notice(
  "unit-changed",
  msg`The device has changed to a unit that cannot be converted, so its readings are no longer stored. Switch it back.`,
);
const OVERLOAD = notice("overload", msg`The torque passed ${RIG_LIMIT_NM} N·m, the dynamometer's limit.`);
export const DATA_STOPPED = notice("data-stopped", msg`Data stopped arriving. Check the device and its cable.`);

export function overloadIn({ min, max }: Spread, channel: Channel): Notice | null {
  const { quantity, scale, offset } = lineOf(channel);
  return quantity === "torque" && [min, max].some((raw) => Math.abs(scale * raw + offset) > RIG_LIMIT_NM)
    ? OVERLOAD
    : null;
}

/** Watches raw readings for a converter at the end of its range: a set limit, or a usual last code that they stick at. */
export function saturationWatch(): (raw: Float64Array, range: Spread, settings: LineSettings) => Notice | null {
  let [repeats, largest] = [0, 0];
  return (raw, { min, max }, { lowestRaw, highestRaw }) => {
    largest = Math.max(largest, max, -min);
    const code = [min, max].find((each) => Math.abs(each) === largest && LAST_CODES.has(each));
    let stuckAt: number | undefined;
    if (code === undefined) repeats = 0;
    for (const reading of code === undefined ? [] : raw) {
      repeats = reading === code ? repeats + 1 : 0;
      if (repeats >= STUCK_SAMPLES) stuckAt = code;
    }
    if (lowestRaw !== null && min <= lowestRaw) stuckAt = lowestRaw;
    if (highestRaw !== null && max >= highestRaw) stuckAt = highestRaw;
    if (stuckAt === undefined) return null;
    return notice(
      "saturated",
      msg`The converter was saturated at ${significant(stuckAt, 7)}, so the curve is clipped. Change the amplifier's gain or zero.`,
    );
  };
}

/** Watches raw readings for small negative numbers sent as unsigned ones, which lie at the far end of the range. */
export function wrapWatch(): (raw: Float64Array) => Notice | null {
  let previous = Number.NaN;
  return (raw) => {
    let found: Notice | null = null;
    for (let index = 0; index < raw.length; index++) {
      const before = index > 0 ? raw[index - 1] : previous;
      if (Math.abs(raw[index] - before) > WRAPPED_STEP * RANGES[0]) found ??= wrapBetween(before, raw[index]);
    }
    previous = raw[raw.length - 1];
    return found;
  };
}

function wrapBetween(one: number, other: number): Notice | null {
  const [low, high] = [Math.min(one, other), Math.max(one, other)];
  const range = RANGES.find((each) => high < each && high - low > WRAPPED_STEP * each);
  if (!range || low < 0 || !Number.isInteger(low) || !Number.isInteger(high)) return null;
  return notice(
    "wrap-around",
    msg`A reading of ${high} beside ${low} looks like −${range - high} sent as an unsigned number, as ${range - 1} would be −1. Have the device send signed numbers; for Modbus, choose a signed type.`,
  );
}

export async function lowDiskAt(folder: string): Promise<Notice | null> {
  try {
    const { bavail, bsize } = await statfs(folder);
    if (bavail * bsize >= LOW_DISK_BYTES) return null;
    return notice(
      "low-disk",
      msg`The workspace's disk is nearly full: ${Math.floor((bavail * bsize) / 2 ** 20)} MiB are left. Free some space.`,
    );
  } catch {
    // The workspace is made only when something is first stored.
    return dirname(folder) === folder ? null : lowDiskAt(dirname(folder));
  }
}

/** A calibration may correct a device that states its unit, but one this far from it was made for another device. */
export function foreignCalibration({ calibration, unit }: Channel): Notice | null {
  const stated = calibration && sizeIn(calibration.gives, unit);
  if (!unit || !stated || Math.abs(Math.log(Math.abs(calibration.scale / stated))) < Math.log(MOST_CORRECTION))
    return null;
  return notice(
    "foreign-calibration",
    msg`The device says that it reads in ${unitText(unit)}, but the calibration in force has a very different scale. If it is another device's or another unit's, leave out --scale, or press "Use none" on the Rig page.`,
  );
}
