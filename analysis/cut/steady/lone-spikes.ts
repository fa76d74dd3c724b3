import type { Notice } from "../../quantities/notice.ts";
import { withoutSpikes } from "../../signal/spikes.ts";
import type { TorqueTrace } from "../curve/bins.ts";

/** Single samples that leap more often than this are a cutter's teeth, coarsely sampled. */
const MOST_SPIKES_SHARE = 0.004;

export function withoutLoneSpikes(trace: TorqueTrace): { trace: TorqueTrace; warnings: Notice[] } {
  const { values, warnings } = withoutSpikes(trace.torqueNm);
  const changed = values === trace.torqueNm ? 0 : values.filter((value, at) => value !== trace.torqueNm[at]).length;
  if (changed > 10 + MOST_SPIKES_SHARE * values.length) return { trace, warnings: [] };
  return { trace: { ...trace, torqueNm: values }, warnings };
}
