import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { againstSection } from "../../../analysis/display/experiment/against-sections.ts";
import { fitJson } from "../../../analysis/display/experiment/fit-json.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { seededRandom } from "../../../analysis/statistics/random.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { trialRows, trialTable } from "../../support/blocked-trials.ts";
import { codes, fitted, grid, table } from "../../support/made-tables.ts";

const FLUIDS = await readTable(readFileSync("fixtures/tables/fluids.csv"), "fluids.csv");
const ROWS = FLUIDS.columns[0].texts.map((fluid, row) => [fluid, FLUIDS.columns[1].values[row]]);
const ASKED = { reference: "Reference", runIn: 1 };
const near = (value, decimals = 2) => expect.closeTo(value, decimals);
const width = ({ interval: [low, high] }) => Math.log((100 + high) / (100 + low));

describe("five fluids", () => {
  const fit = fitExperiment(FLUIDS, ASKED);

  it("has the figures of R's lm(log(torque) ~ fluid + order), with Šidák's intervals", () => {
    const { against, drift, n, runIn } = fitJson(fit);
    expect(against).toMatchObject([
      {
        level: "A",
        n: 4,
        percent: near(-7.85),
        efficiencyPercent: near(108.5, 1),
        interval: [near(-9.96), near(-5.69)],
      },
      { level: "B", percent: near(-4.84), efficiencyPercent: near(105.1, 1), verdict: "lower", moreCuts: null },
      { level: "C", percent: near(0.53), efficiencyPercent: near(99.5, 1), verdict: "unsettled" },
      { level: "D", percent: near(7.07), efficiencyPercent: near(93.4, 1), verdict: "higher" },
    ]);
    expect([drift.percent, n, runIn.length, codes(fit)]).toEqual([near(6.72), 28, 7, ["run-in"]]);
  });

  it("ranks the levels in one chart, with every cut, the run-in too", () => {
    const { chart } = againstSection(fit, fit.against).blocks.find(({ kind }) => kind === "chart");
    expect(chart.y.categories).toEqual(["A", "B", "Reference", "C", "D"]);
    expect(chart.marks.filter(({ hollow }) => hollow).map(({ points }) => points.length)).toEqual([28, 7]);
  });

  const minutes = (row) => 9 * 60 + 11 * row;
  const clock = (row) => `${Math.floor(minutes(row) / 60)}:${`${minutes(row) % 60}`.padStart(2, "0")}`;
  it.each([
    ["run order", (row) => row + 1],
    ["started", (row) => `2026-03-${row < 20 ? "09" : 10} ${clock(row % 20).padStart(5, "0")}`],
    ["Date", (row) => `${row < 20 ? "28.02" : "01.03"}.2026 ${clock(row % 20)}`],
    [
      "Start time",
      (row) => `${row < 20 ? "3/9" : "3/10"}/2026 ${(row % 20) < 10 ? `11:1${row % 20} AM` : `1:${row % 20} PM`}`,
    ],
    ["time", clock],
  ])("takes the order from the column %s, however the rows are sorted", (heading, cellOf) => {
    const sorted = ROWS.map((row, place) => [cellOf(place), ...row]).sort((first, second) => first[2] - second[2]);
    const { against, drift } = fitted(`${heading},fluid,torque`, sorted, ASKED);
    expect([against[0].percent, drift.percent]).toEqual([near(-7.85), near(6.72)]);
  });

  it("takes a column of blocks that each hold one level for blocks of cuts", () => {
    const rows = ROWS.map((row, place) => [1 + Math.floor(place / 5), ...row]);
    expect(fitted("block,fluid,torque", rows, ASKED).against[0].percent).toEqual(near(-7.85));
  });

  it("says so where no level is cut again later, and then gives the plain ratios", () => {
    const fit = fitted("fluid,torque", ROWS.slice(0, 15), { reference: "Reference" });
    const product = (from) => ROWS.slice(from, from + 5).reduce((all, [, torque]) => all * torque, 1);
    expect([fit.drift, codes(fit)]).toEqual([null, ["drift-untold"]]);
    expect(fit.against[0].percent).toBeCloseTo(100 * ((product(5) / product(0)) ** 0.2 - 1), 9);
  });

  it.each([
    [{ reference: "Oil" }, { field: "reference", choices: ["Reference", "A", "B", "C", "D"] }],
    [{ reference: "A", runIn: 5 }, { field: "runIn" }],
    [{ reference: "A", terms: ["intercept"] }, { field: "reference" }],
  ])("refuses %j", (options, details) => {
    expect(() => fitExperiment(FLUIDS, options)).toThrow(expect.objectContaining({ details }));
  });
});

it("widens the intervals to those of the blocks' means, where blocks differ far more than their cuts", () => {
  const rows = trialRows(seededRandom(1), { offset: 0.1 });
  const means = Array.from({ length: 11 }, (_, block) => [
    rows[3 * block][0],
    Math.cbrt(rows.slice(3 * block, 3 * block + 3).reduce((all, [, torque]) => all * torque, 1)),
  ]);
  const [ofCuts, ofMeans] = [rows, means].map((each) => fitted("fluid,torque", each, { reference: "R" }).against[0]);
  expect(width(ofCuts) / width(ofMeans)).toBeCloseTo(1, 1);
});

