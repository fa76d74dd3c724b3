import type { Chart } from "../../display/chart.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { significant } from "../../quantities/numbers.ts";

export interface Result {
  label: string;
  /** Null where the sources give no way to find it. */
  value: number | string | boolean | null;
  unit?: string;
  /** Shown in large digits. */
  main?: boolean;
}

export interface Formula {
  /** "n = 1000·v / (π·d)", or the table that was read. */
  formula: string;
  /** The formula's symbols: `{ v: 139.55, d: 100 }`. */
  values: Record<string, number>;
  result: number;
}

export interface Step extends Formula {
  label: string;
  unit?: string;
}

export interface ResultTable {
  caption: string;
  /** Each column's JSON key, and its heading with the unit. */
  columns: Record<string, string>;
  rows: Record<string, number | string | null>[];
}

/** What the rig should see, against the time from first contact. */
export interface PredictedLoad {
  name: string;
  unit: "N·m" | "N";
  timeS: number[];
  values: number[];
}

export interface Calculation extends Exhibits {
  /** By JSON key, which carries the unit: `feedMmRev`. */
  results: Record<string, Result>;
  steps: Step[];
  warnings: Notice[];
}

/** What a calculation shows beside its results. */
export interface Exhibits {
  /** In JSON each joins the results, as a list of rows. The first can be exported. */
  tables?: Record<string, ResultTable>;
  charts?: Chart[];
  predictions?: PredictedLoad[];
}

/** Collects a calculation as it goes, so that a formula is shown where it is computed. */
export class Working {
  readonly results: Calculation["results"] = {};
  readonly steps: Step[] = [];
  readonly warnings: Notice[] = [];

  /** Records a step and gives back its result. With a `key`, it is one of the results too. */
  step({ key, main, ...step }: Step & { key?: string; main?: boolean }): number {
    this.steps.push(step);
    if (key) this.results[key] = { label: step.label, value: step.result, unit: step.unit, main };
    return step.result;
  }

  /** A step that gives a correction factor. */
  factor(label: string, formula: Formula): number {
    return this.step({ label, ...formula });
  }

  /** Results that need no step of their own. */
  add(results: Calculation["results"]): void {
    Object.assign(this.results, results);
  }

  warn(code: string, text: string): void {
    this.warnings.push(notice(code, text));
  }

  /** Warns of a value outside what the source covers. `reach` ends the sentence: "that table 1 covers". */
  expectWithin(label: string, value: number, [low, high]: readonly number[], unit: string, reach: string): void {
    if (value >= low && value <= high) return;
    const [given, range] = [significant(value), `${significant(low)}–${significant(high)}`].map((text) =>
      `${text} ${unit}`.trim(),
    );
    this.warn("extrapolated", `${label}, ${given}, is outside the ${range} ${reach}. The result is an extrapolation.`);
  }
}
