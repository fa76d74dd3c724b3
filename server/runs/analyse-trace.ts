import { type AnalysedCuts, analyseCuts } from "../../analysis/cut/analyse-cuts.ts";
import { distinctNotices, type Notice, notice } from "../../analysis/quantities/notice.ts";
import { channelSchema, valueHeading, valuesOf } from "../../analysis/signal/channel.ts";
import { type Spread, spreadOf } from "../../analysis/signal/scan.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { OpenedTrace } from "./open-trace.ts";
import { flagsOf } from "./run-flags.ts";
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

type Settings = Pick<Run, "conditions" | "filter"> & Partial<Omit<Run, "channels">>;

export interface TraceAnalysis extends AnalysedCuts {
  samples: number;
  startS: number;
  durationS: number;
  unit: string | null;
  /** Of the leading channel's unfiltered values. Null without samples. */
  statistics: Spread | null;
}

const NO_SAMPLES = notice("no-samples", msg`This run has no samples.`);

/** The one analysis of a run or a file, for its page, its report and the terminal. `doubts` are those on its samples. */
export function analyseTrace(trace: Trace, settings: Settings, doubts: Notice[] = []): TraceAnalysis {
  const { status, conditions, filter, warnings = [], stageCorrections, readings, struckOut, isWhole } = settings;
  const [{ values, ...leading }, ...further] = trace.channels.map((channel, index) => ({
    ...valueHeading(channel),
    values: valuesOf(trace.columns[index], channel),
  }));
  const [{ calibration, holdsZero }] = trace.channels;
  const [startS = 0, endS = 0] = [trace.timeS.at(0), trace.timeS.at(-1)];
  const whole = {
    samples: values.length,
    startS,
    durationS: endS - startS,
    unit: leading.unit,
    statistics: values.length > 0 ? spreadOf(values) : null,
  };
  if (status === "recording") return { ...whole, results: [], struck: [], warnings: [] };
  if (values.length === 0) return { ...whole, results: [], struck: [], warnings: [...doubts, NO_SAMPLES] };
  const cuts = analyseCuts(
    { timeS: trace.timeS, values, gaps: trace.gaps },
    {
      ...leading,
      ...{ further, holdsZero, calibrationUncertainty: calibration?.uncertainty },
      ...{ conditions, filter, stageCorrections, readings, struckOut, isWhole },
      doubts: [...doubts, ...warnings.filter(({ code }) => DOUBTING_WARNINGS.includes(code))],
    },
  );
  return { ...whole, ...cuts };
}

/** With all that there is to know before trusting it among its warnings, which a run's page shows apart. */
export function analyseOpened(opened: OpenedTrace): TraceAnalysis {
  const { trace, conditions, run, doubts } = opened;
  const analysis = analyseTrace(trace, opened, doubts);
  const peak = analysis.results.reduce((most, cut) => Math.max(most, cut.peak ?? 0), 0);
  const channels = trace.channels.map((channel) => channelSchema.parse(channel));
  const flags = run ? flagsOf({ ...run, conditions, channels }, peak).filter(({ code }) => code !== "simulated") : [];
  return { ...analysis, warnings: distinctNotices([...opened.warnings, ...flags, ...analysis.warnings]) };
}