it("names about as many more cuts as settle the difference four times in five", () => {
  const random = seededRandom(2);
  const trial = (cuts) =>
    fitExperiment(trialTable(random, { plan: "RBRBR", cuts }), { reference: "R" }).against.overall[0];
  // Two groups, 1% apart with a scatter of 1.5%, take 37 cuts each by the usual tables of power.
  const rows = [0, 0.01].flatMap((shift, level) =>
    [-1, -1, 0, 1, 1].map((step) => ["RB"[level], Math.exp(shift + 0.015 * step)]),
  );
  expect(fitted("fluid,torque", rows, { reference: "R" }).against[0].moreCuts).toBe(70);
  expect(trial(10)).toMatchObject({ verdict: "lower", moreCuts: null });
});

describe("two dies in three materials", () => {
  const RATIOS = { brass: 0.9, steel: 0.8, D16T: 1 };
  const rows = grid([Object.keys(RATIOS), ["old", "new"], [0.99, 1, 1 / 0.99]], (material, die, noise) => {
    const kc = 2000 * (die === "new" ? RATIOS[material] : 1) * noise;
    const [torque, ratio] = [kc / 100, die === "new" ? 1.5 : 1.2];
    return [die === "new" ? 6 : 5, torque, torque * ratio, 8, 2, kc];
  }).map((row) => row.toSpliced(2, 1));
  const HEADINGS = "material,die,lands,cutting_torque,total_torque,sizing_torque,one_turn_out,kc";

  it("gives the difference overall and in each, and takes a die's lands for a part of the die", () => {
    const fit = fitted(HEADINGS, rows, { reference: "old" });
    expect([fit.factors, codes(fit)]).toEqual([["material", "die"], ["drift-untold"]]);
    expect(fit.against).toMatchObject([{ level: "new", n: 9, percent: near(100 * (Math.cbrt(0.72) - 1), 9) }]);
    expect(fit.againstWithin.map(({ level, against: [{ percent, verdict }] }) => [level, percent, verdict])).toEqual([
      ["D16T", near(0, 9), "unsettled"],
      ["brass", near(-10, 9), "lower"],
      ["steel", near(-20, 9), "lower"],
    ]);
  });

  it("gives K_M and the sizing turns' shares of each die in each material", () => {
    const { groups } = fitted(HEADINGS, rows, { reference: "old" });
    expect(groups).toHaveLength(6);
    expect(groups.find(({ level }) => level === "brass, new")).toMatchObject({
      torqueRatio: near(1.5, 9),
      turnShares: [0.75, 0.25],
    });
  });

  it("takes a tool's geometry for the experiment, and warns of nothing", () => {
    const fit = fitted(
      "material,tool,lands,rake,kc",
      rows.map((row) => [...row.slice(0, 3), 2 * row[2], row.at(-1)]),
    );
    expect([fit.factors, codes(fit)]).toEqual([["material", "tool"], []]);
  });

  it("leaves out the run-in after each change of die, where the materials vary within its blocks", () => {
    const cuts = [..."ONONO"].flatMap((die, block) =>
      [..."bbbss"].map((material, cut) => [die, material, 9 + block + cut ** 2 / 7]),
    );
    expect(fitted("die,material,y", cuts, { reference: "O", runIn: 1 }).runIn).toEqual(["1", "6", "11", "16", "21"]);
  });

  it("says so where the fluid changes along with the die", () => {
    const withFluid = rows.map((row) => [row[0], row[1], row[1] === "new" ? "oil" : "dry", row.at(-1)]);
    expect(codes(fitted("material,die,fluid,kc", withFluid, { reference: "old" }))).toContain("condition-varies");
  });

  it("gives each as measured, with no interval, from one cut of each", () => {
    const single = rows.filter((_, row) => row % 3 === 1);
    const { against, againstWithin } = fitted(HEADINGS, single, { reference: "old", factors: ["material", "die"] });
    expect(against[0].interval).toHaveLength(2);
    expect(againstWithin[2].against).toMatchObject([{ percent: near(-20, 9), interval: null, verdict: "untested" }]);
  });

  it("asks whose a level is, where two factors have it", () => {
    const both = table(
      "A,B,y",
      grid(
        [
          ["none", "oil"],
          ["none", "TiN"],
          [0, 1],
        ],
        (_a, _b, y) => 9 + y,
      ).map((row) => row.toSpliced(2, 1)),
    );
    const details = { field: "reference", choices: ["A=none", "B=none"] };
    expect(() => fitExperiment(both, { reference: "none" })).toThrow(expect.objectContaining({ details }));
    expect(fitJson(fitExperiment(both, { reference: "B=none" })).reference).toEqual({ factor: "B", level: "none" });
  });
});
