import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { compromiseJson, fitJson } from "../../../analysis/display/experiment/fit-json.ts";
import { fitSections } from "../../../analysis/display/experiment/fit-sections.ts";
import { compareModels } from "../../../analysis/experiment/compare/compare.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { predictAt } from "../../../analysis/experiment/fit/prediction.ts";
import { fitResponses } from "../../../analysis/experiment/fit/several-responses.ts";
import { tableOfCuts } from "../../../analysis/experiment/table/readings.ts";
import { normalFrom, seededRandom } from "../../../analysis/statistics/random.ts";
import { tukeyCritical } from "../../../analysis/statistics/tukey.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { codes, conclusionOf, fitted, grid, table, twice } from "../../support/made-tables.ts";

// All values are simulated. Figures that are not exact by construction are R's or scipy's.

const read = (name) => readTable(readFileSync(`fixtures/tables/${name}.csv`), `${name}.csv`);
const near = (value, decimals) => expect.closeTo(value, decimals);
const NOISE = [0.11, -0.07, 0.02, -0.13, 0.09, 0.04, -0.1, 0.06, -0.03, 0.12, -0.05, -0.08];
const L9 = grid(Array(2).fill([0, 1, 2]), (a, b) => (a + b) % 3);

function fitOf(source, asked = {}) {
  const { table, options } = tableOfCuts(source, asked);
  return fitExperiment(table, options);
}

describe("a cut is the unit of repetition", async () => {
  const copied = await read("force-copied-per-reading");
  const asked = { response: "force_N", factors: ["feed", "fluid"] };

  it.each([
    [asked, ["exact-copies"]],
    [{ ...asked, cutColumn: "cut" }, ["readings-averaged"]],
    [{ response: "force_N", cutColumn: "cut" }, ["readings-averaged"]],
  ])("counts a force that was copied for each reading once, with %j", (options, warned) => {
    const fit = fitJson(fitOf(copied, options));
    expect([fit.n, fit.factors, fit.anova[1].p, codes(fit)]).toEqual([8, asked.factors, near(0.386, 3), warned]);
  });

  it("counts once the rows of one fluid that were pasted twice, and keeps repeats that agree by chance", () => {
    const random = seededRandom(6);
    const rows = NOISE.map((_, row) => [
      ["dry", "oil", "mist"][row % 3],
      Number((300 + 9 * normalFrom(random)).toFixed(2)),
    ]);
    const pasted = fitted("fluid,force", [...rows, ...rows.filter(([fluid]) => fluid === "oil")]);
    expect([pasted.n, codes(pasted)]).toEqual([12, ["exact-copies"]]);
    for (const step of [0.25, 1, 2, 9.81]) {
      const read = Array.from({ length: 40 }, (_, row) => [
        row % 2,
        step * Math.round(300 / step + (6 * normalFrom(random)) / step),
      ]);
      expect(fitExperiment(table("fluid,force", read), { response: "force" }).rows, `step ${step}`).toHaveLength(40);
    }
    const wide = [5, 5, 5, 6, 6, 48, 51, 50, 53, 47, 480, 520, 505, 531, 466].map((life, row) => [
      Math.floor(row / 5),
      life,
    ]);
    expect(fitted("coating,life", wide).n).toBe(15);
  });

  it("averages the readings of Ra, and asks where it is not told to", () => {
    const { rows } = fitOf(copied, { ...asked, response: "Ra", cutColumn: "cut" });
    expect([rows.length, rows[0].measured]).toEqual([8, near(5.95 / 6, 12)]);
    expect(codes(fitOf(copied, { ...asked, response: "Ra" }))).toContain("readings-of-cut");
  });

  it("averages readings that stand side by side too", () => {
    const rows = [1, 1, 2, 2].map((feed, cut) => [cut + 1, feed, feed + NOISE[cut], feed + NOISE[cut + 4]]);
    expect(fitOf(table("cut,feed,y1,y2", rows), { response: "y1,y2", cutColumn: "cut" }).rows).toHaveLength(4);
  });

  it("refuses a column of cuts whose rows differ in a factor", () => {
    const details = { field: "cutColumn" };
    expect(() => fitOf(copied, { cutColumn: "reading" })).toThrow(expect.objectContaining({ details }));
  });

  it("finds no repeats in single cuts that were copied, and takes coarse readings that agree for repeats", () => {
    const once = grid(
      [
        [1, 2],
        ["dry", "oil"],
      ],
      (feed, fluid) => 100 * feed + Number(fluid === "oil") * feed,
    );
    expect(fitted("feed,fluid,y", [...once, ...once])).toMatchObject({ n: 4, pureError: null });
    const coarse = [8, 8, 9, 9, 12, 12, 13, 13].map((Ra, row) => [row < 4 ? "dry" : "oil", Ra / 10]);
    expect(fitted("fluid,Ra", coarse)).toMatchObject({ n: 8, warnings: [] });
  });
});

