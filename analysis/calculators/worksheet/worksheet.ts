import { notice } from "../../quantities/notice.ts";
import { significant } from "../../quantities/numbers.ts";
import type { Calculation, Step } from "./calculator.ts";

/** Collects a calculation as it goes, so that a formula is shown where it is computed. */
export class Worksheet {
  private readonly sheet: Calculation = { results: {}, steps: [], warnings: [] };

  /** Records a step and gives back its result. With a `key`, it is one of the results too. */
  step({ key, main, ...step }: Step & { key?: string; main?: boolean }): number {
    this.sheet.steps.push(step);
    if (key) this.sheet.results[key] = { label: step.label, value: step.result, unit: step.unit, main };
    return step.result;
  }

  /** A step that gives a correction factor. */
  factor(label: string, formula: string, values: Step["values"], result: number): number {
    return this.step({ label, formula, values, result });
  }

  /** Results that need no step of their own. */
  add(results: Calculation["results"]): void {
    Object.assign(this.sheet.results, results);
  }

  warn(code: string, text: string): void {
    this.sheet.warnings.push(notice(code, text));
  }

  /** Warns of a value outside what the source covers. `reach` ends the sentence: "that table 1 covers". */
  expectWithin(label: string, value: number, [low, high]: readonly number[], unit: string, reach: string): void {
    if (value >= low && value <= high) return;
    const [given, range] = [significant(value), `${significant(low)}–${significant(high)}`].map((text) =>
      `${text} ${unit}`.trim(),
    );
    this.warn("extrapolated", `${label}, ${given}, is outside the ${range} ${reach}. The result is an extrapolation.`);
  }

  finish(extras: Pick<Calculation, "tables" | "charts" | "predictions"> = {}): Calculation {
    return { ...this.sheet, ...extras };
  }
}
