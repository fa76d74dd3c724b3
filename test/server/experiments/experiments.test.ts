import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { serve } from "../../support/product.ts";
import { CUT_CONDITIONS, cutRows, writeRun } from "../../support/stored-runs.ts";

const PUBLISHED_CSV = readFileSync("fixtures/factorial-d16t.csv", "utf8");
const DIE_FACTORS = [
  { name: "lands", low: 4, high: 8 },
  { name: "chamfer_deg", low: 16, high: 30, centre: 20 },
  { name: "rake_deg", low: 0, high: 20 },
];

let server = null;
beforeAll(async () => {
  server = await serve();
});

/** An experiment, with `get` and `send` for the routes under its own. */
function opened(sheet) {
  const path = `/experiments/${sheet.id}`;
  return {
    ...sheet,
    path,
    get: (route = "") => server.api("GET", path + route),
    send: (method, route, body) => server.api(method, path + route, body),
    text: async (route) => (await fetch(`${server.url}/api${path}${route}`)).text(),
  };
}

async function planned(changes = {}) {
  const plan = { factors: DIE_FACTORS, centreRuns: 3, seed: 5 };
  return opened(
    await server.api("POST", "/experiments", { name: "Dies", plan, conditions: { thread: "M32x1.5" }, ...changes }),
  );
}

async function imported(text, query = "") {
  const form = new FormData();
  form.append("file", new File([text], "table.csv"));
  return opened(await server.api("POST", `/experiments/import${query}`, form));
}

const typed = (row, value) => ({ row, entry: { kind: "typed", value } });
const coefficients = ({ fit }) => (fit.reduced ?? fit.full).terms.slice(0, 4).map(({ coefficient }) => coefficient);
const THESIS = [2163.375, 134.125, -213.375, -305.125].map((value) => expect.closeTo(value, 6));

describe("the published experiment", () => {
  const published = () => opened({ id: "published" });

  it("is in a new workspace, with its credit and its fit", async () => {
    const { items } = await server.api("GET", "/experiments");
    expect(items).toMatchObject([{ id: "published", rowCount: 11, origin: expect.stringContaining("Ivanov") }]);
    expect(coefficients(await published().get("/fit"))).toEqual(THESIS);
    expect(JSON.stringify(await published().get("/comparison"))).toContain('"text":"−198","value":-197.8');
  });

  it("cannot be changed or deleted, though a copy can", async () => {
    await expect(published().send("PATCH", "/rows", [typed(1, 2000)])).rejects.toThrow("409");
    await expect(published().send("DELETE", "")).rejects.toThrow("409");
    const copy = opened(await published().send("POST", "/copy", { values: true }));
    await copy.send("PATCH", "", { model: { terms: ["lands"], log: true } });
    const { fit } = await copy.get("/fit");
    expect(fit.log).toBe(true);
    expect(fit.full.terms.map(({ term }) => term)).toEqual(["intercept", "lands"]);
  });

  it("can become a material whose equation is the fit's, in natural units", async () => {
    const saved = await server.api("POST", "/materials", (await published().get("/fit")).material);
    expect(saved.equation.coefficients).toEqual({
      intercept: expect.closeTo(2767.21, 1),
      lands: expect.closeTo(67.0625, 4),
      chamferDeg: expect.closeTo(-30.482, 3),
      rakeDeg: expect.closeTo(-30.5125, 4),
    });
    expect(saved.equation.ranges).toEqual({ lands: [4, 8], chamferDeg: [16, 30], rakeDeg: [0, 20] });
  });

  it("takes star points about its own centre", async () => {
    const copy = opened(await published().send("POST", "/copy", { values: true }));
    const { rows } = await copy.send("POST", "/star-points", { star: "face" });
    const added = rows.slice(11).map(({ levels }) => Object.values(levels).join(" "));
    expect(added.sort()).toEqual(["4 20 10", "6 16 10", "6 20 0", "6 20 20", "6 30 10", "8 20 10"]);
    await expect(copy.send("POST", "/star-points", { star: "face" })).rejects.toThrow(/^409/);
  });
});

