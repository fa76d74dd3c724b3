import fc from "fast-check";
import { expect, it } from "vitest";
import { predictSteady } from "../../../analysis/calculators/predict-steady.ts";
import { english } from "../../../analysis/wording/word.ts";
import { analysed, findCuts } from "../../support/find-cuts.ts";
import { holes, teeth, traceThrough } from "../../support/steady-traces.ts";
import { cutRows } from "../../support/stored-runs.ts";

const near = (truth, share = 0.01) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < share);
const found = (trace, conditions = {}, unit = "N·m") =>
  findCuts(trace, { operation: "steady", ...conditions }, { unit });
const codes = (notices) => notices.map(({ code }) => code);
const NOISE = { noise: 0.05 };

it.each([
  [{ operation: "drilling", diameterMm: 10, feedMmRev: 0.16 }, 6, "N·m", 3000],
  [{ operation: "reaming", diameterMm: 10, boreMm: 8, feedMmRev: 0.5 }, 9, "N·m", 4000],
  [{ operation: "turning", feedMmRev: 0.2, depthMm: 2 }, 800, "N", 2000],
  [{ operation: "turning", feedMmRev: 0.2, depthMm: 2 }, 0.8, "kN", 2000],
  // 800 N at the mean radius of 25 mm.
  [{ operation: "turning", diameterMm: 52, feedMmRev: 0.2, depthMm: 2 }, 20, "N·m", 2000],
  // 2π · 5 N·m is 31.416 J a revolution, for 16 mm³.
  [{ operation: "milling", feedMmRev: 0.4, depthMm: 4, widthMm: 10 }, 5, "N·m", 1963.5],
])("gives the k_c of %o at %d %s", (conditions, level, unit, kc) => {
  const { cuts } = found(traceThrough(holes(level), { noise: level / 100 }), conditions, unit);
  expect(cuts).toMatchObject([{ steady: { mean: near(level), unit }, kc: near(kc), doubts: [] }]);
});

it("gives a cut's stages, peak, pulsation and work", () => {
  const trace = traceThrough(holes(6), { shape: (atS) => 1 + 0.1 * Math.sin(2 * Math.PI * 10 * atS), rateHz: 200 });
  const [cut] = found(trace, { rpm: 600 }).cuts;
  expect(cut.stages.map(({ toS }) => toS)).toEqual([6, 16, 17].map((atS) => expect.closeTo(atS, 0)));
  expect(cut).toMatchObject({ peak: near(6.6), workJ: near(6 * 11.5 * 20 * Math.PI) });
  expect(cut.pulsation).toMatchObject({ percent: near(7.07, 0.03), frequencyHz: near(10) });
});

