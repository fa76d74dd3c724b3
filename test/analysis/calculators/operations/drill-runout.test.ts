import { expect, it } from "vitest";
import { drillRunout } from "../../../../analysis/calculators/operations/drill-runout.ts";
import { runCalculator } from "../../../../analysis/calculators/working/working.ts";
import { about, calculatorOn, warned } from "../../../support/calculate.ts";

const drill = calculatorOn(drillRunout);

it.each([
  [0.078, 30.1, 23.1],
  [0.1, 35.8, 21.5],
  [0.13, 43, 19.8],
  [0.16, 49.8, 18.6],
  [0.2, 58, 17.4],
  [0.25, 68, 16.32],
])("gives the paper's table 7 at %d mm/rev", (feed, radialKgf, unbalancedKgf) => {
  const { radialForceN, unbalancedForceN } = drill({ feed });
  expect(Math.abs(radialForceN / 10 - radialKgf)).toBeLessThan(0.2);
  expect(Math.abs(unbalancedForceN / 10 - unbalancedKgf)).toBeLessThan(0.1);
});

it.each([
  ["A1", 380.8],
  ["B1", 625.5],
  ["B", 679.9],
])("takes class %s's runout, and never unbalances more than one lip's force", (accuracy, unbalancedForceN) => {
  expect(drill({ class: accuracy, runout: undefined })).toMatchObject(about({ unbalancedForceN }));
});

it("lets the point's angle change the thrust alone", () => {
  expect(drill({ approach: 45 })).toMatchObject(about({ thrustN: 0.97 * 2125.8, radialForceN: 679.9 }));
});

it("gives the damaged layer where it was measured", () => {
  expect(drill({ speed: 4, feed: 0.2 })).toMatchObject(about({ layerDepthUm: 20.142, warnings: "" }));
  expect(drill({ runout: 0.3, speed: undefined }).layerDepthUm).toBe(54.3);
  expect(drill({ speed: 2.2, feed: 0.1 }).codes).toEqual(["extrapolated"]);
});

it.each([
  [{ runout: 0.1 }, "0.06 and 0.3 mm"],
  [{ diameter: 12 }, "11 mm"],
  [{ speed: 20 }, "2.18–5.53 m/min"],
  [{ feed: 0.4 }, "0.078–0.25 mm/rev"],
])("gives no layer for %o, and says why", (changes, reason) => {
  expect(drill(changes)).toMatchObject({ layerDepthUm: null, ...warned("layer-unknown", reason) });
});

it("charts all forty measurements, whose means are 19.6 and 54.3 µm", () => {
  const dots = runCalculator(drillRunout, drillRunout.example).charts[1].marks.filter(({ kind }) => kind === "dots");
  const means = dots.map(({ points }) => points.reduce((sum, [, depthUm]) => sum + depthUm, 0) / 20);
  expect(means).toEqual([expect.closeTo(19.6, 1), expect.closeTo(54.3, 1)]);
});
