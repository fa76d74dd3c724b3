// Simulated traces that are not a die's cut.
import { dice } from "./varied-cuts.ts";

const ramp = (x) => Math.min(1, Math.max(0, x));

/** Each gives the curve against the share of the trace that has passed. */
export const NOT_CUTS = {
  noise: () => () => 0,
  "random walk": ({ normal }) => {
    let level = 0;
    return () => (level += 0.02 * normal());
  },
  "slow noise": ({ normal, between }) => {
    const memory = between(0.95, 0.998);
    let level = 0;
    return () => (level = memory * level + 0.05 * normal());
  },
  sine: ({ between }) => {
    const [cycles, phase] = [between(0.5, 8), between(0, 1)];
    return (part) => Math.sin(2 * Math.PI * (cycles * part + phase));
  },
  hump: ({ between }) => {
    const power = between(0.5, 2);
    return (part) => Math.sin(Math.PI * ramp((part - 0.15) / 0.6)) ** power;
  },
  step: ({ between }) => {
    const lag = between(0.0001, 0.1);
    return (part) => (part < 0.2 ? 0 : 1 - Math.exp((0.2 - part) / lag));
  },
  "square pulse": ({ between }) => {
    const lag = between(0.0001, 0.03);
    const step = (since) => (since < 0 ? 0 : 1 - Math.exp(-since / lag));
    return (part) => step(part - 0.2) - step(part - 0.7);
  },
  trapezium: ({ between }) => {
    const [rise, fall] = [between(0.02, 0.35), between(0.02, 0.35)];
    return (part) => Math.min(ramp((part - 0.1) / rise), ramp((0.9 - part) / fall));
  },
  "hung weights": ({ oneOf }) => {
    const steps = oneOf([2, 3, 5]);
    return (part) => Math.max(0, Math.ceil(steps * (1 - Math.abs(part - 0.5) / 0.4))) / steps;
  },
  "tightened screw": ({ between }) => {
    const [forming, seated] = [between(0.1, 0.5), between(0.5, 0.75)];
    return (part) =>
      part > 0.85
        ? 0
        : forming * ramp((part - 0.1) / (seated - 0.1)) + (1 - forming) * ramp((part - seated) / (0.85 - seated));
  },
};

export function notCut(seed, kind) {
  const random = dice(seed);
  const curve = NOT_CUTS[kind](random);
  const [heightNm, noiseNm, count] = [random.between(5, 30), random.between(0.01, 0.3), random.oneOf([800, 4000])];
  const timeS = Float64Array.from({ length: count }, (_, index) => (40 * index) / count);
  return { timeS, torqueNm: timeS.map((atS) => heightNm * curve(atS / 40) + noiseNm * random.normal()), gaps: [] };
}

/** Traces one after another, each moved to start where the last one ended. */
export function joined(traces) {
  const timeS = [];
  for (const trace of traces) {
    const startS = timeS.length === 0 ? 0 : timeS.at(-1) + trace.timeS[1] - trace.timeS[0];
    for (const atS of trace.timeS) timeS.push(startS + atS);
  }
  const torqueNm = Float64Array.from(traces.flatMap((trace) => [...trace.torqueNm]));
  return { timeS: Float64Array.from(timeS), torqueNm, gaps: [] };
}

/** Two to five drilled holes in one trace. Their level may creep up with the depth, and grow from hole to hole. */
export function drilledHoles(seed) {
  const { between, oneOf, normal } = dice(seed);
  const [count, creep, growth] = [oneOf([2, 3, 5]), oneOf([0, 0.1]), oneOf([0.03, 0.1, 0.2])];
  const [entryS, levelS, exitS, restS] = [between(0.6, 2), between(3, 12), between(0.3, 1.5), between(1, 8)];
  const periodS = entryS + levelS + exitS + restS;
  const timeS = Float64Array.from({ length: 100 * (3 + count * periodS) }, (_, index) => index / 100);
  const torqueNm = timeS.map((atS) => {
    const [hole, sinceS] = [Math.floor((atS - 3) / periodS), (atS - 3) % periodS];
    const share = Math.min(ramp(sinceS / entryS), ramp((entryS + levelS + exitS - sinceS) / exitS));
    const levelNm = 6 * (1 + growth * hole) * (1 + creep * ramp(sinceS / levelS));
    return share * levelNm * (1 + 0.03 * normal()) + 0.02 * normal();
  });
  return { trace: { timeS, torqueNm, gaps: [] }, count };
}

/** One hole that is entered at once or slowly, and whose torque creeps up as its flutes fill. */
export function creepingHole(seed) {
  const { between, oneOf, normal } = dice(seed);
  const [entryS, levelS, exitS] = [
    oneOf([between(0.1, 0.6), between(0.6, 3)]),
    between(8, 20),
    oneOf([0.1, between(0.2, 2)]),
  ];
  const [creep, from, over, unrest] = [
    between(0.08, 0.5),
    oneOf([0, 0, between(0, 0.3)]),
    between(0.3, 0.7),
    between(0.01, 0.04),
  ];
  const timeS = Float64Array.from({ length: 50 * (10 + entryS + levelS + exitS) }, (_, index) => index / 50);
  const torqueNm = timeS.map((atS) => {
    const share = Math.min(ramp((atS - 3) / entryS), ramp((3 + entryS + levelS + exitS - atS) / exitS));
    const levelNm = 6 * (1 + creep * ramp(((atS - 3 - entryS) / levelS - from) / over));
    return share * levelNm * (1 + unrest * normal()) + 0.02 * normal();
  });
  return { timeS, torqueNm, gaps: [] };
}