describe("rows", () => {
  it("says what a fit still needs, and reports the empty run sheet", async () => {
    const experiment = await planned();
    await experiment.send("PATCH", "/rows", [typed(1, 2000), typed(3, 2100)]);
    const { fit, needs } = await experiment.get("/fit");
    expect(fit).toBeNull();
    expect(needs).toMatch(/2 of 11\. .* takes 4.* rows 2 and 4–11/);
    expect(await experiment.text("/report?format=html")).toContain("Plan and run sheet");
  });

  it("computes k_c from a typed M_cut", async () => {
    const entry = { kind: "typed", cuttingTorqueNm: 28.7 };
    const { rows } = await (await planned()).send("PATCH", "/rows", [{ row: 1, entry }]);
    expect(rows[0].value).toBeCloseTo((2000 * 28.7) / (32 * 0.3195 * 1.5 ** 2), 0);
  });

  it("keeps what was replaced or excluded, and reports why", async () => {
    const experiment = await imported(PUBLISHED_CSV);
    await experiment.send("PATCH", "/rows", [
      { ...typed(1, 2510), reason: "Misread <b>chart</b>" },
      { row: 9, exclusion: "Chipped tooth" },
    ]);
    const { rows } = await experiment.get();
    expect(rows[0]).toMatchObject({ value: 2510, earlier: [{ value: 2501 }] });
    expect(rows[8]).toMatchObject({ value: 2427, exclusion: "Chipped tooth" });
    expect((await experiment.get("/fit")).fit.rows).toHaveLength(10);
    const report = await experiment.text("/report?format=html");
    expect(report).toContain("Chipped tooth");
    expect(report).toMatch(/Misread &(lt|#60);b/);
  });

  it("makes none of a request's changes if one is wrong", async () => {
    const experiment = await planned();
    await expect(experiment.send("PATCH", "/rows", [typed(1, 2000), typed(12, 2000)])).rejects.toThrow("no row 12");
    await expect(experiment.send("PATCH", "/rows", [typed(1, 2000), typed(2, -5)])).rejects.toThrow("Row 2");
    await expect(experiment.send("PATCH", "/rows", [{ row: 1, exclusion: " " }])).rejects.toThrow("reason");
    expect((await experiment.get()).rows[0]).toMatchObject({ entry: null, exclusion: null });
  });

  it("follows its run when that is corrected, deleted and restored", async () => {
    const { rows: samples, truth } = cutRows({ rakeDeg: 10 });
    writeRun(server.workspace, "centre", samples, { conditions: { ...CUT_CONDITIONS, rakeDeg: 10 } });
    const experiment = await planned();
    const [centre, corner] = ["centre", "corner"].map((kind) => experiment.rows.find((row) => row.kind === kind).row);
    const entry = { kind: "run", run: "centre" };
    const rowOf = async (row) => (await experiment.get()).rows[row - 1];

    await experiment.send("PATCH", "/rows", [{ row: centre, entry }]);
    const { value, doubts } = await rowOf(centre);
    expect(value / truth.kc).toBeCloseTo(1, 1);
    expect(doubts).toEqual([]);
    await server.api("PATCH", "/runs/centre", { conditions: { areaMm2: 2 * 0.71887 } });
    expect((await rowOf(centre)).value / value).toBeCloseTo(0.5, 3);
    await server.api("DELETE", "/runs/centre");
    expect(await rowOf(centre)).toMatchObject({ value: null, fault: expect.stringContaining("deleted") });
    await server.api("POST", "/runs/centre/restore");

    const total = await experiment.send("PATCH", "", { measure: "totalTorqueNm" });
    expect(total.rows[centre - 1].value / truth.totalTorqueNm).toBeCloseTo(1, 1);
    await expect(experiment.send("PATCH", "/rows", [{ row: corner, entry }])).rejects.toThrow(`fills row ${centre}`);
    await experiment.send("PATCH", "/rows", [
      { row: centre, entry: null },
      { row: corner, entry },
    ]);
    const moved = await rowOf(corner);
    expect([moved.doubtCodes[0], moved.doubts[0]]).toEqual([
      "conditions-differ",
      expect.stringMatching(/Lands z .*6.* [48]/),
    ]);
  });
});

describe("pasting", () => {
  const pasted = async (experiment, text, row = 1) =>
    (await experiment.send("POST", "/paste", { text, row })).changes.map(({ row, entry }) => [row, entry.value]);

  it("matches a table to the random order by its levels", async () => {
    const experiment = await planned();
    const text = PUBLISHED_CSV.replaceAll(",", "\t").replaceAll(".", ",");
    await experiment.send("PATCH", "/rows", (await experiment.send("POST", "/paste", { text })).changes);
    expect(coefficients(await experiment.get("/fit"))).toEqual(THESIS);
  });

  it("fills a column downwards, where an empty cell keeps its place", async () => {
    const experiment = await planned();
    expect(await pasted(experiment, "kc\r\n2501,5\r\n\r\n2 214\r\n", 3)).toEqual([
      [3, 2501.5],
      [5, 2214],
    ]);
    expect(await pasted(experiment, "run,kc\n7,2500\n2,2400")).toEqual([
      [7, 2500],
      [2, 2400],
    ]);
  });

  it.each([
    ["2501\n24O1", /Row 11.*24O1/],
    ["2,501\n2,736", /Row 10.*may be 2.501 or 2501/],
    ["lands\tchamfer_deg\trake_deg\tkc\n5\t16\t0\t2400", /line 2 fits no row/],
  ])("refuses %j", async (text, message) => {
    await expect(pasted(await planned(), text, 10)).rejects.toThrow(message);
  });
});

describe("files", () => {
  it("exports a table that imports to the same fit, with a formula as text", async () => {
    const experiment = await imported(PUBLISHED_CSV);
    await experiment.send("PATCH", "/rows", [{ row: 10, exclusion: "=1+1, стружка" }]);
    const csv = await experiment.text("/export");
    expect(csv).toContain(',"Excluded (2327): =1+1, стружка","\'=1+1, стружка",2327');
    const [before, after] = [await experiment.get("/fit"), await (await imported(csv)).get("/fit")];
    expect(after.fit.full.terms).toEqual(before.fit.full.terms);
  });

  it("imports an unfilled plan with a text factor, and ties what it can to the bench", async () => {
    const { factors, response, rows } = await imported(
      "run,fluid,Подача (mm/rev),Ra (µm)\n1,dry,0.1,\n2,oil,0.1,\n3,dry,0.2,\n4,oil,0.2,\n",
    );
    expect(factors).toMatchObject([{ condition: "fluid" }, { condition: null, unit: "mm/rev" }]);
    expect(response).toEqual({ name: "Ra (µm)", unit: "µm", measure: null });
    expect(rows.map(({ entry }) => entry)).toEqual([null, null, null, null]);
  });

  it("derives k_c from an imported M_cut, so that it follows a corrected blank", async () => {
    const experiment = await imported(PUBLISHED_CSV.replace(/,\w+$/gm, ""), "?thread=M32x1.5");
    expect(experiment.rows[0].value).toBeCloseTo(2495, 0);
    const { rows } = await experiment.send("PATCH", "", { conditions: { areaMm2: 1 } });
    expect(rows[0].value).toBeCloseTo((2000 * 28.7) / 32, 6);
  });

  it("reads format version 1", async () => {
    const row = (A, B, value) => ({
      levels: { A, B },
      block: null,
      kind: "corner",
      exclusion: null,
      earlier: [],
      entry: { kind: "typed", value, cuttingTorqueNm: null, simulated: false },
    });
    const stored = {
      formatVersion: 1,
      name: "By hand",
      createdAt: "2026-03-09T12:00:00.000Z",
      origin: null,
      plan: null,
      factors: ["A", "B"].map((name) => ({ name, unit: null, condition: null })),
      response: { name: "y", unit: null, measure: null },
      conditions: {},
      model: { terms: ["A", "B"], log: false },
      rows: [row(0, "dry", 1), row(2, "dry", 3), row(0, "wet", 11), row(2, "wet", 13)],
    };
    writeFileSync(join(server.workspace, "experiments", "by-hand.json"), JSON.stringify(stored));
    const view = await opened({ id: "by-hand" }).get("/fit");
    expect(coefficients(view)).toEqual([7, 1, 5].map((value) => expect.closeTo(value, 9)));
  });

  it("lists a damaged file beside the others, and undoes a deletion", async () => {
    writeFileSync(join(server.workspace, "experiments", "torn.json"), '{"formatVersion": 1, "na');
    const experiment = await planned();
    await experiment.send("DELETE", "");
    await expect(experiment.get()).rejects.toThrow("404");
    await experiment.send("POST", "/restore");
    const { items, damaged } = await server.api("GET", "/experiments");
    expect(items.map(({ id }) => id)).toContain(experiment.id);
    expect(damaged).toMatchObject([{ id: "torn" }]);
  });
});
