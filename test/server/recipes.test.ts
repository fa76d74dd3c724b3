import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lineOf } from "../../analysis/signal/channel.ts";
import { importRun, previewImport } from "../../server/runs/import-run.ts";
import { encoded } from "../support/encoded.ts";
import { dietorque, dietorqueJson, onFaultyDisk, scratchFolder } from "../support/product.ts";

function saved(content, name = "cut.csv") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const ROWS = "0,1.5,7\n0.5,2.5,9\n1,3.5,8\n";

describe("a corrected recipe", () => {
  async function taught(content, choices) {
    const workspace = scratchFolder();
    await importRun(workspace, saved(content), "first.csv", choices);
    return async (next, given = {}) => {
      const { outcome } = await previewImport(workspace, saved(next), "next.csv", given);
      return { ...outcome, isRecalled: outcome.warnings?.some(({ code }) => code === "recipe-recalled") };
    };
  }

  it("holds for the same heading lines under any title, and for no others", async () => {
    const open = await taught(`Monday\nt,a,b\n${ROWS}`, { column: "b", unit: "Ncm" });
    expect(await open(`Tuesday\nLate\nt,a,b\n${ROWS}`)).toMatchObject({
      channel: { name: "b", unit: "Ncm" },
      isRecalled: true,
    });
    expect(await open(`t,a,B\n${ROWS}`)).toMatchObject({ kind: "refused", field: "column" });
    expect(await open(`t,a,b\n${ROWS}`, { forget: true })).toMatchObject({ kind: "refused", field: "column" });
  });

  it("gives way to a flag, and to what the file says", async () => {
    const open = await taught(`t,a,b\n${ROWS}`, { column: "b", unit: "Ncm", headerRow: 1, dataRow: 2 });
    expect((await open(`t,a,b\n${ROWS}`, { unit: "Nm" })).channel).toMatchObject({ name: "b", unit: "Nm" });
    expect((await open(`t,a,b\n${ROWS}`, { column: "a" })).channel).toMatchObject({ name: "a", unit: null });
    expect((await open(`Units: lbf.ft\nt,a,b\n${ROWS}`)).channel.unit).toBe("lbf.ft");
    expect(await open(`t,a,b\ns,V,kgf.cm\n${ROWS}`)).toMatchObject({ channel: { unit: "kgf.cm" }, samples: 3 });
  });

  it("gives way to a file's own rate, decimal mark and UTF-8", async () => {
    const body = "M_Nm;x\n1.500;1\n2.500;1\n3.500;1\n";
    const open = await taught(encoded(`Fluid: масло\n${body}`, "windows-1251"), {
      rateHz: 2,
      decimal: ",",
      encoding: "windows-1251",
    });
    expect(await open(encoded(`Fluid: сухо\n${body}`, "windows-1251"))).toMatchObject({
      conditions: { fluid: "сухо" },
      points: [
        [0, 1500],
        [0.5, 2500],
        [1, 3500],
      ],
    });
    expect(await open(`Fluid: сухо\nRate: 10 Hz\n${body.replace("3.500", "3.5")}`)).toMatchObject({
      conditions: { fluid: "сухо" },
      points: [
        [0, 1.5],
        [0.1, 2.5],
        [0.2, 3.5],
      ],
      isRecalled: false,
    });
  });

  it("does not cut the start off other files, where one file's was skipped", async () => {
    const open = await taught(`t,M_Nm,b\n${ROWS}`, { dataRow: 3 });
    expect(await open(`t,M_Nm,b\n${ROWS.replace("1.5", "1.6")}`)).toMatchObject({ samples: 3, isRecalled: false });
  });

  it("puts the lab's last encoding first", async () => {
    const workspace = scratchFolder();
    await importRun(workspace, saved(encoded(`Време,Момент,b\n${ROWS}`, "ibm866")), "a.csv", { encoding: "ibm866" });
    const other = await previewImport(workspace, saved(encoded(`t,Сила,b\n${ROWS}`, "ibm866")), "b.csv", {});
    expect([other.outcome.field, other.encodings[0]]).toEqual(["encoding", { name: "ibm866", text: "t,Сила,b" }]);
  });

  it("is shared by the commands and the page, but a glance at another column is no correction", async () => {
    const workspace = scratchFolder();
    const path = saved(`t,Mz (Nm),Fz (N)\n${ROWS}`);
    await dietorqueJson(["trace", path, "--column", "Fz"], { workspace });
    expect((await previewImport(workspace, path, "cut.csv", {})).outcome.channel.name).toBe("Mz (Nm)");
    await dietorqueJson(["import", path, "--column", "Fz"], { workspace });
    expect((await previewImport(workspace, path, "cut.csv", {})).outcome.channel.name).toBe("Fz (N)");
  });

  it("serves a table too, until it is forgotten", async () => {
    const workspace = scratchFolder();
    const calibrate = ["calibrate", "fixtures/odd-files/thousands-point-calibration.csv"];
    await dietorqueJson([...calibrate, "--decimal", ","], { workspace });
    expect(await dietorqueJson(calibrate, { workspace })).toMatchObject({
      slope: expect.closeTo(0.01225, 5),
      warningCodes: expect.arrayContaining(["recipe-recalled"]),
    });
    expect(await dietorque([...calibrate, "--forget"], { workspace })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--decimal"),
    });
  });

  it("is done without where its file is damaged, which stays as it is", async () => {
    const workspace = scratchFolder();
    writeFileSync(join(workspace, "recipes.json"), "{");
    const run = await importRun(workspace, saved(`t,a,b\n${ROWS}`), "a.csv", { column: "a" });
    expect([run.warnings.map(({ code }) => code), readFileSync(join(workspace, "recipes.json"), "utf8")]).toEqual([
      ["recipes-unread"],
      "{",
    ]);
  });
});

