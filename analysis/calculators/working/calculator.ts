import type * as z from "zod";
import { checkedInputs } from "../../quantities/inputs.ts";
import { type Calculation, type Exhibits, type Result, type ResultTable, Working } from "./working.ts";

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
  calculate(inputs: z.output<Inputs>, work: Working): Exhibits;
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
  const work = new Working();
  return { inputs, ...calculator.calculate(inputs, work), ...work };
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
