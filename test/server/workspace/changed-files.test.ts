import { createHash } from "node:crypto";
import { cpSync, linkSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_FILTER } from "../../../analysis/signal/rc-filter.ts";
import { english, worded } from "../../../analysis/wording/word.ts";
import { readSamples } from "../../../daq/samples/sample-file.ts";
import { experiments } from "../../../server/experiments/experiments.ts";
import { storeTrace } from "../../../server/runs/run-writer.ts";
import { readRunTrace, runs, sampleFileOf } from "../../../server/runs/runs.ts";
import { doubtsOnSamples } from "../../../server/runs/stored-samples.ts";
import { twinsAmong } from "../../../server/runs/twins.ts";
import { guardedOutput } from "../../../server/workspace/output-guard.ts";
import { encoded } from "../../support/encoded.ts";
import { scratchFolder } from "../../support/product.ts";
import { copyOfFixtureWorkspace, writeRun } from "../../support/stored-runs.ts";

const READINGS = Array.from({ length: 200 }, (_, at) => ((at * 37) % 101) / 8 - 2);
const CHANNELS = [
  { name: "Момент", unit: null },
  { name: "force, N", unit: "N" },
];

function store(workspace, readings = READINGS) {
  const timeS = Float64Array.from(readings, (_, at) => at / 8);
  const columns = [Float64Array.from(readings), timeS.map((atS) => 2 * atS)];
  const source = { kind: "import", name: "cut.csv", simulated: false };
  const settings = { name: "Cut", source, conditions: {}, calibration: null, tareRaw: null, filter: DEFAULT_FILTER };
  return storeTrace(workspace, { timeS, columns, channels: CHANNELS, gaps: [] }, settings);
}

async function afterEdit(edit) {
  const workspace = scratchFolder();
  const run = await store(workspace);
  const path = sampleFileOf(workspace, run.id);
  writeFileSync(path, edit(readFileSync(path, "utf8")));
  return readRunTrace(workspace, await runs.read(workspace, run.id));
}

const eachLine = (change) => (text) => `${text.trimEnd().split("\n").map(change).join("\r\n")}\r\n`;
const withSemicolons = eachLine((line, at) =>
  at ? line.replaceAll(",", ";").replaceAll(".", ",") : "time_s;Момент;force, N",
);

