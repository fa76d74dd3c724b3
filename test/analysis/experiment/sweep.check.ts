import { expect, it } from "vitest";
import { naturalEquationBlock } from "../../../analysis/display/experiment/sections/equations.ts";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { columnOf, tableOf } from "../../../analysis/quantities/table.ts";
import { normalFrom, seededRandom } from "../../../analysis/statistics/random.ts";
import { worded } from "../../../analysis/wording/word.ts";

// Plans are lists of settings, with levels from 0. In each trial factor A has an effect and factor B has none.

const TRIALS = 400;
const range = (count) => Array.from({ length: count }, (_, index) => index);
const crossed = (...sizes) =>
  sizes.reduce((rows, size) => rows.flatMap((row) => range(size).map((level) => [...row, level])), [[]]);
const times = (count, rows) => range(count).flatMap(() => rows);
const centres = (count, factors) => times(count, [range(factors).map(() => 1)]);
const corners = (count) => crossed(...range(count).map(() => 2)).map((row) => row.map((level) => 2 * level));
const L9 = crossed(3, 3).map(([a, b]) => [a, b, (a + b) % 3]);
const L27 = crossed(3, 3, 3).map(([a, b, c]) => [a, b, c, (a + b) % 3, (a + 2 * b) % 3]);
const L16 = crossed(4, 4).map(([a, b]) => [a, b, a ^ b]);
const BOX_BEHNKEN = range(3).flatMap((middle) => corners(2).map((row) => row.toSpliced(middle, 0, 1)));

const UNREPEATED = { "2³ once": corners(3), "2⁴ once": corners(4) };
const PLANS = {
  "2² with three repeats": times(3, corners(2)),
  "2³ with seven centre runs": [...corners(3), ...centres(7, 3)],
  "2³ twice": times(2, corners(3)),
  "2⁴ twice": times(2, corners(4)),
  "3 × 2 twice": times(2, crossed(3, 2)),
  "2 × 4 twice": times(2, crossed(2, 4)),
  "3 × 3 twice, less two runs": times(2, crossed(3, 3)).slice(2),
  "3 × 3 × 3 once": crossed(3, 3, 3),
  "L9 twice": times(2, L9),
  "L16 of four levels": L16,
  L27,
  "Box–Behnken with four centre runs": [...BOX_BEHNKEN, ...centres(4, 3)],
};

/** The slope of A is five of its standard errors. Every other trial has B as a category, unless it has centre runs. */
function trial(name, random, number) {
  const plan = PLANS[name] ?? UNREPEATED[name];
  const mean = plan.reduce((sum, [level]) => sum + level, 0) / plan.length;
  const slope = 5 / Math.sqrt(plan.reduce((sum, [level]) => sum + (level - mean) ** 2, 0));
  const columns = plan[0].map((_, factor) => {
    const [start, step] = [1 + Math.floor(50 * random()), 1 + Math.floor(9 * random())];
    const isNamed = factor === 1 && number % 2 === 1 && !name.includes("centre");
    return columnOf(
      "ABCDE"[factor],
      plan.map((row) => (isNamed ? "pqrs"[row[factor]] : start + step * row[factor])),
    );
  });
  const y = columnOf(
    "y",
    plan.map(([level]) => 100 + slope * level + normalFrom(random)),
  );
  const table = tableOf([...columns, y]);
  return { table, fit: fitExperiment(table, { response: "y" }) };
}

/** Works out a printed equation for one row, from its text alone. */
function valueOfText(text, cells) {
  if (text.includes("^")) {
    const [coefficient, ...powers] = text.replace("y = ", "").replaceAll("−", "-").split(" · ");
    return powers.reduce((value, part) => value * cells[part[0]] ** Number(part.slice(2)), Number(coefficient));
  }
  const factorValue = (part) => {
    const [, name, level] = /^\[(\w) = (\w+)\]$/.exec(part) ?? [];
    if (name) return Number(String(cells[name]) === level);
    if (part === "x₂") return cells.B === "p" ? -1 : 1;
    return cells[part[0]] ** ({ "²": 2, "³": 3 }[part[1]] ?? 1);
  };
  const terms = `+ ${text.replace("y = ", "")}`.split(/ (?=[+−] )/);
  return terms.reduce((sum, term) => {
    const [, sign, number, product] = /^([+−]) (\S+) ?(.*)$/.exec(term);
    const parts = product ? product.split("·").map(factorValue) : [];
    return (
      sum + parts.reduce((value, part) => value * part, Number(number.replaceAll("−", "-")) * (sign === "+" ? 1 : -1))
    );
  }, 0);
}

function r2OfText(text, { columns }) {
  const y = [...columns.at(-1).values];
  const mean = y.reduce((sum, value) => sum + value, 0) / y.length;
  const cellsAt = (row) =>
    Object.fromEntries(columns.map(({ name, texts, values }) => [name, texts[row] ?? values[row]]));
  const squares = (centre) => y.reduce((sum, value, row) => sum + (value - centre(row)) ** 2, 0);
  return 1 - squares((row) => valueOfText(text, cellsAt(row))) / squares(() => mean);
}

it("names a null factor one time in twenty and a real one nearly always, and quotes the R² of the printed equation", () => {
  const random = seededRandom(13);
  const rates = Object.keys(PLANS).map((name) => {
    let [real, idle, errorDf] = [0, 0, Infinity];
    for (const number of range(TRIALS)) {
      const { table, fit } = trial(name, random, number);
      real += Number(fit.findings[0] === "significant") / TRIALS;
      idle += Number(fit.findings[1] === "significant") / TRIALS;
      errorDf = Math.min(errorDf, fit.full.residualDf);
      const { text } = worded(naturalEquationBlock(fit));
      // A category's multipliers K stand in the legend.
      if (!/…|K/.test(text)) expect(r2OfText(text, table), text).toBeCloseTo(fit.equation.r2, 3);
    }
    return { name, errorDf, real: Number(real.toFixed(3)), idle: Number(idle.toFixed(3)) };
  });
  console.table(rates);
  const meanOf = (key) => rates.reduce((sum, rate) => sum + rate[key], 0) / rates.length;
  expect(meanOf("idle")).toBeGreaterThan(0.04);
  expect(meanOf("idle")).toBeLessThan(0.07);
  expect(meanOf("real")).toBeGreaterThan(0.95);
  for (const { name, real, idle } of rates) {
    expect(real, name).toBeGreaterThan(0.85);
    expect(idle, name).toBeLessThan(0.1);
  }
});

it.each(Object.keys(UNREPEATED))("names a null factor about one time in twenty by Lenth's method: %s", (name) => {
  const random = seededRandom(17);
  const named = range(1000).filter((number) => trial(name, random, number).fit.findings[1] === "significant");
  console.log(name, named.length / 1000);
  expect(named.length).toBeGreaterThan(20);
  expect(named.length).toBeLessThan(80);
});
