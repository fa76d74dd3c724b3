import fc from "fast-check";
import { expect, it } from "vitest";
import { fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import { calibrationSections } from "../../../analysis/display/calibration/sections.ts";
import { worded } from "../../../analysis/wording/word.ts";

const fit = (pairs) => fitCalibration(pairs.map(([raw, load]) => ({ raw, load, massKg: null })));
const fitOf = (readings, torques) => fit(readings.map((raw, index) => [raw, torques[index]]));

it("agrees with SciPy's linregress on the published calibration", () => {
  expect(fitOf([10.5, 14, 31, 42.5, 51], [5.4, 7.835, 15.01, 20.235, 24.035])).toMatchObject({
    slope: expect.closeTo(0.450883, 6),
    intercept: expect.closeTo(1.06667, 5),
    r: expect.closeTo(0.999262, 6),
    slopeError: expect.closeTo(0.0100037, 6),
    interceptError: expect.closeTo(0.3370085, 6),
    uncertainty: expect.closeTo(0.43955, 6),
    nonLinearityPercent: expect.closeTo(2.44679, 4),
    hysteresisPercent: null,
    range: [5.4, 24.035],
  });
});

it("tells hysteresis from a bend", () => {
  // At half load the reading is 1 low going up and 1 high coming down: 2 in a range of 200.
  const loop = fitOf([0, 99, 200, 101, 0], [0, 10, 20, 10, 0]);
  expect(loop.points.map(({ unloading }) => unloading)).toEqual([false, false, false, true, true]);
  expect(loop.hysteresisPercent).toBeCloseTo(1, 3);
  expect(loop.nonLinearityPercent).toBeLessThan(0.01);
  const bend = fitOf([0, 103, 200, 103, 0], [0, 10, 20, 10, 0]);
  expect(bend.hysteresisPercent).toBeCloseTo(0, 9);
  // The line takes up two fifths of a bend of 3 in 200.
  expect(bend.nonLinearityPercent).toBeCloseTo(0.9, 1);
});

it("finds the hysteresis when the weights come off in another order", () => {
  const { hysteresisPercent, slope } = fitOf([0, 100, 200, 54], [0, 10, 20, 5]);
  expect(hysteresisPercent).toBeCloseTo((100 * 4 * slope) / 20, 9);
});

it("keeps its digits on readings far from zero, whichever way they run", () => {
  const offsets = fc.integer({ min: -2e9, max: 2e9 });
  fc.assert(
    fc.property(offsets, fc.constantFrom(-400, 3, 70_000), (zero, perNm) => {
      const { slope, intercept, r } = fit([0, 5, 10, 20, 10].map((load) => [zero + perNm * load, load]));
      expect(slope * perNm).toBeCloseTo(1, 10);
      expect(slope * zero + intercept).toBeCloseTo(0, 5);
      expect(r).toBeCloseTo(Math.sign(perNm), 10);
    }),
  );
});

it("gives a line through two points, and says what they cannot tell", () => {
  const line = fitOf([100, 300], [0, 10]);
  expect(line).toMatchObject({ slope: expect.closeTo(0.05, 12), uncertainty: null, nonLinearityPercent: null });
  expect(line.warnings).toMatchObject([{ code: "too-few-loads" }]);
  expect(JSON.stringify(worded(calibrationSections(line)))).not.toContain("NaN");
});

it("refuses points that give no line", () => {
  expect(() => fit([])).toThrow("two different loads");
  expect(() => fitOf([1, 2], [5, 5])).toThrow("two different loads");
  expect(() => fitOf([512, 512], [0, 5])).toThrow("Every reading is 512");
  expect(() => fitOf([1, 2, 1], [0, 5, 10])).toThrow("do not follow the load");
});
