import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { advancingS, boundariesOf } from "../../../analysis/cut/model/cut.ts";
import { simulateCut } from "../../../analysis/die/simulate-cut.ts";
import { english } from "../../../analysis/wording/word.ts";
import { findCuts, movedTo } from "../../support/find-cuts.ts";
import { knownCuts } from "../../support/known-cuts.ts";
import { drilledHoles, joined, notCut } from "../../support/not-cuts.ts";
import { variedCut } from "../../support/varied-cuts.ts";
import { sweptCut, workshopCut } from "../../support/workshop-cuts.ts";

const percentOff = (value, truth) => 100 * Math.abs(value / truth - 1);
const codesOf = (notices) => notices.map(({ code }) => code);
const kindsOf = ({ leftOut }) => [...new Set(leftOut.map(({ kind }) => kind))];

const files = knownCuts("workshop-cuts");
const fileNamed = (name) => files.find(({ file }) => file === name);

describe("the workshop's files", () => {
  const LEFT_OUT = {
    "paused.csv": ["pause"],
    "paused-2.csv": ["pause"],
    "backed-off.csv": ["reversal"],
    "backed-off-2.csv": ["reversal"],
    "rubbing-start.csv": ["rubbing"],
    "clog.csv": ["clog"],
    "shoulder.csv": ["shoulder"],
  };

  it.each(files)("gives M_cut of $file, and names what it left out", ({ file, trace, conditions, truth }) => {
    const { cuts, warnings } = findCuts(trace, conditions);
    expect(cuts).toHaveLength(1);
    const [{ cuttingTorqueNm, cuttingTorqueIntervalNm }] = cuts;
    expect(percentOff(cuttingTorqueNm, truth.cuttingNm)).toBeLessThan(0.5);
    expect(cuttingTorqueIntervalNm.map((limitNm) => limitNm > truth.cuttingNm)).toEqual([false, true]);
    expect(kindsOf(cuts[0])).toEqual(LEFT_OUT[file] ?? []);
    expect(codesOf(warnings)).toEqual(file === "short-blank.csv" ? ["no-level"] : []);
  });

  it("reports a sag and a zero that comes back high", () => {
    const [sagged, shifted] = ["sag.csv", "hysteresis.csv"]
      .map(fileNamed)
      .map(({ trace, conditions }) => findCuts(trace, conditions).cuts[0]);
    expect(sagged.levelChangePercent).toBeLessThan(-4);
    // The file's idle readings are 0.33 N·m before the cut and 0.88 N·m after it.
    expect(shifted.zeroShiftNm).toBeCloseTo(0.55, 1);
  });
});

describe("a cut advances with the spindle", () => {
  const settings = { rpm: 31.5, rateHz: 40, sign: 1, entryRevs: 0, rampS: 0.1, gapRevs: 1, ratio: 1.3 };
  const halts = [{ at: 3.5, standS: 30, keeps: 0.4, relaxS: 0.1, backRevs: 0 }];
  const [plain, paused] = [[], halts].map((each) => workshopCut(5, [], { ...settings, halts: each }));
  const [unbroken, cut] = [plain, paused].map(({ trace, conditions }) => findCuts(trace, conditions).cuts[0]);

  it("marks a pause by the clock, and counts neither its time nor its work", () => {
    const [{ fromS, toS }] = paused.truth.halts;
    expect(cut.leftOut).toHaveLength(1);
    expect(Math.abs(cut.leftOut[0].fromS - fromS) + Math.abs(cut.leftOut[0].toS - toS)).toBeLessThan(1);
    const [contactS, endS] = [cut.stages[0].fromS, cut.stages[4].toS];
    expect(Math.abs(endS - paused.truth.endS)).toBeLessThan(1);
    expect(Math.abs(advancingS(cut, contactS, endS) - (plain.truth.endS - plain.truth.contactS))).toBeLessThan(1.5);
    expect(percentOff(cut.workJ, unbroken.workJ)).toBeLessThan(4);
  });

  it("reads a boundary that is moved to beyond a pause", () => {
    const boundariesS = boundariesOf(cut);
    boundariesS[2] += 1;
    const [moved] = findCuts(paused.trace, paused.conditions, movedTo(cut, boundariesS)).cuts;
    expect(boundariesOf(moved)).toEqual(boundariesS.map((atS) => expect.closeTo(atS, 6)));
    expect(percentOff(moved.totalTorqueNm, paused.truth.totalNm)).toBeLessThan(1.5);
  });

  it("names a change of speed", () => {
    const { trace, conditions, truth } = workshopCut(5, [], {
      ...settings,
      halts: [{ ...halts[0], at: 7.5, standS: 3, newSpeed: 2 }],
    });
    const [{ doubts, cuttingTorqueNm }] = findCuts(trace, conditions).cuts;
    expect(codesOf(doubts)).toEqual(["speed-changed"]);
    expect(percentOff(cuttingTorqueNm, truth.cuttingNm)).toBeLessThan(2);
  });
});

