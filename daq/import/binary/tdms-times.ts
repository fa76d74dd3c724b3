import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import type { Stretch } from "../table/stretches.ts";
import { type Properties, SECONDS_1904_TO_1970, type TdmsObject } from "./tdms-segments.ts";

/** A program that stamps each write by the computer's clock is off by up to a tick of it, and that is no pause. */
const CLOCK_TICK_S = 0.02;

/** When each of a group's channels took its samples. Undefined for one that has no timing. */
export function stretchesOf(channels: TdmsObject[]): (Stretch[] | undefined)[] {
  const dates = channels.flatMap(({ timings }) => timings.flatMap(({ properties }) => dateOf(properties) ?? []));
  const originS = dates[0] ?? 0;
  return channels.map(({ timings }) => {
    const firstStepS = timings.map(({ properties }) => stepOf(properties)).find(Boolean);
    if (!firstStepS) return undefined;
    const stretches: Stretch[] = [];
    for (const { fromRow, properties } of timings) {
      const last = stretches.at(-1);
      const stepS = stepOf(properties) ?? last?.stepS ?? firstStepS;
      const offsetS = Number(properties.get("wf_start_offset")) / perSecond(properties);
      const statedS = (dateOf(properties) ?? originS) - originS + (Number.isFinite(offsetS) ? offsetS : 0);
      const dueS = last ? last.startS + (fromRow - last.fromRow) * last.stepS : -Infinity;
      // A start that lies behind us is the first one repeated, or a clock that was set back: the samples follow on.
      const isLater = statedS > dueS + Math.max(CLOCK_TICK_S, stepS / 2);
      if (isLater || stepS !== last?.stepS) stretches.push({ fromRow, startS: isLater ? statedS : dueS, stepS });
    }
    return stretches;
  });
}

/** A waveform with relative time starts at LabVIEW's zero, which is no date. */
function dateOf(properties: Properties): number | undefined {
  const dateS = Number(properties.get("wf_start_time"));
  return Number.isFinite(dateS) && dateS !== -SECONDS_1904_TO_1970 ? dateS : undefined;
}

const perSecond = (properties: Properties): number =>
  unitsPerSecond(String(properties.get("wf_xunit_string") || "s")) ?? Number.NaN;

/** LabVIEW writes an increment of 1 for data that has no timing, so that one is not believed. */
function stepOf(properties: Properties): number | undefined {
  const increment = Number(properties.get("wf_increment"));
  const stepS = increment / perSecond(properties);
  return stepS > 1e-15 && stepS < 1e9 && (increment !== 1 || properties.get("wf_xunit_string")) ? stepS : undefined;
}
