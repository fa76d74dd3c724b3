import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { saveAsXlsb, saveWithLibreOffice, saveWithScipy } from "../daq/import/other-programs.ts";
import { tdmsSegment } from "../daq/import/write-tdms.ts";
import { cleanUp, PROGRAM, scratchFolder } from "../support/product.ts";

// How the CPU time of `trace` grows with a file's size, in each format. An XLS sheet ends at 65,536 rows.

const SHEET_ROWS = [6000, 60_000];
const BINARY_ROWS = [200_000, 2_000_000];
const REPEATS = 3;

const torqueAt = (row) => 10 + ((row * 7919) % 1000) / 1000;

function curveFile(rows) {
  const folder = scratchFolder();
  const lines = Array.from({ length: rows }, (_, row) => `${row / 1000},${torqueAt(row)}\n`);
  writeFileSync(join(folder, "cut.csv"), `time_s,torque_Nm\n${lines.join("")}`);
  return folder;
}

function workbooks(rows) {
  const folder = curveFile(rows);
  for (const format of ["xlsx", "xls", "ods", "html"]) saveWithLibreOffice(folder, [join(folder, "cut.csv")], format);
  saveAsXlsb(join(folder, "cut.xls"), join(folder, "cut.xlsb"));
  return folder;
}

function binaries(rows) {
  const folder = curveFile(rows);
  saveWithScipy(folder, join(folder, "cut.csv"), "vectors");
  const values = Array.from({ length: 100 }, (_, row) => torqueAt(row));
  const segment = tdmsSegment([
    { path: "/'Cut'/'Torque'", values, properties: { wf_increment: 0.001, unit_string: "Nm" } },
  ]);
  writeFileSync(join(folder, "cut.tdms"), Buffer.concat(Array(rows / 100).fill(segment)));
  return folder;
}

/** The least of a few turns, with the time of any process that the command starts. */
function cpuSeconds(path) {
  const times = join(scratchFolder(), "times");
  const turn = () => {
    execFileSync("bash", [
      "-c",
      'TIMEFORMAT="%U %S"; { time "$@" >/dev/null 2>&1; } 2>"$0"',
      times,
      process.execPath,
      PROGRAM,
      "trace",
      path,
      "--json",
    ]);
    const [user, system] = readFileSync(times, "utf8").split(" ").map(Number);
    return user + system;
  };
  return Math.min(...Array.from({ length: REPEATS }, turn));
}

try {
  for (const [make, sizes, names] of [
    [workbooks, SHEET_ROWS, ["cut.xlsx", "cut.xls", "cut.xlsb", "cut.ods", "cut.html"]],
    [binaries, BINARY_ROWS, ["cut.csv", "cut.tdms", "vectors.mat", "vectors-packed.mat"]],
  ]) {
    const folders = sizes.map(make);
    for (const name of names) {
      const [short, long] = folders.map((folder) => cpuSeconds(join(folder, name)));
      const verdict = long / short <= 12 ? "meets" : "MISSES";
      const figures = `${long.toFixed(2)} s for ${sizes[1]} rows, ${short.toFixed(2)} s for ${sizes[0]}`;
      console.log(`${name.padEnd(20)}${(long / short).toFixed(1).padStart(5)}×  ${verdict} ≤ 12   ${figures}`);
    }
  }
} finally {
  await cleanUp();
}
