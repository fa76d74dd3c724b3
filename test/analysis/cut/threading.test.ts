import { describe, expect, it } from "vitest";
import { boundariesOf } from "../../../analysis/cut/model/cut.ts";
import { THREADING } from "../../../analysis/cut/operations/threading.ts";
import { cutSections } from "../../../analysis/display/cut/sections.ts";
import { filterWithCutoff } from "../../../analysis/signal/rc-filter.ts";
import { english, worded } from "../../../analysis/wording/word.ts";
import { analysed, findCuts, movedTo } from "../../support/find-cuts.ts";
import { knownCuts } from "../../support/known-cuts.ts";
import { joined, NOT_CUTS, notCut } from "../../support/not-cuts.ts";
import { noticeLike } from "../../support/texts.ts";
import { KINDS, variedCut } from "../../support/varied-cuts.ts";

const percentOff = (value, truth) => 100 * Math.abs(value / truth - 1);

function expectAccurate({ cuts, warnings }, truth) {
  expect(warnings).toEqual([]);
  expect(cuts).toHaveLength(1);
  expect(percentOff(cuts[0].cuttingTorqueNm, truth.cuttingNm)).toBeLessThan(3);
  expect(percentOff(cuts[0].totalTorqueNm, truth.totalNm)).toBeLessThan(1.5);
}

function keeping({ timeS, torqueNm }, isKept) {
  return { timeS: timeS.filter(isKept), torqueNm: torqueNm.filter((_, index) => isKept(timeS[index])), gaps: [] };
}

/** M32×1.5 at 22.5 rpm in straight lines: 28.7 N·m of cutting, three turns of 3, 2 and 1 N·m, and a ripple at 1.5 Hz. */
function drawnCut() {
  const ramp = (x) => Math.min(1, Math.max(0, x));
  const passage = (rev) =>
    28.7 * (1 - (1 - ramp(rev / 1.9)) ** 1.6) + 3 * ramp(rev - 3) + 2 * ramp(rev - 4) + ramp(rev - 5);
  const timeS = Float64Array.from({ length: 5500 }, (_, index) => index / 100);
  const torqueNm = timeS.map((atS) => {
    const rev = (atS - 4) * 0.375;
    return (passage(rev) - passage(rev - 10)) * (1 + 0.03 * Math.sin(3 * Math.PI * atS)) + 0.02 * Math.sin(atS ** 3);
  });
  return { timeS, torqueNm, gaps: [] };
}

const drawn = drawnCut();
const DIE = { thread: "M32x1.5", blankMm: 32, lands: 4, chamferDeg: 20, rpm: 22.5 };
const [cut] = findCuts(drawn, DIE, { calibrationUncertainty: 0.287 }).cuts;

describe("accuracy", () => {
  it.each(knownCuts())("finds the levels and first contact in $file", ({ file, trace, conditions, truth }) => {
    const found = findCuts(trace, conditions);
    expectAccurate(found, truth);
    const [{ kc, stages, chamferedBlank, ending }] = found.cuts;
    expect(percentOff(kc, truth.kc)).toBeLessThan(1);
    expect(Math.abs(stages[0].fromS - truth.contactS)).toBeLessThan(0.1);
    expect(chamferedBlank).toBe(file === "chamfered.csv");
    expect([ending, stages.length]).toEqual(file === "no-exit.csv" ? ["stopped", 3] : ["exit", 5]);
  });

  it.each(Object.keys(KINDS).map((kind, seed) => [kind, seed]))("finds the levels of a cut: %s", (kind, seed) => {
    const { trace, conditions, truth } = variedCut(seed, kind);
    expectAccurate(findCuts(trace, conditions), truth);
  });

  it("gives the torques, and nothing that needs the die, without conditions", () => {
    const { trace, truth } = variedCut(1);
    const found = findCuts(trace);
    expectAccurate(found, truth);
    expect(found.cuts[0]).toMatchObject({ kc: null, kcUncertainty: null, workJ: null, sizingShares: null });
  });

  it("resolves the entry of a blank eighty pitches long", () => {
    const { trace, conditions, truth } = variedCut(2, "plain", { levelRevs: 75, rateHz: 40 });
    expectAccurate(findCuts(trace, conditions), truth);
  });

  it("finds each of several cuts, and takes no unscrewing for one", () => {
    const parts = ["unscrewed", "no exit", "plain"].map((kind, seed) =>
      variedCut(seed, kind, { offsetNm: 0, rateHz: 40 }),
    );
    const { cuts } = findCuts(joined(parts.map(({ trace }) => trace)));
    expect(cuts.map((each, index) => percentOff(each.cuttingTorqueNm, parts[index].truth.cuttingNm) < 3)).toEqual([
      true,
      true,
      true,
    ]);
  });
});

