import { join } from "node:path";
import pLimit from "p-limit";
import * as z from "zod";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { significant } from "../../analysis/quantities/wording.ts";
import { type Conversion, gaugeSchema } from "../../analysis/signal/channel.ts";
import { DEFAULT_FILTER, rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { DEFAULT_TRIGGER, triggerSchema } from "../../analysis/signal/trigger.ts";
import { choicesSchema, threadKey } from "../../analysis/tool/setup.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { lineSettingsSchema, modbusSchema } from "../../daq/lines/line-settings.ts";
import { calibrationOfVersion2 } from "../calibration/version-2.ts";
import { conditionsOfVersion2, loadOfVersion2 } from "../toolbox/version-2.ts";
import { listFolder } from "../workspace/disk.ts";
import { readJsonFile, updateJsonFile, withMigration } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type RigChannel, rigChannelSchema, sensorSchema } from "./own-calibration.ts";

/** `rig.json`. The calibrations and the tares are the real device's: simulated and replayed samples never use them. */
const rigSchema = z.object({
  port: z
    .object({ path: z.string(), usbId: z.string().nullable(), alike: z.array(z.string()).optional() })
    .nullable()
    .default(null),
  line: lineSettingsSchema.prefault({}),
  /** What Modbus was last set to, for when it is switched on again. */
  lastModbus: modbusSchema.nullable().default(null),
  filter: rcFilterSchema.default(DEFAULT_FILTER),
  trigger: triggerSchema.default(DEFAULT_TRIGGER),
  /** The first is the leading channel's. A further one is known by its sensor's name. */
  channels: z.array(rigChannelSchema).min(1).prefault([{}]),
  gauge: gaugeSchema.default({}),
  /** The sensor of each stored calibration that has been in force, by its id. */
  sensors: z.record(z.string(), sensorSchema).default({}),
  armed: z.boolean().default(false),
  /** They carry over from run to run, but for the notes. */
  choices: choicesSchema.prefault({}),
});

const rigOfVersion2 = z
  .looseObject({
    calibration: calibrationOfVersion2,
    trigger: z.looseObject({}).optional(),
    conditions: z.looseObject({}).default({}),
  })
  .transform(({ calibration, tareRaw, sensor, trigger, ...rig }) => {
    const { thresholdNm: threshold, ...times } = trigger ?? {};
    const conditions = conditionsOfVersion2.parse(rig.conditions);
    const typed = { conditions, sizesFor: threadKey(conditions as Conditions) };
    return {
      ...rig,
      trigger: trigger && { ...times, threshold },
      channels: [
        { calibration: calibration && { ...calibration, gives: loadOfVersion2(rig.conditions) }, tareRaw, sensor },
      ],
      // Nothing tells what was typed from what an experiment had set, so it holds with one and without.
      choices: { own: typed, overPlan: { ...typed, row: null } },
    };
  });

withMigration(rigSchema, rigOfVersion2);

export type Rig = z.infer<typeof rigSchema>;

function readStoredRig(workspace: Workspace): Promise<Rig | undefined> {
  return readJsonFile(join(workspace, "rig.json"), rigSchema);
}

export async function readRig(workspace: Workspace): Promise<Rig> {
  return (await readStoredRig(workspace)) ?? rigSchema.parse({});
}

/** `ifMissing` stands for a file that is not there, so that its absence costs no setting. */
export function updateRig(workspace: Workspace, change: (stored: Rig) => Partial<Rig>, ifMissing?: Rig): Promise<Rig> {
  return updateJsonFile(join(workspace, "rig.json"), rigSchema, (stored = ifMissing ?? rigSchema.parse({})) => {
    const rig = { ...stored, ...change(stored) };
    const inForce = rig.channels.flatMap(({ calibration, sensor }) =>
      calibration?.id && sensor ? [[calibration.id, sensor]] : [],
    );
    return { ...rig, sensors: { ...rig.sensors, ...Object.fromEntries(inForce) } };
  });
}

/** Where the rig keeps a stream's channel, by its place and its name; past the end if it does not yet. */
function channelPlace({ channels }: Rig, index: number, name?: string): number {
  const place = index === 0 ? 0 : channels.findIndex(({ sensor }, at) => at > 0 && sensor?.name === name);
  return place < 0 ? channels.length : place;
}