describe("samples.csv", () => {
  it("is stored with its count and its SHA-256", async () => {
    const workspace = scratchFolder();
    const { id } = await store(workspace);
    const checksum = createHash("sha256")
      .update(readFileSync(sampleFileOf(workspace, id)))
      .digest("hex");
    expect(await runs.read(workspace, id)).toMatchObject({ samples: 200, checksum });
  });

  it.each([
    ["semicolons and decimal commas", withSemicolons],
    ["a line that names the separator", (text) => `sep=;\r\n${withSemicolons(text)}`],
    ["windows-1251", (text) => encoded(withSemicolons(text), "windows-1251")],
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["UTF-16 and tabs", (text) => Buffer.from(`\ufeff${withSemicolons(text).replaceAll(";", "\t")}`, "utf16le")],
    ["big-endian UTF-16", (text) => encoded(`\ufeff${text}`, "utf-16be")],
    ["quoted decimal commas", eachLine((line, at) => (at ? line.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"') : line))],
    ["whole lines in quotes", eachLine((line) => `"${line.replaceAll('"', '""')}"`)],
    ["carriage returns alone", (text) => text.replaceAll("\n", "\r")],
    ["no last line break", (text) => text.trimEnd()],
    ["one more column", eachLine((line, at) => `${line},${at ? at * 3 : "torque"}`)],
    ["a column of notes", eachLine((line, at) => `${line},${at === 150 ? "chip jam" : ""}`)],
    ["a column of row numbers first", eachLine((line, at) => `${at || ""},${line}`)],
    ["a column before the torque's", eachLine((line, at) => line.replace(",", at ? ",5," : ",ms,"))],
    ["no headings", (text) => text.slice(text.indexOf("\n") + 1)],
  ])("is read with %s, and raises no doubt", async (_, edit) => {
    const { columns, timeS, doubts, warnings } = await afterEdit(edit);
    expect([[...columns[0]], timeS[199], columns[1][199], doubts]).toEqual([READINGS, 24.875, 49.75, []]);
    expect(warnings.map(({ code }) => code)).toEqual(["samples-resaved"]);
  });

  it.each([
    ["cut short", (text) => text.split("\n").slice(0, 121).join("\n").concat("\n15,1"), /200 samples and now has 120/],
    ["emptied", () => "", /200 samples and now has 0/],
    ["added to", (text) => `${text}25,1,1\n`, /200 samples and now has 201/],
    [
      "converted in place",
      eachLine((line, at) => (at ? line.replace(/,([^,]+)/, (_, raw) => `,${raw * 100}`) : line)),
      /200 samples and still has 200/,
    ],
    ["changed in one digit", (text) => text.replace("\n0.125,2.625", "\n0.125,2.626"), /checksum differs/],
  ])("raises a doubt with both counts when it is %s", async (_, edit, text) => {
    expect(worded((await afterEdit(edit)).doubts)).toEqual([
      { code: "samples-changed", text: expect.stringMatching(text) },
    ]);
  });

  it("of an old run is held against its count alone", async () => {
    const workspace = scratchFolder();
    writeRun(workspace, "old", [[0, 1]], { samples: 2 });
    const { doubts } = await readRunTrace(workspace, await runs.read(workspace, "old"));
    expect(english(doubts[0].text)).toContain("2 samples and now has 1");
    expect(await doubtsOnSamples(sampleFileOf(workspace, "old"), await runs.read(workspace, "old"))).toEqual(doubts);
  });

  it.each([
    [() => "PK\x03\x04 and so on", "saved as a workbook"],
    [eachLine((line, at) => (at ? `12.03.2026 ${line}` : line)), 'the second is "12.03.2026 0,-2,0"'],
    [eachLine((line) => line.replace(/,[^,]+/, "")), 'no column "Момент"'],
  ])("names the cause where it cannot be read: %#", async (edit, cause) => {
    await expect(afterEdit(edit)).rejects.toThrow(cause);
  });

  it("loses one line to one bad time, wherever that is", () => {
    const times = Array.from({ length: 30 }, (_, at) => 10 + at / 4);
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 28 }), fc.constantFrom(1025, -1, "x"), (bad, timeS) => {
        const text = `time_s,raw\n${times.map((atS, at) => `${at === bad ? timeS : atS},${at}\n`).join("")}`;
        const read = readSamples(Buffer.from(text), [{ name: "raw", unit: null }]);
        // With the first two rows out of order, either may be the wrong one.
        if (bad > 1 || timeS !== -1) expect([...read.timeS]).toEqual(times.toSpliced(bad, 1));
        expect(read.damagedLines).toBe(1);
      }),
      { seed: 14, numRuns: 200 },
    );
  });

  it("gives its whole lines, and counts the damaged ones", () => {
    const text = "time_s,raw,force\n0,1,\n1,2\0\0,5\n1,,5\n2,3,5\r\n1,9,9\n3,4,6\n4,5,7";
    const { timeS, columns, damagedLines } = readSamples(Buffer.from(text), [{ name: "raw" }, { name: "force" }]);
    expect([timeS, ...columns].map((column) => Array.from(column))).toEqual([
      [0, 2, 3],
      [1, 3, 4],
      [Number.NaN, 5, 6],
    ]);
    expect(damagedLines).toBe(3);
  });
});

it.each(["utf-8", "utf-16le", "utf-16be"])(
  "keeps the Cyrillic of a run.json in %s, with its mark, through an edit",
  async (encoding) => {
    const workspace = scratchFolder();
    const path = join(writeRun(workspace, "a", [[0, 1]], { name: "Плашка №3, опит" }), "run.json");
    writeFileSync(path, encoded(`\ufeff${readFileSync(path, "utf8")}`, encoding));
    await runs.update(workspace, "a", (run) => ({ ...run, rejectedLines: 1 }));
    expect(JSON.parse(readFileSync(path, "utf8"))).toMatchObject({ name: "Плашка №3, опит", rejectedLines: 1 });
  },
);

it("lists a run.json that does not decode with its cause, and never rewrites it", async () => {
  const workspace = scratchFolder();
  const path = join(writeRun(workspace, "a", [[0, 1]], { name: "Плашка №3, опит" }), "run.json");
  const bytes = encoded(readFileSync(path, "utf8"), "windows-1251");
  writeFileSync(path, bytes);
  expect(worded((await runs.list(workspace)).damaged)).toEqual([{ id: "a", error: expect.stringContaining("UTF-8") }]);
  await expect(runs.update(workspace, "a", (run) => ({ ...run, rejectedLines: 1 }))).rejects.toThrow("UTF-8");
  expect(readFileSync(path)).toEqual(bytes);
});

