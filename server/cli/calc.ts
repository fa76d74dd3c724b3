import { type Command, InvalidArgumentError } from "commander";
import { CALCULATORS } from "../../analysis/calculators/registry.ts";
import { calculationSections, valuesText } from "../../analysis/calculators/working/sections.ts";
import {
  type Calculation,
  type Calculator,
  outcomeJson,
  runCalculator,
  type Step,
} from "../../analysis/calculators/working/working.ts";
import type { Section } from "../../analysis/display/blocks.ts";
import { sectionOf } from "../../analysis/display/blocks.ts";
import { attempt, InputError } from "../../analysis/quantities/input-error.ts";
import { fieldsOf } from "../../analysis/quantities/inputs.ts";
import type { TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { asTyped, readTypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { significant } from "../../analysis/quantities/wording.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { calculationReport, tableCsv } from "../calculators/documents.ts";
import { addInputFlags, inputFlag } from "./input-flags.ts";
import { addReportFlag, decimalCommaFlag, saveOutput, saveReport } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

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
      printResult(command, list, () => [sectionOf("Calculators", facts)]);
    });
  addExample(command, "calc turning --help");
}

function defineOne(command: Command, calculator: Calculator): void {
  command
    .summary(english(calculator.summary))
    .description(english(joined([calculator.summary, msg`After ${calculator.source}.`], "\n")));
  const typedInputs = addInputFlags(command, fieldsOf(calculator.inputs));
  addReportFlag(command)
    .option("--out <file>", "also write the result's table, if it has one: .csv", (file) => {
      if (!/\.csv$/i.test(file))
        throw new InvalidArgumentError("End the name with .csv, or use --report for a workbook.");
      return file;
    })
    .addOption(decimalCommaFlag())
    .action(() => run(command, calculator, typedInputs()));
  const flags = Object.entries(asTyped(calculator.example)).map(([key, text]) =>
    text === "true" ? inputFlag(key) : `${inputFlag(key)} ${text}`,
  );
  addExample(command, `calc ${calculator.name} ${flags.join(" ")}`);
}

async function run(command: Command, calculator: Calculator, typed: TypedInputs): Promise<void> {
  const { value: outcome, refusal } = attempt(() => runCalculator(calculator, readTypedInputs(calculator, typed)));
  if (!outcome)
    throw refusal?.details.field ? new InputError(`${inputFlag(refusal.details.field)}: ${refusal.message}`) : refusal;
  const out: string | undefined = command.opts().out;
  if (out !== undefined) {
    await saveOutput(command, "--out", out, tableCsv(calculator, outcome));
    console.error(`Wrote ${out}`);
  }
  await saveReport(command, () => calculationReport(calculator, outcome));
  printResult(command, outcomeJson(outcome), () => summaryOf(calculator, outcome), outcome.warnings);
}

/** A table of steps is too wide for a terminal. The results follow the inputs, where they stay on the screen. */
function summaryOf(calculator: Calculator, outcome: Calculation): Section[] {
  const [results, inputs] = calculationSections(calculator, outcome);
  const lines = ({ label, formula, values, result, unit = "" }: Step): Words =>
    joined(
      [joined([msg`${label}:`, significant(result, 5), unit]), joined([formula, valuesText(values)], ";  ")],
      "\n    ",
    );
  return [
    inputs,
    { ...sectionOf("Steps", joined(outcome.steps.map(lines), "\n")), appendix: true },
    { ...results, blocks: results.blocks.toSorted((a, b) => Number(a.kind === "facts") - Number(b.kind === "facts")) },
  ];
}