describe("the equation", () => {
  it("is Kienzle's power law over a wide range of feeds, while the tests keep their model", async () => {
    const fit = fitOf(await read("feeds-wide-range"));
    const { power, anova, reduced } = fitJson(fit);
    expect([power.coefficient, power.exponents.feed, anova[0].df, reduced]).toEqual([
      near(1505, 0),
      near(-0.251, 3),
      6,
      null,
    ]);
    expect(codes(fit)).toEqual([]);
    expect(predictAt(fit, { feed: 0.6 }).value).toBeCloseTo(1505 * 0.6 ** -0.251, -0.5);
  });

  it("is the same law from one cut at each of those feeds", () => {
    const rows = [0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8].map((feed, row) => [
      feed,
      1500 * feed ** -0.25 * (1 + NOISE[row] / 10),
    ]);
    expect(fitted("feed,kc", rows)).toMatchObject({
      significant: ["feed"],
      power: { exponents: { feed: near(-0.25, 2) } },
    });
  });

  it("is no curve through a treatment's code", async () => {
    const source = await read("treatment-code");
    const fit = fitOf(source);
    expect([
      codes(fit),
      Math.max(...Object.keys(fitJson(fit).reduced.natural).map((term) => Number(term.includes("^")))),
    ]).toEqual([["no-smooth-curve"], 0]);
    expect(() => predictAt(fit, { ABC: 170 })).toThrow(expect.objectContaining({ details: { field: "at.ABC" } }));
    expect(fitJson(fitOf(source, { categories: ["ABC"] })).levelMeans[0]).toMatchObject({
      level: 111,
      mean: near(15.87, 2),
    });
  });

  it("never goes far beyond the measurements between the levels of any series", () => {
    const random = seededRandom(4);
    for (let trial = 0; trial < 60; trial++) {
      const levels = [trial % 2];
      while (levels.length < 3 + (trial % 6)) levels.push(levels.at(-1) + Math.ceil(10 * random() ** 3));
      const shape = [() => 50 + 40 * random(), (x) => 20 + 70 * Math.exp(-x / 4), (x) => 20 + 5 * Math.sqrt(x)][
        Math.floor(trial / 20)
      ];
      const rows = twice(
        levels.map((x) => [x, shape(x) + 0.3 * normalFrom(random)]),
        0.3,
      );
      const fit = fitExperiment(table("x,y", rows), { response: "y", factors: ["x"] });
      if (codes(fit).includes("no-smooth-curve")) continue;
      const [least, most] = [Math.min, Math.max].map((end) => end(...rows.map(([, y]) => y)));
      for (let x = levels[0]; x < levels.at(-1); x += 0.5) {
        expect(Math.abs(predictAt(fit, { x }).value - (least + most) / 2), `trial ${trial}`).toBeLessThan(
          0.8 * (most - least),
        );
      }
    }
  });
});

