import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { serve } from "../../support/product.ts";
import { CUT_CONDITIONS, csvOf, cutRows, writeRun } from "../../support/stored-runs.ts";

let server = null;
beforeAll(async () => {
  server = await serve();
});

const get = (path) => server.api("GET", `/runs/${path}`);
const edit = (id, change) => server.api("PATCH", `/runs/${id}`, change);
const add = (id, rows, changes = {}) => writeRun(server.workspace, id, rows, changes);
const sampled = (count, rateHz, valuesAt) =>
  Array.from({ length: count }, (_, index) => [index / rateHz, valuesAt(index / rateHz)].flat());
const shareOff = (value, expected) => Math.abs(value / expected - 1);

function upload(name, text, query = "") {
  const form = new FormData();
  form.append("file", new Blob([text]), name);
  return server.api("POST", `/runs${query}`, form);
}

describe("importing", () => {
  it("stores a cut, whose k_c appears once the conditions are given", async () => {
    const { rows, truth } = cutRows();
    const { id, name } = await upload("Проба 1.csv", csvOf("time_s,torque_Nm", rows));
    expect(name).toBe("Проба 1");
    expect((await get(id)).analysis.results).toMatchObject([{ kc: null }]);

    await edit(id, { conditions: CUT_CONDITIONS });
    const { analysis, predicted } = await get(id);
    expect(shareOff(analysis.results[0].kc, truth.kc)).toBeLessThan(0.03);
    expect(predicted.timeS[0]).toBe(0);
    const stored = readFileSync(join(server.workspace, "runs", id, "samples.csv"));
    expect(analysis.checksum).toBe(createHash("sha256").update(stored).digest("hex"));
  });

  it("asks for the column and the rate, and stores nothing until it has them", async () => {
    const text = csvOf("left,right", ["5,40", "3,10", "4,25", "2,5"]);
    await expect(upload("two.csv", text)).rejects.toThrow(/^400 .*"left", "right"/);
    await expect(upload("two.csv", text, "?column=right")).rejects.toThrow(/^400 .*sample rate/);
    const { id } = await upload("two.csv", text, "?column=right&rateHz=10");
    expect((await get(id)).analysis.statistics).toEqual({ min: 5, max: 40, mean: 20 });
    expect((await server.api("GET", "/runs")).items.filter(({ name }) => name === "two")).toHaveLength(1);
  });

  it("refuses a request that holds no file", async () => {
    await expect(server.api("POST", "/runs", {})).rejects.toThrow(/^400 .*multipart/);
  });
});

describe("a stretch of a run", () => {
  beforeAll(() => {
    const rows = sampled(20_001, 1000, (atS) => [atS === 12.345 ? 500 : atS, atS === 3 ? "" : -atS]);
    add("ramp", rows, { channels: ["raw", "force"].map((name) => ({ name, unit: null })) });
  });

  it("keeps a one-sample spike when thinned", async () => {
    const { timeS, values } = await get("ramp/samples?points=100");
    expect(timeS.length).toBeLessThan(110);
    expect(Math.max(...values)).toBe(500);
  });

  it("gives every sample when zoomed in, and one beyond each end", async () => {
    expect(await get("ramp/samples?fromS=2.9995&toS=3.001")).toMatchObject({
      timeS: [2.999, 3, 3.001, 3.002],
      further: [[-2.999, null, -3.001, -3.002]],
    });
  });

  it("has its mean over all samples, and the filter's lag of one time constant", async () => {
    const span = await get("ramp/statistics?fromS=4&toS=10");
    expect(span).toMatchObject({ samples: 6001, min: 4, max: 10, mean: expect.closeTo(7, 9) });
    expect(span.last).toBeCloseTo(10 - 0.1128, 2);
  });

  it("is refused if it is backwards or empty", async () => {
    await expect(get("ramp/samples?fromS=5&toS=4")).rejects.toThrow(/^400 fromS \(5\) is after/);
    await expect(get("ramp/statistics?fromS=50")).rejects.toThrow(/^400 There are no samples/);
    await expect(get("ramp/spectrum?fromS=1&toS=1.005")).rejects.toThrow(/^400 .*too few samples/);
  });

  it.each([
    ["even", 3000, 100, () => true],
    ["uneven", 3000, 100, (_, index) => index % 7 !== 3],
    ["long", 30_000, 1000, () => true],
  ])("shows a sine's frequency and amplitude in the spectrum of %s samples", async (id, count, rateHz, isKept) => {
    add(id, sampled(count, rateHz, (atS) => 20 + 0.5 * Math.sin(2 * Math.PI * 2.25 * atS)).filter(isKept));
    const { frequencyHz, amplitude } = await get(`${id}/spectrum`);
    const highest = Math.max(...amplitude);
    expect(frequencyHz[amplitude.indexOf(highest)]).toBeCloseTo(2.25, 1);
    expect(shareOff(highest, 0.5)).toBeLessThan(0.05);
  });
});

