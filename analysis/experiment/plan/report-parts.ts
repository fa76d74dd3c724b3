import { refuseAt } from "../../quantities/input-error.ts";
import { msg } from "../../wording/message.ts";

/** What can be left out of an experiment's report. Its conclusion and its exclusions cannot. */
export const REPORT_PARTS = {
  conditions: msg`Conditions`,
  data: msg`Plan and data`,
  tests: msg`Equations and tests`,
  charts: msg`Charts of the fit`,
  comparison: msg`Comparison with the models`,
  method: msg`Method`,
  uncertainty: msg`Calibration and uncertainty`,
  cuts: msg`Each cut's curve`,
  notes: msg`Notes and corrections`,
  sources: msg`Where the data came from`,
} as const;

/** Those that are wholly in the appendix. */
export const APPENDIX_PARTS: ReportPart[] = ["method", "uncertainty", "notes", "cuts", "sources"];

export type ReportPart = keyof typeof REPORT_PARTS;
export const REPORT_PART_IDS = Object.keys(REPORT_PARTS) as ReportPart[];

/** A longer experiment's report draws only its doubtful cuts, unless all are asked for. */
export const MOST_CURVES = 60;

/** From a list with commas. */
export function reportPartsIn(text: string): ReportPart[] {
  return (text.toLowerCase().match(/[^,\s]+/g) ?? []).map((word) => {
    const part = REPORT_PART_IDS.find((id) => id === word);
    const text = msg`A report has no part "${word}" to leave out. Choose from ${REPORT_PART_IDS.join(", ")}.`;
    return part ?? refuseAt("omit", text, REPORT_PART_IDS);
  });
}
