import * as z from "zod";
import { changedConditions } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { CONDITION_IDS, type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import { loadIn } from "../../analysis/quantities/units.ts";
import { type Channel, lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { OwnFile } from "../../daq/import/export-columns.ts";
import { FORMAT_VERSION } from "../workspace/json-file.ts";
import { type Run, runSchema } from "./run-schema.ts";
import { runOfVersion2 } from "./version-2.ts";

const LABEL = "Run record";
/** Below the length at which a cell's text is cut when it is read. */
const CELL_LETTERS = 900;

/** What a run has beside its samples and its origin, and so must travel with a copy of them. */
export const carriedSchema = runSchema.pick({
  conditions: true,
  order: true,
  filter: true,
  warnings: true,
  stageCorrections: true,
  readings: true,
  struckOut: true,
  isWhole: true,
  history: true,
});
export type Carried = z.infer<typeof carriedSchema>;

const exportedRunSchema = carriedSchema.extend({
  formatVersion: z.literal(FORMAT_VERSION).default(FORMAT_VERSION),
  ...runSchema.pick({ name: true, channels: true, gaps: true }).shape,
  samples: z.int(),
  startS: z.number(),
});

/** The last rows of an export's sheet "About", from which it comes back whole. The bars keep a cell's spaces. */
export function recordRows({ trace, ...settings }: Carried & { name: string; trace: Trace }): string[][] {
  const record = { ...settings, ...trace, samples: trace.timeS.length, startS: trace.timeS[0] };
  const text = JSON.stringify(exportedRunSchema.parse(record));
  return (text.match(new RegExp(`[^]{1,${CELL_LETTERS}}`, "gu")) ?? []).map((part) => [LABEL, `|${part}|`]);
}

export type Restored = Partial<Carried> & Pick<Run, "warnings"> & { name?: string; trace?: Trace };

/** What a file of our own gives back of its run, and a warning that names the rest. `trace` is the file as any other is read. */
export function restoredFrom(own: OwnFile, trace: Trace, isAsRecorded: boolean): Restored {
  if (own.kind === "samples") {
    return lost(
      msg`A run's samples.csv holds only its raw readings. Its calibration, tare, conditions and corrections are in the run.json beside it, and so is the mark that says whether it is simulated. None of those came with it: give them again, or unpack the run from a pack.`,
    );
  }
  const record = recordIn(own.about);
  const conditions = conditionsIn(own.about, record?.conditions ?? {});
  if (!record) {
    const ofCsv = msg`An exported CSV holds the torque and the simulated mark. The run's conditions, corrections by hand, calibration and filter are not in it: give the conditions again, or export the run as XLSX, which comes back whole.`;
    const ofWorkbook = msg`This export gave back its torque and conditions. It has no record of the run's corrections by hand, calibration or filter.`;
    return own.about.length === 0 ? lost(ofCsv) : { ...lost(ofWorkbook), conditions };
  }
  const { formatVersion, channels, gaps, samples, startS, ...carried } = record;
  if (!isAsRecorded || samples !== trace.timeS.length || !givesLoad(own.raw, channels[0], trace.columns[0])) {
    const text = msg`These are not the samples as they were exported, so the run's corrections by hand, calibration and filter were left out. Its conditions were kept.`;
    return { ...lost(text), conditions };
  }
  const whole = {
    timeS: trace.timeS.map((atS) => Number((atS + startS).toFixed(9))),
    columns: trace.columns.with(0, own.raw),
    channels: channels.length === trace.channels.length ? channels : trace.channels.with(0, channels[0]),
    gaps,
  };
  return { ...carried, conditions, trace: whole };
}

const lost = (text: Words): { warnings: Notice[] } => ({ warnings: [notice("run-record-lost", text)] });

function recordIn(about: string[][]): z.infer<typeof exportedRunSchema> | undefined {
  const parts = about.filter(([label]) => label === LABEL).map(([, part = ""]) => part.slice(1, -1));
  try {
    const record = JSON.parse(parts.join(""));
    return exportedRunSchema.parse(record.formatVersion ? record : runOfVersion2.parse(record));
  } catch {
    return undefined;
  }
}

/** A condition that was corrected in the sheet takes the place of the recorded one. */
function conditionsIn(about: string[][], recorded: Conditions): Conditions {
  const flat = (value: unknown): string => String(value).replace(/\s+/g, " ").trim().slice(0, CELL_LETTERS);
  const typed = CONDITION_IDS.flatMap((id) => {
    const text = about.find(([label]) => label === id)?.[1];
    if (!text || flat(text) === flat(recorded[id])) return [];
    const { letters, choices } = quantity(id);
    const value = letters || choices ? text : Number(text.replace(",", "."));
    if (carriedSchema.shape.conditions.safeParse({ [id]: value }).success) return [[id, value]];
    throw new InputError(
      msg`The sheet "About" gives ${id} as "${text.slice(0, 60)}", which it cannot be. Correct that cell.`,
    );
  });
  return changedConditions(recorded, Object.fromEntries(typed));
}

/** Whether the raw readings still lead to the column beside them, which a user may have edited. */
function givesLoad(raw: Float64Array, channel: Channel, load: Float64Array): boolean {
  const size = loadIn(lineOf(channel).unit)?.size;
  // With no load to give, it was the raw column that was read.
  const expected = size ? valuesOf(raw, channel).map((value) => size * value) : raw;
  return (
    raw.length === load.length &&
    expected.every((value, row) => Math.abs(value - load[row]) <= 1e-9 * (1 + Math.abs(load[row])))
  );
}
