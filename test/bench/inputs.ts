import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateCut } from "../../analysis/die/simulate-cut.ts";
import { EXAMPLE_CONDITIONS } from "../../analysis/quantities/conditions.ts";
import { scratchFolder } from "../support/product.ts";
import { holes, traceThrough } from "../support/steady-traces.ts";
import { BRIDGE_HEADER, bridgeLines } from "../support/terminal.ts";

export const RATE_HZ = 10_000;

const readingAt = (index) => 8000 + Math.round(900 * Math.sin(index / 1100)) + ((index * 7919) % 61);

export function linesAt(from, length) {
  const readings = Array.from({ length }, (_, index) => readingAt(from + index));
  return bridgeLines(readings, { rateHz: RATE_HZ, from });
}

export function bridgeStream(lines) {
  return Buffer.from(BRIDGE_HEADER + linesAt(0, lines));
}

/** A simulated drilled hole as a dynamometer of four channels gives it, over 50 s. */
export function channelsFile(rows) {
  const corners = (level) => holes(level).map(([atS, load]) => [(50 / 21) * atS, load]);
  const shape = (atS) => 1 + 0.03 * Math.sin(84 * atS);
  const traces = [30, -40, 1900, 7].map((level, seed) =>
    traceThrough(corners(level), { rateHz: rows / 50, seed, shape, noise: level / 100, zero: () => level / 20 }),
  );
  const lines = Array.from(
    traces[0].timeS,
    (atS, at) => `${atS.toFixed(6)},${traces.map(({ torqueNm }) => torqueNm[at].toFixed(3))}\n`,
  );
  const path = join(scratchFolder(), "hole.csv");
  writeFileSync(path, `time_s,Fx_N,Fy_N,Fz_N,Mz_Nm\n${lines.join("")}`);
  return path;
}

/** One simulated cut, sampled fast enough to fill this many rows. */
export function traceFile(rows) {
  const { timeS, torqueNm } = simulateCut(EXAMPLE_CONDITIONS, { rateHz: rows / 50 });
  const path = join(scratchFolder(), "cut.csv");
  writeFileSync(path, "time_s,torque_Nm\n");
  for (let from = 0; from < rows; from += 100_000) {
    const block = Array.from(
      torqueNm.subarray(from, from + 100_000),
      (value, at) => `${timeS[from + at].toFixed(6)},${value.toFixed(4)}\n`,
    );
    appendFileSync(path, block.join(""));
  }
  return path;
}
