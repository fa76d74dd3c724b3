import { type AnalysedCuts, analyseCuts } from "../../analysis/cut/analyse-cuts.ts";
import type { ChannelTrace } from "../../analysis/cut/curve/bins.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import type { Run } from "./run-schema.ts";

/** What the bench noticed about the readings themselves, and so puts every cut in doubt. */
const DOUBTING_WARNINGS = [
  "peak-hold",
  "wrap-around",
  "clock-slow",
  "unit-changed",
  "port-shared",
  "column-changed",
  "header-changed",
  "calibration-suspended",
];

type Settings = Pick<Run, "conditions" | "filter" | "warnings"> & Partial<Pick<Run, "stageCorrections" | "readings">>;

/** The one analysis of a run or a file, for its page, its report and the terminal. `doubts` are those on its samples. */
export function cutsOfRun(trace: ChannelTrace, channel: Channel, settings: Settings, doubts: Notice[]): AnalysedCuts {
  const { conditions, filter, warnings, stageCorrections, readings } = settings;
  return analyseCuts(trace, {
    conditions,
    unit: lineOf(channel).unit,
    calibrationUncertainty: channel.calibration?.uncertainty,
    filter,
    stageCorrections,
    readings,
    doubts: [...doubts, ...warnings.filter(({ code }) => DOUBTING_WARNINGS.includes(code))],
  });
}

/** Whether a trace that is no run holds a cut beyond doubt. */
export function holdsCut({ timeS, columns, channels: [channel], gaps }: Trace, settings: Settings): boolean {
  const { results } = cutsOfRun({ timeS, values: valuesOf(columns[0], channel), gaps }, channel, settings, []);
  return results.some(({ doubts }) => doubts.length === 0);
}
