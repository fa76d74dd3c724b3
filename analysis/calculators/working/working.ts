import type * as z from "zod";
import type { Chart } from "../../display/chart.ts";
import { checkedInputs, numberInput, type Range, type Wording } from "../../quantities/inputs.ts";
import { type Notice, notice } from "../../quantities/notice.ts";
import { significant, withUnit } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";

export interface Result {
  label: Words;
  /** Null where the sources give no way to find it. */
  value: number | string | boolean | null;
  unit?: Words;
  /** Shown in large digits. */
  main?: boolean;
}

export interface Formula {
  /** "n = 1000·v / (π·d)", or the table that was read. A string is shown by `notation`. */
  formula: Words;
  /** The formula's symbols: `{ v: 139.55, d: 100 }`. */
  values: Record<string, number>;
  result: number;
}

export function worked(formula: Words, values: Formula["values"], result: number): Formula {
  return { formula, values, result };
}

type Recordable = Formula | Result["value"];
type RecordedValue<Value> = Value extends Formula ? number : Value;

export interface Step extends Formula {
  label: Words;
  unit?: Words;
}

export interface ResultTable {
  caption: Words;
  /** Each column's JSON key, and its heading with the unit. */
  columns: Record<string, Words>;
  rows: Record<string, number | Words | null>[];
}

type ResultColumn<Item> = [heading: Words, value: (item: Item, place: number) => number | Words | null];

/** What the rig should see, against the time from first contact. */
export interface PredictedLoad {
  name: Words;
  unit: "N·m" | "N";
  timeS: number[];
  values: number[];
}

/** Collects a calculation as it goes, so that a formula is shown where it is computed. */
export class Working {
  /** By JSON key, which carries the unit: `feedMmRev`. */
  readonly results: Record<string, Result> = {};
  readonly steps: Step[] = [];
  readonly warnings: Notice[] = [];
  /** In JSON each joins the results, as a list of rows. The first can be exported. */
  readonly tables: Record<string, ResultTable> = {};
  readonly charts: Chart[] = [];
  readonly predictions: PredictedLoad[] = [];

  /** Records a step and gives back its result. */
  step(label: Words, unit: Words, formula: Formula): number {
    this.steps.push({ label, ...formula, unit: unit || undefined });
    return formula.result;
  }

  /** A step that gives a correction factor. */
  factor(label: Words, formula: Formula): number {
    return this.step(label, "", formula);
  }

  /** Records a result and gives back its value. One that comes by a formula is a step too. */
  result<Value extends Recordable>(key: string, label: Words, unit: Words, found: Value): RecordedValue<Value> {
    const value = typeof found === "object" && found ? this.step(label, unit, found) : (found as Result["value"]);
    this.results[key] = { label, value, unit: unit || undefined };
    return value as RecordedValue<Value>;
  }

  /** A result that is shown in large digits. */
  main<Value extends Recordable>(key: string, label: Words, unit: Words, found: Value): RecordedValue<Value> {
    const value = this.result(key, label, unit, found);
    this.results[key].main = true;
    return value;
  }

  /** Records a table with a row for each item. Its columns go by their JSON keys. */
  table<Item>(key: string, caption: Words, items: Item[], columns: Record<string, ResultColumn<Item>>): void {
    const byKey = <Value>(read: (column: ResultColumn<Item>) => Value): Record<string, Value> =>
      Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, read(column)]));
    const rows = items.map((item, place) => byKey(([, value]) => value(item, place)));
    this.tables[key] = { caption, columns: byKey(([heading]) => heading), rows };
  }

  warn(code: string, text: Words): void {
    this.warnings.push(notice(code, text));
  }

  /** Warns of a value outside what the source covers. `reach` names whose range it is: "table 1". */
  expectWithin(label: Words, value: number, [low, high]: readonly number[], unit: Words, reach: Words): void {
    if (value >= low && value <= high) return;
    const [given, range] = [significant(value), msg`${significant(low)}–${significant(high)}`].map((text) =>
      withUnit(text, unit),
    );
    this.warn(
      "extrapolated",
      msg`${label}, ${given}, is outside the ${range} of ${reach}. The result is an extrapolation.`,
    );
  }
}

