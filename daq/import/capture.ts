import { checked, InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { type Batch, type Gap, joinBatches, type Trace } from "../../analysis/signal/trace.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { LineReader } from "../lines/line-reader.ts";
import { clockIn, lineSettingsSchema } from "../lines/line-settings.ts";
import { rejectedNotices, type Stream } from "../lines/sink.ts";
import type { Recipe } from "./recipe/recipe.ts";

interface CaptureOptions extends Pick<Recipe, "column" | "rateHz" | "timeUnit"> {
  /** When the terminal received each line, where it noted that. */
  arrivalS?: ArrayLike<number>;
  /** A capture that began in mid-stream may have lost the start of its first line. */
  firstLineIsWhole: boolean;
}

const LINES_AT_ONCE = 4096;

/** Lines that a terminal saved, read as if they came from the port. */
export function readCapture(
  lines: string[],
  { column, rateHz, timeUnit, arrivalS, firstLineIsWhole }: CaptureOptions,
): { trace: Trace; warnings: Notice[]; simulated: boolean } {
  const streams: Stream[] = [];
  const batches: Batch[] = [];
  const gaps: Gap[] = [];
  const rejections: { line: string; reason: Words }[] = [];
  const warnings = new Map<string, Notice>();
  const reader = new LineReader(checked(lineSettingsSchema, { column, rateHz, clock: clockIn(timeUnit) }), {
    stream: (stream) => streams.push(stream),
    samples: (batch) => batches.push(batch),
    gap: (gap) => gaps.push(gap),
    rejected: (line, { text }) => rejections.push({ line, reason: text }),
    warn: (warning) => warnings.set(warning.code, warning),
  });
  if (firstLineIsWhole) reader.push(Buffer.from("\n"), 0);
  for (let start = 0, end = 0; start < lines.length; start = end) {
    const atS = arrivalS?.[start] ?? 0;
    while (end < lines.length && end - start < LINES_AT_ONCE && (arrivalS?.[end] ?? 0) === atS) end++;
    reader.push(Buffer.from(`${lines.slice(start, end).join("\n")}\n`), atS);
    reader.tick(atS);
  }
  reader.flush(arrivalS?.[lines.length - 1] ?? 0);

  const stream = streams.at(-1);
  if (!stream || batches.length === 0)
    throw reader.settingsProblem ?? new InputError(msg`No readings were found in its lines.`);
  if (stream.timing === "estimate" && !arrivalS) {
    refuseAt("rateHz", msg`Its lines hold no time in a known unit. Give the time's unit, or the sample rate.`);
  }
  return {
    trace: { ...joinBatches(batches), channels: stream.channels, gaps },
    warnings: [...stream.doubts, ...warnings.values(), ...rejectedNotices(rejections.length, rejections[0])],
    simulated: reader.simulated,
  };
}
