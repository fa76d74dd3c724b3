import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTrace } from "../../../daq/import/read-trace.ts";

// Made-up readings, laid out as instruments' programs save them.

async function read(lines, options = {}) {
  const { trace, timing, warnings } = await readTrace(Buffer.from(`${lines.join("\n")}\n`), "cut.txt", options);
  return {
    timeS: Array.from(trace.timeS, (time) => Number(time.toFixed(6))),
    torque: Array.from(trace.columns[0]),
    channel: trace.channels[0],
    timedBy: timing.column,
    gaps: trace.gaps.length,
    codes: warnings.map(({ code }) => code),
  };
}

const count = (length) => Array.from({ length }, (_, index) => index);

describe("catman", () => {
  it.each([
    ["nothing", []],
    ["a row of dates and an empty one", ["02.03.2021-09:15\t02.03.2021-09:15\t02.03.2021-09:15", "\t\t"]],
    ["a row of comments", ["\tnew die\tblank 4"]],
  ])("finds the names with %s between the units and the start times", async (_, between) => {
    const result = await read([
      ...["HBM_CATMAN_DATAFILE_40", "", "02.03.2021", "09:16", "CHANNELS: 3", "SEPARATOR: 9", "MAXLINES: 3   ", ""],
      "Time  1 - default sample rate CH=1\tThrust CH=2\tDie CH=3",
      "s\tkN\tNm",
      ...between,
      "T0 =21.03.02 09:14:00\tT0 =21.03.02 09:14:00\tT0 =21.03.02 09:14:00",
      "dt =20 ms\tdt =20 ms\tdt =20 ms",
      "0  Zero\t0.25  Zero\t-1.5  Zero",
      "",
      ...["0\t0.1000\t4.500\t", "0.02000\t0.2000\t5.500\t", "0.04000\t0.3000\t6.500\t"],
    ]);
    expect(result).toMatchObject({
      channel: { name: "Die CH=3", unit: "Nm" },
      timeS: [0, 0.02, 0.04],
      torque: [4.5, 5.5, 6.5],
      codes: [],
    });
  });
});

it.each(["Sag_m CH=4", "gauge m 2", "Ход м 2"])("does not take %s for the torque", async (name) => {
  await expect(read([`time_s,Load A,${name}`, "0,1.5,2.5", "0.5,1.6,2.6", "1,1.7,2.7"])).rejects.toThrow(
    /not clear which column is the torque/,
  );
});

describe("a testing machine's several clocks", () => {
  it("takes the total time, wherever the time within a cycle and the count of cycles stand", async () => {
    const columns = (perCycle) => ({
      "Total Time (s)": (row) => row / 8,
      "Cycle Elapsed Time (s)": (row) => (row % perCycle) / 8,
      "Elapsed Cycles": (row) => 1 + Math.floor(row / perCycle),
      "Rotation (deg)": (row) => Math.sin(row).toFixed(3),
      "Torque (N·m)": (row) => (row % 7) + 0.5,
    });
    const orders = fc.shuffledSubarray(Object.keys(columns(1)), { minLength: 5 });
    await fc.assert(
      fc.asyncProperty(orders, fc.constantFrom(5, 40, 150), async (names, perCycle) => {
        const rows = count(300).map((row) => names.map((name) => columns(perCycle)[name](row)).join(","));
        expect(await read([names.join(","), ...rows])).toMatchObject({
          timedBy: "Total Time (s)",
          timeS: count(300).map((row) => row / 8),
          codes: [],
        });
      }),
      { seed: 16, numRuns: 80 },
    );
  });
});

describe("specimens one below another, sampled unevenly", () => {
  const timeOf = (row) => row + [0, 0.75, 0.5][row % 3];
  const block = (rows, level) => count(rows).map((row) => `${row + 1};${timeOf(row)};${level + (row % 2)}`);
  const headings = ["Index;Zeit;Drehmoment", ";s;Nm"];
  const levels = (rows) => [10, 20].flatMap((level) => count(rows).map((row) => level + (row % 2)));

  it.each([
    [30, ["2;15.9;7000"]],
    [300, ["2;15.9;7000"]],
    [300, ["Specimen 2", "2;15.9;7000", ""]],
  ])("keeps blocks of %i rows apart, and takes no sample from %j", async (rows, title) => {
    const lines = ["1;15.8;7100", ...headings, ...block(rows, 10), "", ...title, ...headings, ...block(rows, 20)];
    expect(await read(lines)).toMatchObject({
      torque: levels(rows),
      gaps: 1,
      codes: ["row-not-data", "time-restarts"],
    });
  });

  it("keeps the last rows of a block in a file with a blank line after every row", async () => {
    const lines = [...headings, ...block(30, 10), ...headings, ...block(30, 20)].flatMap((line) => [line, ""]);
    expect((await read(lines)).torque).toEqual(levels(30));
  });

  it("does not shuffle two long recordings together where no headings part them", async () => {
    const result = await read([...headings, ...block(600, 10), ...block(600, 20)]);
    expect(result).toMatchObject({ torque: levels(600), codes: ["time-restarts"] });
  });
});

describe("readings beyond an oscilloscope's range", () => {
  const scope = (cells) => ["Time,Channel A", "(ms),(V)", "", ...cells.map((cell, row) => `${row},${cell}`)];

  it.each(["∞", "Infinity"])("clips the curve where it says %s", async (mark) => {
    const cells = [0, 1.5, mark, mark, mark, mark, mark, 1.9, 0, -1.8, `-${mark}`, 0];
    expect(await read(scope(cells))).toMatchObject({
      torque: [0, 1.5, 1.9, 1.9, 1.9, 1.9, 1.9, 1.9, 0, -1.8, -1.8, 0],
      codes: ["over-range"],
    });
  });

  it("leaves out a lone one", async () => {
    expect(await read(scope([0, 1, "∞", 1, 2]))).toMatchObject({ torque: [0, 1, 1, 2], codes: ["not-a-reading"] });
  });

  it("keeps every sample of a cut whose top is out of range", async () => {
    const rows = readFileSync("fixtures/files/plain.csv", "utf8").trim().split(/\r?\n/).slice(1);
    const torque = rows.map((row) => Number(row.split(",")[1]));
    const highest = Math.max(...torque.filter((value) => value <= 20));
    const result = await read(scope(torque.map((value) => (value > 20 ? "∞" : value))));
    expect(result.torque).toEqual(torque.map((value) => Math.min(value, highest) + 0));
  });
});