/** The look of a curve that is drawn only for comparison. */
export const REFERENCE_LINE = { tone: "ink", dashed: true, thin: true } as const;

/** By symbol: a value, or a value with its exponent. */
export type Terms = Record<string, number | readonly [value: number, exponent: number]>;

function productOf(terms: Terms): { texts: string[]; values: Formula["values"]; result: number } {
  const powers = Object.entries(terms).map(([symbol, term]) => {
    const [value, exponent] = typeof term === "number" ? [term, 1] : term;
    const base = symbol.includes("/") ? `(${symbol})` : symbol;
    return { symbol, value, exponent, text: exponent === 1 ? base : `${base}^${exponent}` };
  });
  return {
    texts: powers.map(({ text }) => text),
    values: Object.fromEntries(powers.map(({ symbol, value }) => [symbol, value])),
    result: powers.reduce((all, { value, exponent }) => all * value ** exponent, 1),
  };
}

/**
 * A constant times some powers and over others, as most handbook formulas are. Its text and its result come from the
 * one statement, so what is shown is what was computed.
 */
export function powerLaw(symbol: string, constant: number, times: Terms, over: Terms = {}): Formula {
  const [above, below] = [productOf(times), productOf(over)];
  const numerator = [...(constant === 1 && above.texts.length > 0 ? [] : [constant]), ...above.texts].join("·");
  const denominator = below.texts.length > 1 ? `(${below.texts.join("·")})` : below.texts[0];
  const text = `${symbol} = ${numerator}${denominator ? ` / ${denominator}` : ""}`;
  return worked(text, { ...above.values, ...below.values }, (constant * above.result) / below.result);
}

/** A number that a calculator takes, with the range past which it is refused. */
export function amount(
  label: Words,
  [min, max]: number[],
  unit: Words = "",
  more?: Partial<Wording & Range>,
): z.ZodNumber {
  return numberInput({ label, min, max, unit: unit || undefined, ...more });
}

/** One definition, from which come a command, a route and a form. List it in registry.ts. */
export interface Calculator<Inputs extends z.ZodObject = z.ZodObject> {
  /** In `dietorque calc NAME` and in addresses. */
  name: string;
  title: Words;
  /** One sentence on what it finds. */
  summary: Words;
  /** The publication that it follows. */
  source: Words;
  /** A `z.strictObject` of the inputs of inputs.ts. */
  inputs: Inputs;
  /** Shown in the help, and fills the form at first. */
  example: z.input<Inputs>;
  /** Pure and quick: the page calls it at each keystroke. A refusal names the input to change as its `field`. */
  calculate(inputs: z.output<Inputs>, work: Working): void;
}

/** Infers the type of `calculate`'s argument from the schema. */
export function defineCalculator<Inputs extends z.ZodObject>(calculator: Calculator<Inputs>): Calculator<Inputs> {
  return calculator;
}

export interface Calculation
  extends Pick<Working, "results" | "steps" | "warnings" | "tables" | "charts" | "predictions"> {
  /** With the defaults filled in. */
  inputs: Record<string, unknown>;
}

export function runCalculator(calculator: Calculator, given: unknown): Calculation {
  const inputs = checkedInputs(calculator.inputs, given);
  const work = new Working();
  calculator.calculate(inputs, work);
  return { inputs, ...work };
}

/** What the command prints with `--json`, and the route answers. */
export function outcomeJson({ inputs, results, tables, steps, warnings }: Calculation): object {
  const values = Object.entries(results).map(([key, { value }]) => [key, value]);
  const lists = Object.entries(tables).map(([key, { rows }]) => [key, rows]);
  return { inputs, results: Object.fromEntries([...values, ...lists]), steps, warnings };
}