export function rigChannel(rig: Rig, index: number = 0, name?: string): RigChannel {
  return rig.channels[channelPlace(rig, index, name)] ?? rigChannelSchema.parse({});
}

export function withRigChannel(rig: Rig, change: Partial<RigChannel>, index: number = 0, name?: string): Partial<Rig> {
  const changed = { ...rigChannel(rig, index, name), ...change };
  return { channels: rig.channels.toSpliced(channelPlace(rig, index, name), 1, changed) };
}

export function untared({ channels }: Rig): Partial<Rig> {
  return { channels: channels.map((channel) => ({ ...channel, tareRaw: null })) };
}

/** A sync tool takes a file away for a moment as it replaces it. */
const LOOKS_BEFORE_WARNING = 6;

export type RigChange = (rig: Rig) => Partial<Rig>;

const inWords = ({ channels }: Rig): Words => joined(channels.map(conversionInWords), "; ");

function conversionInWords({ calibration, tareRaw }: Conversion): Words {
  const line = calibration
    ? msg`scale ${significant(calibration.scale, 6)}, offset ${significant(calibration.offset, 6)}`
    : msg`no calibration`;
  return tareRaw === null ? line : msg`${line}, tare ${significant(tareRaw, 6)}`;
}

/** The rig's settings in force, kept in step with `rig.json`. Changes are made one at a time. */
export class KeptRig {
  rig: Rig;
  /** What is amiss with the file. */
  warnings: Notice[] = [];
  readonly #workspace: Workspace;
  /** As the file last was. `rig` also has the flags of this start. */
  #stored: Rig | undefined;
  #failedLooks = 0;
  readonly #inTurn = pLimit(1);

  constructor(workspace: Workspace, rig: Rig) {
    this.#workspace = workspace;
    this.rig = rig;
  }

  /** In force once it is written, and not if that fails. */
  save(change: RigChange): Promise<void> {
    return this.#inTurn(async () => {
      let changed = change(this.rig);
      if (Object.keys(changed).length === 0) return;
      // Another dashboard on this workspace may have typed something since the last look.
      const onStored = ({ choices }: Rig): Partial<Rig> => (changed = change({ ...this.rig, choices }));
      this.#stored = await updateRig(this.#workspace, onStored, this.#stored ?? this.rig);
      this.rig = { ...this.rig, ...changed, sensors: this.#stored.sensors };
    });
  }

  /** Takes up the file's calibrations, tares and choices, if `mayChange`, and says so. A file that cannot be read changes nothing. */
  look(mayChange: () => boolean): Promise<Notice | null> {
    return this.#inTurn(async () => {
      const stored = await this.#read();
      if (!stored || !mayChange()) return null;
      const { channels, sensors, choices } = stored;
      const before = this.rig;
      this.rig = { ...before, channels, sensors, choices };
      if (english(inWords(stored)) === english(inWords(before))) return null;
      return notice(
        "calibration-changed",
        msg`The calibration was changed outside this dashboard, in rig.json. It is now: ${inWords(stored)}. It was: ${inWords(before)}. Check it on the Rig page.`,
      );
    });
  }

  async #read(): Promise<Rig | undefined> {
    const stays = msg`The settings in force stay, but would be lost at the next start.`;
    let fault: Notice | null = null;
    const stored = await readStoredRig(this.#workspace).catch((error: unknown) => {
      fault = notice("rig-unreadable", joined([messageOf(error), stays]));
      return undefined;
    });
    if (!stored && this.#stored)
      fault ??= notice("rig-missing", msg`rig.json is missing. ${stays} Change any to store them.`);
    this.#failedLooks = fault ? this.#failedLooks + 1 : 0;
    this.#stored = stored ?? this.#stored;
    const copies = (await listFolder(this.#workspace).catch(() => [])).filter((name) => /^rig\b.+\.json$/i.test(name));
    this.warnings = [
      ...(fault && this.#failedLooks >= LOOKS_BEFORE_WARNING ? [fault] : []),
      ...copies.map((name) =>
        notice("rig-copy", msg`The workspace has "${name}" beside rig.json, and it is not used. Keep one of the two.`),
      ),
    ];
    return stored;
  }
}
