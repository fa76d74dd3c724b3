import { describe, expect, it } from "vitest";
import { compareSections } from "../../../analysis/display/experiment/compare-sections.ts";
import { compromiseJson, fitJson } from "../../../analysis/display/experiment/fit-json.ts";
import { fitSections } from "../../../analysis/display/experiment/fit-sections.ts";
import { compareModels } from "../../../analysis/experiment/compare/compare.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { predictAt } from "../../../analysis/experiment/fit/prediction.ts";
import { fitResponses } from "../../../analysis/experiment/fit/several-responses.ts";
import { everyChoice } from "../../../analysis/experiment/model/terms.ts";
import { normalFrom, seededRandom } from "../../../analysis/statistics/random.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { codes, fitted, grid, refusalAt, table, twice } from "../../support/made-tables.ts";

describe("an unbalanced table", () => {
  // Simulated. The expected figures are from numpy's least squares and scipy's studentised range.
  // biome-ignore format: a table
  const CELLS = {
    dry: [[23.88], [23.25, 23.53, 23.12], [24.06, 24.58]],
    oil: [[21.63, 21.09, 20.49], [19.7, 20.72, 20.16], [21.25, 20.81]],
    mql: [[21.23, 21.28, 21.19], [20.8], [21.94, 22.11, 21.12]],
    emulsion: [[22.08, 21.79, 22.11], [21.29, 21.26], [22.36, 22.06, 22.32]],
  };
  const rows = Object.entries(CELLS).flatMap(([fluid, cells]) =>
    cells.flatMap((values, place) => values.map((value) => [fluid, [5, 10, 20][place], value])),
  );

  it("has Type III sums of squares, least-squares means and Tukey–Kramer pairs, in any order", () => {
    const { anova, levelMeans, pairs } = fitted("fluid,speed,torque", rows);
    const sums = [30.183244174, 3.752627668, 0.233645828].map((each) => expect.closeTo(each, 8));
    expect(anova.map(({ sumOfSquares }) => sumOfSquares)).toEqual(sums);
    expect(levelMeans[0]).toMatchObject({
      level: "dry",
      n: 6,
      interval: [23.492919, 24.173748].map((end) => expect.closeTo(end, 5)),
    });
    expect(pairs.find(({ a, b }) => a === "mql" && b === "emulsion")).toMatchObject({
      difference: expect.closeTo(-0.5861111, 6),
      p: expect.closeTo(0.0427726, 6),
    });
    const turned = fitted("fluid,speed,torque", rows.toReversed(), {
      factors: ["speed", "fluid"],
      categories: ["speed"],
    });
    expect([1, 0, 2].map((place) => turned.anova[place].sumOfSquares)).toEqual(sums);
  });

  it("names an empty cell, and drops what it cannot estimate", () => {
    const fit = fitted("fluid,speed,torque", rows.slice(1));
    expect(fit.warnings[0]).toEqual({
      code: "settings-missing",
      text: expect.stringMatching(/fluid = dry, speed = 5\. .* fluid\*speed\^2/),
    });
    expect(fit.significant).toEqual(["fluid", "speed"]);
  });

  it("says nothing of a level that has no value yet", () => {
    const fit = fitted(
      "fluid,speed,torque",
      rows.map((row) => (row[0] === "mql" ? row.with(2, null) : row)),
    );
    expect(fit.coding[0].levels).toEqual(["dry", "emulsion", "oil"]);
    expect(fit.significant).toContain("fluid");
  });

  it("takes no line of totals for a level", () => {
    const fit = fitted("fluid,speed,torque", [...rows, ["Total", 335, 630]]);
    expect([fit.n, codes(fit)]).toEqual([29, ["summary-row"]]);
  });

  it("points at two spellings of one level", () => {
    expect(codes(fitted("fluid,speed,torque", rows.with(7, rows[7].with(0, "Oil"))))).toContain("levels-alike");
  });
});

