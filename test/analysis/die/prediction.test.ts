import { readFileSync } from "node:fs";
import { linearRegression, mean, sampleStandardDeviation } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { analyseDie } from "../../../analysis/die/analyse-die.ts";
import { dieInputsSchema, searchInputsSchema } from "../../../analysis/die/die-inputs.ts";
import { materialNamed, materialSchema, PUBLISHED_REGRESSION } from "../../../analysis/die/materials.ts";
import { predictFromConditions } from "../../../analysis/die/predict.ts";
import { predictKc } from "../../../analysis/die/predict-kc.ts";
import { DIE_PRESETS, presetInputs } from "../../../analysis/die/presets.ts";
import { searchDies } from "../../../analysis/die/search.ts";
import { simulateCut } from "../../../analysis/die/simulate-cut.ts";
import { withTexts } from "../../../analysis/quantities/notice.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { refusalOf } from "../../support/calculate.ts";

const CORNERS = readFileSync(new URL("../../../fixtures/factorial-d16t.csv", import.meta.url), "utf8")
  .split("\n")
  .slice(1, 9)
  .map((line) => line.split(",").map(Number))
  .map(([, lands, chamferDeg, rakeDeg, , kc]) => ({ lands, chamferDeg, rakeDeg, kc }));
const FACTORS = ["lands", "chamferDeg", "rakeDeg"];
const M16_DIE = { lands: 5, chamferDeg: 25, rakeDeg: 10 };
const CUT = { thread: "M32x1.5", lands: 6, chamferDeg: 23, rakeDeg: 10, material: "D16T", blankLengthMm: 15, rpm: 30 };

// The corners are orthogonal, so each slope is that of a simple regression.
const slopesOf = (rows) => FACTORS.map((name) => linearRegression(rows.map((row) => [row[name], row.kc])).m);
const naming = (code, named) => ({ code, text: expect.stringMatching(named) });
const analysed = (inputs) =>
  analyseDie(dieInputsSchema.parse({ thread: "M20x1.5", lands: 5, chamferDeg: 20, ...inputs }));
const searched = (inputs) => searchDies(searchInputsSchema.parse({ thread: "M32x1.5", material: "D16T", ...inputs }));

describe("k_c", () => {
  it("is carried by the regression that the published corners give", () => {
    const slopes = slopesOf(CORNERS);
    const intercept = mean(
      CORNERS.map((row) => FACTORS.reduce((rest, name, at) => rest - slopes[at] * row[name], row.kc)),
    );
    expect(Object.values(PUBLISHED_REGRESSION.coefficients)).toEqual(
      [intercept, ...slopes].map((value) => expect.closeTo(value, 5)),
    );
  });

  it("is the measured value on the measured die, and follows the regression's ratio on another", () => {
    expect(predictKc(materialNamed("40Х"), M16_DIE)).toMatchObject({ kc: 3505, warnings: [] });
    // In coded units: 2163.375 − 134.125 − 213.375 − 305.125 over 2163.375 − 134.125/2 − 213.375·2/7.
    expect(predictKc(materialNamed("40kh"), { lands: 4, chamferDeg: 30, rakeDeg: 20 }).kc).toBeCloseTo(
      (3505 * 1510.75) / 2035.348,
      2,
    );
  });

  it("is the regression's own for D16T, 15% under table 5.7", () => {
    expect(2076 / predictKc(materialNamed("D16T"), { lands: 6, chamferDeg: 23, rakeDeg: 22 }).kc).toBeCloseTo(1.155, 3);
  });

  it.each([
    ["40Kh", { hardnessHB: 240 }, 1.04 / 0.96, []],
    ["40Kh", { hardnessHB: 280 }, 1.08 / 0.96, [["too-hard", "HB 250"]]],
    ["40Kh", { hardnessHB: 120 }, 0.91 / 0.96, [["hardness-untabulated", "HB 120"]]],
    ["brass", { hardnessHB: 150 }, 1, [["hardness-uncorrected", "Brass"]]],
    ["40Kh", { fluid: "Dry" }, 1, []],
    ["40Kh", { fluid: "oil" }, 0.86, [["fluid-factor-assumed", "0.86"]]],
    ["40Kh", { fluid: "oil", fluidFactor: 0.8 }, 0.8, []],
  ])("of %s is corrected for %o", (id, change, factor, warnings) => {
    const material = materialNamed(id);
    const prediction = predictKc(material, { ...M16_DIE, ...change });
    expect(prediction.kc).toBeCloseTo(material.measured.kc * factor, 6);
    expect(worded(prediction.warnings)).toEqual(warnings.map(([code, named]) => naming(code, named)));
  });

  it("follows a lab's own equation, within its own ranges", () => {
    const coefficients = { intercept: 1000, "lands*rakeDeg": 2, "chamferDeg^2": -0.5 };
    const own = {
      id: "own",
      ...materialSchema.parse({ name: "Own", kM: 1.2, equation: { coefficients, ranges: { lands: [3, 4] } } }),
    };
    expect(worded(predictKc(own, M16_DIE))).toMatchObject({
      kc: 787.5,
      warnings: [naming("die-untested", /z = 5 .* \(3 to 4\)/)],
    });
    expect(() => predictKc(own, { ...M16_DIE, chamferDeg: 60 })).toThrow(refusalOf("chamferDeg", "60°"));
  });
});

