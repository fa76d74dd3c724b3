import * as z from "zod";
import { fixed } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { spanSchema } from "./span.ts";

/** What a level can be kept as, and what it is then called. */
export const READ_AS = { cuttingTorqueNm: msg`M_cut`, totalTorqueNm: msg`M_total`, steadyLevel: msg`steady level` };
export type ReadAs = keyof typeof READ_AS;

/** Which of a cut's levels each is. */
export const LEVEL_KEYS = {
  cuttingTorqueNm: "cuttingLevel",
  totalTorqueNm: "totalLevel",
  steadyLevel: "steadyLevel",
} as const;

/** A level read by hand. Only its times are stored, so that its value follows a new calibration. */
export const readingSchema = z.strictObject({
  /** Its cut. It counts only where no cut is found at the level: readings with one span then make one cut. */
  span: spanSchema,
  as: z.enum(Object.keys(READ_AS) as ReadAs[]),
  /** Null counts from the readings' own zero. */
  zeroS: spanSchema.nullable(),
  levelS: spanSchema,
});

export type Reading = z.infer<typeof readingSchema>;

/** A cut's stage boundaries as the user has put them. They wait while the run's operation has other stages. */
export const stageCorrectionSchema = z.object({
  span: spanSchema,
  staging: z.string(),
  /** The start of each stage, and the end of the last. */
  boundariesS: z.array(z.number()).max(6),
});

export type StageCorrection = z.infer<typeof stageCorrectionSchema>;

/** A reading with what the samples give for it. */
export interface ReadLevel extends Reading {
  /** The level's distance from the zero. */
  value: number;
  uncertainty: number;
  sign: 1 | -1;
  zero: number;
  /** The standard deviation of the level's samples. */
  spread: number;
  samples: number;
}

export function describeReading({ zeroS, levelS }: Pick<Reading, "zeroS" | "levelS">): Words {
  const [from, to, zeroFrom, zeroTo] = [...levelS, ...(zeroS ?? [])].map((atS) => fixed(atS, 3));
  return zeroS
    ? msg`read by hand from ${from} to ${to} s, with the zero from ${zeroFrom} to ${zeroTo} s`
    : msg`read by hand from ${from} to ${to} s, with no zero`;
}
