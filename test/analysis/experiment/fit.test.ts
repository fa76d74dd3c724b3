import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareSections } from "../../../analysis/display/experiment/compare-sections.ts";
import { fitSections, fittedRowsSection } from "../../../analysis/display/experiment/fit-sections.ts";
import { compareModels } from "../../../analysis/experiment/compare/compare.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { bestSetting, predictAt } from "../../../analysis/experiment/fit/prediction.ts";
import { makePlan, planTable } from "../../../analysis/experiment/plan/plan.ts";
import { DIE_TEMPLATE } from "../../../analysis/experiment/plan/plan-options.ts";
import { stackReplicates } from "../../../analysis/experiment/table/readings.ts";
import { InputError, unlessRefused } from "../../../analysis/quantities/input-error.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { codes, noticeText, refusalAt } from "../../support/made-tables.ts";

// Figures that are not exact by construction were computed with numpy and scipy.

const PUBLISHED = readFileSync("fixtures/factorial-d16t.csv", "utf8");
const read = (text) => readTable(Buffer.from(text), "table.csv");
const fitText = async (text, options?) => fitExperiment(await read(text), options);
const coded = (count) => [..."ABCDEFG"].slice(0, count).map((name) => ({ name, low: -1, high: 1 }));
const byTerm = (terms, key = "coefficient") => Object.fromEntries(terms.map((term) => [term.term, term[key]]));
const near = (values, digits = 8) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, digits)]));

function fitPlan(request, respond, options?) {
  const plan = makePlan(request);
  return fitExperiment(
    planTable(
      plan,
      "y",
      plan.runs.map(({ levels, block }) => respond(levels, block)),
    ),
    options,
  );
}

