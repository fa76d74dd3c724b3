import fc from "fast-check";
import { sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { cuttingShape } from "../../../analysis/die/cutting-shape.ts";
import { cutSectionOf, grooveOf, kcOf } from "../../../analysis/die/groove.ts";
import { teethOf } from "../../../analysis/die/teeth.ts";
import { parseThread } from "../../../analysis/die/thread.ts";
import { sizingSharesOf, torqueCurve } from "../../../analysis/die/torque-curve.ts";
import { english } from "../../../analysis/wording/word.ts";
import { refusalOf } from "../../support/calculate.ts";

const CHECK = { groove: grooveOf({ thread: "M20x1.5" }), lands: 5, chamferDeg: 20, phaseDeg: 136.68 };

fc.configureGlobal({ ...fc.readConfigureGlobal(), numRuns: 60 });

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((hundredths) => hundredths / 100);
const anyDie = fc
  .tuple(
    between(8, 120),
    between(0.25, 4),
    between(-1, 0.2),
    fc.integer({ min: 2, max: 24 }),
    between(5, 80),
    between(-720, 720),
  )
  .map(([diameter, pitch, oversize, lands, chamferDeg, phaseDeg]) => ({
    groove: grooveOf({ thread: `M${diameter}x${pitch}`, blankMm: diameter + oversize * pitch }),
    lands,
    chamferDeg,
    phaseDeg,
  }));

describe("a thread designation", () => {
  it.each(["M20x1.5", "M20×1,5-6g", "М20х1,5", " m20 X 1.5 LH - 5g6g", "M20x1.5-6g-LH"])("reads %s", (text) => {
    expect(parseThread(text)).toMatchObject({ name: "M20×1.5", nominalMm: 20, pitchMm: 1.5 });
  });

  it("takes the coarse pitch where none is written", () => {
    expect(["M20", "M1,6", "M8-6g"].map((text) => parseThread(text).pitchMm)).toEqual([2.5, 0.35, 1.25]);
  });

  // The basic sizes of ASME B1.1, BS 84 and ISO 228-1.
  it.each([
    ["1/2-13 UNC", ["1/2 unc", '1/2"-13', "½–13 UNC-2A", "0.5-13"], 12.7, 11.43, 60],
    ["3/8-24 UNF", ["3/8 UNF", "3/8 x 24", "3/8-24 UNF-2B LH"], 9.525, 8.837, 60],
    ["#10-32 UNF", ["10-32", "No. 10 UNF", "10 UNF"], 4.826, 4.31, 60],
    ["1-8 UNC", ["1 UNC", '1"-8'], 25.4, 23.338, 60],
    ["1 1/4-7 UNC", ["1-1/4-7", "1¼ UNC"], 31.75, 29.393, 60],
    ["1/2-28 UN", ["1/2-28 UNEF"], 12.7, 12.111, 60],
    ["1/2-12 BSW", ["1/2 BSW", "W1/2"], 12.7, 11.344, 55],
    ["G1/2", ['G 1/2"', "1/2 BSPP", "G½A", "1/2-14 BSP"], 20.955, 19.793, 55],
    ["G1 1/4", ["G1¼", "g 1-1/4"], 41.91, 40.431, 55],
  ])("reads %s in each of its spellings", (name, others, nominalMm, pitchDiameterMm, angleDeg) => {
    for (const text of [name, ...others])
      expect(parseThread(text)).toMatchObject({
        name,
        nominalMm,
        pitchDiameterMm: expect.closeTo(pitchDiameterMm, 2),
        angleDeg,
      });
  });

  it.each([
    ["1/2", /not a thread designation/],
    ["G9/16", /not a thread designation/],
    ["1/2 NPT", /taper/],
    ["13/32 UNC", /no standard pitch/],
    ["1/2-0", /no core/],
    ["1/0-13", /too large/],
    ["20x1.5", /not a thread designation/],
    ["M20x1.5x30", /not a thread designation/],
    ["M25", /no coarse pitch/],
    ["M2x3", /no core/],
    ["M20x0", /too fine/],
  ])("refuses %s", (text, message) => {
    expect(() => parseThread(text)).toThrow(refusalOf("thread"));
    expect(() => parseThread(text)).toThrow(message);
  });

  it("gives back any size that is written out", () => {
    fc.assert(
      fc.property(
        between(8, 300),
        between(0.1, 6),
        fc.constantFrom("x", "×", " х "),
        fc.constantFrom(".", ","),
        (nominalMm, pitchMm, by, mark) => {
          expect(parseThread(`M${nominalMm}${by}${pitchMm}`.replaceAll(".", mark))).toMatchObject({
            nominalMm,
            pitchMm,
          });
        },
      ),
    );
  });
});

describe("the groove", () => {
  it("has the check case's apex and area", () => {
    expect(CHECK.groove.apexRadiusMm).toBeCloseTo(8.8633, 4);
    expect(CHECK.groove.areaMm2).toBeCloseTo(0.71887, 5);
  });

  it("turns 28.7 N·m on M32×1.5 into a k_c of 2495.2", () => {
    expect(kcOf(28.7, cutSectionOf({ thread: "M32x1.5" }))).toBeCloseTo(2495.2, 1);
    expect(kcOf(10, cutSectionOf({ blankMm: 20, areaMm2: 0.5 }))).toBe(2000);
  });

  it("takes another angle and other diameters", () => {
    // At 90° the groove is P/2 wide at the pitch line, and widens by 1 mm for each mm of diameter.
    const groove = grooveOf({ thread: "M20x2", angleDeg: 90, pitchDiameterMm: 19.5, minorDiameterMm: 19 });
    expect(groove.areaMm2).toBeCloseTo(((0.5 + 1.5) / 2) * 0.5, 12);
  });

  it.each([
    [{ blankMm: 18 }, "blankMm", "18 mm passes through"],
    [{ blankMm: 21 }, "blankMm", "21 mm is too thick"],
    [{ minorDiameterMm: 17 }, "minorDiameterMm", "17 mm"],
    [{ pitchDiameterMm: 20.5 }, "pitchDiameterMm", "20.5 mm"],
  ])("refuses %o", (input, field, named) => {
    expect(() => grooveOf({ thread: "M20x1.5", ...input })).toThrow(refusalOf(field, named));
  });
});

describe("the teeth", () => {
  it("have the check case's edges and areas", () => {
    const teeth = teethOf(CHECK);
    const edges = [0.1844, 0.4482, 0.712, 0.9758, 1.1087, 0.9683, 0.828, 0.6876, 0.5472, 0.4068, 0.1343, 0];
    const areas = [0.0066, 0.0325, 0.0595, 0.0866, 0.1115, 0.1066, 0.0922, 0.0778, 0.0633, 0.0489, 0.0311, 0.0023];
    expect(teeth.map(({ edgeMm }) => edgeMm)).toEqual(edges.map((edge) => expect.closeTo(edge, 4)));
    expect(teeth.map(({ areaMm2 }) => areaMm2)).toEqual(areas.map((area) => expect.closeTo(area, 4)));
  });

  it.each([
    ["M25x1.5", 24.72, 20, [10, 11]],
    ["M16x1.5", 15.86, 30, [8, 9]],
  ])("number as the thesis counts them on %s", (thread, blankMm, chamferDeg, counts) => {
    const die = { groove: grooveOf({ thread, blankMm }), lands: 5, chamferDeg };
    const found = Array.from({ length: 72 }, (_, phaseDeg) => teethOf({ ...die, phaseDeg }).length);
    expect([Math.min(...found), Math.max(...found)]).toEqual(counts);
  });

  it("share out exactly the groove's area, whatever the die", () => {
    fc.assert(
      fc.property(anyDie, (die) => {
        const { nominalMm, pitchMm, blankMm } = die.groove;
        const widthAt = (diameterMm) => pitchMm / 2 + (diameterMm - nominalMm + 0.649519 * pitchMm) / Math.sqrt(3);
        const minorMm = nominalMm - 1.226869 * pitchMm;
        const trapezoidMm2 = ((widthAt(blankMm) + widthAt(minorMm)) * (blankMm - minorMm)) / 4;
        expect(sum(teethOf(die).map(({ areaMm2 }) => areaMm2)) / trapezoidMm2).toBeCloseTo(1, 9);
      }),
    );
  });

  it("refuse a chamfer so flat that it has no end", () => {
    expect(() => teethOf({ ...CHECK, chamferDeg: 0.001 })).toThrow(refusalOf("chamferDeg", "0.001°"));
  });
});

describe("the torque curve", () => {
  const torques = { cuttingTorqueNm: 10, sizingTorqueNm: 4 };

  it("rises as in the check case", () => {
    const { shareAt } = cuttingShape(CHECK);
    expect([0.5, 1, 1.5, 2].map((travelMm) => (100 * shareAt(travelMm)).toFixed(1))).toEqual([
      "22.3",
      "50.0",
      "71.3",
      "86.7",
    ]);
  });

  it("reaches M_cut within a revolution on a blank chamfered like the die", () => {
    const { lengthMm, shareAt } = cuttingShape(CHECK, 20);
    expect(lengthMm).toBeCloseTo(1.5 / 5, 9);
    expect(shareAt(0.01)).toBeGreaterThan(0);
  });

  it("adds a sizing turn a revolution, from three pitches on", () => {
    const { sizingNmAt } = torqueCurve(CHECK, { ...torques, blankLengthMm: 15 });
    const shares = [4.5, 6, 7.5, 9, 10.5].map((travelMm) => sizingNmAt(travelMm) / 4);
    expect(shares).toEqual([0, 0.42, 0.65, 0.96, 1].map((share) => expect.closeTo(share, 9)));
  });

  it("starts and ends at zero, and reaches M_cut and M_total, whatever the die and blank", () => {
    fc.assert(
      fc.property(
        anyDie,
        fc.option(between(10, 89), { nil: undefined }),
        fc.integer({ min: 1, max: 9 }),
        (die, blankChamferDeg, turns) => {
          const input = { ...torques, blankLengthMm: 150, blankChamferDeg, sizingShares: sizingSharesOf(turns) };
          const { cuttingNmAt, sizingNmAt, stageEndsMm } = torqueCurve(die, input);
          const torqueAt = (travelMm) => cuttingNmAt(travelMm) + sizingNmAt(travelMm);
          expect(torqueAt(0)).toBe(0);
          expect(stageEndsMm.map(torqueAt)).toEqual([10, 14, 14, 4, 0].map((torqueNm) => expect.closeTo(torqueNm, 9)));
        },
      ),
    );
  });

  it("says when the blank is too short to reach M_total", () => {
    const [{ code, text }] = torqueCurve(CHECK, { ...torques, blankLengthMm: 6 }).warnings;
    expect([code, english(text)]).toEqual(["short-blank", expect.stringContaining("11 mm")]);
    expect(() => torqueCurve(CHECK, { ...torques, blankLengthMm: 2, blankChamferDeg: 20 })).toThrow(
      refusalOf("blankLengthMm", "2 mm"),
    );
  });
});
