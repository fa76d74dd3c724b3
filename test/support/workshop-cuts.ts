// Simulated cuts as a workshop makes them. A lathe is stepped through time: its spindle runs down, stands, reverses and
// runs up, and the torque follows from where the die is. Nothing here comes from the product.
import { band, cuttingCurve, dice, THREADS } from "./varied-cuts.ts";

const ramp = (x) => Math.min(1, Math.max(0, x));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** `at` is in revolutions from first contact. `keeps` is the share of the torque that is left once it has relaxed. */
const pause = ({ between, oneOf }, at, changes = {}) => ({
  at,
  standS: between(1.2, 8),
  keeps: between(0, 0.75),
  relaxS: oneOf([0.05, 0.1, 0.3, 1]),
  backRevs: 0,
  ...changes,
});
const backOff = (random, at) =>
  pause(random, at, { standS: random.between(0.1, 0.8), relaxS: 0.08, backRevs: random.between(0.3, 1) });

/** Each is given the revolutions at which the teeth are in, the whole die is in, the exit begins and the cut ends. */
export const MISHAPS = {
  pause: (random, { teethIn, exit }) => ({ halts: [pause(random, random.between(teethIn, exit))] }),
  "several pauses": (random, { teethIn, exit }) => ({
    halts: times(3, (n) => pause(random, teethIn + ((n + random.between(0.2, 0.8)) * (exit - teethIn)) / 3)),
  }),
  "pause in the entry": (random, { teethIn }) => ({ halts: [pause(random, random.between(0.1, 1) * teethIn)] }),
  "pause in the exit": (random, { exit, end }) => ({ halts: [pause(random, random.between(exit, end - 1))] }),
  "long pause": (random, { teethIn, exit }) => ({
    halts: [pause(random, random.between(teethIn, exit), { standS: random.between(20, 90) })],
  }),
  "pause under load": (random, { exit }) => ({
    halts: [pause(random, random.between(0.5, exit), { keeps: random.between(0.8, 1) })],
  }),
  "back-off": (random, { exit }) => ({ halts: [backOff(random, random.between(0.7, exit))] }),
  "repeated back-offs": (random, { exit }) => {
    const every = random.between(1.5, 3);
    return { halts: times(Math.floor(exit / every), (n) => backOff(random, (n + 1) * every)) };
  },
  "speed change": (random, { allIn, exit }) => ({
    halts: [pause(random, random.between(allIn, exit), { newSpeed: random.oneOf([0.5, 0.71, 1.41, 2]) })],
  }),
  rubbing: ({ between, oneOf }) => ({
    rub: { share: between(0.03, 0.18), lengthS: between(1, 7), riseS: oneOf([0.1, 0.3, 1]) },
  }),
  "false start": ({ between }) => ({ falseStart: { revs: between(0.15, 0.6), idleS: between(0.5, 4) } }),
  clog: ({ between, oneOf }, { teethIn, exit }) => ({
    clogs: times(oneOf([1, 1, 2]), () => ({
      clearsAt: between(teethIn + 2, exit),
      revs: between(0.7, 2),
      share: between(0.1, 0.35),
      clearRevs: oneOf([0.02, 0.1, 0.5]),
    })),
  }),
  sag: ({ between, oneOf }) => ({ sag: between(0.03, 0.12), sagsSizing: oneOf([0, 1]) }),
  "rising friction": ({ between }) => ({ friction: between(0.1, 0.4) }),
  "zero comes back high": ({ between }) => ({ hysteresis: between(0.02, 0.05) }),
  shoulder: ({ between }) => ({ stopRevs: between(0.05, 0.3), shoulder: between(0.15, 0.7) }),
  knocks: ({ oneOf }) => ({ knocks: oneOf([1, 3, 5]) }),
  "converter spikes": ({ oneOf }) => ({ loneSpikes: oneOf([0.002, 0.01]) }),
  drift: ({ between, oneOf }) => ({ drift: oneOf([-1, 1]) * between(0.02, 0.06) }),
  "fluid comes on": ({ between }, { allIn, exit }) => ({
    step: { at: between(allIn, exit), share: -between(0.04, 0.15) },
  }),
  "a tooth chips": ({ between }, { allIn, exit }) => ({
    step: { at: between(allIn, exit), share: between(0.04, 0.15) },
  }),
  chatter: ({ between }, { exit }) => ({
    chatter: { at: between(1, exit), share: between(0.1, 0.3), hz: between(3, 9) },
  }),
  "eccentric blank": ({ between }) => ({ runout: between(0.03, 0.08) }),
  "analogue filter": ({ between }) => ({ lagS: between(0.05, 0.2) }),
  unscrewing: () => ({ unscrew: true }),
};

