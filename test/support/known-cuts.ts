import { readFileSync } from "node:fs";

/** A file's rows by their headings, without its comments. */
function recordsOf(path) {
  const [names, ...rows] = readFileSync(new URL(`../../fixtures/${path}`, import.meta.url), "utf8")
    .trim()
    .split(/\r?\n/)
    .filter((line) => !line.startsWith("#") && line.includes(","))
    .map((line) => line.split(","));
  return rows.map((row) =>
    Object.fromEntries(row.map((cell, at) => [names[at], Number.isNaN(Number(cell)) ? cell : Number(cell)])),
  );
}

/** The simulated cuts of a folder of fixtures, in the shape that `variedCut` gives. */
export function knownCuts(folder = "cuts") {
  return recordsOf(`${folder}/truth.csv`).map(({ file, thread, blankMm, lands, chamferDeg, rpm, ...truth }) => {
    const rows = recordsOf(`${folder}/${file}`);
    const column = (name) => Float64Array.from(rows, (row) => row[name]);
    return {
      file,
      trace: { timeS: column("time_s"), torqueNm: column("torque_Nm"), gaps: [] },
      conditions: { thread, blankMm, lands, chamferDeg, rpm },
      truth: { ...truth, cuttingNm: truth.cuttingTorqueNm, totalNm: truth.totalTorqueNm },
    };
  });
}

/** A file of fixtures/operations, in N·m. */
export function operationTrace(name) {
  const rows = recordsOf(`operations/${name}.csv`);
  const column = (read) => Float64Array.from(rows, read);
  return { timeS: column((row) => row.time_s), torqueNm: column((row) => row.torque_Nm ?? row.Mz_Ncm / 100), gaps: [] };
}
