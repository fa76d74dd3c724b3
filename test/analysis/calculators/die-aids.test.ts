import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cuttingSpeed } from "../../../analysis/calculators/die-aids/cutting-speed.ts";
import { edgeClearance, edgeRake } from "../../../analysis/calculators/die-aids/edge-angles.ts";
import { threadInspection } from "../../../analysis/calculators/die-aids/thread-inspection.ts";
import { toolAngles } from "../../../analysis/calculators/die-aids/tool-angles.ts";
import { outcomeJson, runCalculator } from "../../../analysis/calculators/working/working.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { refusalOf } from "../../support/calculate.ts";

const run = (calculator, inputs) => worded(outcomeJson(runCalculator(calculator, inputs)));
const near = (values, digits = 3) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, digits)]));

describe("tool angles", () => {
  it("follow ISO 3002", () => {
    const { results } = run(toolAngles, { chamfer: 20, rake: 15, clearance: 8, inclination: 5 });
    expect(results).toMatchObject(
      near({
        backRakeDeg: 15.7332,
        sideRakeDeg: 0.5404,
        normalRakeDeg: 14.9455,
        backClearanceDeg: 8.4688,
        sideClearanceDeg: 23.0391,
        normalClearanceDeg: 8.0302,
      }),
    );
  });

  it("come back the same from every plane", () => {
    const angle = (min, max) => fc.integer({ min, max });
    fc.assert(
      fc.property(
        angle(25, 65),
        angle(-15, 25),
        angle(3, 12),
        angle(-15, 15),
        (chamfer, rake, clearance, inclination) => {
          const { results } = run(toolAngles, { chamfer, rake, clearance, inclination });
          for (const plane of ["normal", "back", "side"]) {
            const given = {
              chamfer,
              plane,
              inclination,
              rake: results[`${plane}RakeDeg`],
              clearance: results[`${plane}ClearanceDeg`],
            };
            expect(run(toolAngles, given).results).toMatchObject(near(results, 8));
          }
          const fromRakes = run(toolAngles, {
            chamfer,
            plane: "back",
            rake: results.backRakeDeg,
            sideRake: results.sideRakeDeg,
          });
          expect(fromRakes.results).toMatchObject(near({ inclinationDeg: inclination, orthogonalRakeDeg: rake }, 8));
        },
      ),
      { numRuns: 30 },
    );
  });
});

describe("along the edge", () => {
  it("the rake falls a little on a flat face, and more in a round hole", () => {
    expect(run(edgeRake, { thread: "M20x1.5", rake: 20 }).results).toMatchObject(near({ crestRakeDeg: 18.0923 }));
    expect(run(edgeRake, { thread: "M20x1.5", holeRadius: 5, holeCentre: 12 }).results).toMatchObject(
      near({ rootRakeDeg: 23.7414, crestRakeDeg: 10.9528 }),
    );
    expect(run(edgeRake, { thread: "M20x1.5", holeRadius: 5, rake: 20 }).results.rootRakeDeg).toBeCloseTo(20, 9);
  });

  it("the clearance follows the relief", () => {
    const { results, warnings } = run(edgeClearance, { thread: "M16x2", chamfer: 20, relief: 1, landAngle: 30 });
    expect(results).toMatchObject(near({ rootClearanceDeg: 5.8907, crestClearanceDeg: 4.9848 }));
    expect(warnings).toEqual([{ code: "clearance-unusual", text: expect.stringMatching(/6–9°.* 1.2 to 1.52 mm/) }]);
  });
});

describe("cutting speed", () => {
  it("is 4.874 m/min for M16×1.5, with the tables' factors on top", () => {
    const { results, warnings } = run(cuttingSpeed, { thread: "M16x1.5", torque: 20, rpm: 95.49 });
    expect(results).toMatchObject(near({ speedMMin: 4.874, powerKw: 0.2 }));
    expect(warnings).toEqual([{ code: "too-fast-for-finish", text: expect.stringMatching(/ 2 m\/min.* 39.8 rpm/) }]);
    const slower = run(cuttingSpeed, {
      thread: "M16x1.5",
      material: "soft-alloy",
      dieSteel: "tool-steel",
      accuracy: "fine",
    });
    expect(slower.results.speedMMin).toBeCloseTo(4.874 * 0.9 * 0.7 * 0.8, 2);
  });
});

describe("thread inspection", () => {
  it("finds the published thread's means inside 6g, and six readings outside", () => {
    expect(run(threadInspection, threadInspection.example).results).toMatchObject({
      majorMinMm: 15.732,
      majorMaxMm: 15.968,
      pitchDiameterMinMm: 14.854,
      pitchDiameterMaxMm: 14.994,
      meansInside: true,
      readingsOutside: 6,
      pitchErrorUm: 30,
      diameterEquivalentUm: expect.closeTo(30 * Math.sqrt(3), 6),
    });
  });

  it.each([
    ["M6-6g", [5.794, 5.974, 5.212, 5.324]],
    ["M10-8g", [9.593, 9.968, 8.782, 8.994]],
    ["M8-4g6g", [7.76, 7.972, 7.085, 7.16]],
    ["M24-6h", [23.625, 24, 21.851, 22.051]],
  ])("has the standard's limits for %s", (thread, limits) => {
    expect(Object.values(run(threadInspection, { thread }).results)).toEqual(limits);
  });

  it.each(["M3-8g", "M1.2-7g6g"])("refuses %s, a grade that the standard does not give for the pitch", (thread) => {
    expect(() => run(threadInspection, { thread })).toThrow(refusalOf("class", thread.split("-")[1]));
  });

  it("judges a thread outside the tables by typed limits", () => {
    const inputs = {
      thread: "M12.7x1.954",
      pitchDiameter: [11.2, 11.3],
      pitchDiameterMin: 11.27,
      pitchDiameterMax: 11.39,
    };
    expect(run(threadInspection, inputs).results).toMatchObject({ meansInside: false, readingsOutside: 1 });
  });
});

it.each([
  ["clearance", "", toolAngles, { chamfer: 20, rake: 50, clearance: 45 }],
  ["sideRake", "", toolAngles, { chamfer: 20, rake: 10, sideRake: 5 }],
  ["holeCentre", "10 to 14 mm", edgeRake, { thread: "M20x1.5", holeRadius: 2, holeCentre: 12 }],
  ["rake", "", edgeRake, { thread: "M20x1.5" }],
  [
    "wheelOffset",
    "a = 0.6951 mm",
    edgeClearance,
    { thread: "M16x2", chamfer: 20, relief: 1, landAngle: 30, wheelOffset: 0.5 },
  ],
  ["relief", "20 mm", edgeClearance, { thread: "M16x2", chamfer: 20, relief: 20, landAngle: 30 }],
  ["class", "M12.7×1.954-6g", threadInspection, { thread: "M12.7x1.954" }],
  ["class", '"6H"', threadInspection, { thread: "M16-6H" }],
  ["pitches", "1.5 mm", threadInspection, { thread: "M16x1.5", pitches: [1.5, 1.5] }],
])("a design aid refuses its %s, naming %j", (field, named, calculator, inputs) => {
  expect(() => run(calculator, inputs)).toThrow(refusalOf(field, named));
});
