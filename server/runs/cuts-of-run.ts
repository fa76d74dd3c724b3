import { type AnalysedCuts, analyseCuts } from "../../analysis/cut/analyse-cuts.ts";
import type { TorqueTrace } from "../../analysis/cut/curve/bins.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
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

type Settings = Pick<Run, "conditions" | "calibration" | "filter" | "warnings"> &
  Partial<Pick<Run, "stageCorrections" | "readings">>;

/** The one analysis of a run or a file, for its page, its report and the terminal. `doubts` are those on its samples. */
export function cutsOfRun(trace: TorqueTrace, unit: string | null, settings: Settings, doubts: Notice[]): AnalysedCuts {
  const { conditions, calibration, filter, warnings, stageCorrections, readings } = settings;
  return analyseCuts(trace, conditions, {
    unit,
    filter,
    stageCorrections,
    readings,
    calibrationUncertaintyNm: calibration?.uncertaintyNm,
    doubts: [...doubts, ...warnings.filter(({ code }) => DOUBTING_WARNINGS.includes(code))],
  });
}