describe("editing a run", () => {
  it("recalibrates and tares it, with each old value in its history and the samples untouched", async () => {
    const folder = add("counts", ["0,100", "1,300"], { calibration: null });
    const meanAfter = async (change) =>
      (await edit("counts", change)) && (await get("counts")).analysis.statistics.mean;
    expect(await meanAfter({ calibration: { scale: 0.1, offset: -2 } })).toBeCloseTo(18);
    expect(await meanAfter({ tareRaw: 100 })).toBeCloseTo(10);

    const points = [0, 100, 200, 300].map((raw) => ({ raw, load: raw / 20 }));
    const weighed = await server.api("POST", "/calibrations", { points, simulated: false });
    expect(await meanAfter({ calibration: weighed.id })).toBeCloseTo(5);

    const { history } = await edit("counts", { name: "Brass", tareRaw: 100, conditions: { rpm: 45 } });
    expect(history.map(({ change }) => change)).toEqual([
      "Calibration: none → scale 0.1, offset -2 (typed, a torque)",
      "Tare: none → 100",
      expect.stringContaining(`(${weighed.id}, a torque)`),
      "Name: counts → Brass",
      "Spindle speed: none → 45 rpm",
    ]);
    expect(readFileSync(join(folder, "samples.csv"), "utf8")).toBe("time_s,raw\n0,100\n1,300\n");
  });

  it("filters it afresh", async () => {
    add("step", ["0,0", "1,1"]);
    await edit("step", { filter: { resistanceOhm: 1e6, capacitanceF: 1e-6 } });
    expect((await get("step/samples")).filtered).toEqual([0, expect.closeTo(0.632, 3)]);
  });

  it("moves the stages, and gives them back to the fit", async () => {
    add("cut", cutRows().rows, { conditions: CUT_CONDITIONS });
    const cutNow = async () => (await get("cut")).analysis.results[0];
    const found = await cutNow();
    const boundariesS = [found.stages[0].fromS, ...found.stages.map(({ toS }) => toS)];
    const correct = (moved) => edit("cut", { stageCorrection: { cut: 0, boundariesS: moved } });
    await expect(correct(boundariesS.toReversed())).rejects.toThrow(/^400 .*must be in order/);

    await correct(boundariesS.with(1, boundariesS[1] - 2));
    const moved = await cutNow();
    expect([moved.isMoved, moved.stages[0].toS]).toEqual([true, boundariesS[1] - 2]);
    expect(moved.cuttingTorqueNm).toBeLessThan(found.cuttingTorqueNm);

    expect((await correct(null)).history[1].change).toMatch(/^Stages of the cut at \S+ s: .* s → automatic$/);
    expect(await cutNow()).toEqual(found);
  });

  it("keeps all of several changes made at once, and none of one that is refused", async () => {
    add("busy", ["0,0"]);
    await Promise.all(
      Object.entries(CUT_CONDITIONS).map(([key, value]) => edit("busy", { conditions: { [key]: value } })),
    );
    await expect(edit("busy", { name: "x", calibration: "lost" })).rejects.toThrow(/^404 .*no calibration "lost"/);
    await expect(edit("busy", { calibration: { scale: 0, offset: 0 } })).rejects.toThrow(/^400 .*scale of zero/);
    const { run } = await get("busy");
    expect([run.name, run.conditions, run.history.length]).toEqual(["busy", CUT_CONDITIONS, 5]);
  });
});

it("knows no run outside the workspace's own", async () => {
  await expect(get("..%2Fruns%2Framp")).rejects.toThrow(/^404 This workspace has no run/);
});
