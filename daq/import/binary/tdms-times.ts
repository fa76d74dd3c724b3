import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import type { EvenStretch } from "../table/file-table.ts";
import { type Properties, SECONDS_1904_TO_1970, type TdmsObject } from "./tdms-segments.ts";

/** A program that stamps each write by the computer's clock is off by up to a tick of it, and that is no pause. */
const CLOCK_TICK_S = 0.02;

/** When each of a group's channels took its samples. Undefined for one that has no timing. */
export function channelTimes(channels: TdmsObject[]): (EvenStretch[] | undefined)[] {
  const dates = channels.flatMap(({ timings }) => timings.flatMap(({ properties }) => dateOf(properties) ?? []));
  const originS = dates[0] ?? 0;
  return channels.map(({ timings }) => {
    const firstRateHz = timings.map(({ properties }) => rateOf(properties)).find(Boolean);
    if (!firstRateHz) return undefined;
    const stretches: EvenStretch[] = [];
    for (const { fromRow, properties } of timings) {
      const last = stretches.at(-1);
      const rateHz = rateOf(properties) ?? last?.rateHz ?? firstRateHz;
      const offsetS = Number(properties.get("wf_start_offset")) / perSecond(properties);
      const statedS = (dateOf(properties) ?? originS) - originS + (Number.isFinite(offsetS) ? offsetS : 0);
      const dueS = last ? last.startS + (fromRow - last.fromRow) / last.rateHz : -Infinity;
      // A start that lies behind us is the first one repeated, or a clock that was set back: the samples follow on.
      const isLater = statedS > dueS + Math.max(CLOCK_TICK_S, 0.5 / rateHz);
      if (isLater || rateHz !== last?.rateHz) stretches.push({ fromRow, startS: isLater ? statedS : dueS, rateHz });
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
function rateOf(properties: Properties): number | undefined {
  const increment = Number(properties.get("wf_increment"));
  const stepS = increment / perSecond(properties);
  return stepS > 1e-15 && stepS < 1e9 && (increment !== 1 || properties.get("wf_xunit_string")) ? 1 / stepS : undefined;
}
