import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { compromiseJson, fitJson } from "../../../analysis/display/experiment/fit-json.ts";
import { equationSection } from "../../../analysis/display/experiment/sections/equations.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { predictAt } from "../../../analysis/experiment/fit/prediction.ts";
import { fitResponses } from "../../../analysis/experiment/fit/several-responses.ts";
import { stackReplicates } from "../../../analysis/experiment/table/readings.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { conclusionOf } from "../../support/made-tables.ts";

// The figures of tables 1 to 20 are R 4.2.2's (lm, anova and TukeyHSD), and those of the others numpy's.

const FOLDER = "fixtures/experiments";

async function open(number, asked = {}) {
  const name = readdirSync(FOLDER).find((each) => Number.parseInt(each, 10) === number);
  return stackReplicates(await readTable(readFileSync(`${FOLDER}/${name}`), name), asked);
}

async function fitted(number, asked?) {
  const { table, options } = await open(number, asked);
  const fit = fitExperiment(table, options);
  const text = conclusionOf(fit);
  expect(text).not.toMatch(/free to choose|no effect/);
  return { ...worded(fitJson(fit)), fit, text, codes: fit.warnings.map(({ code }) => code) };
}

/** To six significant digits, or as many as are given. */
const about = (value, digits = 6) => expect.closeTo(value, digits - 2 - Math.floor(Math.log10(Math.abs(value))));
const row = (term, df, sumOfSquares, f, p, percent) => ({
  term,
  df,
  sumOfSquares: about(sumOfSquares),
  f: about(f),
  p: about(p),
  percent: expect.closeTo(percent, 2),
});
const meansOf = (levelMeans, name, key = "mean") =>
  levelMeans.filter(({ factor }) => factor === name).map((each) => each[key]);

describe("more than two levels", () => {
  it("finds both factors of a 3 × 3 and their interaction", async () => {
    const { significant, anova, text } = await fitted(1);
    expect(significant).toEqual(["rake", "speed"]);
    expect(anova).toEqual([
      row("rake", 2, 87.5833, 17.1844, 8.4487e-4, 12.49),
      row("speed", 2, 78.51, 15.4042, 1.24224e-3, 11.19),
      row("rake*speed", 4, 512.3767, 50.2659, 3.70152e-6, 73.05),
    ]);
    expect(text).toMatch(/α = 0.05.*effect of rake γ_p depends on the level of speed/s);
  });

  it("keeps the inner levels of a 2 × 4 apart, and seeks no optimum between those of a cubic", async () => {
    const { anova, levelMeans, lowest, fit } = await fitted(2);
    expect(anova[0]).toEqual(row("feed", 3, 14069.1875, 136.676988, 3.27549e-7, 49.54));
    expect(anova[2]).toEqual(row("feed*speed", 3, 72.1875, 0.701275, 0.577288, 0.25));
    expect(meansOf(levelMeans, "feed")).toEqual([502, 441.5, 522, 490.75].map((mean) => about(mean)));
    expect(lowest.setting).toEqual({ feed: 0.2, speed: 20 });
    expect(JSON.stringify(worded(equationSection(fit)))).toContain(
      "For feed, the coefficient has one sign in coded units",
    );
  });

  it("fits a parabola to a series of one factor", async () => {
    const { reduced, lowest, levelMeans } = await fitted(3);
    expect(reduced.natural).toEqual({ intercept: about(25.768833), rake: about(-0.67745), "rake^2": about(0.019825) });
    expect(lowest).toMatchObject({ setting: { rake: expect.closeTo(17.09, 2) }, value: about(19.9815) });
    expect(meansOf(levelMeans, "rake")).toEqual([25.7833, 20.9333, 20.1933, 23.2733].map((mean) => about(mean)));
  });

  it("finds the curved factor of an L9, and calls no corner missing", async () => {
    const { anova, significant, codes } = await fitted(4);
    expect(anova).toEqual([
      row("speed", 2, 51.24175556, 10626.171, 9.40984e-5, 74.08),
      row("chamfer", 2, 3.54215556, 734.548, 1.35953e-3, 5.12),
      row("rake", 2, 14.38468889, 2983, 3.35121e-4, 20.8),
    ]);
    expect([significant.length, codes]).toEqual([3, ["array"]]);
  });

  it("gives the signal-to-noise ratios of an L9 with three repeats", async () => {
    const { anova, signalToNoise, significant } = await fitted(14, { response: "y1,y2,y3" });
    expect(significant).toEqual(["speed", "chamfer", "rake"]);
    expect(anova[0]).toEqual(row("speed", 2, 25.62702, 149.5547, 9.35201e-13, 32.52));
    expect(signalToNoise.settings.map(({ ratio }) => ratio)).toEqual(
      [27.2068, 26.8658, 26.4916, 25.6061, 25.4189, 26.904, 25.905, 27.4768, 27.1094].map((each) => about(-each)),
    );
    expect(meansOf(signalToNoise.levelMeans, "rake", "ratio")).toEqual(
      [-27.1959, -26.5271, -25.9385].map((each) => about(each)),
    );
    expect(signalToNoise.anova[0]).toEqual(row("speed", 2, 1.50156683, 342.568, 0.00291063, 33.99));
  });

  it("finds three of the five factors of an L27, and bounds the other two", async () => {
    const { anova, significant, text } = await fitted(18);
    expect(significant).toEqual(["chamfer", "rake", "lands"]);
    expect(anova[2]).toEqual(row("rake", 2, 148.4823407, 1784.66338, 1.573e-19, 72.76));
    expect(text).toMatch(/effect of speed is not significant \(p = 0.48\), but the data allow a change of up to/);
  });

  it("finds the lowest point of a 3 × 2 between its levels, and advises no star points", async () => {
    const { lowest, text } = await fitted(19);
    expect(lowest).toMatchObject({ setting: { rake: expect.closeTo(11.42, 2), fluid: "oil" }, value: about(18.0118) });
    expect(text).not.toContain("star");
  });
});

