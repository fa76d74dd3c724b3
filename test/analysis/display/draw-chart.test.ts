import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, it } from "vitest";
import { chartCsv } from "../../../analysis/display/chart-numbers.ts";
import { drawChart } from "../../../analysis/display/draw-chart.ts";
import { mainEffectsChart } from "../../../analysis/display/experiment/charts/effects.ts";
import { compareSections } from "../../../analysis/display/experiment/compare-sections.ts";
import { fitSections } from "../../../analysis/display/experiment/fit-sections.ts";
import { markStyles } from "../../../analysis/display/mark-style.ts";
import { GREY, LIGHT } from "../../../analysis/display/palette.ts";
import { compareModels } from "../../../analysis/experiment/compare/compare.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { ENGLISH } from "../../../analysis/wording/languages.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { table, twice } from "../../support/made-tables.ts";

function draw(chart, palette = LIGHT) {
  const whole = { title: "A chart", x: { label: "x" }, y: { label: "y" }, ...chart };
  const { svg } = drawChart(whole, { widthPx: 400, palette, fontFamily: "sans-serif", language: ENGLISH });
  return parseHTML(svg).document.documentElement;
}
const numbersOf = (svg, tag, name) => [...svg.querySelectorAll(tag)].map((each) => Number(each.getAttribute(name)));
const textsOf = (svg) => [...svg.querySelectorAll("text")].map((text) => text.textContent);

it("grows bars from zero, in proportion", () => {
  const points = [2, -1].map((value, index) => [value, "ab"[index]]);
  const svg = draw({ y: { label: "", categories: ["a", "b"] }, marks: [{ kind: "bars", points }] });
  const [[long, short], [longStart, shortStart]] = ["width", "x"].map((name) => numbersOf(svg, "rect", name));
  expect(long / short).toBeCloseTo(2, 6);
  expect(shortStart + short).toBeCloseTo(longStart, 6);
});

it("writes ticks with even decimals, symbols with subscripts, and markup as text", () => {
  const svg = draw({
    x: { label: "k_c", domain: [-1, 1] },
    marks: [{ kind: "line", name: "<b>&", points: [0.5, 0.7].map((value) => [value, value]) }],
  });
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["−1.0", "0.0", "0.5", "<b>&"]));
  expect([...svg.querySelectorAll("tspan")].map((span) => span.textContent)).toEqual(["k", "c"]);
  expect(svg.outerHTML).toContain("&lt;b&gt;&amp;");
});

it("draws any points, however few, equal or undefined, with no NaN", () => {
  const value = fc.oneof(fc.constantFrom(0, 5, 1e-9, -3e12, Number.NaN, Infinity), fc.integer({ min: -9, max: 9 }));
  const kind = fc.constantFrom("line", "dots", "bars", "polygon", "text");
  const points = fc.array(fc.tuple(value, value), { maxLength: 4 });
  fc.assert(
    fc.property(kind, points, fc.boolean(), (kind, points, log) => {
      const marks = [{ kind, points, labels: points.map(() => "label") }];
      expect(draw({ x: { label: "x", log }, marks }).outerHTML).not.toMatch(/NaN|Infinity|undefined|⚠/);
    }),
    { numRuns: 60 },
  );
});

it.each([
  [LIGHT, [0, 1, 2]],
  [GREY, ["accent", "ink", "warning"]],
])("tells series apart by more than their colour, case %#", (palette, tones) => {
  const points = [0, 1].map((step) => [step, step]);
  const lines = draw({ marks: tones.map((tone) => ({ kind: "line", name: `${tone}`, tone, points })) }, palette);
  const dashes = [...lines.querySelectorAll("g path")].map((line) => line.getAttribute("stroke-dasharray"));
  expect(new Set(dashes).size).toBe(3);
  const dots = draw({ marks: tones.map((tone) => ({ kind: "dots", name: `${tone}`, tone, points })) }, palette);
  const shapes = [...dots.querySelectorAll("g")].map(({ firstChild }) => firstChild.getAttribute("d"));
  expect(new Set(shapes).size).toBe(3);
});

it("gives its numbers unrounded, a series beside a series, and a name as text", () => {
  const marks = [
    {
      kind: "dots",
      name: "=1+1",
      points: [
        [1, 0.123456789],
        [2, Number.NaN],
      ],
    },
    { kind: "rule", axis: "y", at: 5, label: "Limit" },
  ];
  expect(chartCsv({ x: { label: "Cut" }, y: { label: "M, N·m" }, marks })).toBe(
    `\ufeff'=1+1: Cut,"'=1+1: M, N·m","Limit: M, N·m"\n1,0.123456789,5\n2,,\n`,
  );
});

it("gives its data before a limit, and an unnamed series under the axes' names", () => {
  const marks = [
    { kind: "rule", axis: "y", at: 5, label: "Limit" },
    { kind: "dots", points: [[1, 0.1 + 0.2]] },
  ];
  expect(chartCsv({ x: { label: "Cut" }, y: { label: "M" }, marks })).toBe("\ufeffCut,M,Limit: M\n1,0.3,5\n");
});

it("draws a broken line alike after it has been through JSON", () => {
  const chart = { marks: [{ kind: "line", points: [5, 6, Number.NaN, 7, 8].map((value) => [value, value]) }] };
  expect(draw(JSON.parse(JSON.stringify(chart))).outerHTML).toBe(draw(chart).outerHTML);
  expect(draw(chart).querySelector("g path").getAttribute("d").match(/M/g)).toHaveLength(2);
});

it("heads every column of a fit's figures in words, each once", async () => {
  const table = await readTable(readFileSync("fixtures/factorial-d16t.csv"), "factorial-d16t.csv");
  const charts = [...fitSections(fitExperiment(table)), ...compareSections(compareModels(table))].flatMap(
    ({ blocks }) => blocks.flatMap(({ chart }) => chart ?? []),
  );
  expect(charts.length).toBeGreaterThan(10);
  for (const chart of worded(charts)) {
    const [headings] = parse(chartCsv(chart), { bom: true });
    expect(headings.join(), chart.title).not.toMatch(/(dots|line|text|rule|bars|polygon) \d/);
    expect(new Set(headings).size, chart.title).toBe(headings.length);
  }
});

it("shows a limit that crosses a bar in black and white", () => {
  const marks = [
    { kind: "bars", points: [[9, "z"]] },
    { kind: "rule", axis: "x", at: 4, tone: "danger" },
  ];
  const { fill, stroke } = markStyles(marks, GREY);
  const lightness = (colour, opacity = 1) => 255 - opacity * (255 - Number.parseInt(colour.slice(1, 3), 16));
  expect(
    lightness(fill(marks[0]).fill, fill(marks[0])["fill-opacity"]) - lightness(stroke(marks[1]).stroke),
  ).toBeGreaterThan(100);
});

it("names a level in the chart of effects by its own word, unless two factors share it", () => {
  const placesOf = (second) => {
    const rows = twice(
      ["Die A", "Die B"].flatMap((die, at) => second.map((level, by) => [die, level, 9 + at + 2 * by])),
    );
    return worded(mainEffectsChart(fitExperiment(table("first,second,y", rows)))).x.categories.toSorted();
  };
  expect(placesOf(["brass", "steel"])).toEqual(["Die A", "Die B", "brass", "steel"]);
  expect(placesOf(["Die A", "Die C"])).toEqual(["Die B", "Die C", "first = Die A", "second = Die A"]);
});