/** One cut with the named mishaps: `{ trace, conditions, truth }`. `changes` overrides any of the random settings. */
export function workshopCut(seed, mishaps, changes = {}) {
  const random = dice(seed);
  const { between, oneOf, normal } = random;
  const [nominalMm, pitchMm] = oneOf(THREADS);
  const rpm = oneOf([16, 22.5, 31.5, 45, 63, 90]);
  const plain = {
    blankMm: nominalMm - between(0.01, 0.15),
    lands: oneOf([3, 4, 5, 6, 8]),
    chamferDeg: oneOf([16, 20, 25, 30]),
    rpm,
    rateHz: oneOf([rpm < 40 ? 10 : 20, 40, 80, 100, 200]),
    cuttingNm: between(5, 26),
    ratio: oneOf([1.08, 1.1, 1.14, 1.3, 1.45, 1.81]) * between(0.98, 1.04),
    turns: oneOf([2, 3, 3, 4]),
    gapRevs: between(0.1, 1.4),
    levelRevs: between(2, 7),
    exitStretch: between(1, 1.2),
    entryRevs: oneOf([0, 0, 0, 0, between(0.3, 0.8)]),
    pulsation: between(0.01, 0.05),
    noiseNm: between(0.01, 0.06),
    offsetNm: between(-0.5, 0.5),
    sign: oneOf([1, 1, 1, -1]),
    rampS: between(0.08, 0.4),
    ...changes,
  };
  const teeth = cuttingCurve({ nominalMm, pitchMm, ...plain }, random);
  const sizingRev = teeth.revs + plain.gapRevs;
  const exit = sizingRev + plain.turns + plain.levelRevs;
  const leavingRev = teeth.revs * plain.exitStretch + plain.gapRevs;
  const marks = {
    teethIn: plain.entryRevs || teeth.revs,
    allIn: sizingRev + plain.turns,
    exit,
    end: exit + leavingRev + plain.turns,
  };
  const chosen = mishaps.map((name) => MISHAPS[name](random, marks));
  const set = Object.assign(
    { clogs: [], sag: 0, sagsSizing: 0, friction: 0, hysteresis: 0, drift: 0 },
    plain,
    ...chosen,
    changes,
  );
  const { cuttingNm, rateHz, stopRevs } = set;
  const [totalNm, sizingNm] = [cuttingNm * set.ratio, cuttingNm * (set.ratio - 1)];
  const endRev = stopRevs ? exit + stopRevs : marks.end;
  const halts = (changes.halts ?? chosen.flatMap((each) => each.halts ?? []))
    .filter(({ at }) => at < endRev - 0.5)
    .sort((a, b) => a.at - b.at);

  const weights = times(set.turns, (turn) => between(0.5, 1.5) * ([2, 1.2, 1.3][turn] ?? 0.3));
  const rounding = between(0, 1);
  const turnAt = (rev) => ramp(rev) - (rounding * Math.sin(2 * Math.PI * ramp(rev))) / (2 * Math.PI);
  const turnsAt = (rev) =>
    weights.reduce((sum, weight, turn) => sum + weight * turnAt(rev - turn), 0) / weights.reduce((a, b) => a + b);
  const settling = between(1, 2);
  const laterAt = (rev) => 1 - (1 - ramp((rev - marks.allIn) / set.levelRevs)) ** settling;
  const sizingNmAt = (rev) =>
    sizingNm *
    (1 + (set.friction - set.sag * set.sagsSizing) * laterAt(rev)) *
    (turnsAt(rev - sizingRev) - (stopRevs ? 0 : turnsAt(rev - exit - leavingRev)));
  const forwardNmAt = (rev) => {
    const teethIn = set.entryRevs ? ramp(rev / set.entryRevs) : teeth.shareAt(rev);
    const teethOut = stopRevs ? 0 : teeth.shareAt((rev - exit) / set.exitStretch);
    const packed = set.clogs.reduce(
      (sum, { clearsAt, revs, share, clearRevs }) =>
        sum + share * Math.min(ramp(1 + (rev - clearsAt) / revs), ramp(1 - (rev - clearsAt) / clearRevs)),
      (set.shoulder ?? 0) * ramp(1 + (rev - exit) / 0.25),
    );
    const workNm = cuttingNm * (1 - set.sag * laterAt(rev)) * (teethIn - teethOut) + sizingNmAt(rev);
    const stepped = set.step && rev > set.step.at ? 1 + set.step.share : 1;
    return workNm * stepped * (1 + packed) * (stopRevs ? 1 - ramp((rev - exit) / stopRevs) : 1);
  };

  // Each step is the load, and whether the spindle turns, which makes the load pulsate.
  const steps = [];
  const now = () => steps.length / rateHz;
  const during = (lengthS, loadAt, turning = 0) => {
    for (let step = 0; step < lengthS * rateHz; step++) steps.push([loadAt(step / rateHz), turning]);
  };
  let revsPerS = set.rpm / 60;
  during(between(2, 6), () => 0);
  if (set.falseStart) {
    const { revs, idleS } = set.falseStart;
    const reachedNm = cuttingNm * teeth.shareAt(revs);
    during(revs / revsPerS, (sinceS) => cuttingNm * teeth.shareAt(sinceS * revsPerS), 1);
    during(set.rampS, (sinceS) => reachedNm * (1 - sinceS / set.rampS), 1);
    during(idleS, () => 0);
  }
  const rubNm = (set.rub?.share ?? 0) * cuttingNm;
  if (set.rub) during(set.rub.lengthS, (sinceS) => rubNm * ramp(sinceS / set.rub.riseS), 2);
  const contactS = now();
  const halted = [];
  let exitStep = Infinity;
  for (let rev = 0; rev < endRev; rev += revsPerS / rateHz) {
    steps.push([forwardNmAt(rev) + rubNm * (1 - ramp(rev / 0.4)), 1]);
    if (rev < exit) exitStep = steps.length - 1;
    if (!(rev >= halts[0]?.at)) continue;
    const { standS, keeps, relaxS, backRevs, newSpeed = 1 } = halts.shift();
    const [fromS, heldNm] = [now(), forwardNmAt(rev)];
    const slide = (toNm, lengthS, turning) => {
      const [fromNm] = steps.at(-1);
      during(lengthS, (sinceS) => fromNm + (toNm - fromNm) * ramp(sinceS / set.rampS), turning);
    };
    during(standS, (sinceS) => heldNm * (keeps + (1 - keeps) * Math.exp(-sinceS / relaxS)));
    if (backRevs) {
      const frictionNm = between(0.4, 0.9) * sizingNmAt(rev) + 0.03 * heldNm;
      slide(-frictionNm, backRevs / revsPerS + set.rampS, 1);
      slide(frictionNm, backRevs / revsPerS, 1);
    }
    revsPerS *= newSpeed;
    // The spindle gains some way while it runs down and up.
    rev += between(0, 1) * set.rampS * revsPerS;
    slide(forwardNmAt(rev), set.rampS, 1);
    halted.push({ fromS, toS: now(), kind: backRevs ? "reversal" : "pause" });
  }
  const endS = now();
  if (set.unscrew) {
    const [backNm, backS] = [between(0.4, 1) * sizingNm, between(4, 8) / revsPerS];
    during(between(1, 4), () => 0);
    during(backS, (sinceS) => -backNm * Math.min(ramp(sinceS / set.rampS), ramp((3 * (backS - sinceS)) / backS)), 1);
  }
  during(between(2, 6), () => 0);

  const pulsationAt = band(Math.max(1, set.rpm / 45), Math.max(2, set.rpm / 22.5), random);
  const wanderAt = band(set.rpm / 1200, set.rpm / 100, random);
  const [runout, wander] = [set.runout ?? between(0, 0.02), between(0, 0.004)];
  const knocks = times(set.knocks ?? 0, () => ({ atS: between(0, now()), nm: between(-0.8, 0.8) * totalNm }));
  const timeS = Float64Array.from(steps, (_, step) => step / rateHz);
  let laggedNm = 0;
  const torqueNm = timeS.map((atS, step) => {
    const [loadNm, turning] = steps[step];
    const unsteady =
      set.pulsation * pulsationAt(atS) + wander * wanderAt(atS) + runout * Math.sin((Math.PI * set.rpm * atS) / 30);
    const { at = -1e3, share = 0, hz = 0 } = set.chatter ?? {};
    const chatter =
      share * Math.exp(-((((atS - contactS) * set.rpm) / 60 - at) ** 2)) * Math.sin(2 * Math.PI * hz * atS);
    laggedNm +=
      (loadNm * (1 + turning * (unsteady + chatter)) - laggedNm) * (1 - Math.exp(-1 / rateHz / (set.lagS ?? 0)));
    const knockNm = knocks.reduce((sum, knock) => {
      const sinceS = atS - knock.atS;
      return sinceS < 0 || sinceS > 1 ? sum : sum + knock.nm * Math.exp(-sinceS / 0.08) * Math.cos(40 * sinceS);
    }, 0);
    const leftNm =
      set.hysteresis && step > exitStep
        ? set.hysteresis * totalNm * ramp(1 - Math.abs(atS < endS ? loadNm : 0) / steps[exitStep][0])
        : 0;
    const zeroNm = set.offsetNm + (set.drift * totalNm * atS) / now();
    if (between(0, 1) < (set.loneSpikes ?? 0)) return oneOf([-3, 1.5, 3]) * totalNm;
    const readNm = set.sign * (laggedNm + knockNm + leftNm) + zeroNm + set.noiseNm * normal();
    return Math.round(100 * readNm) / 100;
  });
  const { blankMm, lands, chamferDeg } = set;
  return {
    trace: { timeS, torqueNm, gaps: [] },
    conditions: { thread: `M${nominalMm}x${pitchMm}`, blankMm, lands, chamferDeg, rpm: set.rpm },
    truth: { cuttingNm, totalNm, contactS, endS, halts: halted },
  };
}

/** The nth cut of a sweep: every mishap in turn, a second one in every third cut, and no die or speed in every fifth. */
export function sweptCut(seed) {
  const names = Object.keys(MISHAPS);
  const { oneOf, between } = dice(seed + 1e6);
  const mishaps = [...new Set([names[seed % names.length], ...(between(0, 3) < 1 ? [oneOf(names)] : [])])];
  const cut = workshopCut(seed, mishaps);
  return { ...cut, mishaps, conditions: between(0, 5) < 1 ? {} : cut.conditions };
}
