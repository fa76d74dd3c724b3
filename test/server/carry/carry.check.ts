import { execFileSync } from "node:child_process";
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { pack } from "../../../server/carry/pack.ts";
import { unpack } from "../../../server/carry/unpack.ts";
import { experimentOfFile } from "../../../server/experiments/exchange/import-file.ts";
import { experiments } from "../../../server/experiments/experiments.ts";
import { readSheet } from "../../../server/experiments/read-sheet.ts";
import { expectAccessible, openPage } from "../../support/browser.ts";
import { dietorque, dietorqueJson, scratchFolder, serve } from "../../support/product.ts";
import { IN_BRASS, idOf, writeCuts } from "../../support/semester.ts";

async function downloadBy(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  const path = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

it("gives the same fit and report of an experiment in an empty workspace, packed and unpacked on the page", async () => {
  const [lab, home] = await Promise.all([serve(), serve()]);
  const factors = [
    { name: "lands", low: 4, high: 8 },
    { name: "rake_deg", low: 0, high: 20 },
  ];
  const conditions = { thread: "M32x1.5", material: "D16T", chamferDeg: 20, blankLengthMm: 15, rpm: 60, tool: "Die 3" };
  const { id } = await lab.api("POST", "/experiments", {
    name: "Опит 1",
    plan: { factors, centreRuns: 2 },
    conditions,
  });
  await lab.api("PUT", "/run-sheet", { experiment: id });
  await lab.api("PUT", "/run-sheet/simulating", { simulating: true });
  await expect.poll(async () => (await lab.api("GET", "/run-sheet")).row, { timeout: 120_000 }).toBe(null);

  const zip = await downloadBy(await openPage(`${lab.url}/experiments/${id}`), "Pack as ZIP");
  const page = await openPage(`${home.url}/experiments`);
  await page.getByLabel("A pack or a backup").setInputFiles(zip);
  await page.getByText(/^Added: 1 experiment, .*6 runs/).waitFor();
  await page.getByRole("link", { name: "Опит 1" }).waitFor();

  async function resultsIn(server) {
    const report = join(scratchFolder(), "report.html");
    const fit = await dietorqueJson(["fit", id, "--report", report], server);
    // The time of writing is the only thing that may differ.
    return { fit, report: readFileSync(report, "utf8").replace(/\d\d:\d\d(:\d\d)?/g, "") };
  }
  const [there, here] = [await resultsIn(lab), await resultsIn(home)];
  expect(there.fit.n).toBe(6);
  expect(here).toEqual(there);

  await home.api("PATCH", `/experiments/${id}`, { name: "Renamed at home" });
  await page.getByLabel("A pack or a backup").setInputFiles(zip);
  await page.getByRole("dialog").getByText("differs from the one here").waitFor();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Add the pack's versions as copies" }).click();
  await expect.poll(() => readdirSync(join(home.workspace, "experiments"))).toHaveLength(2);
});

it("takes a tool's other runs along only where the warning on wear rests on them", async () => {
  const lab = scratchFolder();
  for (const [run, load] of [1, 1, 1, 1, 1, 1.3, 1.3, 1.3].entries())
    writeCuts(lab, run + 1, { ...IN_BRASS, tool: "Die 3" }, [load]);
  const carried = async (numbers) => {
    const table = join(scratchFolder(), "table.csv");
    writeFileSync(table, "rpm,kc\n45,2000\n90,2100\n45,2010\n90,2090\n");
    const { experiment } = await experimentOfFile(lab, table, "table.csv");
    const row = (number) => ({
      ...experiment.rows[0],
      id: `row-${number}`,
      entry: { kind: "run", run: idOf(number), span: [0, 99] },
    });
    const { id } = await experiments.create(lab, { ...experiment, rows: numbers.map(row) });
    const [path, home] = [join(scratchFolder(), "pack.zip"), scratchFolder()];
    const { runs } = await pack(lab, id, path);
    await unpack(home, path, path, false);
    return { runs, isWorn: (await readSheet(home, id)).warnings.some(({ code }) => code === "tool-wear") };
  };
  expect(await carried([2, 3])).toEqual({ runs: 2, isWorn: false });
  expect(await carried([7, 8])).toEqual({ runs: 8, isWorn: true });
});

it("saves a cut elsewhere from the Bench page, when its workspace is gone for good", async () => {
  const lab = await serve([], { workspace: join(scratchFolder(), "lab") });
  const page = await openPage(lab.url);
  await lab.api("POST", "/bench/record");
  await expect.poll(async () => (await lab.api("GET", "/runs")).items).toHaveLength(1);
  renameSync(lab.workspace, `${lab.workspace}-old`);
  writeFileSync(lab.workspace, "a file in the folder's way");
  await page.getByText("was removed, renamed or replaced").waitFor();
  const { unsaved } = await lab.api("POST", "/bench/stop");
  await page.getByText("is not stored whole").waitFor();
  const zip = await downloadBy(page, "Save elsewhere");
  await page.getByRole("button", { name: "Stop waiting for the disk" }).click();
  await page.getByText("is not stored whole").waitFor({ state: "detached" });

  const elsewhere = { workspace: scratchFolder() };
  expect(await dietorque(["unpack", zip], elsewhere)).toMatchObject({ code: 0, stderr: "" });
  const [{ id, samples }] = unsaved;
  expect(await dietorqueJson(["runs"], elsewhere)).toMatchObject([{ id, samples, status: "complete" }]);
  expect((await dietorqueJson(["trace", id], elsewhere)).samples).toBe(samples);
});

it("refuses a backup of too many files before it reads any of them", async () => {
  const workspace = scratchFolder();
  // Reading a named pipe would never end, and listing the runs would read this one.
  mkdirSync(join(workspace, "runs", "pipe"), { recursive: true });
  execFileSync("mkfifo", [join(workspace, "runs", "pipe", "run.json")]);
  for (let run = 0; run < 65; run++) {
    const folder = join(workspace, "runs", `run-${run}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "0"), "");
    for (let file = 1; file < 1000; file++) linkSync(join(folder, "0"), join(folder, String(file)));
  }
  const out = join(scratchFolder(), "backup.zip");
  expect(await dietorque(["pack", "--out", out], { workspace })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("65,000 files"),
  });
  expect(existsSync(out)).toBe(false);
});
