import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PROGRAM, scratchFolder } from "../support/product.ts";
import { CUT_CONDITIONS, cutRows, writeRun } from "../support/stored-runs.ts";

export function usageOf(...args) {
  const { status, stderr, output } = spawnSync(process.execPath, ["-r", resolve("test/bench/usage.cjs"), ...args], {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return JSON.parse(output[3]);
}

/** A workspace with the experiment "cuts": two factors, and a simulated run of its own in each row. */
export function experimentOf(cuts, workspace = scratchFolder()) {
  const rows = Array.from({ length: cuts }, (_, row) => {
    const levels = { lands: row % 2 ? 8 : 4, chamferDeg: row % 4 < 2 ? 16 : 30 };
    const samples = cutRows(levels).rows.map(([atS, torqueNm]) => [
      atS,
      (torqueNm * (1 + Math.sin(row) / 50)).toFixed(5),
    ]);
    writeRun(workspace, `cut-${row}`, samples, { conditions: { ...CUT_CONDITIONS, ...levels } });
    const entry = { kind: "run", run: `cut-${row}`, cut: 0 };
    return { levels, block: null, kind: "corner", entry, exclusion: null, earlier: [] };
  });
  const experiment = {
    formatVersion: 1,
    name: "Cuts",
    createdAt: "2026-03-09T12:00:00.000Z",
    origin: null,
    plan: null,
    factors: ["lands", "chamferDeg"].map((name) => ({ name, unit: null, condition: name })),
    response: { name: "kc", unit: null, measure: "kc" },
    conditions: { thread: CUT_CONDITIONS.thread, material: CUT_CONDITIONS.material, rpm: CUT_CONDITIONS.rpm },
    model: { terms: null, log: false },
    rows,
  };
  mkdirSync(join(workspace, "experiments"), { recursive: true });
  writeFileSync(join(workspace, "experiments", "cuts.json"), JSON.stringify(experiment));
  return workspace;
}

/** As in a lab, each cut was analysed when it was made. */
export function reporterOn(cuts) {
  const fit = [PROGRAM, "fit", "cuts", "--workspace", experimentOf(cuts)];
  usageOf(...fit);
  return (format, ...flags) => usageOf(...fit, ...flags, "--report", join(scratchFolder(), `report.${format}`));
}
