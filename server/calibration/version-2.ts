import { z } from "zod";

/** A torque's unit needs no calibration of its own, so one that only stood for it goes. */
export const calibrationOfVersion2 = z
  .looseObject({ origin: z.string(), rangeNm: z.unknown().optional(), uncertaintyNm: z.unknown().optional() })
  .nullish()
  .transform((old) =>
    old && old.origin !== "unit" ? { ...old, range: old.rangeNm, uncertainty: old.uncertaintyNm } : null,
  );

export const weighingOfVersion2 = z.looseObject({
  calibration: calibrationOfVersion2,
  points: z.array(z.looseObject({ torqueNm: z.number() }).transform((point) => ({ ...point, load: point.torqueNm }))),
});
