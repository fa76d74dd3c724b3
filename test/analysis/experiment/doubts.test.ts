import { describe, expect, it } from "vitest";
import { correctionFactors } from "../../../analysis/experiment/compare/published.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { fitModel } from "../../../analysis/experiment/model/model.ts";
import { factorialTerms } from "../../../analysis/experiment/model/terms.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { codes, conclusionOf, fitted, grid, refusalAt, table, twice } from "../../support/made-tables.ts";

// All values are simulated.
const NOISE = [0.11, -0.07, 0.02, -0.13, 0.09, 0.04, -0.1, 0.06, -0.03, 0.12, -0.05, -0.08, 0.01, 0.07, -0.12, 0.05];
const noisy = (rows) => rows.map((row, place) => row.with(-1, row.at(-1) + NOISE[place]));
const THREE = [1, 2, 3];
const L9 = grid([THREE, THREE], (a, b) => [((a + b) % 3) + 1, ((a + 2 * b) % 3) + 1]);

describe("the rows", () => {
  // biome-ignore format: levels
  const square = noisy(grid([[10, 20, 30], [0, 10, 20]], (speed, rake) => 20 + speed / 10 - rake / 5));

  it("names a slip of the decimal point in a table with no repeats", () => {
    expect(codes(fitted("speed,rake,torque", square))).toEqual([]);
    const { warnings } = fitted("speed,rake,torque", square.with(4, [20, 10, 201]));
    expect(warnings).toEqual([{ code: "wild-row", text: expect.stringContaining("row 5") }]);
  });

  it("finds a drift with the run's number, and takes no effect for one", () => {
    const order = [3, 0, 2, 1, 1, 3, 0, 2, 0, 1, 2, 3];
    const rows = (step) => noisy(order.map((at, run) => [run + 1, at % 2, at >> 1, 20 + 3 * (at % 2) + step * run]));
    const fit = fitExperiment(table("run,A,B,y", rows(0.5)));
    // From numpy, with the run's number as a fifth column.
    const { terms } = fitModel(fit, [...factorialTerms(2), "drift"]);
    expect(terms.at(-1)).toMatchObject({ coefficient: expect.closeTo(5.455214, 5), p: expect.closeTo(0, 8) });
    expect(codes(fit)).toContain("drift");
    expect(codes(fitted("run,A,B,y", rows(0)))).toEqual([]);
  });

  it("keeps the equation of a 2 × 2 with no repeats, which no test can judge", () => {
    // biome-ignore format: a table
    const { findings, reduced } = fitted("A,B,y", [[-1, -1, 25], [1, -1, 26], [-1, 1, 20], [1, 1, 22]]);
    expect(findings).toEqual({ A: "untested", B: "untested" });
    expect(reduced.natural).toEqual({ intercept: 23.25, A: 0.75, B: -2.25, "A*B": 0.25 });
  });
});

describe("the columns", () => {
  const cube = noisy(grid(Array(3).fill([-1, 1]), (a) => 10 + 2 * a));

  it.each(["Pred Formula Y,Residual Y", "FITS1,SRES1", "Predicted Value,Studentized Resid Y"])(
    "passes over a package's own %s",
    (saved) => {
      const rows = cube.map((row) => [...row, 10 + 2 * row[0], row[3] - 10 - 2 * row[0]]);
      expect(fitted(`X1,X2,X3,Y,${saved}`, rows)).toMatchObject({ response: "Y", factors: ["X1", "X2", "X3"] });
    },
  );

  it("takes a residual stress for a response", () => {
    expect(
      fitted(
        "X1,X2,X3,Residual stress,FITS1",
        cube.map((row) => [...row, 7 + row[3]]),
      ).response,
    ).toBe("Residual stress");
  });

  it.each(["Ra (µm)", "VB, mm", "Schnittkraft [N]"])("knows that %s is better low", (heading) => {
    const { columns, ...rest } = table("A,B,C,y", cube);
    const named = columns.with(3, { ...columns[3], ...readHeading(heading) });
    expect(fitExperiment({ ...rest, columns: named }).goal).toBe("lowest");
  });

  it("fits settings that never repeat, if the response is plainly one", () => {
    const settings = [83, 190, 121, 150, 97, 171, 133].map((v, row) => [v, 0.1 + ((row * 3) % 7) / 20]);
    const rows = settings.map(([v, f]) => [v, f, 1800 * v ** -0.1 * f ** 0.75]);
    const exponents = { v: expect.closeTo(-0.1, 9), f: expect.closeTo(0.75, 9) };
    expect(fitted("v,f,Fc", rows, { power: true }).power.exponents).toEqual(exponents);
    expect(fitted("v,f,Fc", rows).factors).toEqual(["v", "f"]);
    expect(() => fitted("dry,oil,emulsion", rows)).toThrow(refusalAt("factors", /"dry", "oil", "emulsion"/));
  });
});

describe("the best setting", () => {
  it("stays within the speeds at which each material was cut", () => {
    const rows = Object.entries({ steel: [50, 100, 150], aluminium: [200, 300, 400] }).flatMap(([material, speeds]) =>
      speeds.map((speed) => [material, speed, (material === "steel" ? 900 : 400) - speed / 5]),
    );
    const fit = fitted("material,speed,force", twice(rows), { goals: { force: "highest" } });
    expect(fit.highest.setting).toEqual({ material: "steel", speed: 50 });
    const rising = twice(rows.map(([material, speed, force]) => [material, speed, force + speed]));
    expect(fitted("material,speed,force", rising).lowest.setting).toEqual({ material: "aluminium", speed: 200 });
    expect(codes(fit)).toContain("nested");
  });

  it("is at one of an array's numbered levels, never between them", () => {
    const rows = noisy(L9.map(([a, b, c]) => [a, b, c, 20 + 5 * (a - 1.7) ** 2 + 3 * b + 2 * c]));
    expect(fitted("A,B,C,torque", rows).lowest.setting).toEqual({ A: 2, B: 1, C: 1 });
  });
});

describe("the conclusion", () => {
  it("suggests the logarithm where factors multiply and a rake of 0° bars a power law", () => {
    const rows = L9.map(([a, b, c]) => [2 + 2 * a, 10 * b - 10, 5 * c, 900 * 1.6 ** a * 0.7 ** b * 1.3 ** c]);
    expect(codes(fitted("lands,rake,speed,kc", noisy(rows)))).toContain("try-log");
  });

  it("calls a mere mean no adequate equation, and makes no correction factor of it", () => {
    const fit = fitExperiment(table("lands,kc", noisy([4, 8, 4, 8, 8, 4].map((lands) => [lands, 2000]))));
    expect(conclusionOf(fit)).toContain("The mean of the 6 rows is 2000.01 N/mm²");
    expect(conclusionOf(fit)).not.toContain("adequate");
    expect(correctionFactors(fit).filter(({ fitted }) => fitted !== null)).toEqual([]);
  });

  it("never rounds a share up to all of the variation", () => {
    const fit = fitExperiment(table("A,y", twice(THREE.map((a) => [a, 1000 * a]))));
    expect(conclusionOf(fit)).toContain("explains over 99.9%");
  });
});
