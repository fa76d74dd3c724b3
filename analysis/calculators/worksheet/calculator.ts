import type * as z from "zod";
import type { Chart } from "../../display/chart.ts";
import { checkedInputs } from "../../quantities/inputs.ts";
import type { Notice } from "../../quantities/notice.ts";

export interface Result {
  label: string;
  /** Null where the sources give no way to find it. */
  value: number | string | boolean | null;
  unit?: string;
  /** Shown in large digits. */
  main?: boolean;
}

export interface Step {
  label: string;
  /** "n = 1000·v / (π·d)", or the table that was read. */
  formula: string;
  /** The formula's symbols: `{ v: 139.55, d: 100 }`. */
  values: Record<string, number>;
  result: number;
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

export interface Calculation {
  /** By JSON key, which carries the unit: `feedMmRev`. */
  results: Record<string, Result>;
  steps: Step[];
  warnings: Notice[];
  /** In JSON each joins the results, as a list of rows. The first can be exported. */
  tables?: Record<string, ResultTable>;
  charts?: Chart[];
  predictions?: PredictedLoad[];
}

/** One definition, from which come a command, a route and a form. List it in registry.ts. */
export interface Calculator<Inputs extends z.ZodObject = z.ZodObject> {
  /** In `dietorque calc NAME` and in addresses. */
  name: string;
  title: string;
  /** One sentence on what it finds. */
  summary: string;
  /** The publication that it follows. */
  source: string;
  /** A `z.strictObject` of the inputs of inputs.ts. */
  inputs: Inputs;
  /** Shown in the help, and fills the form at first. */
  example: z.input<Inputs>;
  /** Pure and quick: the page calls it at each keystroke. It refuses with an InputError whose `field` is an input's key. */
  calculate(inputs: z.output<Inputs>): Calculation;
}

/** Infers the type of `calculate`'s argument from the schema. */
export function defineCalculator<Inputs extends z.ZodObject>(calculator: Calculator<Inputs>): Calculator<Inputs> {
  return calculator;
}

export interface Outcome extends Calculation {
  /** With the defaults filled in. */
  inputs: Record<string, unknown>;
}

export function runCalculator(calculator: Calculator, given: unknown): Outcome {
  const inputs = checkedInputs(calculator.inputs, given);
  return { inputs, ...calculator.calculate(inputs) };
}

export interface OutcomeJson extends Pick<Outcome, "inputs" | "steps" | "warnings"> {
  results: Record<string, Result["value"] | ResultTable["rows"]>;
}

/** What the command prints with `--json`, and the route answers. */
export function outcomeJson({ inputs, results, tables = {}, steps, warnings }: Outcome): OutcomeJson {
  const values = Object.entries(results).map(([key, { value }]) => [key, value]);
  const lists = Object.entries(tables).map(([key, { rows }]) => [key, rows]);
  return { inputs, results: Object.fromEntries([...values, ...lists]), steps, warnings };
}
