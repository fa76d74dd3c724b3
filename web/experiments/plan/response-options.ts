import { type ChannelMeasure, channelMeasures, measureWords } from "../../../analysis/cut/model/channel-measure.ts";
import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import type { Heading } from "../../../analysis/quantities/headings.ts";
import { type Conditions, MEASURED } from "../../../analysis/quantities/quantity.ts";
import { valueHeading } from "../../../analysis/signal/channel.ts";
import { INSPECTED, INSPECTED_KEYS } from "../../../analysis/tool/inspection.ts";
import { benchState } from "../../client/live.ts";

/** The figures that this operation's cuts give, then a thread's inspection. An empty value is one that is typed. */
export function responseOptions(
  conditions: Conditions,
  rows: { channels: Heading[] }[] = [],
): { value: string; label: string }[] {
  return [
    ...operationFor(conditions).measures.map((key) => ({
      value: MEASURED[key].heading,
      label: MEASURED[key].label,
    })),
    ...channelOptions(rows),
    ...(operationFor(conditions).makesThread ? INSPECTED_KEYS : []).map((key) => ({
      value: key,
      label: `${INSPECTED[key].label}, inspected`,
    })),
    { value: "", label: "Something else, typed" },
  ];
}

/** The figures of each channel of the rows' cuts; where there are none yet, of the Bench's channels. */
export function channelOptions(rows: { channels: Heading[] }[]): { value: ChannelMeasure; label: string }[] {
  const ofBench = (benchState.peek()?.channels ?? []).map(valueHeading);
  const ofRows = rows.flatMap(({ channels }) => channelMeasures(channels));
  const measures = rows.some(({ channels }) => channels.length > 0) ? ofRows : channelMeasures(ofBench);
  return [...new Set(measures)].map((value) => ({ value, label: measureWords(value).label }));
}