describe("figures", () => {
  it("gives the published k_c for 28.7 N·m on M32×1.5", () => {
    expect(cut.areaMm2).toBeCloseTo(0.71887, 4);
    expect(percentOff(cut.kc, 2495.2)).toBeLessThan(0.5);
  });

  it("puts the stages where the curve bends", () => {
    boundariesOf(cut).forEach((atS, index) => {
      expect(Math.abs((atS - 4) * 0.375 - [0, 1.9, 6, 10, 11.9, 16][index])).toBeLessThan(0.2);
    });
  });

  it("gives the turns' shares, the work and the power", () => {
    expect(cut.sizingShares).toEqual([3 / 6, 2 / 6, 1 / 6].map((share) => expect.closeTo(share, 1)));
    // Every part of the die works for ten revolutions.
    expect(percentOff(cut.workJ, 34.7 * 10 * 2 * Math.PI)).toBeLessThan(0.5);
    expect(percentOff(cut.powerW, (34.7 * 22.5) / 9.549)).toBeLessThan(0.5);
  });

  it("measures the pulsation and finds its frequency", () => {
    expect(cut.pulsation.frequencyHz).toBeCloseTo(1.5, 1);
    expect(cut.pulsation.percent).toBeCloseTo(2, 0);
    expect(Math.max(...cut.spectrum.amplitude)).toBeCloseTo(1, 1);
  });

  it("budgets the uncertainty of k_c", () => {
    const { fit, calibration, blank, combined } = cut.kcUncertainty;
    expect(calibration).toBeCloseTo(24.952, 1);
    // The groove is 1.3125 mm wide at the top, so 0.01 mm adds 0.913% to f, and 0.031% to d.
    expect((100 * blank) / cut.kc).toBeCloseTo(0.944, 2);
    expect(combined).toBeCloseTo(Math.hypot(fit, calibration, blank));
  });

  it("lets the filter change the peak and nothing else", () => {
    const [slow] = findCuts(drawn, DIE, { calibrationUncertainty: 0.287, filter: filterWithCutoff(0.2) }).cuts;
    // The ripple of 1.04 N·m passes the default filter with a gain of 0.685.
    expect(cut.peakTorqueNm).toBeCloseTo(34.7 + 0.685 * 1.04, 1);
    expect(slow.peakTorqueNm).toBeLessThan(34.95);
    expect([slow.kc, slow.totalTorqueNm, slow.stages]).toEqual([cut.kc, cut.totalTorqueNm, cut.stages]);
  });

  it("takes a measured area in place of the groove's, and gives no k_c for uncalibrated readings", () => {
    const [measured] = findCuts(drawn, { ...DIE, areaMm2: 0.5 }).cuts;
    expect(percentOff(measured.kc, (2000 * 28.7) / (32 * 0.5))).toBeLessThan(0.5);
    expect(findCuts(drawn, DIE, { unit: null }).cuts[0]).toMatchObject({ kc: null, workJ: null, powerW: null });
  });

  it("gives a clipped cut no interval and no pulsation", () => {
    const shown = (limitNm) => {
      const trace = { ...drawn, torqueNm: drawn.torqueNm.map((torqueNm) => Math.min(torqueNm, limitNm)) };
      const text = JSON.stringify(worded(cutSections(analysed(trace, DIE).results, { conditions: DIE })));
      return [text.includes("95% interval"), text.includes('"Pulsation"')];
    };
    expect(shown(100)).toEqual([true, true]);
    expect(shown(33)).toEqual([false, false]);
  });

  it("compares with the prediction stage by stage, where the material is known", () => {
    const sectionsFor = (conditions) =>
      cutSections(analysed(drawn, conditions).results, {
        conditions,
        predict: (each) => THREADING.predict(each, conditions),
      });
    const { heading, blocks } = sectionsFor({ ...DIE, material: "D16T" }).at(-1);
    expect(english(heading)).toBe("Measured against predicted");
    expect(blocks.at(-1).rows[2][3].value).toBeCloseTo(34.7, 1);
    expect(english(sectionsFor(DIE).at(-1).heading)).toBe("Pulsation");
  });
});

