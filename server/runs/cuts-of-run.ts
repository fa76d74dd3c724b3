import { type AnalysedCuts, analyseCuts } from "../../analysis/cut/analyse-cuts.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { valueHeading, valuesOf } from "../../analysis/signal/channel.ts";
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

type Settings = Pick<Run, "conditions" | "filter" | "warnings"> &
  Partial<Pick<Run, "stageCorrections" | "readings" | "struckOut">>;

/** The one analysis of a run or a file, for its page, its report and the terminal. `doubts` are those on its samples. */
export function cutsOfRun(trace: Trace, settings: Settings, doubts: Notice[]): AnalysedCuts {
  const { conditions, filter, warnings, stageCorrections, readings, struckOut } = settings;
  const [{ values, ...leading }, ...further] = trace.channels.map((channel, index) => ({
    ...valueHeading(channel),
    values: valuesOf(trace.columns[index], channel),
  }));
  const [{ calibration, holdsZero }] = trace.channels;
  return analyseCuts(
    { timeS: trace.timeS, values, gaps: trace.gaps },
    {
      ...leading,
      ...{ further, holdsZero, calibrationUncertainty: calibration?.uncertainty },
      ...{ conditions, filter, stageCorrections, readings, struckOut },
      doubts: [...doubts, ...warnings.filter(({ code }) => DOUBTING_WARNINGS.includes(code))],
    },
  );
}

/** Whether a trace that is no run holds a cut beyond doubt. */
export function holdsCut(trace: Trace, settings: Settings): boolean {
  return cutsOfRun(trace, settings, []).results.some(({ doubts }) => doubts.length === 0);
}