describe("columns", () => {
  const corners = everyChoice([
    [4, 8],
    [0, 20],
  ]);

  it("names a condition that differs in one row, and makes no factor of it", () => {
    const rows = twice(corners.map(([z, rake]) => [z, rake, "oil", 2000 + 50 * z - 20 * rake]));
    const fit = fitted("lands,rake,fluid,kc", rows.with(0, rows[0].with(2, "dry")));
    expect(fit.factors).toEqual(["lands", "rake"]);
    expect(fit.warnings).toEqual([
      { code: "condition-varies", text: expect.stringContaining('"fluid" differs between the rows (dry and oil)') },
    ]);
  });

  it.each([
    ["a removal rate", "v,f,MRR,y", (v, f) => [v, f + 1, v * (f + 1)]],
    ["a die's label", "v,f,die,y", (v, f) => [v, f, `D${v}-${f}`]],
    ["a coded twin", "v,f,x1,y", (v, f) => [v, f, (v - 6) / 2]],
  ])("passes over %s", (_, headings, cells) => {
    expect(fitted(headings, twice(corners.map(([v, f]) => [...cells(v, f), 9 * v + f]))).factors).toEqual(["v", "f"]);
  });

  it("says that two factors which change together cannot be told apart", () => {
    const fit = fitted("speed,feed,rake,y", twice(corners.map(([v, rake]) => [v, v / 50, rake, 9 * v + rake])));
    expect(fit.findings).toEqual({ speed: "confounded", feed: "confounded", rake: "significant" });
  });

  it("takes alloys for names though most are numbers", () => {
    const rows = twice([
      [2024, 50],
      [6061, 52],
      [7075, 70],
      ["D16T", 49],
    ]);
    expect(fitted("alloy,force", rows)).toMatchObject({ anova: [{ df: 3 }], lowest: { setting: { alloy: "D16T" } } });
  });

  it("asks which of two measured columns is the response", () => {
    const rows = twice(corners.map(([v, f]) => [v, f, 9 * v + f])).map(([v, f, y], row) => [y, y * y + row, v, f]);
    const details = { field: "response", choices: ["p", "q"] };
    expect(() => fitted("p,q,v,f", rows)).toThrow(
      expect.objectContaining({ details, message: expect.stringMatching(/"p".*"q"/) }),
    );
  });
});

