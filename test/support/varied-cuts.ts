// Simulated cuts with known answers. Nothing here comes from the product's die model, and the shapes differ from the
// fitted one on purpose: whole teeth with runout and a size effect, rounded sizing turns, a wandering hardness.

export const THREADS = [
  [10, 1.5],
  [12, 1.75],
  [16, 1.5],
  [16, 2],
  [20, 1.5],
  [20, 2.5],
  [24, 3],
  [32, 1.5],
  [40, 1.5],
  [8, 1],
];

/** Mulberry32, with the distributions that the cuts need. */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const unit = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    between: (low, high) => low + (high - low) * unit(),
    oneOf: (choices) => choices[Math.floor(unit() * choices.length)],
    normal: () => Math.sqrt(-2 * Math.log(1 - unit())) * Math.cos(2 * Math.PI * unit()),
  };
}

const ramp = (x) => Math.min(1, Math.max(0, x));

/** Each kind changes the plain cut's settings. */
export const KINDS = {
  plain: () => ({}),
  chamfered: ({ between }) => ({ entryRevs: between(0.12, 0.8) }),
  negative: () => ({ sign: -1 }),
  spikes: ({ oneOf }) => ({ spikes: oneOf([2, 4, 6, 10]) }),
  drift: ({ between, oneOf }) => ({ drift: oneOf([-1, 1]) * between(0.02, 0.08) }),
  unscrewed: () => ({ unscrew: true }),
  "slow logger": ({ oneOf }) => ({ rateHz: oneOf([10, 12.5, 20]), rpm: oneOf([16, 22.5, 31.5]) }),
  "no exit": ({ between, oneOf }) => ({ stopRevs: between(0.05, 0.5), unscrew: oneOf([true, false]) }),
  gaps: ({ oneOf }) => ({ gaps: oneOf([1, 2, 4]) }),
  "many turns": ({ oneOf }) => ({ turns: oneOf([6, 7, 8]) }),
};

/** The groove as small cells, each with its moment and the revolution at which its tooth brings it into the blank. */
export function cuttingCurve({ nominalMm, pitchMm, blankMm, lands, chamferDeg }, { between }) {
  const slope = Math.tan((chamferDeg * Math.PI) / 180);
  const rootMm = (nominalMm - 1.226869 * pitchMm) / 2;
  const apexMm = (nominalMm - 0.649519 * pitchMm) / 2 - (pitchMm * Math.sqrt(3)) / 4;
  const [stepMm, phase, sizeEffect] = [(pitchMm * slope) / lands, between(0, 1), between(0, 0.3)];
  const runout = Array.from({ length: lands }, () => between(0.85, 1.15));
  const cells = [];
  let areaMm2 = 0;
  for (let row = 0.5; row < 40; row++) {
    const radiusMm = rootMm + (row / 40) * (blankMm / 2 - rootMm);
    const widthMm = (2 * (radiusMm - apexMm)) / Math.sqrt(3);
    areaMm2 += (widthMm * (blankMm / 2 - rootMm)) / 40;
    for (let column = -9.5; column < 10; column++) {
      const xMm = (widthMm * column) / 20;
      const tooth = Math.floor((radiusMm - xMm * slope) / stepMm + phase);
      const rev = ((blankMm / 2 - (tooth - phase) * stepMm) / slope - xMm) / pitchMm;
      cells.push({ rev, moment: widthMm ** (1 - sizeEffect) * radiusMm * runout[tooth % lands] });
    }
  }
  const revs = Math.max(...cells.map(({ rev }) => rev));
  const shares = new Float64Array(202);
  for (const { rev, moment } of cells) shares[Math.ceil((200 * rev) / revs)] += moment;
  for (let step = 1; step < shares.length; step++) shares[step] += shares[step - 1];
  const shareAt = (rev) => {
    const at = 200 * ramp(rev / revs);
    return rev <= 0
      ? 0
      : (shares[Math.floor(at)] * (1 - (at % 1)) + shares[Math.floor(at) + 1] * (at % 1)) / shares[201];
  };
  return { areaMm2, revs, shareAt };
}

/** A sum of sines with random phases, whose standard deviation is one. */
export function band(lowHz, highHz, { between }) {
  const sines = Array.from({ length: 12 }, () => [between(lowHz, highHz), between(0, 1)]);
  return (atS) =>
    sines.reduce((sum, [hz, phase]) => sum + Math.sin(2 * Math.PI * (hz * atS + phase)), 0) / Math.sqrt(6);
}

