import { needsCalibration } from "../../analysis/cut/operations/operations.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { counted, significant } from "../../analysis/quantities/numbers.ts";
import { RIG_LIMIT_NM } from "../../analysis/signal/calibration.ts";
import { lineOf } from "../../analysis/signal/channel.ts";
import type { Run } from "./run-schema.ts";

/** Something to know about a run before trusting it: a word for lists, and a sentence for its page. */
export interface RunFlag extends Notice {
  label: string;
  tone: "info" | "warning" | "danger";
}

/** `peak` is the largest filtered torque of either sign, where it is known. */
export function flagsOf(run: Run, peak: number = 0): RunFlag[] {
  const flags: RunFlag[] = [];
  const flag = (code: string, label: string, tone: RunFlag["tone"], text: string): number =>
    flags.push({ code, label, tone, text });
  const {
    status,
    source,
    gaps,
    channels: [channel],
  } = run;
  const { unit, quantity } = lineOf(channel);
  const reached = `The ${quantity} reached ${significant(peak, 3)} ${unit}`;

  if (status === "recording")
    flag("recording", "Recording", "info", "This run is still being recorded. It is analysed when it ends.");
  if (status === "interrupted") {
    flag(
      "interrupted",
      "Interrupted",
      "danger",
      "The recording was interrupted. Every whole line written until then is kept.",
    );
  }
  if (status === "failed") flag("failed", "Failed", "danger", run.error ?? "The recording failed.");
  if (source.simulated) flag("simulated", "Simulated", "warning", "These samples are simulated. Nothing was measured.");
  if (needsCalibration(run.conditions, unit)) {
    flag(
      "uncalibrated",
      "Uncalibrated",
      "warning",
      "The readings are not in N·m, so there is no k_c. Give this run a calibration.",
    );
  }
  const calibrated = channel.calibration?.range ? Math.max(...channel.calibration.range.map(Math.abs)) : Infinity;
  if (peak > calibrated) {
    flag(
      "beyond-calibration",
      "Beyond calibration",
      "warning",
      `${reached}, and the calibration goes up to ${significant(calibrated, 3)} ${unit}.`,
    );
  }
  // An imported file may come from a larger dynamometer.
  if (quantity === "torque" && source.kind !== "import" && peak > RIG_LIMIT_NM) {
    flag("overload", "Overload", "danger", `${reached}, beyond the dynamometer's ${RIG_LIMIT_NM} N·m.`);
  }
  if (gaps.length > 0) {
    const missingS = gaps.reduce((sum, { fromS, toS }) => sum + toS - fromS, 0);
    flag(
      "gap",
      counted(gaps.length, "gap"),
      "warning",
      `Samples are missing for ${significant(missingS, 3)} s in all.`,
    );
  }
  return flags;
}
