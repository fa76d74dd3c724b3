import type { Bins } from "../../cut/curve/bins.ts";
import type { Cut, Figures } from "../../cut/model/cut.ts";
import type { PredictedCut } from "../../cut/operations/operation.ts";
import { type Channel, shownLine } from "../../signal/channel.ts";

// biome-ignore format: a list
const LOADS = [
  "cuttingLevel", "totalLevel", "steadyLevel", "peak", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "peakTorqueNm",
  "zero", "driftPerS", "zeroShift", "levelUncertainty", "mean", "rms", "pulsation", "value", "uncertainty", "spread",
  "measured", "fitted", "amplitude", "stageMeans", "values",
];

/** With each load that it holds, alone or in a list, multiplied. */
function loadsTimes<Part extends object | null>(part: Part, factor: number): Part {
  const times = (load: unknown): unknown =>
    Array.isArray(load) ? load.map(times) : typeof load === "number" ? factor * load : load;
  const loads = Object.entries(part ?? {}).flatMap(([key, load]) => (LOADS.includes(key) ? [[key, times(load)]] : []));
  return part && { ...part, ...Object.fromEntries(loads) };
}

/** Only for showing: its loads are in the unit in which its channel is shown, whatever their names say. */
export function shownCut(cut: Cut, channel: Channel | undefined): Cut {
  const { unit, factor } = channel ? shownLine(channel) : { unit: null, factor: 1 };
  if (factor === 1) return cut;
  return {
    ...loadsTimes(cut, factor),
    unit,
    reversal: loadsTimes(cut.reversal, factor),
    pulsation: loadsTimes(cut.pulsation, factor),
    curve: loadsTimes(cut.curve, factor),
    spectrum: loadsTimes(cut.spectrum, factor),
    automatic: loadsTimes<Figures | null>(cut.automatic, factor),
    readings: cut.readings.map((reading) => loadsTimes(reading, factor)),
    channels: cut.channels.map((each) => (each.unit === cut.unit ? { ...loadsTimes(each, factor), unit } : each)),
  };
}

export function shownPrediction(prediction: PredictedCut, channel: Channel | undefined): PredictedCut {
  const factor = channel ? shownLine(channel).factor : 1;
  return { ...loadsTimes(prediction, factor), curve: loadsTimes<Bins>(prediction.curve, factor) };
}
