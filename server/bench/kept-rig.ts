import { messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import type { Conversion } from "../../analysis/signal/channel.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { namesIn } from "../workspace/disk.ts";
import { takingTurns } from "../workspace/lock.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Rig, readStoredRig, updateRig } from "./rig-file.ts";

/** A sync tool takes a file away for a moment as it replaces it. */
const LOOKS_BEFORE_WARNING = 6;

export type RigChange = (rig: Rig) => Partial<Rig>;

const inWords = ({ channels }: Rig): Words => joined(channels.map(lineInWords), "; ");

function lineInWords({ calibration, tareRaw }: Conversion): Words {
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
  readonly #inTurn = takingTurns();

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
    const copies = (await namesIn(this.#workspace).catch(() => [])).filter((name) => /^rig\b.+\.json$/i.test(name));
    this.warnings = [
      ...(fault && this.#failedLooks >= LOOKS_BEFORE_WARNING ? [fault] : []),
      ...copies.map((name) =>
        notice("rig-copy", msg`The workspace has "${name}" beside rig.json, and it is not used. Keep one of the two.`),
      ),
    ];
    return stored;
  }
}
