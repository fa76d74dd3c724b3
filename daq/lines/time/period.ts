/** The step from one sample to the next, for a device that has no clock. */
export interface Period {
  readonly isSet: boolean;
  /** Its present length in seconds. */
  readonly lengthS: number;
  /** So many samples came in this time, with none missing. */
  learn(samples: number, waitedS: number): void;
  /** Moves on by some periods, and gives the time there. */
  advance(periods: number): number;
}

export function setPeriod(rateHz: number, startS: number): Period {
  let slot = -1;
  return {
    isSet: true,
    lengthS: 1 / rateHz,
    learn() {},
    advance(periods) {
      slot += Math.round(periods);
      return startS + slot / rateHz;
    },
  };
}

const AVERAGED_S = 10;
const CATCH_UP_S = 3;

/**
 * USB delivers lines in bunches, so the gaps between arrivals are not the gaps between samples. This is the mean
 * period of the last seconds, leaning gently toward the computer's clock so that errors do not add up.
 */
export function estimatedPeriod(firstS: number, startS: number): Period {
  // The mean is seconds over samples, with both sums fading. The first estimate counts as a fifth of a second.
  let seconds = 0.2;
  let samples = seconds / firstS;
  let behindS = 0;
  let nowS = startS - firstS;
  const period = {
    isSet: false,
    lengthS: firstS,
    learn(count: number, waitedS: number): void {
      const kept = Math.exp(-waitedS / AVERAGED_S);
      seconds = seconds * kept + waitedS;
      samples = samples * kept + count;
      const spanS = (count * seconds) / samples;
      const lean = (behindS + waitedS - spanS) / Math.max(CATCH_UP_S, 2 * spanS);
      period.lengthS = (spanS / count) * (1 + Math.max(-0.5, Math.min(0.5, lean)));
      behindS += waitedS - count * period.lengthS;
    },
    advance: (periods: number): number => (nowS += periods * period.lengthS),
  };
  return period;
}