describe("no cut is passed over", () => {
  it("finds cuts of a twentieth and a hundredth of their neighbour, of either sign", () => {
    const parts = [
      [1.5, 1],
      [30, 1],
      [0.3, 1],
      [1.5, -1],
    ].map(([cuttingNm, sign], seed) =>
      variedCut(seed, "plain", { cuttingNm, sign, offsetNm: 0, noiseNm: 0.01, rateHz: 40 }),
    );
    const { cuts } = findCuts(joined(parts.map(({ trace }) => trace)));
    expect(cuts.map((cut, index) => percentOff(cut.cuttingTorqueNm, parts[index].truth.cuttingNm) < 3)).toEqual(
      parts.map(() => true),
    );
  });

  it("does not take two stopped cuts on chamfered blanks for one with a pause", () => {
    const settings = { entryRevs: 0.15, cuttingNm: 15, ratio: 1.1, offsetNm: 0, rpm: 45, rateHz: 40, unscrew: false };
    const { cuts } = findCuts(joined([1, 2].map((seed) => variedCut(seed, "no exit", settings).trace)));
    expect(cuts.map(({ cuttingTorqueNm }) => Math.round(cuttingTorqueNm))).toEqual([15, 15]);
  });
});

it("takes no drilled hole for a die's cut, and suggests the other operation", () => {
  const timeS = Float64Array.from({ length: 250 }, (_, index) => index / 50);
  const flanks = (atS) => Math.max(0, Math.min(1, (atS - 0.4) / 0.9, (4.3 - atS) / 0.9));
  const torqueNm = timeS.map((atS) => flanks(atS) * (24 + 1.5 * atS + 1.5 * Math.sin(70 * atS) * Math.sin(3 * atS)));
  const { cuts, warnings } = findCuts({ timeS, torqueNm, gaps: [] }, { thread: "M10" });
  expect(cuts).toEqual([]);
  expect(warnings[0].code).toMatch(/^not-a-cut\//);
  expect(english(warnings[0].text)).toContain("--operation steady");
});

it("never takes a converter's spike for the peak", () => {
  const text = readFileSync(new URL("../../../fixtures/devices/hx711-spikes.txt", import.meta.url), "utf8");
  const rows = [...text.matchAll(/^(\d+),(-?\d+)/gm)];
  const column = (index, scale) => Float64Array.from(rows, (row) => scale * Number(row[index]));
  const { cuts, warnings } = findCuts({ timeS: column(1, 1e-3), torqueNm: column(2, 2.5e-6), gaps: [] });
  expect(cuts[0].peakTorqueNm).toBeCloseTo(17.83, 1);
  expect(codesOf(warnings)).toEqual(["spikes"]);
});

it("widens the ± to cover a blank that was not measured, and says so", () => {
  const { trace, conditions, truth } = knownCuts().find(({ file }) => file === "chamfered.csv");
  const [guessed, measured] = [{ thread: conditions.thread }, conditions].map(
    (given) => findCuts(trace, given).cuts[0],
  );
  expect(Math.abs(guessed.kc - truth.kc)).toBeLessThan(guessed.kcUncertainty.combined);
  expect(english(guessed.kcUncertainty.note)).toContain("Measuring the blank would narrow it");
  expect([measured.kcUncertainty.note, measured.kcUncertainty.combined < 0.015 * truth.kc]).toEqual([null, true]);
});

it("simulates mishaps that leave k_c as it is, and refuses one that it does not know", () => {
  const conditions = { thread: "M20x1.5", blankMm: 19.9, lands: 5, chamferDeg: 20, rpm: 31.5 };
  const { truth, ...samples } = simulateCut(conditions, { rateHz: 40, mishaps: ["rubbing", "back-off", "exit-pause"] });
  const [cut] = findCuts({ ...samples, gaps: [] }, conditions).cuts;
  expect(kindsOf(cut)).toEqual(["rubbing", "reversal", "pause"]);
  expect(truth.kc).toBe(simulateCut(conditions, { rateHz: 1 }).truth.kc);
  expect(percentOff(cut.kc, truth.kc)).toBeLessThan(1);
  expect(() => simulateCut(conditions, { mishaps: ["fire"] })).toThrow('no mishap "fire"');
});

describe("a cut that is hard to tell", () => {
  it.each([
    ["a zero that comes back high and outlasts the first", 200_014],
    ["the same after a false start", 101_060],
    ["a sag under rising friction", 900_212],
    ["a shoulder just after a faint rise", 200_740],
    ["an eccentric blank, whose humps look like clogs", 200_897],
    ["sizing turns that leave as calmly as a held spindle", 100_763],
  ])("is found within 2%% with %s", (_, seed) => {
    const { trace, conditions, truth } = sweptCut(seed);
    const { cuts } = findCuts(trace, conditions);
    expect(cuts.map(({ cuttingTorqueNm }) => percentOff(cuttingTorqueNm, truth.cuttingNm) < 2)).toEqual([true]);
  });

  it.each([
    ["sluggish", 400_774],
    ["halt-at-bend", 400_855],
  ])("is kept, with the doubt %s", (code, seed) => {
    const { trace, conditions } = sweptCut(seed);
    expect(findCuts(trace, conditions).cuts.map(({ doubts }) => codesOf(doubts))).toEqual([[code]]);
  });
});

describe("a spindle that is stopped at the thread's end", () => {
  it("is left out while it holds a part of the torque", () => {
    const { trace, conditions, truth } = workshopCut(7, ["shoulder"], { shoulder: 0, sign: 1, offsetNm: 0, rpm: 31.5 });
    const stopS = truth.endS - 0.6;
    const heldNm = (atS) => 0.55 * truth.totalNm + 0.02 * Math.sin(1e3 * atS);
    const torqueNm = trace.timeS.map((atS, at) =>
      atS > stopS && atS < truth.endS + 1.8 ? heldNm(atS) : trace.torqueNm[at],
    );
    const { cuts } = findCuts({ ...trace, torqueNm }, conditions);
    expect(cuts.map(({ ending }) => ending)).toEqual(["stopped"]);
    expect(percentOff(cuts[0].cuttingTorqueNm, truth.cuttingNm)).toBeLessThan(2);
  });

  it("is seen neither in a last spike nor in weights that are taken off", () => {
    const { trace, conditions } = variedCut(300_168, "spikes");
    expect(findCuts(trace, conditions).cuts.map(({ ending }) => ending)).toEqual(["exit"]);
    expect(findCuts(notCut(300_006, "hung weights")).cuts).toEqual([]);
  });
});

it.each([1, 2, 3, 4, 5, 6])("takes a row of holes for no paused die, under either operation (%i)", (seed) => {
  const { trace, count } = drilledHoles(seed);
  expect(findCuts(trace, { thread: "M16x1.5" }).cuts.filter(({ doubts }) => doubts.length === 0)).toEqual([]);
  const { cuts, warnings } = findCuts(trace, { operation: "steady" });
  expect([cuts.length, warnings]).toEqual([count, []]);
});
