import { expect, it } from "vitest";
import { kcTexts } from "../../../analysis/cut/model/figures.ts";
import { measuredValue } from "../../../analysis/cut/operations/operations.ts";
import { simulateCut } from "../../../analysis/die/simulate-cut.ts";
import { cutSections } from "../../../analysis/display/cut/sections.ts";
import { spectrumOf, strongestHz } from "../../../analysis/signal/spectrum.ts";
import { seededRandom } from "../../../analysis/statistics/random.ts";
import { english, worded } from "../../../analysis/wording/word.ts";
import { analysed } from "../../support/find-cuts.ts";
import { holes, traceThrough } from "../../support/steady-traces.ts";

const DRILL = { operation: "drilling", diameterMm: 10, feedMmRev: 0.16 };
const DIE = { thread: "M16x1.5", lands: 5, chamferDeg: 25, material: "40Kh", rpm: 22.5, blankMm: 15.9 };
const near = (truth, share = 0.01) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < share);
const codesOf = (notices) => notices.map(({ code }) => code);
const sine = (hz) => (atS) => Math.sin(2 * Math.PI * hz * atS);

const torque = traceThrough(holes(6), { noise: 0.02 });
const channel = (name, unit, corners, options = {}) => ({
  name,
  unit,
  values: traceThrough(corners, options).torqueNm,
});
const cutWith = (further, options = {}) => analysed(torque, DRILL, { further, ...options }).results[0];

it("measures a channel of any sign above its own zero, however that drifts", () => {
  const random = seededRandom(4);
  for (let seed = 0; seed < 12; seed++) {
    const [level, zero, drift] = [2000, 5000, 20].map((most) => most * (2 * random() - 1));
    const thrust = channel("Fz", "N", holes(level), { seed, noise: 1, zero: (atS) => zero + drift * atS });
    expect(Math.abs(cutWith([thrust]).channels[1].mean - level)).toBeLessThan(1);
  }
});

it("takes the zero of a thrust from before it rises, though the torque comes later", () => {
  const early = [0, 0, 900, 1500, 1500, 0, 0].map((load, at) => [[0, 1, 2, 6, 16, 17, 21][at], load]);
  expect(cutWith([channel("Fz", "N", early, { noise: 3, zero: () => 80 })]).channels[1].mean).toEqual(near(1500));
});

it("takes that zero from before a first touch too, however short the idle time", () => {
  const timesS = [0, 0.2, 0.25, 0.3, 0.35, 1, 2, 6, 7, 7.3];
  const corners = (loads) => loads.map((load, at) => [timesS[at], load]);
  const touched = traceThrough(corners([0, 0, 0.6, 0.6, 0, 0, 6, 6, 0, 0]), { noise: 0.02 });
  const further = [channel("Fz", "N", corners([0, 0, 50, 100, 150, 700, 1500, 1500, 0, 0]), { noise: 3 })];
  expect(analysed(touched, DRILL, { further }).results[0].channels[1].mean).toEqual(near(1500));
});

it("takes no zero from under a load that is no cut, as when the drill is drawn back", () => {
  const corners = (level) => [
    ...holes(level).slice(0, -1),
    [19, 0],
    [19.2, -level / 5],
    [23, -level / 5],
    [23.2, 0],
    [30, 0],
  ];
  const further = [channel("Fz", "N", corners(900), { noise: 2 })];
  const { results } = analysed(traceThrough(corners(6), { noise: 0.02 }), DRILL, { further });
  expect(results[0].channels[1].mean).toEqual(near(900, 0.002));
});

it("measures a pecked hole's thrust while it cuts, and a whole recording's from zero", () => {
  const pecks = (level) => [
    [0, 0],
    ...[0, 1, 2, 3].flatMap((peck) =>
      [
        [3, 0],
        [3.2, level],
        [5, level],
        [5.1, 0],
      ].map(([atS, load]) => [3 * peck + atS, load]),
    ),
    [18, 0],
  ];
  const further = [channel("Fz", "N", pecks(900), { noise: 3, zero: () => 70 })];
  const trace = traceThrough(pecks(6), { noise: 0.02 });
  const meansOf = (isWhole) =>
    analysed(trace, DRILL, { further, isWhole }).results.map(({ channels }) => channels[1].mean);
  expect(meansOf(false)).toEqual([near(900, 0.02)]);
  expect(meansOf(true)).toEqual([near(70 + (900 * 4 * 1.95) / 18)]);
});