it("finds every cut, of any size and sign, on a drifting zero", () => {
  const cases = fc.record({
    levels: fc.array(fc.integer({ min: 2, max: 20 }), { minLength: 1, maxLength: 3 }),
    sign: fc.constantFrom(1, -1),
    offset: fc.constantFrom(0, 0.3, -500),
    drift: fc.constantFrom(0, 0.005, -0.005),
    rateHz: fc.constantFrom(10, 50),
    seed: fc.nat(),
  });
  const property = fc.property(cases, ({ levels, sign, offset, drift, ...sampling }) => {
    const trace = traceThrough(holes(...levels.map((level) => sign * level)), {
      ...sampling,
      noise: 0.02,
      zero: (atS) => offset + drift * atS,
    });
    expect(found(trace).cuts).toMatchObject(
      levels.map((level) => ({ steady: { mean: near(level, 0.03) }, sign, doubts: [] })),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it.each([
  [40, 0.3, 1000, undefined],
  [10, 0.1, 1000, undefined],
  [3, 0.4, 200, 90],
])("takes the mean of %d teeth a second, in cut for %d of the time", (perS, duty, rateHz, rpm) => {
  const { cuts } = found(traceThrough(holes(6), { ...NOISE, rateHz, shape: teeth(perS, duty) }), { rpm });
  expect(cuts).toMatchObject([{ steady: { mean: near(6, 0.02) }, doubts: [] }]);
});

// biome-ignore format: a table
it.each([
  ["a spindle's idle torque", [[0, 0], [2, 0], [2.2, 1], [8, 1], [10, 7], [18, 7], [19, 1], [24, 1], [24.2, 0], [27, 0]]],
  ["a hump at breakthrough", [[0, 0], [4, 0], [6, 6], [15, 6], [15.5, 11], [16.5, 0], [20, 0]]],
  ["a drill that rubs afterwards", [[0, 0], [4, 0], [6, 6], [16, 6], [17, 0.5], [19, 0.5], [19.2, 0], [24, 0]]],
  ["a drill that is drawn back", [[0, 0], [4, 0], [5, 6], [12, 6], [12.5, 0], [13, 0], [13.2, 0.9], [16, 0.7], [16.2, 0], [20, 0]]],
  ["hardly any idle time", [[0, 0], [0.3, 0], [1.3, 6], [30, 6], [30.5, 0], [30.8, 0]]],
  ["a recording that ends in the cut", [[0, 0], [4, 0], [6, 6], [16, 6]]],
  ["a recording that begins in the cut", [[0, 6], [10, 6], [11, 0], [15, 0]]],
])("is not biased by %s", (_, corners) => {
  expect(found(traceThrough(corners, NOISE)).cuts).toMatchObject([{ steady: { mean: near(6) }, doubts: [] }]);
});

// biome-ignore format: a table
it.each([
  ["no-level", [[0, 0], [4, 0], [16, 6], [16.1, 0], [20, 0]]],
  ["no-level", [[0, 0], [4, 0], [10, 6], [16, 0], [20, 0]]],
  ["two-levels", [[0, 0], [4, 0], [5, 3], [10, 3], [10.5, 6], [16, 6], [17, 0], [20, 0]]],
  ["two-levels", [[0, 0], [4, 0], [5, 5.3], [10, 5.3], [10.2, 6], [16, 6], [17, 0], [20, 0]]],
  ["uneven-level", [[0, 0], [4, 0], [6, 6], [10, 6], [10.5, 12], [11, 6], [16, 6], [17, 0], [20, 0]]],
  ["sinking-level", [[0, 0], [4, 0], [5, 7], [16, 5], [17, 0], [21, 0]]],
  ["slow-exit", [[0, 0], [4, 0], [6, 6], [11, 6], [21, 0], [25, 0]]],
  ["towards-zero", [[0, 6], [10, 6], [11, 0], [15, 0], [16, 6], [25, 6]]],
])("doubts a curve as %s", (code, corners) => {
  // A low step on a level is also what a die's sizing turns make.
const doubts = codes(found(traceThrough(corners, NOISE)).cuts[0].doubts).filter((each) => each !== "die-shape");
expect(doubts).toEqual([code]);
});

it("is not misled by a spindle speed left over from threading", () => {
  const { timeS, ...trace } = traceThrough(holes(6, 7, 8, 6, 7, 8, 0, 0, 0, 0), NOISE);
  const { cuts } = found({ ...trace, timeS: timeS.map((atS) => atS / 5) }, { rpm: 22.5 });
  expect(cuts.map(({ steady }) => steady.mean)).toEqual([6, 7, 8, 6, 7, 8].map((level) => near(level)));
});

it("finds a clean cut of a hundredth of the run's highest", () => {
  const { cuts } = found(traceThrough(holes(20, 0.2, 20), { noise: 0.005 }));
  expect(cuts.map(({ steady }) => steady.mean)).toEqual([20, 0.2, 20].map((level) => near(level)));
});

it("takes no ripple of the zero for a cut", () => {
  const { cuts } = found(traceThrough(holes(6), { ...NOISE, zero: (atS) => 0.4 * Math.sin(2 * Math.PI * atS) }));
  expect(cuts).toMatchObject([{ steady: { mean: near(6) } }]);
});

it("doubts clipped readings, and finds nothing in noise", () => {
  const trace = traceThrough(holes(6), { noise: 0.4 });
  expect(
    codes(found({ ...trace, torqueNm: trace.torqueNm.map((value) => Math.min(value, 5.8)) }).cuts[0].doubts),
  ).toEqual(["clipped"]);
  expect(found(traceThrough(holes(0), NOISE))).toMatchObject({ cuts: [], warnings: [{ code: "no-cut" }] });
});

it("finds clipping among many readings, also where only the pulses' tips reach the limit", () => {
  const trace = traceThrough(holes(6), { noise: 0.05, rateHz: 10_000, shape: (atS) => 1 + 0.1 * Math.sin(60 * atS) });
  const doubtsBelow = (limit) =>
    codes(found({ ...trace, torqueNm: trace.torqueNm.map((value) => Math.min(value, limit)) }).cuts[0].doubts);
  // A sine spends 14% of its time above nine tenths of its amplitude.
  expect([6.54, 10].map(doubtsBelow)).toEqual([["clipped"], []]);
});

it("suggests threading for a die's curve, and not for a hole's", () => {
  const { rows } = cutRows();
  const [timeS, torqueNm] = [0, 1].map((column) => Float64Array.from(rows, (row) => row[column]));
  const warnings = (trace) => found(trace).cuts.flatMap(({ doubts }) => codes(doubts));
  expect(warnings({ timeS, torqueNm, gaps: [] })).toContain("die-shape");
  // biome-ignore format: a list
  const blindHole = [[0, 0], [4, 0], [6, 6], [16, 7.2], [16.1, 0], [20, 0]];
  expect(warnings(traceThrough(blindHole, NOISE))).toEqual([]);
});

it("gives no k_c from a drill's thrust, and says why", () => {
  const drilling = { operation: "drilling", diameterMm: 10, feedMmRev: 0.16 };
  const [result] = analysed(traceThrough(holes(900), NOISE), drilling, { unit: "N" }).results;
  expect(result).toMatchObject({ kc: null, steadyForceN: near(900), cuttingTorqueNm: null });
  expect(english(result.whyNoKc)).toContain("these readings are a force");
});

it("predicts a load for each operation that has a calculator, in the readings' unit", () => {
  const turning = { operation: "turning", material: "Carbon steel", feedMmRev: 0.3, depthMm: 2 };
  const milling = {
    operation: "milling",
    material: "40Kh",
    diameterMm: 20,
    teeth: 4,
    feedMmRev: 0.2,
    depthMm: 10,
    widthMm: 4,
  };
  const drilling = { operation: "drilling", material: "carbon-steel", diameterMm: 10, feedMmRev: 0.16 };
  const [cut] = analysed(traceThrough(holes(6), NOISE), { operation: "steady" }).results;
  const predicted = (conditions, unit) => predictSteady({ ...cut, unit }, conditions);
  // Any steel takes 1000 to 6000 N/mm².
  const inSteel = (perKc) => expect.toSatisfy((level) => level > 1000 * perKc && level < 6000 * perKc);
  expect(predicted(turning, "kN").steadyLevel).toEqual(inSteel(0.6 / 1000));
  expect(predicted(drilling, "N·m").steadyLevel).toEqual(inSteel(16 / 8000));
  expect(predicted(milling, "N·m").kind).toBe("prediction");
  expect(predicted({ ...drilling, material: "D16T" }, "N·m")).toMatchObject({ code: "no-prediction" });
});
