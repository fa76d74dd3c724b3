import * as z from "zod";
import { readingSchema } from "../../analysis/cut/reading.ts";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { calibrationSchema } from "../../analysis/signal/calibration.ts";
import { rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { MAX_CHANNELS } from "../../analysis/signal/trace.ts";

/** `runs/ID/run.json`. Only what cannot be derived from the samples. */
export const runSchema = z.object({
  name: z.string().max(300),
  /** `interrupted` is never written: it is how a `recording` run reads once its process is gone. */
  status: z.enum(["recording", "complete", "interrupted", "failed"]),
  error: z.string().nullable(),
  source: z.object({
    kind: z.enum(["serial", "replay", "import", "simulator"]),
    /** The port or the file. */
    name: z.string(),
    /** Also true for a replay or an import of simulated samples. */
    simulated: z.boolean(),
  }),
  softwareVersion: z.string(),
  startedAt: z.iso.datetime(),
  endedAt: z.iso.datetime().nullable(),
  /** Null until the run has ended cleanly; the sample file is then the only count. */
  samples: z.int().nullable(),
  /** SHA-256 of samples.csv at a clean end. Absent in runs of format version 1. */
  checksum: z.string().optional(),
  /** A hash of the torque's raw readings alone, by which twins are found; null where they never change. */
  fingerprint: z.string().nullable().optional(),
  /** The torque's channel comes first. */
  channels: z
    .array(z.object({ name: z.string(), unit: z.string().nullable() }))
    .min(1)
    .max(MAX_CHANNELS),
  conditions: conditionsSchema,
  calibration: calibrationSchema.nullable(),
  tareRaw: z.number().nullable(),
  filter: rcFilterSchema,
  gaps: z.array(z.object({ fromS: z.number(), toS: z.number(), reason: z.string() })),
  rejectedLines: z.int(),
  /** The first few of them. */
  rejections: z.array(z.object({ line: z.string(), reason: z.string() })),
  /** What was noticed while recording or importing, such as an overload. */
  warnings: z.array(z.object({ code: z.string(), text: z.string() })),
  /** Stage boundaries that the user moved: for the nth cut, the start of each stage and the end of the last. */
  stageCorrections: z.array(z.object({ cut: z.int().nonnegative(), boundariesS: z.array(z.number()).max(6) })),
  /** Levels that the user read off the plot. */
  readings: z.array(readingSchema).optional(),
  /** Each change made after recording, in words. */
  history: z.array(z.object({ at: z.iso.datetime(), change: z.string() })),
});

export type Run = z.infer<typeof runSchema>;
