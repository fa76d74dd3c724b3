import { z } from "zod";
import { spanSchema } from "../../analysis/cut/model/span.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { OPERATION_IDS } from "../../analysis/quantities/registry.ts";
import { LOAD_UNITS } from "../../analysis/quantities/units.ts";
import { calibrationOfVersion2 } from "../calibration/version-2.ts";
import { conditionsOfVersion2, loadOfVersion2 } from "../toolbox/version-2.ts";

const oldSchema = z.looseObject({
  channels: z.array(z.looseObject({ unit: z.string().nullable() })).min(1),
  conditions: z.looseObject({ operation: z.enum(OPERATION_IDS).optional() }),
  calibration: calibrationOfVersion2,
  tareRaw: z.number().nullable(),
  stageCorrections: z.array(z.object({ cut: z.int(), boundariesS: z.array(z.number()) })),
  readings: z.array(z.looseObject({ cut: z.int(), levelS: spanSchema })).default([]),
});

/** The calibration and the tare become the first channel's. An edge or a reading tells by itself where its cut lies. */
export const runOfVersion2 = oldSchema.transform(({ calibration, tareRaw, ...run }) => {
  const gives = loadOfVersion2(run.conditions);
  const [first, ...further] = run.channels;
  const unit = first.unit ?? (gives && !calibration ? LOAD_UNITS[gives] : null);
  const stageCorrections = run.stageCorrections
    .map(({ cut, boundariesS }) => ({
      cut,
      span: [boundariesS[0], boundariesS[boundariesS.length - 1]],
      staging: operationFor(run.conditions).staging.id,
      boundariesS,
    }))
    .filter(({ span }) => span[0] < span[1]);
  const readings = run.readings
    .map((reading) => ({ ...reading, span: (run.readings.find(({ cut }) => cut === reading.cut) ?? reading).levelS }))
    .sort((a, b) => a.cut - b.cut);
  return {
    ...run,
    channels: [{ ...first, unit, calibration: calibration && { ...calibration, gives }, tareRaw }, ...further],
    conditions: conditionsOfVersion2.parse(run.conditions),
    stageCorrections,
    readings: readings.map(({ cut, ...reading }) => reading),
    formerCuts: { marks: [...stageCorrections, ...readings], spans: null },
  };
});