it("gives the resultant of forces that turn with the cutter, in newtons", () => {
  const fx = channel("Fx_kN", "kN", holes(0.3), { shape: sine(5) });
  const fy = channel("Fy", "N", holes(300), { shape: (atS) => sine(5)(atS + 0.05) });
  const cut = cutWith([fx, fy, channel("Fz", "N", holes(400))]);
  expect(cut.resultant).toMatchObject({ mean: near(500), peak: near(500), of: ["Fx_kN", "Fy", "Fz"] });
  expect(cut.channels[2].pulsation).toEqual(near(300 / Math.SQRT2));
  expect(measuredValue(cut, "pulsation:fx, N")).toMatchObject({ value: near(300 / Math.SQRT2) });
  expect(measuredValue(cut, "mean:Fx, N·m")).toMatchObject({ code: "other-unit" });
  expect(measuredValue(cut, "mean:Fw")).toMatchObject({ code: "no-channel" });
});

it("passes over absent readings, and takes a temperature as it reads", () => {
  const slow = channel("Fz", "N", holes(900), { zero: () => 50 });
  slow.values = slow.values.map((value, at) => (at % 10 === 0 ? value : Number.NaN));
  const silent = { name: "Fx", unit: "N", values: slow.values.map(() => Number.NaN) };
  const { channels } = cutWith([slow, silent, channel("T", "°C", holes(5), { zero: () => 20 })]);
  expect(channels.map(({ mean }) => mean)).toEqual([near(6), near(900), null, near(25)]);
});

it("measures every channel where a level is read by hand", () => {
  const readings = [{ span: [4, 17], as: "steadyLevel", zeroS: [1, 2], levelS: [4.9, 5.1] }];
  const cut = cutWith([channel("Fz", "N", holes(900), { zero: () => 50 })], { readings });
  expect(cut.channels.map(({ mean }) => mean)).toEqual([near(3), near(450)]);
});

it("says of a clipped thrust that it is at least so much, and leaves the torque undoubted", () => {
  const thrust = channel("Fz", "N", holes(1000), { noise: 20 });
  thrust.values = thrust.values.map((value) => Math.min(990, value));
  const { results, warnings } = analysed(torque, DRILL, { further: [thrust] });
  expect(results[0]).toMatchObject({ doubts: [], channels: [{ isClipped: false }, { isClipped: true }] });
  expect(codesOf(warnings)).toEqual(["channel-clipped"]);
});

it.each([100, 0.01])("doubts a die's cut that is scaled by %d, and gives it no ± of zero", (factor) => {
  const { timeS, torqueNm, truth } = simulateCut(DIE, { seed: 2, rateHz: 25 });
  const [cut] = analysed({ timeS, torqueNm: torqueNm.map((value) => factor * value) }, DIE).results;
  expect(cut.kc).toEqual(near(factor * truth.kc, 0.02));
  expect(codesOf(cut.doubts)).toEqual(["kc-unusual"]);
  expect(Number(english(kcTexts(cut.kc, cut.kcUncertainty)[1]))).toBeGreaterThan(0);
});

it("never writes a ± of zero", () => {
  expect(worded([kcTexts(2000, 0), kcTexts(34.76, 0.31), kcTexts(3476, 30.4)])).toEqual([
    ["2000", "1"],
    ["34.8", "0.3"],
    ["3476", "30"],
  ]);
});

it("shows a small torque in N·cm, with the same k_c", () => {
  const { results } = analysed(traceThrough(holes(0.6), { noise: 0.002 }), { ...DRILL, diameterMm: 3 });
  const [{ blocks }] = cutSections(results, { conditions: DRILL, channel: { name: "M", unit: "Nm", shownIn: "N·cm" } });
  expect(blocks[0].facts.slice(0, 2)).toMatchObject([
    { cell: { value: near((8000 * 0.6) / (9 * 0.16)) } },
    { cell: { value: near(60) }, unit: "N·cm" },
  ]);
});

it.each([13, 110, 199, 471])("finds a vibration of %d Hz in a long cut, and nothing else", (hz) => {
  const corners = holes(6).map(([atS, load]) => [6 * atS, load]);
  const trace = traceThrough(corners, { rateHz: 1000, noise: 0.05, shape: (atS) => 1 + sine(hz)(atS) / 3 });
  const [{ pulsation, spectrum }] = analysed(trace, DRILL).results;
  expect(pulsation.frequencyHz).toEqual(near(hz));
  const others = spectrum.amplitude.filter((_, line) => Math.abs(spectrum.frequencyHz[line] - hz) > 2);
  expect(Math.max(...others)).toBeLessThan(0.02);
});

it("folds no fast vibration into a narrow band, and names no frequency in noise", () => {
  const limits = { highestHz: 10, longestPart: 2 ** 14, mostParts: 3 };
  for (const hz of [60, 122, 128, 247, 497]) {
    const { timeS, torqueNm } = traceThrough(holes(0), { rateHz: 1000, zero: sine(hz) });
    expect(Math.max(...spectrumOf({ timeS, values: torqueNm }, limits).amplitude)).toBeLessThan(0.002);
  }
  expect(strongestHz(analysed(torque, DRILL).results[0].spectrum)).toBeNull();
});
