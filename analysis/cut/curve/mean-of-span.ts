import { sampleStandardDeviation } from "simple-statistics";
import { binned, type ChannelTrace, samplesBetween } from "./bins.ts";
import { sumLoads } from "./load-sums.ts";

/** The samples of a stretch, as a ruler would read them. */
export interface SpanMean {
  samples: number;
  mean: number;
  /** The standard deviation of the samples. */
  spread: number;
  /** The standard uncertainty of the mean. */
  uncertainty: number;
}

const PARTS = 8;

/** Null without samples. Neighbouring samples are not independent, so the uncertainty is from the means of eight parts. */
export function meanOfSpan(trace: ChannelTrace, fromS: number, toS: number): SpanMean | null {
  const span = samplesBetween(trace, fromS, toS);
  const samples = span.values.length;
  if (samples === 0) return null;
  // Counted from the first value, the squares lose no digits to a large offset.
  const [zero] = span.values;
  const { mean, squares } = sumLoads(span, [[fromS, toS]], { zero, drift: 0, fromS, size: 1 });
  const parts = binned(span, 0, Math.min(PARTS, samples)).values.slice(0, PARTS);
  const uncertainty = parts.length > 1 ? sampleStandardDeviation(parts) / Math.sqrt(parts.length) : 0;
  return { samples, mean: zero + Number(mean), spread: Math.sqrt(squares / Math.max(1, samples - 1)), uncertainty };
}
