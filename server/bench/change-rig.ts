import { mean } from "simple-statistics";
import * as z from "zod";
import { withoutDefaults } from "../../analysis/quantities/change-schema.ts";
import { isAsRead } from "../../analysis/quantities/channels.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { type Calibration, gaugeSchema, valueHeading } from "../../analysis/signal/channel.ts";
import { rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { triggerSchema } from "../../analysis/signal/trigger.ts";
import { msg } from "../../analysis/wording/message.ts";
import { lineSettingsSchema, modbusSchema } from "../../daq/lines/line-settings.ts";
import type { Bench } from "./bench.ts";
import { tareFor } from "./own-calibration.ts";
import { type Rig, rigChannel, untared, withRigChannel } from "./rig-file.ts";

const TARE_OVER_S = 1;
const STOP_TO_CALIBRATE = msg`Stop it before you change the calibration; the run can be recalibrated afterwards.`;

export const rigChangeSchema = z
  .strictObject({
    line: withoutDefaults(lineSettingsSchema.extend({ modbus: withoutDefaults(modbusSchema).nullable() })),
    filter: withoutDefaults(rcFilterSchema),
    trigger: triggerSchema.partial(),
    gauge: gaugeSchema,
  })
  .partial();

type SettingsChange = z.infer<typeof rigChangeSchema>;

export async function changeRig(bench: Bench, { line, filter, trigger, gauge }: SettingsChange): Promise<void> {
  if (line) bench.refuseWhileRecording(msg`Stop it before you change how the lines are read.`);
  await bench.save((rig) => ({
    lastModbus: rig.line.modbus ?? rig.lastModbus,
    ...(line && withLine(rig, line)),
    ...(filter && { filter: rcFilterSchema.parse({ ...rig.filter, ...filter }) }),
    ...(trigger && { trigger: { ...rig.trigger, ...trigger } }),
    ...(gauge && { gauge: { ...rig.gauge, ...gauge } }),
  }));
  if (filter) await bench.recording?.writer?.note({ filter: bench.rig.filter });
  // A port that does not open says why in the state.
  if (line && bench.feed.source.kind === "serial") await bench.useSerial(bench.feed.source.name).catch(() => {});
}

/** Modbus comes back as it was last set. A tare does not hold for other readings. */
function withLine(rig: Rig, { modbus, ...change }: Required<SettingsChange>["line"]): Partial<Rig> {
  const line = { ...rig.line, ...change };
  const lastSet = rig.line.modbus ?? rig.lastModbus ?? { register: 0 };
  if (modbus !== undefined) line.modbus = modbus && modbusSchema.parse({ ...lastSet, ...modbus });
  const readsOtherwise = (["column", "header", "decimalMark", "modbus"] as const).some(
    (key) => JSON.stringify(line[key]) !== JSON.stringify(rig.line[key]),
  );
  return { line, ...(readsOtherwise && untared(rig)) };
}

/** The real device's calibration of a channel. It brings its own zero, so the tare goes. */
export async function setCalibration(bench: Bench, calibration: Calibration | null, index: number = 0): Promise<void> {
  bench.refuseWhileRecording(STOP_TO_CALIBRATE);
  const now = bench.feed.sensorOf(index);
  if (index > 0 && !now) refuseAt("channel", msg`The rig sends no channel ${index} now. Its first is 0.`);
  const sensor = (index === 0 && bench.rig.sensors[calibration?.id ?? ""]) || now;
  await bench.save((rig) => withRigChannel(rig, { calibration, tareRaw: null, sensor }, index, now?.name ?? undefined));
  bench.untell("calibration-changed");
}

/** The user's word that the calibration holds for the present device, column and unit. */
export async function keepCalibration(bench: Bench): Promise<void> {
  bench.refuseWhileRecording(STOP_TO_CALIBRATE);
  const [sensor, { mismatch }] = [bench.feed.sensorOf(), bench.feed];
  if (!sensor)
    throw new InputError(msg`No readings are arriving from the rig. Connect it first.`, { kind: "conflict" });
  if (mismatch?.code === "calibration-suspended") await bench.save((rig) => withRigChannel(rig, { sensor }));
}

/** One channel, or else all but those with a zero of their own, as a temperature or a speed has. */
export async function tare(bench: Bench, only?: number): Promise<void> {
  bench.refuseWhileRecording(msg`Stop it before you tare.`);
  const { monitor, source, channels, isStalled } = bench.feed;
  const isInterrupted = source.kind === "serial" && (isStalled || source.status().state !== "live");
  if (!monitor?.latest || !channels[only ?? 0] || isInterrupted)
    throw new InputError(msg`No readings are arriving, so there is nothing to tare.`, { kind: "conflict" });
  const fromS = monitor.latest.timeS - TARE_OVER_S;
  for (const [index, channel] of channels.entries()) {
    const isTared = only === undefined ? index === 0 || !isAsRead(valueHeading(channel)) : index === only;
    const readings = isTared ? monitor.readingsSince(fromS, index) : [];
    if (readings.length > 0) await setTare(bench, index, mean(readings));
  }
}

export async function clearTare(bench: Bench, index: number): Promise<void> {
  bench.refuseWhileRecording(msg`Stop it before you tare.`);
  if (bench.feed.channels[index]?.tareRaw != null) await setTare(bench, index, null);
}

async function setTare(bench: Bench, index: number, tareRaw: number | null): Promise<void> {
  const { isRig, own, channels } = bench.feed;
  if (!isRig) {
    own.conversions = Object.assign(own.conversions ?? [], { [index]: { tareRaw } });
    return;
  }
  const { name } = channels[index];
  const change =
    tareRaw === null ? { tareRaw } : tareFor(rigChannel(bench.rig, index, name), bench.feed.sensorOf(index), tareRaw);
  if (change) return bench.save((rig) => withRigChannel(rig, change, index, name));
  throw new InputError(
    msg`The rig's calibration was made for other readings. On the Rig page, keep it or use none; then tare.`,
    { kind: "conflict" },
  );
}
