import { type Command, InvalidArgumentError } from "commander";
import { CALCULATORS } from "../../analysis/calculators/registry.ts";
import { calculationSections, valuesText } from "../../analysis/calculators/working/sections.ts";
import {
  type Calculator,
  type Outcome,
  outcomeJson,
  runCalculator,
  type Step,
} from "../../analysis/calculators/working/working.ts";
import type { Section } from "../../analysis/display/blocks.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Field, fieldsOf, rangeText } from "../../analysis/quantities/inputs.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { readTypedInputs, typedExample } from "../../analysis/quantities/typed-inputs.ts";
import { calculationReport, tableCsv } from "../calculators/documents.ts";
import { decimalCommaFlag, saveOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

export function define(command: Command): void {
  for (const calculator of CALCULATORS) defineOne(command.command(calculator.name), calculator);
  command
    .description("work out a die's design aids, or the conditions of another operation")
    .usage("NAME [options]")
    .allowUnknownOption()
    .allowExcessArguments()
    .action(() => {
      const list = CALCULATORS.map(({ name, summary }) => ({ name, summary }));
      const [asked] = command.args;
      if (asked) {
        throw new InputError(
          `There is no calculator "${asked}". Choose one of ${list.map(({ name }) => name).join(", ")}.`,
        );
      }
      const facts = list.map(({ name, summary }) => ({ label: name, cell: summary }));
      printResult(command, list, () => [{ heading: "Calculators", blocks: [{ kind: "facts", facts }] }]);
    });
  addExample(command, "calc turning --help");
}

function defineOne(command: Command, calculator: Calculator): void {
  command.summary(calculator.summary).description(`${calculator.summary}\nAfter ${calculator.source}.`);
  for (const field of fieldsOf(calculator.inputs)) {
    command
      .optionsGroup(`${field.group ?? "Inputs"}:`)
      .option(`${flagOf(field.key)}${argumentOf(field)}`, helpOf(field));
  }
  addReportFlag(command.optionsGroup("Options:"))
    .option("--out <file>", "also write the result's table, if it has one: .csv", (file) => {
      if (!/\.csv$/i.test(file))
        throw new InvalidArgumentError("End the name with .csv, or use --report for a workbook.");
      return file;
    })
    .addOption(decimalCommaFlag())
    .action(() => run(command, calculator));
  const flags = Object.entries(typedExample(calculator)).map(([key, text]) =>
    text === "true" ? flagOf(key) : `${flagOf(key)} ${text}`,
  );
  addExample(command, `calc ${calculator.name} ${flags.join(" ")}`);
}

function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function argumentOf({ kind }: Field): string {
  return { number: " <number>", numbers: " <numbers...>", choice: " <name>", text: " <text>", switch: "" }[kind];
}

function helpOf(field: Field): string {
  const allowed = field.kind === "choice" ? Object.keys(field.choices).join(", ") : "min" in field && rangeText(field);
  const fallback = field.kind === "switch" ? undefined : (field.fallback ?? field.otherwise);
  const note = field.required ? " (required)" : fallback === undefined ? "" : ` (default: ${fallback})`;
  return `${field.label}${allowed ? `: ${allowed}` : ""}${field.hint ? `. ${field.hint}` : ""}${note}`;
}

async function run(command: Command, calculator: Calculator): Promise<void> {
  const outcome = outcomeOf(calculator, command.opts());
  const out: string | undefined = command.opts().out;
  if (out !== undefined) {
    await saveOutput(command, "--out", out, tableCsv(calculator, outcome));
    console.error(`Wrote ${out}`);
  }
  await saveReport(command, () => calculationReport(calculator, outcome));
  printResult(command, outcomeJson(outcome), () => summaryOf(calculator, outcome), outcome.warnings);
}

function outcomeOf(calculator: Calculator, flags: Record<string, string | string[] | true>): Outcome {
  const typed = Object.fromEntries(Object.entries(flags).map(([key, value]) => [key, [value].flat().join(" ")]));
  try {
    const empty = Object.keys(typed).find((key) => typed[key].trim() === "");
    if (empty) throw new InputError("The value is empty. Give one, or leave the flag out.", { field: empty });
    return runCalculator(calculator, readTypedInputs(calculator, typed));
  } catch (error) {
    const field = error instanceof InputError && error.details.field;
    throw field ? new InputError(`${flagOf(field)}: ${error.message}`) : error;
  }
}

/** A table of steps is too wide for a terminal. The results follow the inputs, where they stay on the screen. */
function summaryOf(calculator: Calculator, outcome: Outcome): Section[] {
  const [results, inputs] = calculationSections(calculator, outcome);
  const lines = ({ label, formula, values, result, unit = "" }: Step): string =>
    `${`${label}: ${significant(result, 5)} ${unit}`.trim()}\n    ${[formula, valuesText(values)].filter(Boolean).join(";  ")}`;
  return [
    inputs,
    { heading: "Steps", appendix: true, blocks: [{ kind: "paragraph", text: outcome.steps.map(lines).join("\n") }] },
    { ...results, blocks: results.blocks.toSorted((a, b) => Number(a.kind === "facts") - Number(b.kind === "facts")) },
  ];
}