describe("categories", () => {
  it("compares three fluids by Tukey's test", async () => {
    const { anova, pairs } = await fitted(6);
    expect(anova[0]).toEqual(row("fluid", 2, 312.8865444, 1552.87245, 3.2512e-15, 96.9));
    const pair = (a, b, difference, low, high) => ({
      factor: "fluid",
      a,
      b,
      difference: about(difference),
      interval: [about(low), about(high)],
      p: expect.closeTo(0, 10),
    });
    expect(pairs.slice(0, 3)).toEqual([
      pair("emulsion", "dry", -5.22, -5.70889, -4.73111),
      pair("oil", "dry", -10.21167, -10.70056, -9.72277),
      pair("oil", "emulsion", -4.99167, -5.48056, -4.50277),
    ]);
  });

  it.each([{}, { categories: ["coating"] }])("takes coatings 1, 2 and 3 as names, with %j", async (options) => {
    const { lowest, anova } = await fitted(7, options);
    expect(lowest).toMatchObject({ setting: { coating: 2, speed: 15 }, value: about(19.2458) });
    expect(anova[0]).toMatchObject({ df: 2, sumOfSquares: about(292.554478), percent: expect.closeTo(97.27, 2) });
  });

  it("gives k_c and K_M of seven materials, and tests nothing", async () => {
    const { factors, significant, groups, pureError, anova, text } = await fitted(20);
    expect([factors, significant, pureError, anova[0].p]).toEqual([["material"], [], null, null]);
    expect(groups.find(({ level }) => level === "bronze")).toMatchObject({
      kc: about((2000 * 16.7) / (16 * 0.63)),
      torqueRatio: about(30.2 / 16.7),
    });
    expect(groups.find(({ level }) => level === "D16T").kc).toEqual(about((2000 * 19.2) / (25 * 0.74)));
    expect(text).toMatch(/^Nothing can be tested.*no factor: "thread", "hardness_HB"/s);
    expect(text).not.toContain("adequate");
  });

  it("shares M_sizing among the turns as the thesis's table 5.15 does", async () => {
    const { groups } = fitExperiment(await readTable(readFileSync("fixtures/seven-materials.csv"), "t.csv"));
    expect(groups.find(({ level }) => level === "bronze").turnShares).toEqual(
      [0.4919, 0.2107, 0.2702, 0.0272].map((share) => expect.closeTo(share, 4)),
    );
  });
});

describe("the equation that is printed", () => {
  it("has the published experiment's figures on all rows", async () => {
    const fit = fitExperiment(await readTable(readFileSync("fixtures/factorial-d16t.csv"), "t.csv"));
    expect(fitJson(fit).equation).toMatchObject({ r2: about(0.92427, 5), lackOfFit: { f: about(7.616, 4) } });
  });

  it("is not credited with a curve that it lacks", async () => {
    const { equation, lowest, fit, text } = await fitted(5);
    expect(equation).toMatchObject({
      r2: about(0.011109, 5),
      lackOfFit: { f: about(9792.4, 5), p: about(1.67544e-6) },
    });
    expect(text).toMatch(/explains 1.1% .* It is not adequate/);
    expect(lowest).toMatchObject({ setting: { speed: 10, chamfer: 20, rake: 10 }, value: 1511.25, measured: true });
    expect(predictAt(fit, { speed: 10, chamfer: 20, rake: 10 }).value).toBe(1511.25);
    expect(predictAt(fit, { speed: 11, chamfer: 20, rake: 10 })).toMatchObject({ fault: "curve", confidence: null });
  });

  it("says that a factor cannot be told from the blocks", async () => {
    const { equation, findings, codes, text } = await fitted(9);
    expect([equation.r2, findings, codes]).toEqual([
      about(0.0160533),
      { speed: "significant", rake: "confounded" },
      ["confounded"],
    ]);
    expect(text).not.toMatch(/rake γ_p is not significant/);
  });

  it("is a power law, if that is asked for", async () => {
    const { power, equation } = await fitted(10, { power: true });
    expect(power).toMatchObject({
      coefficient: about(0.271311),
      exponents: { v: about(-0.105175), P: about(1.491346), d: about(1.402367) },
      intervals: {
        coefficient: [about(Math.exp(-1.356865)), about(Math.exp(-1.252114))],
        exponents: { v: [about(-0.119441), about(-0.0909094)] },
      },
    });
    expect(equation).toMatchObject({
      text: "M = 0.2713 · v^−0.1052 · P^1.491 · d^1.4024",
      lackOfFit: { f: about(1.413, 4), p: about(0.412, 3) },
    });
  });

  it("is at its best at a star point", async () => {
    const { lowest, highest } = await fitted(11);
    expect(lowest).toMatchObject({ setting: { v: 100, f: 0.1293 }, value: expect.closeTo(394, 0) });
    expect(highest).toMatchObject({ setting: { v: 100, f: 0.2707 }, value: expect.closeTo(818, -0.5) });
  });

  it.each([{}, { power: true }])("is Taylor's law, and never a negative life, with %j", async (options) => {
    const { lowest, power, codes } = await fitted(12, options);
    const value = Math.exp(17.64458) * 130 ** -4.01878 * 0.25 ** -2.07846;
    expect([lowest.setting, lowest.value, codes]).toEqual([{ v: 130, f: 0.25 }, about(value, 4), []]);
    expect([Math.log(power.coefficient), power.exponents]).toEqual([
      about(17.64458),
      { v: about(-4.01878), f: about(-2.07846) },
    ]);
  });

  it("flags no outlier beside two equal repeats", async () => {
    expect(await fitted(17)).toMatchObject({ outliers: [], codes: [] });
  });
});