describe("a k_c that may be in the wrong unit", () => {
  const table = (heading, values) =>
    `lands\t${heading}\n${values.map((value, row) => `${row < 2 ? 4 : 8}\t${value}\n`).join("")}`;

  it("is doubted where a thousands point was read as a decimal mark", async () => {
    const fit = await fitText(table("kc", ["2.501", "2.480", "2.736", "2.750"]));
    expect(noticeText(fit, "kc-unusual")).toMatch(/^Row 2: k_c = 2.501 N.mm² is far from any metal's.* 3 more rows/);
    expect(codes(await fitText(table("kc", [2501, 2480, 2736, 2750])))).not.toContain("kc-unusual");
    expect(codes(await fitText(table("y", [2.5, 2.4, 2.7, 2.8])))).not.toContain("kc-unusual");
  });

  it("is warned of where it comes from a torque that names no unit", async () => {
    const fitted = (heading) => fitText(table(heading, [21.1, 21, 23.1, 23.3]), { conditions: { thread: "M32x1.5" } });
    expect(noticeText(await fitted("M_cut"), "unit-assumed")).toMatch(/"M_cut" names no unit, and was taken as N·m/);
    const stated = await fitted("M_cut_Nm");
    expect(stated.response.name).toBe("kc");
    expect(codes(stated)).not.toContain("unit-assumed");
  });
});

describe("replicates side by side", () => {
  const WIDE = "run,A,B,y1,y2,y3\n1,-1,-1,28,25,27\n2,1,-1,36,32,32\n3,-1,1,18,19,23\n4,1,1,31,30,29\n";

  it("never takes one for a factor, and says how to fit them all", async () => {
    const fit = await fitText(WIDE.replace("28,", "36,").replace("18,", "31,"));
    expect(fit.factors.map(({ name }) => name)).toEqual(["A", "B"]);
    expect(codes(fit)[0]).toBe("replicates-unfitted");
    expect(noticeText(fit, "replicates-unfitted")).toContain('"y1,y2,y3"');
  });

  it("gives each value a row, and passes over a column of means", async () => {
    const means = ["y_mean", 26.7, 33.3, 20, 30];
    const text = WIDE.replaceAll("\n", () => `,${means.shift()}\n`);
    const { table, options } = stackReplicates(await read(text), { response: "y1,y2,y3" });
    const { full, pureError } = fitExperiment(table, options);
    expect(byTerm(full.terms)).toEqual(near({ intercept: 27.5, A: 50 / 12, B: -2.5, "A*B": 10 / 12 }));
    expect(pureError).toEqual(near({ variance: 47 / 12, df: 8 }));
  });
});

describe("awkward tables", () => {
  it("names a missing corner, and never lets the centre stand in for it", async () => {
    const fit = await fitText(PUBLISHED.replace(/^6,.*\n/m, ""));
    expect(noticeText(fit, "corners-missing")).toMatch(/\b1\b.*\b8\b.*z = 8, κ_r = 16°, γ_p = 20°/);
    expect(noticeText(fit, "inestimable")).toContain("lands*chamfer_deg*rake_deg");
    // With no three-factor interaction the corner would be 2353 − 8 · 27.125.
    expect(fit.full.terms[0].coefficient).toBeCloseTo(2163.375 - 27.125, 9);
  });

  it("weighs unequal replicates so that each corner counts by its mean", async () => {
    const { full, pureError } = await fitText("a,b,y\n0,0,1\n0,0,3\n0,0,5\n1,0,10\n0,1,6\n0,1,8\n1,1,20\n");
    expect(byTerm(full.terms)).toEqual(near({ intercept: 10, a: 5, b: 3.5, "a*b": 1.5 }));
    expect(pureError).toEqual({ variance: 10 / 3, df: 3 });
    expect(full.terms[1].standardError).toBeCloseTo(Math.sqrt(((10 / 3) * (1 / 3 + 1 + 1 / 2 + 1)) / 16), 12);
    expect(full.predictedR2).toBeNull();
  });

  it("names the aliases of a fraction, and calls no corner missing", () => {
    const fit = fitPlan({ factors: coded(3), fraction: 1, replicates: 2 }, ({ A, B }) => 5 + A + 2 * A * B);
    expect(byTerm(fit.full.terms)).toEqual(near({ intercept: 5, A: 1, B: 0, C: 2 }));
    expect(noticeText(fit, "fraction")).toMatch(/\bIII\b/);
    expect(noticeText(fit, "aliased")).toMatch(/A\*B \w+ C/);
    expect(codes(fit).filter((code) => code.endsWith("missing"))).toEqual([]);
  });

  it("explains a constant response", async () => {
    const fit = await fitText(PUBLISHED.replace(/\d{4}$/gm, "0.7"));
    expect(fit.full.r2).toBeNull();
    expect(byTerm(fit.reduced.natural)).toEqual(near({ intercept: 0.7 }));
    expect(worded(fit.warnings)).toEqual([{ code: "response-constant", text: expect.stringContaining(" 0.7 ") }]);
  });

  it("makes no test against a pure error of zero", async () => {
    const fit = await fitText(PUBLISHED.replace(/2427|2327/g, "2400"));
    expect(fit.full.terms[1]).toMatchObject({ coefficient: expect.closeTo(134.125), t: null, p: null });
    expect(fit.curvature.test).toBeNull();
    expect(codes(fit)).toEqual(["no-pure-error"]);
  });

  it("falls back on Lenth's method with no residual, and keeps an interaction's parents", () => {
    const fit = fitPlan({ factors: coded(3) }, ({ A, B, C }) => 30 * A * C + A + 2 * B + C + A * B - B * C + A * B * C);
    expect(fit.lenth.pseudoStandardError).toBeCloseTo(3, 10);
    expect(Object.keys(byTerm(fit.reduced.terms))).toEqual(["intercept", "A", "C", "A*C"]);
  });

  it("points at a level that looks mistyped", async () => {
    const fit = await fitText(PUBLISHED.replace("4,8,30", "4,8,3"));
    expect(noticeText(fit, "stray-level")).toMatch(/"chamfer_deg".* 3 .*run 4\b/);
  });

  it("flags a wild repeat, and keeps it", async () => {
    const fit = await fitText(`${PUBLISHED}12,6,20,10,27,2390\n13,6,20,10,27,2410\n14,6,20,10,27,3400\n`);
    expect(fit.rows).toHaveLength(14);
    expect(noticeText(fit, "outlier")).toContain("run 14");
  });
});

describe("choosing columns", () => {
  it("passes over run numbers and remarks, and reads a text factor, signs and Cyrillic names", async () => {
    const fit = await fitText(
      "№;Скорост;сплав;y;note;run_order\n1;-;D16T;1,5;ok;3\n2;+;D16T;3,5;ok;1\n3;-;5086;5,5;redo;4\n4;+;5086;7,5;ok;2\n",
    );
    expect(fit.response.name).toBe("y");
    expect(byTerm(fit.full.terms)).toEqual(near({ intercept: 4.5, Скорост: 1, сплав: -2, "Скорост*сплав": 0 }));
  });

  it("computes k_c from the torque and the thread", async () => {
    const fit = await fitText(PUBLISHED.replace(/,\w+$/gm, ""), { conditions: { thread: "M32x1.5" } });
    expect(fit.rows[0].measured).toBeCloseTo((2000 * 28.7) / (32 * 0.71887), 1);
  });

  it.each([
    [PUBLISHED.replace("2423", "24O3"), {}, /Row 5, column "kc": "24O3" is not a number/],
    [PUBLISHED.replace("4,8,30", "4,8,3O"), {}, /Row 5, column "chamfer_deg": "3O" is not a number/],
    [PUBLISHED.replace("2423", "0"), { log: true }, refusalAt("log", /Row 5, column "kc": "0"/)],
    [PUBLISHED, { terms: ["lands^0.5"] }, refusalAt("terms", /"lands\^0.5"/)],
    [PUBLISHED, { factors: ["lands", "kc"], response: "kc" }, refusalAt("factors", /^"kc"/)],
    ["a,b,y\n0,0,\n1,0,\n0,1,\n1,1,\n", {}, refusalAt("response", /"y"/)],
    ["x,y\n1,2\n2,4\n3,7\n4,8\n", {}, refusalAt("factors", /"x", "y"/)],
  ])("refuses what it cannot fit: %#", async (text, options, refusal) => {
    await expect(fitText(text, options)).rejects.toThrow(refusal);
  });
});

describe("models", () => {
  it.each(["face", "rotatable"])(
    "fits the quadratic to %s star points, and finds its lowest point with whole lands",
    (star) => {
      const fit = fitPlan(
        { ...DIE_TEMPLATE, star },
        ({ lands, chamfer_deg, rake_deg }) => 9 * (lands - 5.3) ** 2 + (chamfer_deg - 4 * lands) ** 2 / 8 - rake_deg,
      );
      expect(fit.factors.map(({ low, high }) => [low, high])).toEqual([
        [4, 8],
        [16, 30],
        [0, 20],
      ]);
      expect(byTerm(fit.reduced.natural)).toEqual(
        near({
          intercept: 252.81,
          lands: -95.4,
          chamfer_deg: 0,
          rake_deg: -1,
          "lands*chamfer_deg": -1,
          "lands^2": 11,
          "chamfer_deg^2": 0.125,
        }),
      );
      // The rake's star point, 1.6818 half-ranges out, was tested too, but only with the others at their centre.
      expect(bestSetting(fit, "lowest").levels).toEqual(
        star === "face" ? [5, expect.closeTo(20, 4), 20] : [6, 20, expect.closeTo(26.82, 1)],
      );
    },
  );

  it("takes the blocks out of the effects and of the pure error", () => {
    const fit = fitPlan({ factors: coded(3), blocks: 2, centreRuns: 4 }, ({ A }, block) => 100 * block + 3 * A);
    expect(byTerm(fit.reduced.natural)).toEqual(near({ intercept: 150, A: 3 }));
    expect(fit.pureError).toEqual({ variance: 0, df: 2 });
  });

  it("fits a logged response, and predicts in its own units", () => {
    const fit = fitPlan({ factors: coded(2), replicates: 2 }, ({ A, B }) => 10 * 2 ** A * 3 ** B, { log: true });
    expect(predictAt(fit, { A: 0, B: 2 })).toMatchObject({ value: expect.closeTo(90, 9), outside: ["B"] });
  });

  it("keeps nine digits of a polynomial of the sixth degree far from zero", async () => {
    const rows = Array.from({ length: 21 }, (_, step) => `${20 + step},${(step - 3) ** 6}`);
    const { full, reduced } = await fitText(`x,y\n${rows.join("\n")}\n`, {
      terms: [1, 2, 3, 4, 5, 6].map((power) => `x^${power}`),
    });
    const exact = [1, 6, 15, 20, 15, 6, 1].map((binomial, power) => binomial * (-23) ** (6 - power));
    expect(full.natural.map(({ coefficient }, power) => coefficient / exact[power])).toEqual(
      exact.map(() => expect.closeTo(1, 9)),
    );
    expect(reduced).toBeNull();
  });

  it("gives the diagnostics and intervals of the published experiment", async () => {
    const fit = await fitText(PUBLISHED);
    expect(fit.reduced).toMatchObject(near({ r2: 0.9599764, predictedR2: 0.8465186 }, 6));
    expect(fit.reduced.rows[5]).toMatchObject(near({ leverage: 0.5, studentised: 2.1423014, cook: 0.917891 }, 6));
    const { confidence, prediction } = predictAt(fit, { lands: 5, chamfer_deg: 25, rake_deg: 15 });
    expect([...confidence, ...prediction]).toEqual(
      [1777.0271, 1988.5444, 1622.4805, 2143.0909].map((end) => expect.closeTo(end, 3)),
    );
  });

  it("scales the published equations to another material", async () => {
    const { models } = compareModels(await read(PUBLISHED), { conditions: { material: "brass" } });
    // Brass has 1734 on a die for which the regression of D16T gives 2035.35.
    expect(models[1].values[0]).toBeCloseTo((2613.61 * 1734) / 2035.35, 1);
  });
});

it("shows any plan, however patchy its values, with no NaN and no crash", () => {
  const requests = fc.record({
    factors: fc.constantFrom(DIE_TEMPLATE.factors, coded(2), coded(4), [
      ...coded(2),
      { name: "fluid", low: "dry", high: "oil" },
    ]),
    fraction: fc.constantFrom(0, 0, 1),
    replicates: fc.integer({ min: 1, max: 2 }),
    centreRuns: fc.integer({ min: 0, max: 4 }),
    blocks: fc.integer({ min: 1, max: 2 }),
    star: fc.constantFrom(undefined, undefined, "face", "rotatable"),
  });
  const value = fc.oneof(fc.constantFrom(null, 1, 2), fc.integer({ min: 1, max: 3000 }));
  const values = fc.oneof(
    fc.array(value, { minLength: 3, maxLength: 50, size: "max" }),
    fc.array(fc.constantFrom(1, 2), { minLength: 50 }),
  );
  fc.assert(
    fc.property(requests, values, fc.boolean(), (request, measured, log) => {
      try {
        const table = planTable(makePlan(request), "kc", measured);
        const fit = fitExperiment(table, { log });
        const comparison = unlessRefused(() => compareModels(table, { log }));
        const compared = comparison ? compareSections(comparison) : [];
        JSON.stringify(worded([fit, fitSections(fit), fittedRowsSection(fit), compared]), (key, each) => {
          // Only a pair of NaNs, which breaks a line, is allowed.
          if (Array.isArray(each) && each.length === 2 && each.every(Number.isNaN)) return null;
          const isBad =
            typeof each === "number"
              ? !Number.isFinite(each)
              : typeof each === "string" && /NaN|Infinity|null|false/.test(each);
          if (isBad) throw new Error(`${key} is ${each}`);
          return each;
        });
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
