import { needsCalibration } from "../../analysis/cut/operations/operations.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { significant, withUnit } from "../../analysis/quantities/wording.ts";
import { lineOf, RIG_LIMIT_NM } from "../../analysis/signal/channel.ts";
import { counted, msg, type Words } from "../../analysis/wording/message.ts";
import type { Run } from "./run-schema.ts";

/** Something to know about a run before trusting it: a word for lists, and a sentence for its page. */
export interface RunFlag extends Notice {
  label: Words;
  tone: "info" | "warning" | "danger";
}

const LOOKS = {
  recording: { label: msg`Recording @@ under way`, tone: "info" },
  interrupted: { label: msg`Interrupted`, tone: "danger" },
  failed: { label: msg`Failed`, tone: "danger" },
  simulated: { label: msg`Simulated`, tone: "warning" },
  uncalibrated: { label: msg`Uncalibrated`, tone: "warning" },
  "beyond-calibration": { label: msg`Beyond calibration`, tone: "warning" },
  overload: { label: msg`Overload`, tone: "danger" },
} as const;

/** `peak` is the largest filtered load of either sign, where it is known. */
export function flagsOf({ status, error, source, gaps, channels: [channel], conditions }: Run, peak = 0): RunFlag[] {
  const flags: RunFlag[] = [];
  const flag = (code: keyof typeof LOOKS, text: Words): number => flags.push({ code, text, ...LOOKS[code] });
  const { unit, quantity } = lineOf(channel);
  const load = (value: number): Words => withUnit(significant(value, 3), unit);

  if (status === "recording") flag(status, msg`This run is still being recorded. It is analysed when it ends.`);
  if (status === "interrupted")
    flag(status, msg`The recording was interrupted. Every whole line written until then is kept.`);
  if (status === "failed") flag(status, error ?? msg`The recording failed.`);
  if (source.simulated) flag("simulated", msg`These samples are simulated. Nothing was measured.`);
  if (needsCalibration(conditions, unit))
    flag("uncalibrated", msg`The readings are not in N·m, so there is no k_c. Give this run a calibration.`);
  const calibrated = channel.calibration?.range ? Math.max(...channel.calibration.range.map(Math.abs)) : Infinity;
  if (peak > calibrated)
    flag(
      "beyond-calibration",
      msg`The load reached ${load(peak)}, and the calibration goes up to ${load(calibrated)}.`,
    );
  // An imported file may come from a larger dynamometer.
  if (quantity === "torque" && source.kind !== "import" && peak > RIG_LIMIT_NM)
    flag("overload", msg`The torque reached ${load(peak)}, beyond the dynamometer's ${load(RIG_LIMIT_NM)}.`);
  if (gaps.length === 0) return flags;
  const missingS = gaps.reduce((sum, { fromS, toS }) => sum + toS - fromS, 0);
  const text = msg`Samples are missing for ${significant(missingS, 3)} s in all.`;
  return [...flags, { code: "gap", label: msg`${counted(gaps.length, "gap")}`, tone: "warning", text }];
}
