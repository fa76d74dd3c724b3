import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { OPERATIONS } from "../../../analysis/cut/operations/operations.ts";
import { sectionsTold, textOf } from "../../../analysis/display/blocks.ts";
import { fitSections } from "../../../analysis/display/experiment/fit-sections.ts";
import { effectText } from "../../../analysis/display/experiment/sections/equations.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { stackReplicates } from "../../../analysis/experiment/table/readings.ts";
import { english, worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { fitReport, sheetReport } from "../../../server/experiments/experiment-report.ts";
import { experiments } from "../../../server/experiments/experiments.ts";
import { experimentOfRuns } from "../../../server/experiments/from-runs.ts";
import { writeReport } from "../../../server/report/write-report.ts";
import { analyseRun } from "../../../server/runs/analyse-run.ts";
import { pdfPages } from "../../support/pdf.ts";
import { scratchFolder } from "../../support/product.ts";
import { writeRun } from "../../support/stored-runs.ts";

async function opened(path, options = {}) {
  const bytes = readFileSync(path);
  const stacked = stackReplicates(await readTable(bytes, path), options);
  const fit = fitExperiment(stacked.table, stacked.options);
  return { fit, report: () => fitReport(scratchFolder(), { ...stacked, file: { name: path, bytes } }, fit, {}) };
}

const blocksOf = (sections) => sections.flatMap(({ blocks }) => blocks);
const ofKind = (wanted, sections) => blocksOf(sections).filter(({ kind }) => kind === wanted);

it("reports the thesis's 2³ in four pages at most, with its steps and each figure in the digits that it has", async () => {
  const report = await (await opened("fixtures/factorial-d16t.csv", { conditions: { thread: "M32x1.5" } })).report();
  expect(pdfPages(await writeReport(report, { format: "pdf" }))).toBeLessThanOrEqual(4);
  const told = worded(sectionsTold(report.sections, false));
  expect(ofKind("equation", told).map(({ text }) => text)).toEqual([
    "k_c = 2767 + 67.1 z − 30.5 κ_r − 30.5 γ_p",
    // The standard error of each is 18.
    "k_c = 2163 + 134 x₁ − 213 x₂ − 305 x₃",
  ]);
  expect(ofKind("chart", told.slice(0, 1))).toHaveLength(1);
  const cells = ofKind("table", told).flatMap(({ rows }) => rows.flat().map(textOf));
  // A measurement, Student's t of the rake, Fisher's F at the corners, and the bias of the published equation.
  expect(cells).toEqual(expect.arrayContaining(["2736", "−16.68", "F = 4.8", "−198"]));
});

describe.each(readdirSync("fixtures/experiments").filter((name) => /^\d\d-/.test(name)))("%s", (name) => {
  it("has one verdict for each effect, keeps its warnings, and prints nothing unasked", async () => {
    const { fit } = await opened(`fixtures/experiments/${name}`);
    const sections = worded(fitSections(fit));
    const told = sectionsTold(sections, false);
    expect(ofKind("warning", told).map(({ code }) => code)).toEqual(fit.warnings.map(({ code }) => code));
    expect(JSON.stringify(told)).not.toContain("S/N");
    for (const { text } of ofKind("equation", told)) expect(text).not.toMatch(/[[*]/);

    const ownTables = sections.filter(({ heading }) => !heading.startsWith("Signal"));
    const lines = ofKind("table", ownTables).flatMap(({ rows, columns }) => (columns.at(-1) === "Result" ? rows : []));
    const bars = ofKind("chart", sections).flatMap(({ chart }) => chart.marks.filter(({ kind }) => kind === "bars"));
    for (const source of fit.anova.filter(({ test }) => test)) {
      const label = english(effectText(fit, source));
      const verdicts = [
        ...lines
          .filter(([first, second]) => first === label && !/ [−/] /.test(second))
          .map((line) => line.at(-1).strong === true),
        ...bars.filter(({ points }) => points.some(([, at]) => at === label)).map(({ tone }) => tone !== "muted"),
      ];
      expect(new Set(verdicts), label).toEqual(new Set([source.test.p < 0.05]));
    }
  });
});

it("reports 35 tapped holes in five fluids on two pages, with the efficiencies and the mean curves", async () => {
  const workspace = scratchFolder();
  const loads = { Reference: 1, A: 0.92, B: 0.95, C: 1, D: 1.07 };
  const fluids = ["Reference", "A", "B", "Reference", "C", "D", "Reference"].flatMap((fluid) => Array(5).fill(fluid));
  const conditions = { ...OPERATIONS.tapping.example, operation: "tapping" };
  const cuts = [];
  for (const [hole, fluid] of fluids.entries()) {
    const { torqueNm } = OPERATIONS.tapping.simulate(conditions, { seed: hole + 1, rateHz: 200 });
    const rows = Array.from(torqueNm, (value, at) => [at / 200, value * loads[fluid] * (1 + hole / 500)]);
    const startedAt = new Date(Date.UTC(2026, 2, 9, 12, hole)).toISOString();
    writeRun(workspace, `hole-${hole}`, rows, { conditions: { ...conditions, fluid }, startedAt });
    cuts.push({ run: `hole-${hole}`, span: (await analyseRun(workspace, `hole-${hole}`)).results[0].span });
  }
  const made = await experimentOfRuns(workspace, { cuts, by: ["fluid"] });
  const { id } = await experiments.create(workspace, {
    ...made,
    model: { ...made.model, reference: "Reference", runIn: 1 },
  });
  const report = await sheetReport(workspace, id, { full: false });
  expect(pdfPages(await writeReport(report, { format: "pdf" }))).toBeLessThanOrEqual(2);
  const [conclusion] = worded(report.sections);
  expect(ofKind("chart", [conclusion])).toHaveLength(2);
  const [{ rows }] = ofKind("table", [conclusion]);
  expect(rows.map(([fluid]) => fluid)).toEqual(["A", "B", "C", "D"]);
});

it.each([
  ["01-three-by-three", /choose the two together.*average over the other factors/s],
  ["05-curvature", /under 1% of the variation: speed × γ_p/],
  ["09-block-hides-factor", /explains 1\.6%.*each block's own level the fit explains 99/],
  ["10-power-law", /their effects multiply/],
])("gives an interaction, or the blocks, their true weight in %s", async (name, told) => {
  const { fit } = await opened(`fixtures/experiments/${name}.csv`);
  const text = worded(fitSections(fit))[0]
    .blocks.map(({ text }) => text)
    .join(" ");
  expect(text).toMatch(told);
  expect(text.includes("together")).toBe(name.startsWith("01"));
});