describe("boundaries moved by hand", () => {
  const corrected = (boundariesS) => findCuts(drawn, DIE, movedTo(cut, boundariesS));

  it("reads M_cut where stage 1 now ends, and keeps M_total", () => {
    const boundariesS = boundariesOf(cut).with(1, 4 + 4 / 0.375);
    const [moved] = corrected(boundariesS).cuts;
    expect(percentOff(moved.cuttingTorqueNm, 28.7 + 3)).toBeLessThan(0.5);
    expect([moved.corrected, moved.totalTorqueNm, boundariesOf(moved)]).toEqual([true, cut.totalTorqueNm, boundariesS]);
  });

  it("passes over boundaries that are out of order, and says so", () => {
    const { cuts, warnings } = corrected(boundariesOf(cut).toReversed());
    expect([cuts[0].corrected, cuts[0].kc]).toEqual([false, cut.kc]);
    expect(worded(warnings)).toEqual([noticeLike("correction-unused", "out of order")]);
  });
});

describe("never inventing a result", () => {
  it.each(Object.keys(NOT_CUTS))("gives no confident cut for: %s", (kind) => {
    const { cuts, warnings } = findCuts(notCut(1, kind), { thread: "M20x1.5" });
    expect(cuts.filter(({ doubts }) => doubts.length === 0)).toEqual([]);
    expect(warnings).not.toEqual([]);
  });

  it("finds nothing in a flat line, a few samples, or samples that all have one time", () => {
    const traces = [0, 1, 5, 500].map((count) =>
      keeping({ ...drawn, torqueNm: drawn.timeS.map(() => 7) }, (atS) => atS < count / 100),
    );
    for (const trace of [...traces, { ...drawn, timeS: drawn.timeS.map(() => 3) }]) {
      expect(findCuts(trace, DIE).cuts).toEqual([]);
    }
  });

  it.each([
    ["clipped", { ...drawn, torqueNm: drawn.torqueNm.map((torqueNm) => Math.min(torqueNm, 33)) }],
    ["end-cut-off", keeping(drawn, (atS) => atS < 26)],
    ["end-cut-off", keeping(drawn, (atS) => atS < 40)],
    ["not-a-cut/start-cut-off", keeping(drawn, (atS) => atS > 12)],
    ["gap", keeping(drawn, (atS) => atS < 8 || atS > 14)],
  ])("names the doubt: %s", (code, trace) => {
    expect(findCuts(trace, DIE).warnings.map((warning) => warning.code)).toContain(code);
  });

  it.each([0.7, 0.85, 0.95, 1])("takes a top clipped at %d of M_total for clipping, not for a halt", (share) => {
    for (const { file, trace, conditions, truth } of knownCuts()) {
      const [lowNm, highNm] = [-share, share].map((side) => trace.torqueNm[0] + side * truth.totalNm);
      const clipped = { ...trace, torqueNm: trace.torqueNm.map((each) => Math.max(lowNm, Math.min(each, highNm))) };
      const { warnings } = findCuts(clipped, conditions);
      // A curve that is no longer taken for a cut has no code for it, only the advice.
      const saysClipped = ({ code, text }) =>
        code === "clipped" || (code.startsWith("not-a-cut") && text.includes("clipped"));
      expect(worded(warnings).some(saysClipped), file).toBe(true);
    }
  });

  it("notices a wrong speed, and still gives M_cut", () => {
    const { cuts, warnings } = findCuts(drawn, { ...DIE, rpm: 45 });
    expect(worded(warnings)).toEqual([noticeLike("other-speed", /2\d rpm.* 45 rpm/)]);
    expect(percentOff(cuts[0].cuttingTorqueNm, 28.7)).toBeLessThan(1);
  });

  it("does without an impossible thread, and says why", () => {
    const { cuts, warnings } = findCuts(drawn, { ...DIE, blankMm: 20 });
    expect(cuts[0].kc).toBeNull();
    expect(worded(warnings)).toEqual([noticeLike("geometry-unused", "20 mm")]);
  });
});