it("fills only what a file lacks, of files that come together", async () => {
  const workspace = scratchFolder();
  const files = ["t,torque,x", "Fluid: A\nt,torque_Nm,x", "t,torque (kgf·cm),x", "t,moment,y"].map((head) =>
    saved(`${head}\n${ROWS}`),
  );
  const { lesson } = await previewImport(workspace, files[0], "bare.csv", { unit: "Ncm" });
  const stored = [];
  for (const path of files)
    stored.push(await importRun(workspace, path, "cut.csv", { companions: [lesson] }, { fluid: "B" }));
  expect(stored.map(({ channels, conditions }) => [lineOf(channels[0]).scale, conditions.fluid])).toEqual([
    [0.01, "B"],
    [1, "A"],
    [0.0980665, "B"],
    [0.01, "B"],
  ]);
});

it("gives no k_c for a column with no unit, until that is given", async () => {
  const inKgfCm = readFileSync("fixtures/simulated-cut.csv", "utf8")
    .split("\n")
    .filter((line) => /^\d/.test(line))
    .map((line) => `${line.split(",")[0]},${line.split(",")[1] / 0.0980665}\n`);
  const trace = ["trace", saved(`Thread: M16x1.5\nBlank: 15.9 mm\ntime_s,torque\n${inKgfCm.join("")}`)];
  const near = (value) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 0.03);
  expect(await dietorqueJson(trace)).toMatchObject({
    cut: { kc: null, cuttingTorqueNm: near(18.1 / 0.0980665) },
    warningCodes: expect.arrayContaining(["no-unit"]),
  });
  expect((await dietorqueJson([...trace, "--unit", "kgf.cm"])).cut.kc).toEqual(near(3478));
});

it("fits both merged factors of a workbook, over all of its rows", async () => {
  const { n, significant } = await dietorqueJson(["fit", "fixtures/odd-files/merged.xlsx"]);
  expect([n, significant]).toEqual([12, ["Rake (deg)", "Chamfer (deg)"]]);
});

it("imports none of 30 files onto a disk that fills at the tenth", async () => {
  const workspace = scratchFolder();
  const paths = Array.from({ length: 30 }, (_, index) => saved(`t,M_Nm,x\n${ROWS}1.5,${index},1\n`));
  const order = {
    under: [workspace],
    call: "open w: /runs/ID.tmp/samples.csv",
    nth: 10,
    code: "ENOSPC",
    lasting: "writes",
  };
  const { code, stderr } = await dietorque(["import", ...paths], {
    workspace,
    command: onFaultyDisk(`DISK_ORDER=${JSON.stringify(order)}`),
  });
  expect([code, JSON.parse(stderr.match(/^DISK (.*)/m)[1]).refused]).toEqual([2, true]);
  expect(readdirSync(join(workspace, "runs"))).toEqual([]);
});