it("names every file and folder that was copied or renamed out of sight", async () => {
  const workspace = copyOfFixtureWorkspace();
  const [{ id }] = (await experiments.list(workspace)).items;
  const names = [`${id} (1).json`, "Опит.json", `${id}.json.txt`, "desktop.ini", `${id}.json.lock`];
  for (const name of names) cpSync(experiments.pathOf(workspace, id), join(workspace, "experiments", name));
  const { damaged } = await experiments.list(workspace);
  expect(damaged.map(({ error }) => english(error)).sort()).toEqual(
    [0, 2, 1].map((index) => expect.stringContaining(`${names[index]} cannot be the id`)),
  );

  writeRun(workspace, "a - Copy", [[0, 1]]);
  const folder = writeRun(workspace, "b", [[0, 1]]);
  renameSync(join(folder, "run.json"), join(folder, "run (1).json"));
  writeFileSync(join(writeRun(workspace, "d", [[0, 1]]), "run-LAPTOP.json"), "{}");
  writeRun(join(workspace, "runs", "March"), "c", [[0, 1]]);
  expect(worded((await runs.list(workspace)).damaged)).toEqual([
    { id: "b", error: expect.stringContaining('If "run (1).json" is that file') },
    { id: "a - Copy", error: expect.stringContaining("Rename it") },
    { id: "March", error: expect.stringContaining("move them up") },
    { id: "d/run-LAPTOP.json", error: expect.stringContaining("is a copy") },
  ]);
});

it("notices a file imported twice and a copied folder, old or new, but takes no idle runs for twins", async () => {
  const workspace = scratchFolder();
  const first = await store(workspace);
  const second = await store(workspace);
  expect(worded([first.warnings, second.warnings])).toEqual([
    [],
    [{ code: "twin", text: expect.stringContaining(first.id) }],
  ]);
  writeRun(
    workspace,
    "old",
    READINGS.map((reading, at) => [at, reading]),
    { startedAt: "2001-01-01T00:00:00.000Z" },
  );
  await store(workspace, READINGS.with(100, 0.5));
  for (const id of ["idle-1", "idle-2"])
    writeRun(workspace, id, [
      [0, 1],
      [1, 1],
    ]);
  const twins = await twinsAmong(workspace, (await runs.list(workspace)).items);
  expect(Object.fromEntries(twins)).toEqual({
    old: [first.id, second.id],
    [first.id]: ["old", second.id],
    [second.id]: ["old", first.id],
  });
});

describe("an output", () => {
  const folder = scratchFolder();
  const [workspace, input] = [join(folder, "lab"), join(folder, "t.xlsx")];
  const run = writeRun(workspace, "a", [[0, 1]]);
  const foreign = writeRun(join(folder, "other-lab"), "b", [[0, 1]]);
  writeFileSync(input, "table");
  mkdirSync(join(folder, "deep", "er"), { recursive: true });
  const at = (name) => join(folder, name);
  symlinkSync(input, at("soft.xlsx"));
  symlinkSync(at("deep/er"), at("down"));
  symlinkSync(workspace, at("lab-link"));
  symlinkSync(join(workspace, "rig.json"), at("dangling.csv"));
  linkSync(input, at("hard.xlsx"));
  linkSync(join(run, "samples.csv"), at("hard.csv"));
  const guard = (file) => guardedOutput(file, "It", workspace, [input, "a"]);

  it.each([
    [input, "being read"],
    [relative(".", input), "being read"],
    [at("soft.xlsx"), "being read"],
    [at("hard.xlsx"), "being read"],
    [`${folder}/down/../../t.xlsx`, "being read"],
    [`${folder}/absent/../t.xlsx`, "being read"],
    [`${folder}/absent/../soft.xlsx`, "being read"],
    [at("hard.csv"), "stored run"],
    [at("lab-link/runs/a/samples.csv"), "stored run"],
    [join(run, "SAMPLES.CSV"), "stored run"],
    [join(foreign, "samples.csv"), "stored run"],
    [at("dangling.csv"), "workspace's own"],
    [join(workspace, "experiments", "new.csv"), "workspace's own"],
    [at("deep"), "is a folder"],
  ])("is refused: %#", async (file, reason) => {
    await expect(guard(file)).rejects.toThrow(reason);
  });

  it("may lie anywhere else, also in the workspace's top folder or beside a run's files", async () => {
    for (const file of [at("new/t.xlsx"), join(workspace, "report.pdf"), join(run, "report.pdf")])
      expect(await guard(file)).toBe(file);
  });
});