/** One cut: `{ trace, conditions, truth }`. `changes` overrides any of the random settings. */
export function variedCut(seed, kind = "plain", changes = {}) {
  const random = dice(seed);
  const { between, oneOf, normal } = random;
  const [nominalMm, pitchMm] = oneOf(THREADS);
  const set = {
    blankMm: nominalMm - between(0.01, 0.15),
    lands: oneOf([3, 4, 5, 6, 7, 8, 10]),
    chamferDeg: oneOf([14, 16, 20, 23, 25, 30, 35]),
    rpm: oneOf([11.2, 16, 22.5, 31.5, 45, 63, 90]),
    rateHz: oneOf([40, 50, 80, 100, 200, 500]),
    cuttingNm: between(4, 26),
    ratio: oneOf([1.08, 1.1, 1.14, 1.3, 1.45, 1.81]) * between(0.98, 1.04),
    turns: oneOf([2, 3, 3, 4]),
    pauseRevs: between(0, 1.4),
    levelRevs: between(1, 7),
    exitStretch: between(1, 1.25),
    pulsation: between(0.01, 0.06),
    wander: between(0, 0.004),
    noiseNm: between(0.01, 0.08),
    offsetNm: between(-0.5, 0.5),
    leadInS: between(1.5, 6),
    tailS: between(2, 6),
    sign: 1,
    drift: 0,
    spikes: 0,
    gaps: 0,
    entryRevs: 0,
    stopRevs: 0,
    unscrew: false,
    ...KINDS[kind](random),
    ...changes,
  };
  const { blankMm, lands, chamferDeg, rpm, rateHz, cuttingNm, turns, exitStretch, entryRevs, stopRevs } = set;
  const teeth = cuttingCurve({ nominalMm, pitchMm, ...set }, random);
  const [totalNm, sizingNm] = [cuttingNm * set.ratio, cuttingNm * (set.ratio - 1)];
  const weights = Array.from(
    { length: turns },
    (_, turn) => between(0.5, 1.5) * ([2, 1.2, 1.3][turn] ?? (turns > 4 ? 0.9 : 0.3)),
  );
  const shares = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
  const rounding = between(0, 1);
  const turnAt = (rev) => ramp(rev) - (rounding * Math.sin(2 * Math.PI * ramp(rev))) / (2 * Math.PI);
  const sizingAt = (rev) => shares.reduce((sum, share, turn) => sum + share * turnAt(rev - turn), 0);
  const sizingRev = teeth.revs + set.pauseRevs;
  const enteringRev = entryRevs ? oneOf([entryRevs + set.pauseRevs, sizingRev]) : sizingRev;
  const exitRev = enteringRev + turns + set.levelRevs;
  const sizingStretch = oneOf([1, exitStretch]);
  const leavingRev = teeth.revs * exitStretch + set.pauseRevs * sizingStretch;
  const endRev = exitRev + (stopRevs || leavingRev + turns * sizingStretch);
  const smoothNmAt = (rev) => {
    const entered =
      cuttingNm * (entryRevs ? ramp(rev / entryRevs) : teeth.shareAt(rev)) + sizingNm * sizingAt(rev - enteringRev);
    const past = rev - exitRev;
    if (stopRevs) return entered * (1 - ramp(past / stopRevs));
    return (
      entered - cuttingNm * teeth.shareAt(past / exitStretch) - sizingNm * sizingAt((past - leavingRev) / sizingStretch)
    );
  };

  const backRev = endRev + between(0.5, 3);
  const [backNm, backRiseRevs, backRevs] = [between(0.4, 1) * sizingNm, oneOf([0.2, 0.3, 2]), between(4, 8)];
  const unscrewingNmAt = (rev) =>
    backNm * Math.min(ramp((rev - backRev) / backRiseRevs), ramp((backRev + backRevs - rev) / 2));
  const revolutionS = 60 / rpm;
  const secondsAt = (rev) => set.leadInS + rev * revolutionS;
  const durationS = secondsAt(set.unscrew ? backRev + backRevs : endRev) + set.tailS;

  // The published 1 to 2 Hz was seen at 22.5 rpm, so it speeds up with a fast spindle.
  const pulsationAt = band(Math.max(1, rpm / 45), Math.max(2, rpm / 22.5), random);
  const wanderAt = band(0.05 / revolutionS, 0.6 / revolutionS, random);
  const [runout, runoutPhase, perLand] = [between(0, 0.025), between(0, 1), between(0, 0.02)];
  const spikes = Array.from({ length: set.spikes }, () => ({
    atS: secondsAt(between(0, endRev)),
    widthS: between(0.008, 0.05) * revolutionS,
    heightNm: between(0.15, 0.8) * totalNm,
  }));
  const gaps = Array.from({ length: set.gaps }, () => secondsAt(between(0, endRev)))
    .sort((a, b) => a - b)
    .map((fromS) => ({ fromS, toS: fromS + between(0.1, 0.5) * revolutionS, reason: "simulated" }));
  const timeS = Float64Array.from({ length: Math.floor(durationS * rateHz) }, (_, index) => index / rateHz).filter(
    (atS) => !gaps.some(({ fromS, toS }) => atS > fromS && atS < toS),
  );
  const torqueNm = timeS.map((atS) => {
    const rev = (atS - set.leadInS) / revolutionS;
    const unsteady =
      set.pulsation * pulsationAt(atS) +
      set.wander * wanderAt(atS) +
      runout * Math.sin(2 * Math.PI * (rev + runoutPhase)) +
      perLand * Math.sin(2 * Math.PI * lands * rev);
    const jamNm = spikes.reduce(
      (sum, spike) => sum + spike.heightNm * Math.exp(-(((atS - spike.atS) / spike.widthS) ** 2)),
      0,
    );
    const loadNm = (smoothNmAt(rev) - (set.unscrew ? unscrewingNmAt(rev) : 0)) * (1 + unsteady) + jamNm;
    const zeroNm = set.offsetNm + (set.drift * totalNm * atS) / durationS;
    return Math.round(100 * (set.sign * loadNm + zeroNm + set.noiseNm * normal())) / 100;
  });
  return {
    trace: { timeS, torqueNm, gaps },
    conditions: { thread: `M${nominalMm}x${pitchMm}`, blankMm, lands, chamferDeg, rpm },
    truth: {
      cuttingNm,
      totalNm,
      kc: (2000 * cuttingNm) / (blankMm * teeth.areaMm2),
      shares,
      contactS: set.leadInS,
      exitS: secondsAt(exitRev),
      endS: secondsAt(endRev),
    },
  };
}