describe("a die's loads", () => {
  it("are those of the check case", () => {
    const { figures, sweep, teeth } = analysed({ phaseDeg: 136.68, kc: 2076 });
    expect(figures).toMatchObject({
      radiusMm: expect.closeTo(9.6442, 4),
      imbalance: expect.closeTo(0.264, 3),
      cuttingTorqueNm: expect.closeTo(14.924, 3),
      centroidTorqueNm: expect.closeTo(14.388, 3),
      chipThicknessMm: expect.closeTo(0.1026, 4),
      axialForceN: expect.closeTo(37.44, 2),
      // The check case's twelve areas, added as vectors 72° apart.
      sideForceN: expect.closeTo(81.7, 0),
    });
    expect([sweep.best.imbalance, sweep.worst.imbalance]).toEqual([expect.closeTo(0.193, 3), expect.closeTo(0.264, 3)]);
    expect(teeth.reduce((total, { torqueNm }) => total + torqueNm, 0)).toBeCloseTo(14.924, 3);
  });

  it("have no imbalance to give when a land is idle", () => {
    expect(analysed({ blankMm: 18.2 }).figures.imbalance).toBeNull();
  });

  it.each([
    [{ material: "D16T", lands: 10 }, "die-untested", /z = 10 .* \(4 to 8\)/],
    [{ material: "U10", rakeDeg: 0 }, "would-overload", /35 N·m/],
    [{ sizingTurns: 1 }, "too-few-turns", /at least 2/],
    [{ sizingTurns: 2, thinWall: true }, "too-few-turns", /at least 3/],
    [{ sizingTurns: 5, blankLengthMm: 20 }, "more-turns-than-needed", / 4 /],
    [{ blankMm: 20.1 }, "blank-too-thick", /20.1 mm/],
  ])("carry a warning for %o", (inputs, code, named) => {
    expect(worded(analysed(inputs).warnings)).toEqual([naming(code, named)]);
  });

  it("can be found for all 22 published dies, whose chamfers cover the groove", () => {
    expect(DIE_PRESETS).toHaveLength(22);
    for (const preset of DIE_PRESETS) {
      const { figures, warnings } = analysed(presetInputs(preset));
      expect(warnings).toEqual([]);
      // Each was ground 1.22 mm deep, where the groove is 0.92 mm.
      expect(preset.chamferLengthMm / figures.chamferLengthMm).toBeCloseTo(1.22 / 0.92, 1);
    }
  });
});

describe("the search", () => {
  it("finds the thesis's best die among the tested ones", () => {
    const { searched: count, dies } = searched({});
    expect(count).toBe(5 * 15 * 5);
    expect(dies[0]).toMatchObject({ lands: 4, chamferDeg: 30, rakeDeg: 20, kc: expect.closeTo(1510.75, 2) });
  });

  it("keeps to its limits and order, and marks exactly the dies that none beats", () => {
    const { dies } = searched({ maxTorqueNm: 26, maxChamferLengthMm: 2.5, rankBy: "imbalance" });
    const measures = (die) => [die.worstImbalance, die.totalTorqueNm, die.chamferLengthMm];
    const beats = (a, b) => a !== b && measures(a).every((value, at) => value <= measures(b)[at]);
    expect(dies.length).toBeGreaterThan(50);
    expect(dies.filter((die) => die.totalTorqueNm > 26 || die.chamferLengthMm > 2.5)).toEqual([]);
    expect(dies).toEqual(dies.toSorted((a, b) => a.worstImbalance - b.worstImbalance));
    expect(dies.map(({ unbeaten }) => unbeaten)).toEqual(dies.map((die) => !dies.some((other) => beats(other, die))));
  });

  it("passes on a doubt about the material", () => {
    const { warnings } = searched({ thread: "M16x1.5", material: "40Kh", hardnessHB: 280 });
    expect(worded(warnings)).toEqual([naming("too-hard", "HB 250")]);
  });

  it("says what can be reached when no die fits", () => {
    expect(withTexts(searched({ maxTorqueNm: 10 }))).toMatchObject({
      dies: [],
      warnings: [expect.stringContaining("18.8 N·m")],
      warningCodes: ["no-die-fits"],
    });
  });
});