describe("what the rows can settle", () => {
  it("gives feed all that it explains alone, and says that speed goes with it", async () => {
    const fit = fitOf(await read("share-correlated"));
    expect([fitJson(fit).anova[1].percent, codes(fit)]).toEqual([near(99.5, 1), ["factors-go-together"]]);
    expect(conclusionOf(fit)).not.toContain("14.4");
  });

  it("sizes an effect as the equation does, where an idle factor goes with it", () => {
    const random = seededRandom(3);
    const scattered = (value, share) => value * (1 + share * normalFrom(random));
    const rows = Array.from({ length: 14 }, (_, step) => [
      scattered(100 + 9 * step, 0.05),
      10 + 3 * step,
      scattered(200 + 60 * step, 0.02),
    ]);
    const fit = fitExperiment(table("speed,feed,force", rows), { response: "force", factors: ["speed", "feed"] });
    expect(Number(/multiplies force by (\d\.\d+)/.exec(conclusionOf(fit))[1])).toBeCloseTo(4.9, 0);
  });

  it("fits two forces that agree only on average as two responses", async () => {
    const { options } = tableOfCuts(await read("two-forces"), { response: "Fc,Ff" });
    expect(options.responses).toEqual(["Fc", "Ff"]);
  });

  it("tells two forces from repeats in a few rows, by their ratio or by what they follow", () => {
    const responsesOf = (rows) => tableOfCuts(table("v,f,Fc,Ff", rows), { response: "Fc,Ff" }).options.responses;
    const measured = (feeds, second) =>
      grid([[50, 100], feeds], (v, f) => [1000 * f, second(v, f)]).map(([v, f, ...forces], row) => [
        v,
        f,
        ...forces.map((force, at) => force * (1 + NOISE[2 * row + at] / 5)),
      ]);
    expect(responsesOf(measured([0.1, 0.4], (_v, f) => 350 * f))).toEqual(["Fc", "Ff"]);
    expect(responsesOf(measured([0.1, 0.2, 0.3], (v) => 100 + 1.3 * v))).toEqual(["Fc", "Ff"]);
    expect(responsesOf(measured([0.1, 0.2, 0.3], (_v, f) => 1000 * f))).toBeUndefined();
  });

  it("has the studentised range on one degree of freedom", async () => {
    const { pairs } = fitJson(fitOf(await read("tukey-one-df")));
    expect(pairs.map(({ p }) => p)).toEqual([near(0.028, 3), near(0.013, 3), near(0.027, 3)]);
    expect([3, 10].map((groups) => Math.SQRT2 * tukeyCritical(groups, 1))).toEqual([near(26.98, 2), near(49.07, 2)]);
  });

  it("fits an L9 that has lost a row by its slopes", () => {
    const rows = L9.map(([a, b, c], row) => [50 + 25 * a, 5 * b, 10 + 5 * c, 70 - 20 * a + 20 * NOISE[row]]);
    for (const lost of [rows.with(4, rows[4].with(3, null)), rows.toSpliced(4, 1)]) {
      const { full, significant } = fitted("speed,rake,chamfer,life", lost);
      expect([full.residualDf, significant]).toEqual([4, ["speed"]]);
    }
  });

  it("gives each effect of an L9 one verdict, though a slope alone would pass", () => {
    const rows = L9.map(([a, b, c]) => [
      50 + 25 * a,
      5 * b,
      10 + 5 * c,
      70 - 20 * a + 3 * b + [1, -1, 0][(a + 2 * b) % 3] * 0.8,
    ]);
    const fit = fitExperiment(table("speed,rake,chamfer,life", rows));
    const slope = fit.full.terms.find(({ term }) => term === "rake");
    expect([slope.p < 0.05, fit.anova[1].significant, fit.findings[1]]).toEqual([true, false, "unseen"]);
    const cells = worded(fitSections(fit)).flatMap(({ blocks }) => blocks.flatMap((block) => block.rows ?? []).flat());
    expect(cells.filter((cell) => cell.value === slope.p)).toEqual([]);
  });

  it("gives up no life for a power law's exponent that is not significant", () => {
    const rows = grid(
      [
        [50, 100],
        [0.1, 0.2],
        [0, 1],
      ],
      (v, f, repeat) => [
        (1e6 / v ** 2 / f ** 0.6) * (1 + 0.02 * repeat),
        10 * f ** 0.8 * v ** -0.01 * (1 + 0.05 * repeat),
      ],
    ).map((row) => row.toSpliced(2, 1));
    const several = fitResponses(table("v,f,life,Ra", rows), { responses: ["life", "Ra"], power: true });
    expect([several.fits[1].findings[0], fitJson(several.fits[1]).lowest.setting]).toEqual([
      "unseen",
      { v: null, f: 0.1 },
    ]);
    expect(compromiseJson(several).setting).toEqual({ v: 50, f: 0.1 });
  });

  it("keeps Kienzle's law out of the contest where the chips differ by 1%", () => {
    const dies = { X: [5, 25], Y: [6, 30.8] };
    const rows = grid(
      [
        ["X", "Y"],
        ["D16T", "brass"],
      ],
      (tool, material) => [...dies[tool], 10, (material === "brass" ? 1700 : 2000) * (tool === "Y" ? 1.09 : 1)],
    );
    const { models, kienzle } = compareModels(table("tool,material,lands,chamfer,rake,kc", twice(rows, 9)));
    expect([kienzle.m, models.at(-1).leaveOneOut, models.at(-2).leaveOneOut.rms]).toEqual([null, null, near(18, 6)]);
  });
});
