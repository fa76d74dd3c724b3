import * as z from "zod";
import { readingSchema, stageCorrectionSchema } from "../../analysis/cut/model/reading.ts";
import { spanSchema } from "../../analysis/cut/model/span.ts";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { wordsSchema } from "../../analysis/quantities/schema-words.ts";
import { channelSchema } from "../../analysis/signal/channel.ts";
import { rcFilterSchema } from "../../analysis/signal/rc-filter.ts";
import { MAX_CHANNELS } from "../../analysis/signal/trace.ts";

const formerCutsSchema = z.object({
  /** Where the edges and readings of each number lay. */
  marks: z.array(z.object({ cut: z.int(), span: spanSchema })),
  /** By number. Null until they are first needed. One that nothing bears out is unsure, until the user has looked. */
  spans: z.array(z.object({ span: spanSchema, isSure: z.boolean() })).nullable(),
});

/** `runs/ID/run.json`. Only what cannot be derived from the samples. */
export const runSchema = z.object({
  name: z.string().max(300),
  /** `interrupted` is never written: it is how a `recording` run reads once its process is gone. */
  status: z.enum(["recording", "complete", "interrupted", "failed"]),
  error: wordsSchema.nullable(),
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
  /** Its place in the order of cutting: its start in milliseconds, unless the clock or the user said otherwise. */
  order: z.number().optional(),
  /** Null until the run has ended cleanly; the sample file is then the only count. */
  samples: z.int().nullable(),
  /** SHA-256 of samples.csv at a clean end. Absent in runs of format version 1. */
  checksum: z.string().optional(),
  /** A hash of the first channel's raw readings alone, by which twins are found; null where they never change. */
  fingerprint: z.string().nullable().optional(),
  /** Cuts are found on the first. */
  channels: z.array(channelSchema).min(1).max(MAX_CHANNELS),
  conditions: conditionsSchema,

  filter: rcFilterSchema,
  gaps: z.array(z.object({ fromS: z.number(), toS: z.number(), reason: wordsSchema })),
  rejectedLines: z.int(),
  /** The first few of them. */
  rejections: z.array(z.object({ line: z.string(), reason: wordsSchema })),
  /** What was noticed while recording or importing, such as an overload. */
  warnings: z.array(z.object({ code: z.string(), text: wordsSchema })),
  stageCorrections: z.array(stageCorrectionSchema),
  /** Levels that the user read off the plot. */
  readings: z.array(readingSchema).default([]),
  /** Where the user has struck a cut out. */
  struckOut: z.array(spanSchema).default([]),
  /** All of it is one steady cut, measured from zero. */
  isWhole: z.boolean().default(false),
  /** Only in a run of format version 2 or 1, whose cuts were known by their numbers. */
  formerCuts: formerCutsSchema.optional(),
  /** Each change made after recording, in words. */
  history: z.array(z.object({ at: z.iso.datetime(), change: wordsSchema })),
});

export type Run = z.infer<typeof runSchema>;

export const UNEDITED = { stageCorrections: [], readings: [], struckOut: [], isWhole: false, history: [] };

export const cuttingOrder = ({ order, startedAt }: Pick<Run, "order" | "startedAt">): number =>
  order ?? Date.parse(startedAt);

export const byCuttingOrder = (a: Run & { id: string }, b: Run & { id: string }): number =>
  cuttingOrder(a) - cuttingOrder(b) || Date.parse(a.startedAt) - Date.parse(b.startedAt) || (a.id < b.id ? -1 : 1);

/** Runs from one port, or files, with the same columns are taken for one gauge's. */
export function isSameGauge(...both: Pick<Run, "source" | "channels">[]): boolean {
  const [one, other] = both.map(({ source, channels }) =>
    JSON.stringify([source.kind === "serial" ? source.name : source.kind, channels.map(({ name }) => name)]),
  );
  return one === other;
}
