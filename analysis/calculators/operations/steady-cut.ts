import type { PredictedLoad } from "../working/working.ts";

/** Travel over which a drill's standard 118° point enters, in diameters. */
export const DRILL_POINT_LENGTH = 0.3;

interface Pass {
  entryMm: number;
  lengthMm: number;
  feedRateMmMin: number;
  /** The tool stops at full load, as in a blind hole. */
  blind?: boolean;
}

/** The sources give only the steady load. It is taken to rise and fall evenly while the edge enters and leaves. */
export function steadyCut(name: string, unit: PredictedLoad["unit"], level: number, pass: Pass): PredictedLoad {
  const { entryMm, lengthMm, feedRateMmMin, blind } = pass;
  const endMm = entryMm + lengthMm;
  const travelMm = [0, Math.min(entryMm, lengthMm), blind ? endMm : Math.max(entryMm, lengthMm), endMm];
  return { name, unit, timeS: travelMm.map((mm) => (60 * mm) / feedRateMmMin), values: [0, level, level, 0] };
}
