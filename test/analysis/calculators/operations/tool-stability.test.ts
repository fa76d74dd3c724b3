import { expect, it } from "vitest";
import { approximateBands, unstableBands } from "../../../../analysis/calculators/operations/tool-stability/regions.ts";
import { toolStability } from "../../../../analysis/calculators/operations/tool-stability/tool-stability.ts";
import { about, calculatorOn, refusalOf, warned } from "../../../support/calculate.ts";

const judge = calculatorOn(toolStability);

/** Integrates f″ = −(1 − 2μ·cos rt)·f over a period by Runge–Kutta. Floquet: it grows if the trace passes 2. */
function grows(mu, ratio) {
  const steps = 2000;
  const h = (2 * Math.PI) / ratio / steps;
  const stiffness = (t) => 1 - 2 * mu * Math.cos(ratio * t);
  function afterPeriod(f, v) {
    for (let step = 0; step < steps; step++) {
      const [start, middle, end] = [0, 0.5, 1].map((part) => stiffness((step + part) * h));
      const a1 = -start * f;
      const a2 = -middle * (f + (h / 2) * v);
      const a3 = -middle * (f + (h / 2) * (v + (h / 2) * a1));
      const a4 = -end * (f + h * (v + (h / 2) * a2));
      [f, v] = [f + h * v + ((h * h) / 6) * (a1 + a2 + a3), v + (h / 6) * (a1 + 2 * a2 + 2 * a3 + a4)];
    }
    return [f, v];
  }
  return Math.abs(afterPeriod(1, 0)[0] + afterPeriod(0, 1)[1]) > 2;
}

it.each([0.05, 0.2, 0.45, 0.9, 3])("puts every boundary where a direct integration does, at μ = %d", (mu) => {
  for (const [low, high] of unstableBands(mu)) {
    const around = [low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6];
    expect(around.map((ratio) => grows(mu, ratio))).toEqual([false, true, true, false]);
  }
});

it("gives the known regions at μ = 0.2, of which the paper's formula misses the third", () => {
  const known = [1.79599, 2.1946, 0.96677, 1.00654, 0.65528, 0.66213];
  expect(unstableBands(0.2).flat()).toEqual(known.map((ratio) => expect.closeTo(ratio, 5)));
  expect(approximateBands(0.2).flat()).toEqual(
    [1.796, 2.195, 0.959, 1.007, 0.647, 0.654].map((ratio) => expect.closeTo(ratio, 3)),
  );
});

it("offers safe speeds that are safe, on either side", () => {
  const { stable, region, safeSpeedBelowMMin, safeSpeedAboveMMin } = judge();
  expect([stable, region, safeSpeedBelowMMin, safeSpeedAboveMMin]).toEqual([false, 1, 63.89, 64.68]);
  for (const speed of [63.89, 64.68])
    expect(judge({ speed })).toMatchObject({ stable: true, ...warned("near-unstable", "2%") });
  expect(judge({ speed: 50 })).toMatchObject({ stable: true, region: null, warnings: "" });
});

it("offers no safe speed where the next region begins at once", () => {
  expect(judge({ thrust: 4628, teeth: 16, speed: 3 })).toMatchObject({ region: 2, safeSpeedBelowMMin: null });
});

it("finds the second and third regions", () => {
  // μ is 0.2 at 4/9 of the buckling load with α = 0.5. Then Ω = 845.57 rad/s, and θ = 33.33·V.
  const at = (ratio) => judge({ thrust: 2057.9, pulsation: 0.5, speed: (ratio * 845.57) / 33.333 }).region;
  expect([0.65, 0.659, 0.98, 1.02].map(at)).toEqual([null, 3, 2, null]);
});

it("takes the thrust from the feed, and a section and material of the user's", () => {
  const section = { inertiaY: 150, inertiaZ: 100, area: 35, modulus: 600, density: 14_500 };
  expect(judge({ ...section, thrust: undefined, thrustCoefficient: 3000, feed: 1, depth: 0.2 })).toMatchObject(
    about({ thrustN: 600, bucklingLoadN: 7895.7, loadedFrequencyRadS: 1255.6 }),
  );
});

it("refuses a tool that buckles, or half a section, and warns outside the paper's range", () => {
  expect(() => judge({ thrust: 5000 })).toThrow(refusalOf("thrust", "4630 N"));
  expect(() => judge({ area: 30 })).toThrow(refusalOf("inertiaY"));
  expect(judge({ pulsation: 0.8, length: 50 })).toMatchObject({
    codes: expect.arrayContaining(["extrapolated", "not-slender"]),
    warnings: expect.stringContaining("pulsation, 0.8"),
  });
});
