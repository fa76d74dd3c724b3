import * as z from "zod";
import { nameWithoutUnit, readHeading } from "../../analysis/quantities/headings.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { factorBetween } from "../../analysis/quantities/units.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import { type Conversion, conversionSchema } from "../../analysis/signal/channel.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { isSameUsbId } from "../../daq/sources/ports.ts";

/** The device, column and unit that a calibration and a tare belong to. */
export const sensorSchema = z.object({
  usbId: z.string().nullable(),
  /** Null where the device names no columns. */
  name: z.string().nullable(),
  column: z.int(),
  unit: z.string().nullable().optional(),
});

export type Sensor = z.infer<typeof sensorSchema>;

export const rigChannelSchema = conversionSchema.extend({
  /** What the calibration and the tare belong to. Null until they are first used. */
  sensor: sensorSchema.nullable().default(null),
});

export type RigChannel = z.infer<typeof rigChannelSchema>;

const bareName = (name: string): string => nameWithoutUnit(readHeading(name)).toLowerCase();
const columnIn = ({ name, column }: Sensor): Words => (name === null ? msg`column ${column + 1}` : `"${name}"`);
const unitIn = ({ unit }: Sensor): Words => (unit ? msg`in ${unitText(unit)} @@ a unit` : msg`with no unit`);

/** What brings the present readings to the unit of the earlier ones; NaN if nothing does. */
function factorTo(then: Sensor, now: Sensor): number {
  return then.unit === undefined || now.unit === undefined ? 1 : factorBetween(now.unit, then.unit);
}

/** How the present readings differ from the earlier ones, beyond converting, as a sentence; null if they do not. */
function difference(then: Sensor, now: Sensor): Words | null {
  if (then.usbId && now.usbId && !isSameUsbId(then.usbId, now.usbId)) {
    return msg`They were made with another device (USB identity ${then.usbId}, and now ${now.usbId}).`;
  }
  const isSameColumn = then.name && now.name ? bareName(then.name) === bareName(now.name) : then.column === now.column;
  if (!isSameColumn) return msg`They were made for ${columnIn(then)}, and the readings now come from ${columnIn(now)}.`;
  if (!Number.isNaN(factorTo(then, now))) return null;
  return msg`They were made for readings ${unitIn(then)}, and the device now sends them ${unitIn(now)}.`;
}

/** A calibration and a tare as they apply to the present readings: as they are, converted, or not at all. */
export function conversionFor(
  { calibration, tareRaw, sensor }: RigChannel,
  now: Sensor | null,
): { conversion: Conversion; warning: Notice | null } {
  const asMade = { conversion: { calibration, tareRaw }, warning: null };
  if (!sensor || !now || (calibration === null && tareRaw === null)) return asMade;
  const cause = difference(sensor, now);
  if (cause) {
    const warning = calibration
      ? notice(
          "calibration-suspended",
          msg`The rig's calibration and its zero are not used. ${cause} Change that back, or calibrate again. If the calibration still holds, press "Keep the calibration" on the dashboard.`,
        )
      : notice(
          "tare-suspended",
          msg`The tare is not used, since the device, its column or its unit has changed. Tare again.`,
        );
    return { conversion: { calibration: null, tareRaw: null }, warning };
  }
  const factor = factorTo(sensor, now);
  if (factor === 1) return asMade;
  return {
    conversion: {
      calibration: calibration && { ...calibration, scale: calibration.scale * factor },
      tareRaw: tareRaw === null ? null : tareRaw / factor,
    },
    warning:
      calibration &&
      notice(
        "calibration-converted",
        msg`The calibration was made ${unitIn(sensor)}, and the device now reads ${unitIn(now)}, so its readings are converted.`,
      ),
  };
}

/** What the rig stores for a tare of the present readings, so that its calibration stays with its own sensor. */
export function tareFor(
  { calibration, sensor }: RigChannel,
  now: Sensor | null,
  tareRaw: number,
): Partial<RigChannel> | null {
  if (!calibration || !sensor || !now) return { tareRaw, sensor: now };
  return difference(sensor, now) ? null : { tareRaw: tareRaw * factorTo(sensor, now), sensor };
}