describe("several responses", () => {
  it("does not pool three forces as repeats", async () => {
    const { table, options } = await open(8, { response: "Fx,Fy,Fz" });
    const { fits } = fitResponses(table, options);
    expect(fits.map((fit) => [fit.response.name, fit.rows.length, fitJson(fit).significant])).toEqual(
      ["Fx (N)", "Fy (N)", "Fz (N)"].map((name) => [name, 8, ["feed", "depth"]]),
    );
    expect(fits[0].warnings[0].code).toBe("not-replicates");
  });

  it("finds the compromise of a Box–Behnken plan", async () => {
    const { table, options } = await open(15, { responses: ["torque", "Ra"] });
    const several = fitResponses(table, options);
    expect(several.fits[0].layout).toBe("quadratic");
    // R's answer is of the full quadratics, and this one of the reduced.
    expect(compromiseJson(several)).toMatchObject({
      desirability: expect.closeTo(0.797, 2),
      setting: { v: expect.closeTo(11, 0), rake: expect.closeTo(0.8, 0), f: 1 },
    });
  });

  it("says that there is a second response", async () => {
    expect((await fitted(15)).codes).toContain("response-unclear");
  });
});

describe("columns that are no factors", () => {
  it("finds a response that comes first, and says why", async () => {
    const { response, factors, notes } = await fitted(13);
    expect([response, factors]).toEqual(["force", ["speed", "feed", "depth"]]);
    expect(notes[1]).toContain("only column that holds measurements");
  });

  it.each([{}, { response: "y1,y2,y3" }])(
    "passes over a textbook's products and statistics, with %j",
    async (options) => {
      const { reduced, highest, cochran, codes } = await fitted(16, options);
      expect(reduced.natural).toEqual({
        intercept: about(20.22917),
        x1: about(1.99583),
        x2: about(-2.9875),
        x3: about(1.12917),
        "x1*x2": about(1.39583),
      });
      expect(highest).toMatchObject({ setting: { x1: 1, x2: -1, x3: 1 }, value: about(24.9458) });
      expect([cochran.g, cochran.critical, codes]).toEqual([about(0.21822, 5), about(0.515687), []]);
    },
  );

  it("passes over Minitab's whole plots, and warns of them", async () => {
    const { factors, full, codes } = await fitted(21);
    expect([factors, codes]).toEqual([["Hardness", "Rake", "Speed"], ["whole-plots"]]);
    expect(full.terms.slice(1, 4).map(({ coefficient }) => 2 * coefficient)).toEqual(
      [0.17, -6.0425, 2.295].map((each) => about(each)),
    );
  });

  it("passes over a label in the last column", async () => {
    expect(await fitted(22)).toMatchObject({
      response: "Torque",
      factors: ["Speed", "Rake", "Chamfer"],
      codes: ["label-column"],
    });
  });

  it("leaves out a row with Minitab's star", async () => {
    const { n, reduced } = await fitted(23);
    expect([n, reduced.natural]).toEqual([
      15,
      { intercept: about(17.4971), Speed: about(0.152481), Rake: about(-0.370423) },
    ]);
  });

  it("reads a table above its legend", async () => {
    expect(await fitted(24)).toMatchObject({
      n: 16,
      reduced: { natural: { Speed: about(3.015), Rake: about(-1.8175) } },
    });
  });

  it("passes over Design-Expert's bookkeeping", async () => {
    expect(await fitted(25)).toMatchObject({ factors: ["A:Speed", "B:Rake", "C:Chamfer"], codes: [] });
  });
});