describe("other plans", () => {
  const random = seededRandom(3);
  const noise = () => 0.1 * normalFrom(random);
  const L9 = everyChoice([
    [0, 1, 2],
    [0, 1, 2],
  ]).map(([a, b]) => [a, b, (a + b) % 3, (a + 2 * b) % 3]);

  it("gives the shares of a saturated L9, and names what stands out from its small effects", () => {
    const fit = fitted(
      "A,B,C,D,y",
      L9.map((row) => [...row, 50 + 3 * row[0] + 4 * row[3]]),
      { response: "y" },
    );
    expect(fit.anova.map(({ percent }) => percent)).toEqual([36, 0, 0, 64].map((each) => expect.closeTo(each, 9)));
    const noisy = fitted(
      "A,B,C,D,y",
      L9.map((row) => [...row, 50 + 3 * row[0] + 4 * row[3] + noise()]),
    );
    expect(noisy.findings).toEqual({ A: "significant", B: "untested", C: "untested", D: "significant" });
    expect(noisy.anova[0].p).toBeNull();
  });

  it("keeps the error of an L9 in which a factor of two levels repeats one", () => {
    const fit = fitted(
      "A,B,fluid,y",
      L9.map(([a, b, c]) => [a, b, c === 1 ? "oil" : "dry", 50 + 3 * a + noise()]),
    );
    expect([fit.full.residualDf, fit.findings.A]).toEqual([3, "significant"]);
  });

  it("tests an L27 by its factors alone, and warns of an interaction that it leaves clear", () => {
    const rows = [0, 1, 2].flatMap((e) => L9.map((row) => [...row, e, 10 + 2 * (row[0] - 1) * (e - 1) + noise()]));
    const { anova, warnings } = fitted("A,B,C,D,E,y", rows);
    expect(anova.map(({ term }) => term)).toEqual(["A", "B", "C", "D", "E"]);
    expect(warnings).toContainEqual({ code: "interaction-missed", text: expect.stringContaining("A*E") });
  });

  it("fits a Plackett–Burman plan by its factors alone", () => {
    const first = [1, 1, -1, 1, 1, 1, -1, -1, -1, 1, -1];
    const plan = [...first.map((_, shift) => [0, 1, 2, 3, 4].map((at) => first[(at + shift) % 11])), Array(5).fill(-1)];
    const { full } = fitted(
      "A,B,C,D,E,y",
      plan.map((row) => [...row, 10 + 3 * row[0] + noise()]),
    );
    expect([full.residualDf, full.terms[1].coefficient]).toEqual([6, expect.closeTo(3, 0)]);
  });

  it("fits a series with one cut at each level", () => {
    const fit = fitted(
      "rake,kc",
      grid([[0, 5, 10, 15, 20, 25]], (rake) => 2000 + 2 * (rake - 12) ** 2 + noise()),
    );
    expect(fit.lowest.setting.rake).toBeCloseTo(12, 1);
  });

  it("gives a power law that fits far better than a parabola", () => {
    const rows = grid([[10, 30, 100, 300, 1000, 2000]], (rpm) => 60 * rpm ** -0.2 + noise());
    expect(fitted("rpm,torque", rows)).toMatchObject({
      power: { exponents: { rpm: expect.closeTo(-0.2, 2) } },
      warnings: [],
    });
  });

  it("gives a category a multiplier in a power law, and refuses a level of zero", () => {
    const sizes = { Al: 800, brass: 1200, steel: 3000 };
    const rows = grid(
      [Object.keys(sizes), [50, 200], [0.1, 0.4]],
      (name, v, f) => sizes[name] * v ** -0.15 * f ** 0.75,
    );
    const fit = fitExperiment(table("material,v,f,Fc", rows), { power: true });
    expect(fitJson(fit).power).toMatchObject({
      coefficient: expect.closeTo(800, 6),
      exponents: { v: expect.closeTo(-0.15, 9), f: expect.closeTo(0.75, 9) },
      multipliers: [1, 1.5, 3.75].map((value) => ({ value: expect.closeTo(value, 9) })),
    });
    expect(predictAt(fit, { material: "steel", v: 100, f: 0.2 }).value).toBeCloseTo(
      3000 * 100 ** -0.15 * 0.2 ** 0.75,
      6,
    );
    expect(() =>
      fitted("material,v,f,Fc", rows.with(0, rows[0].with(1, 0)), { power: true, factors: ["v", "f"] }),
    ).toThrow(refusalAt("power", /"v": "0"/));
  });

  it("weighs a life that should be long against a force that should be low", () => {
    // The desirabilities are x and 1 − x², whose product is highest at 1/√3.
    const rows = grid([[0, 0.25, 0.5, 1, 0, 0.25, 0.5, 1]], (x) => [10 + 20 * x, 100 + 50 * x * x]);
    const best = compromiseJson(fitResponses(table("x,life,force", rows), { responses: ["life", "force"] }));
    expect(best).toMatchObject({
      setting: { x: expect.closeTo(3 ** -0.5, 4) },
      desirability: expect.closeTo((2 / 27 ** 0.5) ** 0.5, 6),
    });
  });

  it.each([
    ["highest", -10 * Math.log10((1 / 81 + 1 / 121) / 2)],
    [10, 10 * Math.log10(100 / 2)],
  ])("takes the signal-to-noise ratio that suits the goal %s", (goal, ratio) => {
    const { signalToNoise } = fitted(
      "x,y",
      twice(
        [
          [0, 10],
          [5, 20],
        ],
        1,
      ),
      { goals: { y: goal } },
    );
    expect(signalToNoise.settings[0].ratio).toBeCloseTo(ratio, 9);
  });

  it("shows any table of levels and categories, however patchy, with no NaN and no crash", () => {
    const LEVELS = [
      [1, 2],
      [5, 10, 20],
      [1, 2, 4, 8],
      ["dry", "oil"],
      ["a", "b", "c"],
    ];
    const pick = (count) => Math.floor(count * random());
    for (let trial = 0; trial < 15; trial++) {
      const lists = Array.from({ length: 1 + pick(3) }, () => LEVELS[pick(5)]);
      const lost = [0, 0.1, 0.5][pick(3)];
      const rows = [...everyChoice(lists), ...(pick(2) ? everyChoice(lists) : [])].map((row, place) => [
        ...row,
        ...[0, 1].map(() => (place > 1 && random() < lost ? null : 1 + pick(trial % 4 ? 900 : 2))),
      ]);
      const names = [..."ABC"].slice(0, lists.length);
      const options = { factors: names, responses: ["y", "z"], power: trial % 5 === 0 };
      const several = fitResponses(table(`${names},y,z`, rows), options);
      const [fit] = several.fits;
      JSON.stringify(worded([fitJson(fit), fitSections(fit), compromiseJson(several)]), (key, each) => {
        const isBad =
          typeof each === "number"
            ? !Number.isFinite(each)
            : typeof each === "string" && /NaN|Infinity|null|false/.test(each);
        if (isBad) expect.fail(`${key} is ${each} in trial ${trial}`);
        // Only a pair of NaNs, which breaks a line, is allowed.
        return Array.isArray(each) && each.length === 2 && each.every(Number.isNaN) ? null : each;
      });
    }
  });
});

it("says why a fit that no row can be left out of is not in the contest", () => {
  const rows = grid(
    [
      [4, 8],
      [16, 30],
      [0, 20],
    ],
    (z, chamfer, rake) => 2700 + 70 * z - 30 * chamfer - 30 * rake + z * rake,
  );
  const options = { terms: ["A", "B", "C", "A*B", "A*C", "B*C", "A*B*C"] };
  const [{ blocks }] = worded(compareSections(compareModels(table("lands,chamfer,rake,kc", rows), options)));
  expect(blocks[1].rows.find(([name]) => name === "fit").at(-1)).toBe("not in the contest");
  expect(blocks[0].text).not.toContain("“fit”");
});
