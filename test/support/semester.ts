import { simulateCut } from "../../analysis/die/simulate-cut.ts";
import { writeRun } from "./stored-runs.ts";

export const DIE = { thread: "M16x1.5", lands: 5, chamferDeg: 25, rakeDeg: 15 };
export const IN_BRASS = { ...DIE, material: "brass", rpm: 45, blankMm: 15.9, blankLengthMm: 15 };

export const idOf = (number) => `cut-${String(number).padStart(4, "0")}`;

/**
 * Stores a simulated run, made `number` hours after the first of September. Each of `loads` is a cut, whose torque is
 * that many times a sharp die's. Gives their true k_c.
 */
export function writeCuts(workspace, number, conditions, loads = [1], changes = {}) {
  const rows = [];
  const truths = loads.map((load, cut) => {
    const { timeS, torqueNm, truth } = simulateCut(conditions, { seed: 10 * number + cut, rateHz: 20 });
    const startS = rows.length / 20;
    rows.push(...Array.from(timeS, (atS, index) => [(startS + atS).toFixed(2), (load * torqueNm[index]).toFixed(3)]));
    return load * truth.kc;
  });
  const startedAt = new Date(2026, 8, 1, number).toISOString();
  const source = { kind: "simulator", name: "Simulator", simulated: true };
  const name = `${conditions.thread} ${conditions.material}`;
  writeRun(workspace, idOf(number), rows, { name, conditions, source, startedAt, endedAt: startedAt, ...changes });
  return truths;
}

/** Runs of the dies 3, 5, 7 and 13 in turn, eight in brass and then eight in D16T. Die 7 wears by 2% a cut. */
export function writeSemester(workspace, count) {
  for (let number = 1; number <= count; number++) {
    const die = [3, 5, 7, 13][number % 4];
    const conditions = {
      ...IN_BRASS,
      lands: die === 5 ? 3 : 5,
      material: Math.floor(number / 8) % 2 ? "D16T" : "brass",
      tool: `Die no. ${die}`,
      operator: `Student ${number % 3 ? "A" : "B"}`,
      ...(number % 37 === 0 && { notes: "chip jam, 3 stops" }),
    };
    writeCuts(workspace, number, conditions, [die === 7 ? 1 + 0.005 * (number % 200) : 1]);
  }
}
