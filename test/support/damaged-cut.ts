import fc from "fast-check";
import { expect } from "vitest";
import { simulateCut } from "../../analysis/die/simulate-cut.ts";
import { EXAMPLE_CONDITIONS } from "../../analysis/quantities/conditions.ts";
import { recordInProcess } from "./feed.ts";
import { findCuts } from "./find-cuts.ts";

const RATE_HZ = 50;

export const STREAMS = [
  {
    kind: "with a clock",
    header: "time_us,raw\r\n",
    line: (value, index) => `${20_000 * index},${value}`,
    rateHz: null,
  },
  { kind: "at a set rate", header: "", line: (value) => `${value} Nm`, rateHz: RATE_HZ },
];

const cutIn = ({ timeS, raw, gaps }) =>
  findCuts({ timeS: Float64Array.from(timeS), torqueNm: Float64Array.from(raw), gaps }, EXAMPLE_CONDITIONS).cuts[0];

/** What a port would deliver of some lines: a drop runs from a byte of one line to a byte of a later one. */
function damaged(lines, faults) {
  const sends = lines.map((text, index) => [index / RATE_HZ, text]);
  for (const { kind, at, length, from, to } of faults) {
    const [first, last] = [sends[at], sends[at + length]];
    for (const send of sends.slice(at, at + length)) {
      if (kind === "delay") send[0] = Math.max(send[0], last[0]);
      else if (send !== first) send[1] = "";
    }
    if (kind === "drop" && first === last) first[1] = first[1].slice(0, from) + first[1].slice(from + to);
    else if (kind === "drop") [first[1], last[1]] = [first[1].slice(0, from), last[1].slice(to)];
  }
  const bunches = new Map();
  for (const [atS, text] of sends) {
    const readS = Math.ceil(atS * 25) / 25;
    bunches.set(readS, (bunches.get(readS) ?? "") + text);
  }
  return [...bunches];
}

/** A simulated cut with up to four faults of up to 4 s keeps its duration, and its k_c is within 2% or doubted. */
export function expectDamageBorne({ header, line, rateHz }, numRuns) {
  const { torqueNm } = simulateCut(EXAMPLE_CONDITIONS, { seed: 3, rateHz: RATE_HZ });
  const lines = [...torqueNm].map((value, index) => `${line(value.toFixed(3), index)}\r\n`);
  const whole = cutIn({ timeS: lines.map((_, index) => index / RATE_HZ), raw: torqueNm, gaps: [] });
  const fault = fc.record({
    kind: fc.constantFrom("drop", "delay"),
    at: fc.integer({ min: 1, max: lines.length - 220 }),
    length: fc.oneof(fc.nat(2), fc.nat(200)),
    from: fc.nat(16),
    to: fc.nat(16),
  });
  const property = fc.property(fc.array(fault, { minLength: 1, maxLength: 4 }), (faults) => {
    const got = recordInProcess([[0, `\n${header}`], ...damaged(lines, faults)], { rateHz });
    // With no clock, a loss shorter than a quarter of a second cannot be seen.
    const slackS = rateHz ? 0.3 * faults.length : 0.1;
    expect(Math.abs(got.timeS.at(-1) - (lines.length - 1) / RATE_HZ)).toBeLessThan(slackS);
    const cut = cutIn(got);
    expect(cut.doubts.length > 0 || Math.abs(cut.kc / whole.kc - 1) < 0.02).toBe(true);
  });
  fc.assert(property, { numRuns, seed: 15 });
}
