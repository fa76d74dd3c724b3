import { expect, it } from "vitest";
import { forceReaming } from "../../../../analysis/calculators/operations/force-reaming/force-reaming.ts";
import { about, calculatorOn, refusalOf } from "../../../support/calculate.ts";

const ream = calculatorOn(forceReaming);
const TAPER = (2 * Math.PI) / 180;

/** The sum of C·aᵐ·Δy·R·z over thin slices of the hole, for the example's reamer. */
function slicedTorqueNm(travelMm, feedMmRev, exponent) {
  const chipMm = (feedMmRev * Math.sin(TAPER)) / 6;
  const sliceMm = Math.min(travelMm, 30) / 100;
  let torque = 0;
  for (let slice = 0.5; slice < 100; slice++) {
    torque += 1500 * chipMm ** exponent * sliceMm * (14 + (travelMm - slice * sliceMm) * Math.tan(TAPER)) * 6;
  }
  return torque / 1000;
}

it.each([
  [200, 0.82],
  [200, 0.68],
  [360, 0.82],
])("holds %d N·m from the entry to the cone's end, with the exponent %d", (torque, exponent) => {
  const { feedTable, entryMm } = ream({ torque, exponent, tableStep: 1 });
  const held = feedTable.filter(({ travelMm }) => travelMm >= entryMm && travelMm <= 90);
  expect(held.length).toBeGreaterThan(30);
  for (const { travelMm, feedMmRev } of held)
    expect(slicedTorqueNm(travelMm, feedMmRev, exponent)).toBeCloseTo(torque, 8);
});

it("agrees with the paper's series and closed form", () => {
  const { steps, phase2Min, phase3Min, feedTable, timeMin } = ream();
  const printed = steps.filter(({ label }) => label.startsWith("Cross-check")).map(({ result }) => result);
  expect(printed).toEqual([expect.closeTo(phase2Min, 9), expect.closeTo(phase3Min, 9)]);
  expect(feedTable.at(-1).timeS).toBeCloseTo(60 * timeMin, 6);
});

// From scipy's quad and brentq.
it.each([
  [{ torque: 360 }, 59.44, 7.9278, 0.23632],
  [{ material: "grey-iron", exponent: undefined }, 11.993, 1.7728, 0.87969],
])("times the stroke for %o", (changes, entryMm, minFeedMmRev, timeMin) => {
  expect(ream(changes)).toMatchObject(about({ entryMm, minFeedMmRev, timeMin }));
});

it("keeps the feed constant when the torque is never reached", () => {
  const result = ream({ torque: 1000 });
  expect(result).toMatchObject(
    about({ timeMin: 124 / 8.596 / 63, timeSavedPercent: 0, peakTorqueNm: slicedTorqueNm(90, 8.5961, 0.82) }),
  );
  expect(result.codes).toContain("torque-not-reached");
});

it("finds the coefficient from a measured torque", () => {
  const measured = { coefficient: undefined, measuredTorque: slicedTorqueNm(90, 2, 0.82), measuredFeed: 2 };
  expect(ream(measured).coefficient).toBeCloseTo(1500, 6);
});

it("refuses what the paper lacks, and warns outside its range", () => {
  expect(() => ream({ holeLength: 100 })).toThrow(refusalOf("holeLength", "100 mm"));
  expect(() => ream({ coefficient: undefined })).toThrow(refusalOf("coefficient", "no coefficient"));
  expect(() => ream({ measuredTorque: 100 })).toThrow(refusalOf("coefficient", "twice"));
  expect(ream({ taper: 5, coneLength: 200 })).toMatchObject({
    codes: expect.arrayContaining(["extrapolated"]),
    warnings: expect.stringMatching(/half-angle.*200 mm/s),
  });
});