describe("a prediction from a run's conditions", () => {
  it("has the levels and the length of the cut", () => {
    const { kc, totalTorqueNm, curve, warnings } = predictFromConditions(CUT);
    expect(kc).toBeCloseTo(2163.375, 3);
    expect(totalTorqueNm).toBeCloseTo((1.08 * 2163.375 * 0.71887 * 32) / 2000, 3);
    expect(Math.max(...curve.torqueNm)).toBeCloseTo(totalTorqueNm, 9);
    // Ten turns of blank, three of cutting part and four of sizing, at two seconds a turn.
    expect([curve.timeS.at(-1), curve.torqueNm[0], curve.torqueNm.at(-1), warnings]).toEqual([34, 0, 0, []]);
  });

  it.each([{ thread: undefined }, { thread: "M32x" }, { material: "cheese" }, { blankMm: 20 }])(
    "is null with %o",
    (change) => {
      expect(predictFromConditions({ ...CUT, ...change })).toBeNull();
    },
  );
});

describe("a simulated cut", () => {
  const between = ({ timeS, torqueNm }, fromS, toS) => [
    ...torqueNm.filter((_, at) => timeS[at] >= fromS && timeS[at] < toS),
  ];

  it("repeats with its seed, and scatters a little without", () => {
    expect(simulateCut(CUT, { seed: 7 }).torqueNm.join()).toBe(simulateCut(CUT, { seed: 7 }).torqueNm.join());
    const kcs = Array.from({ length: 30 }, (_, seed) => simulateCut(CUT, { seed, rateHz: 1 }).truth.kc / 2163.375);
    expect(mean(kcs)).toBeCloseTo(1, 1);
    expect(sampleStandardDeviation(kcs)).toBeCloseTo(0.015, 2);
  });

  it("is quiet before and after, and pulsates about its true level", () => {
    const cut = simulateCut(CUT);
    const { contactS, stageEndsS, totalTorqueNm } = cut.truth;
    const level = between(cut, stageEndsS[1], stageEndsS[2]);
    expect(Math.max(...[...between(cut, 0, contactS), ...between(cut, stageEndsS[4], 99)].map(Math.abs))).toBeLessThan(
      0.1,
    );
    expect(mean(level) / totalTorqueNm).toBeCloseTo(1, 2);
    expect(sampleStandardDeviation(level)).toBeGreaterThan(0.01 * totalTorqueNm);
  });

  it("is unscrewed with a smaller torque of the other sign", () => {
    const cut = simulateCut(CUT, { unscrew: true });
    const lowest = Math.min(...between(cut, cut.truth.stageEndsS[4], 99));
    expect(lowest).toBeLessThan(-1);
    expect(lowest).toBeGreaterThan(-cut.truth.sizingTorqueNm);
  });

  it("cuts a material that the library lacks as the example's", () => {
    const [unknown, example] = ["Ti-6Al-4V", "D16T"].map((material) => simulateCut({ ...CUT, material }).truth);
    expect(unknown).toEqual(example);
  });

  it("gives back the published effects over the eight corners", () => {
    const rows = CORNERS.map(({ kc: _, ...die }, seed) => {
      const cut = simulateCut({ ...CUT, ...die }, { seed, rateHz: 50 });
      const totalNm = mean(between(cut, cut.truth.stageEndsS[1], cut.truth.stageEndsS[2]));
      return { ...die, kc: (2000 * totalNm) / 1.08 / 32 / 0.71887 };
    });
    const errors = slopesOf(rows).map((slope, at) => Math.abs(slope / slopesOf(CORNERS)[at] - 1));
    expect(Math.max(...errors)).toBeLessThan(0.25);
  });
});
