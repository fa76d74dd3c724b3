import type { Notice } from "../../quantities/notice.ts";
import { SpikeFilter, spikeNotice } from "../../signal/spikes.ts";
import type { ChannelTrace } from "../curve/bins.ts";

/** Where the load may pulse, single samples that leap more often than this are a cutter's teeth, coarsely sampled. */
const MOST_SPIKES_SHARE = 0.004;

export function withoutLoneSpikes(trace: ChannelTrace, mayPulse: boolean): { trace: ChannelTrace; warnings: Notice[] } {
  const filter = new SpikeFilter();
  const values = filter.take(trace.values);
  const areSpikes = filter.count > 0 && (!mayPulse || filter.count <= 10 + MOST_SPIKES_SHARE * values.length);
  return areSpikes ? { trace: { ...trace, values }, warnings: [spikeNotice(filter.count)] } : { trace, warnings: [] };
}
