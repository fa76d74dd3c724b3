import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { columnQuantity, readHeading } from "../../../analysis/quantities/headings.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { conditionsByRow } from "../../../analysis/quantities/row-conditions.ts";
import { english, worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { encodeTable } from "../../../daq/samples/encode-table.ts";
import { rowChangesSchema, withRowChanges } from "../../../server/experiments/change-rows.ts";
import { withAddition, withFactor } from "../../../server/experiments/changes/add-rows.ts";
import { withFactorChange } from "../../../server/experiments/changes/change-factor.ts";
import { pooled } from "../../../server/experiments/changes/pool.ts";
import { exportRows } from "../../../server/experiments/exchange/export-rows.ts";
import { experimentOfFile } from "../../../server/experiments/exchange/import-file.ts";
import { readExperimentFile } from "../../../server/experiments/exchange/own-rows.ts";
import { readPaste } from "../../../server/experiments/exchange/paste-values.ts";
import { sheetReport } from "../../../server/experiments/experiment-report.ts";
import { conditionColumn, experimentTable } from "../../../server/experiments/experiment-table.ts";
import { experiments } from "../../../server/experiments/experiments.ts";
import { placedChanges } from "../../../server/experiments/judge-run.ts";
import {
  newExperimentSchema,
  planExperiment,
  repeatOf,
  withConditions,
} from "../../../server/experiments/plan-experiment.ts";
import { readSheet } from "../../../server/experiments/read-sheet.ts";
import { placesOfRuns } from "../../../server/experiments/run-places.ts";
import { refusalAt } from "../../support/made-tables.ts";
import { scratchFolder } from "../../support/product.ts";
import { cutRows, writeRun } from "../../support/stored-runs.ts";

const workspace = scratchFolder();
const SHARED = { thread: "M16x1.5", material: "brass", blankMm: 15.9, rakeDeg: 10, rpm: 90, fluid: "oil" };
/** It holds the one cut of a short run. */
const WHOLE = [0, 99];
const FACTORS = [
  { name: "lands", low: 4, high: 6 },
  { name: "chamfer_deg", low: 20, high: 35 },
];

const planned = (changes = {}) =>
  planExperiment(
    newExperimentSchema.parse({
      name: "Brass",
      plan: { factors: FACTORS, centreRuns: 1 },
      conditions: SHARED,
      ...changes,
    }),
  );
const changed = (experiment, ...changes) => withRowChanges(experiment, rowChangesSchema.parse(changes));
const typed = (experiment, valueAt) =>
  changed(
    experiment,
    ...experiment.rows.map(({ levels }, index) => ({
      row: index + 1,
      entry: { kind: "typed", value: valueAt(levels, index) },
    })),
  );
const sheetOf = async (experiment) =>
  worded(await readSheet(workspace, (await experiments.create(workspace, experiment)).id));
const reportOf = async (...asked) => worded(await sheetReport(workspace, ...asked));
const warningOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.text;

/** Five rows, each filled by a run. Row 1 was cut dry and slowly, and the run of row 2 states another chamfer. */
const cut = planned({ otherResponses: ["Ra, µm"] });
const CUT = changed(
  cut,
  ...cut.rows.map(({ levels }, index) => {
    const own = [{ fluid: "dry", rpm: 31.5, notes: "chip jam" }, { chamferDeg: 30 }][index];
    const conditions = { ...SHARED, lands: levels.lands, chamferDeg: levels.chamfer_deg, ...own };
    writeRun(workspace, `run-${index + 1}`, cutRows(conditions).rows, { conditions });
    return {
      row: index + 1,
      entry: { kind: "run", run: `run-${index + 1}`, span: WHOLE },
      values: { "Ra, µm": 1.5 + index / 10 },
    };
  }),
);

describe("the runs are the truth", () => {
  it("warns in the fit of a condition that differs, and reports what the runs had", async () => {
    const { id } = await sheetOf(CUT);
    const { table, options } = await experimentTable(workspace, id);
    const warnings = fitExperiment(table, options).warnings.filter(({ code }) => code === "condition-varies");
    expect(warnings).toHaveLength(1);
    expect(english(warnings[0].text)).toMatch(
      /31.5 rpm in row 1; 90 rpm in rows 2–5.*Fluid: dry in row 1; oil in rows 2–5/,
    );
    const { blocks } = (await reportOf(id)).sections.find(({ heading }) => heading === "Conditions");
    expect(blocks[0].facts.map(({ label }) => label)).not.toContain("Fluid");
    expect(blocks[1].rows).toContainEqual(["Fluid", "dry in row 1; oil in rows 2–5"]);
  });

  it("shows where the plan and the runs differ, and fits the level that was cut", async () => {
    const sheet = await sheetOf(withConditions(CUT, { ...SHARED, blankMm: 15.8 }));
    expect(sheet.common.blankMm).toBe(15.9);
    expect(warningOf(sheet, "plan-differs")).toMatch(/15.8 mm.*15.9 mm in rows 1–5/);
    expect(sheet.differences[0]).toMatchObject({ rows: [2], cutAt: { factor: "chamfer_deg", levels: [30] } });
    const { rows, history } = await sheetOf(changed(CUT, { row: 2, levels: { chamfer_deg: 30 } }));
    expect(rows[1].doubts.map(({ code }) => code)).not.toContain("conditions-differ");
    expect(history.at(-1).change).toMatch(/Row 2: chamfer_deg was .*, and is 30/);
  });

  it("links a factor by its name, and shows one that sets nothing until it is linked", async () => {
    const factors = [
      { name: "Number of lands", low: 4, high: 8 },
      { name: "Front angle", low: 0, high: 20 },
    ];
    const experiment = planned({ plan: { factors } });
    expect(experiment.factors.map(({ condition }) => condition)).toEqual(["lands", null]);
    expect(warningOf(await sheetOf(experiment), "factor-unlinked")).toContain("Front angle");
    const linked = await sheetOf(withFactorChange(experiment, { factor: "Front angle", condition: "rakeDeg" }));
    expect([linked.warnings, linked.conditions.rakeDeg]).toEqual([[], undefined]);
    expect(() => withFactorChange(experiment, { factor: "Front angle", condition: "rpm" })).toThrow(
      refusalAt("levels", /"Front angle": 0 /),
    );
  });

  it("never counts a copied run as a repeat", async () => {
    cpSync(join(workspace, "runs", "run-3"), join(workspace, "runs", "copy"), { recursive: true });
    const longer = withAddition(CUT, { kind: "repeat", row: 3 });
    const change = { row: 6, entry: { kind: "run", run: "copy", span: WHOLE } };
    await expect(placedChanges(workspace, (await sheetOf(longer)).id, [change])).rejects.toThrow(
      refusalAt("entry", /copy.* row 6\b.* row 3\b/),
    );
    expect((await sheetOf(changed(longer, change))).rows[5]).toMatchObject({
      value: null,
      fault: expect.stringMatching(/twin.* row 3\b/),
    });
  });
});

describe("a plan that changes", () => {
  const FILLED = typed(planned(), ({ lands }, index) => 1500 + 50 * lands + index);
  const entries = ({ rows }) => rows.slice(0, 5).map(({ entry }) => entry);

  it("keeps every value through a new name, a corrected level and more rows", () => {
    const chosen = { ...FILLED, model: { ...FILLED.model, terms: ["lands*chamfer_deg", "chamfer_deg^2"] } };
    const renamed = withFactorChange(chosen, { factor: "chamfer_deg", name: "κr, deg", level: { from: 35, to: 30 } });
    expect(renamed.model.terms).toEqual(["lands*κr, deg", "κr, deg^2"]);
    expect(renamed.rows.map(({ levels }) => levels["κr, deg"]).sort()).toEqual([20, 20, 27.5, 30, 30]);
    const longer = withAddition(withAddition(renamed, { kind: "replicates", count: 2 }), { kind: "centre", count: 1 });
    expect(longer.rows).toHaveLength(14);
    expect(longer.rows[13].levels).toEqual({ lands: 5, "κr, deg": 27.5 });
    expect(entries(longer)).toEqual(entries(FILLED));
    expect(repeatOf(FILLED).plan.factors).toEqual(FACTORS);
    expect(repeatOf(longer).rows.map(({ entry }) => entry)).toEqual(Array(14).fill(null));
  });

  it("moves an uncut centre with the levels, and refuses to merge two levels", () => {
    const { rows } = withFactorChange(planned(), { factor: "chamfer_deg", level: { from: 35, to: 30 } });
    expect(rows.find(({ kind }) => kind === "centre").levels.chamfer_deg).toBe(25);
    const factors = [...FACTORS, { name: "rpm", low: 20, high: 60 }];
    const edges = withFactorChange(planned({ plan: { factors, design: "box-behnken" } }), {
      factor: "rpm",
      level: { from: 60, to: 80 },
    });
    expect(new Set(edges.rows.map(({ levels }) => levels.rpm))).toEqual(new Set([20, 50, 80]));
    expect(() => withFactorChange(FILLED, { factor: "lands", level: { from: 4, to: 6 } })).toThrow(
      refusalAt("level", /"lands".* 6 /),
    );
    expect(() => withFactorChange(FILLED, { factor: "lands", level: { from: 4, to: "4O" } })).toThrow(
      refusalAt("levels", /"4O"/),
    );
  });

  it("makes a factor of a condition, at the level that each run had", async () => {
    const { rows, conditions } = withFactor(CUT, {
      name: "fluid",
      levels: ["oil", "dry"],
      rows: (await sheetOf(CUT)).rows,
    });
    expect(rows.slice(0, 5).map(({ levels }) => levels.fluid)).toEqual(["dry", "oil", "oil", "oil", "oil"]);
    expect(new Set(rows.filter(({ kind }) => kind === "corner").map(({ levels }) => JSON.stringify(levels))).size).toBe(
      8,
    );
    expect(conditions.fluid).toBeUndefined();
  });

  it("pools a repeat as a block, so that its shift is no scatter, but never a copy", async () => {
    const valueAt =
      (shift) =>
      ({ lands }, index) =>
        1500 + shift + 50 * lands + (index % 2);
    const [first, second] = [
      typed(planned(), valueAt(0)),
      typed(planned({ conditions: { ...SHARED, rpm: 45 } }), valueAt(300)),
    ];
    const sheet = await sheetOf(pooled(first, second));
    expect(warningOf(sheet, "condition-varies")).toContain("45 rpm in rows 6–10");
    const { table, options } = await experimentTable(workspace, sheet.id);
    const lands = fitExperiment(table, options).full.terms.find(({ term }) => term === "lands");
    expect(Math.abs(lands.coefficient - 50)).toBeLessThan(0.6);
    expect(lands.standardError).toBeLessThan(1);
    expect(() => pooled(first, first)).toThrow("same cuts");
    expect(() => pooled(CUT, CUT)).toThrow("same cuts");
  });

  it("stores its own reasons and history as messages, and takes no made-up form for a reason", async () => {
    const { id } = await sheetOf(FILLED);
    const { changes } = await readPaste(workspace, id, { text: "1999", row: 1, into: "value" });
    const pasted = changed(withAddition(FILLED, { kind: "repeat", row: 2 }), ...changes);
    const { rows, history } = await experiments.read(workspace, (await sheetOf(pasted)).id);
    expect(rows[0].earlier[0].reason).toEqual({ $msg: "Pasted over" });
    expect(history[0].change.values).toContainEqual({ $msg: "Row {0} is repeated.", values: [2] });
    for (const reason of [{ $msg: "#numeral" }, { $msg: "Why", values: 5 }, " "])
      expect(() => changed(FILLED, { row: 1, entry: null, reason })).toThrow();
  });

  it("keeps a roughness with the cut that it was measured on", async () => {
    const redone = changed(CUT, { row: 3, entry: null, reason: "Chipped" });
    expect(redone.rows[2]).toMatchObject({ values: undefined, earlier: [{ values: { "Ra, µm": 1.7 } }] });
    expect(changed(redone, { row: 3, entry: CUT.rows[2].entry }).rows[2].values).toEqual({ "Ra, µm": 1.7 });
    const { id } = await sheetOf(redone);
    expect((await placesOfRuns(workspace)).get("run-3")).toContainEqual(
      expect.objectContaining({ experiment: id, row: 3, state: "rejected", reason: "Chipped" }),
    );
    const { changes } = await readPaste(workspace, id, { text: "2,5\n2,6", row: 1, into: "value", response: "Ra, µm" });
    expect(changed(redone, ...changes).rows[1]).toMatchObject({ entry: { run: "run-2" }, values: { "Ra, µm": 2.6 } });
  });
});

it("heads each condition's column with a key that is read as that condition, in its unit", async () => {
  const conditions = {
    feedMmRev: 0.2,
    areaMm2: 1.1,
    hardnessHB: 120,
    dieAngleDeg: 55,
    tap: "forming",
    windowMm: "2:8",
    rpm: 90,
    fluidFactor: 0.9,
  };
  const columns = CONDITION_IDS.map((id) => conditionColumn(id, [{ actual: conditions }]));
  expect(columns.map(({ name }) => columnQuantity(readHeading(name)))).toEqual(CONDITION_IDS);
  expect(columns.filter(({ name }) => !/^[a-z][a-z\d_]*$/.test(name))).toEqual([]);
  const filled = columns.filter((_, index) => CONDITION_IDS[index] in conditions);
  const table = await readTable(new TextEncoder().encode(encodeTable(filled)), "rows.csv");
  expect(conditionsByRow(table, CONDITION_IDS).rows).toEqual([conditions]);
});

describe("rows that go to a spreadsheet and back", () => {
  const EXCLUDED = changed(CUT, { row: 4, exclusion: "Burr" });
  const gist = ({ rows }) =>
    rows.map(({ levels, entry, exclusion, value, otherValues, actual }) => ({
      levels,
      entry,
      exclusion,
      value,
      otherValues,
      actual,
    }));
  const csvOf = async ({ id }) => new TextDecoder().decode((await exportRows(workspace, id, "csv")).bytes);
  async function imported(content, into = workspace) {
    const path = join(scratchFolder(), "rows");
    writeFileSync(path, content);
    const { experiment, notes } = await experimentOfFile(into, path, "rows");
    return {
      ...(await readSheet(into, (await experiments.create(into, experiment)).id)),
      notes: notes.map(english).join(" "),
    };
  }

  it("come back whole from CSV and XLSX, and fit the same as a file", async () => {
    const sheet = await sheetOf(EXCLUDED);
    const stored = await experimentTable(workspace, sheet.id);
    for (const format of ["csv", "xlsx"]) {
      const { bytes } = await exportRows(workspace, sheet.id, format);
      const again = await imported(bytes);
      expect(gist(again)).toEqual(gist(sheet));
      expect(again.notes).toMatch(/Runs kept: 5.$/);
      expect([again.conditions, again.plan, again.otherResponses]).toEqual([
        sheet.conditions,
        sheet.plan,
        sheet.otherResponses,
      ]);
      const { table, options } = await readExperimentFile(bytes, "rows");
      expect(fitExperiment(table, options).full.terms).toEqual(fitExperiment(stored.table, stored.options).full.terms);
    }
  });

  it("keep their runs when rounded, sorted and given a column, and take an edited value", async () => {
    const sheet = await sheetOf(CUT);
    const edited = (await csvOf(sheet)).replace(String(sheet.rows[2].value), "1999").replace(/(,\d+\.\d{3})\d+/g, "$1");
    const [head, ...lines] = edited
      .replace(/\d{4}\.\d{3}/g, (kc) => Number(kc).toFixed(1))
      .trimEnd()
      .split("\n");
    const again = await imported(
      [`${head},Rz`, ...lines.reverse().map((line, index) => `${line},${8 + index}`)].join("\n"),
    );
    expect(again.rows.map(({ entry }) => entry.run ?? entry.value)).toEqual(["run-5", "run-4", 1999, "run-2", "run-1"]);
    expect(again.rows[2].earlier).toMatchObject([{ entry: { run: "run-3" } }]);
    expect(again.rows[4].values).toEqual({ "Ra, µm": 1.5, Rz: 12 });
    expect(again.notes).toContain("earlier attempt: row 3.");
  });

  it("come back from a spreadsheet that writes semicolons and decimal commas", async () => {
    const sheet = await sheetOf(EXCLUDED);
    const cells = parse(await csvOf(sheet), { bom: true });
    const local = cells.map((line) =>
      line.map((cell) => (/^[\d.]+$/.test(cell) ? cell.replace(".", ",") : cell)).join(";"),
    );
    expect(gist(await imported(local.join("\r\n")))).toEqual(gist(sheet));
  });

  it("come back by their keys, whatever the language of their names and remarks", async () => {
    const sheet = await sheetOf(withFactorChange(EXCLUDED, { factor: "chamfer_deg", name: "Anschnitt" }));
    const again = await imported((await csvOf(sheet)).replaceAll("Excluded", "Ausgeschlossen"), scratchFolder());
    expect(again.factors.map(({ condition }) => condition)).toEqual(["lands", "chamferDeg"]);
    expect(again.rows.map(({ value, exclusion }) => [value, exclusion])).toEqual(
      sheet.rows.map(({ value, exclusion }) => [value, exclusion]),
    );
  });

  it.each([
    ["run,lands,kc,run_id,note\n1,4,2001,run-x,\n2,6,,run-y,Excluded (2002): Burr\n3,8,2003,run-z,"],
    [
      'run,lands,kc,note,excluded,excluded_value,"Blank diameter, mm",factor_columns,response_columns\n1,4,2001,,,,15.9,lands,kc\n2,6,,Excluded (2002): Burr,Burr,2002,15.9,,\n3,8,2003,,,,15.9,,',
    ],
  ])("come back from an earlier release's export", async (csv) => {
    const { rows } = await imported(csv);
    expect(rows.map(({ value, exclusion, actual }) => [value, exclusion, actual.notes])).toEqual([
      [2001, null, undefined],
      [2002, "Burr", undefined],
      [2003, null, undefined],
    ]);
  });

  it("keep their values and conditions in another workspace, which says what it lacks", async () => {
    const sheet = await sheetOf(EXCLUDED);
    const again = await imported(await csvOf(sheet), scratchFolder());
    expect(again.rows.map(({ value }) => value)).toEqual(sheet.rows.map(({ value }) => value));
    expect(again.rows[3].exclusion).toBe("Burr");
    expect(again.conditions).toEqual({ thread: "M16x1.5", material: "brass", blankMm: 15.9, rakeDeg: 10 });
    expect(again.rows[0].actual.fluid).toBe("dry");
    expect(again.notes).toMatch(/lacks the runs of rows 1–5.*not restored/);
  });
});

it("marks a cut that was read by hand, beside its automatic value, in the sheet, the CSV and the report", async () => {
  const conditions = { ...SHARED, lands: 5, chamferDeg: 27.5 };
  const { rows, truth } = cutRows(conditions);
  const level = rows.filter(([, torqueNm]) => torqueNm > 0.97 * truth.totalTorqueNm).map(([atS]) => atS);
  const middleS = level[level.length >> 1];
  const readings = [{ cut: 0, as: "cuttingTorqueNm", zeroS: [0, 1], levelS: [middleS - 0.5, middleS + 0.5] }];
  writeRun(workspace, "by-hand", rows, { conditions, readings });
  const sheet = await sheetOf(changed(planned(), { row: 1, entry: { kind: "run", run: "by-hand", span: WHOLE } }));
  const [{ value, byHand }] = sheet.rows;
  // The level that was read is M_total, so the two values differ by K_M.
  expect(value / byHand.automatic).toBeCloseTo(truth.totalTorqueNm / truth.cuttingTorqueNm, 1);
  const mark = `Read by hand (automatic: ${Math.round(byHand.automatic)} N/mm²)`;
  expect(new TextDecoder().decode((await exportRows(workspace, sheet.id, "csv")).bytes)).toContain(mark);
  expect(JSON.stringify((await reportOf(sheet.id, { omit: ["notes"] })).sections)).toContain(mark);
});

describe("the report", () => {
  const headings = ({ sections }) => sections.map(({ heading }) => heading);

  it("has an author, the method, the uncertainty, notes and exclusions, and leaves out what it is told to", async () => {
    const { id } = await sheetOf({
      ...changed(CUT, { row: 5, exclusion: "Burr" }),
      report: { author: "A. B.", omit: [], everyCurve: false },
    });
    const whole = await reportOf(id);
    expect(whole.author).toBe("A. B.");
    for (const text of ["k_c = 2000", "standard uncertainty", "Blank diameter", "chip jam", "Burr"])
      expect(JSON.stringify(whole.sections)).toContain(text);
    const short = await reportOf(id, { omit: ["cuts", "data", "notes"] });
    expect(headings(whole).filter((heading) => !headings(short).includes(heading))).toEqual([
      "Plan",
      "Data",
      "Notes and corrections",
      "The cuts",
    ]);
    expect(JSON.stringify(short.sections)).toContain("Burr");
  });

  it("is there for the thesis's seven materials, each with its own thread and area", async () => {
    const { rows } = await readSheet(workspace, "published-materials");
    // Table 5.7. For 5086 the thesis prints 1156, which its torque and area do not give.
    const printed = [3505, 5043, 5151, 3365, 1734, 2076, 1223];
    rows.forEach(({ value }, index) => void expect(Math.abs(value / printed[index] - 1)).toBeLessThan(0.02));
    expect(JSON.stringify(await reportOf("published-materials"))).toContain("tables 5.7 and 5.15");
  });
});
