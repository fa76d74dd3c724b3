import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { isDieFactor } from "../../analysis/die/materials.ts";
import { planSections } from "../../analysis/display/experiment/plan-sections.ts";
import { detectableEffect } from "../../analysis/experiment/detectable-effect.ts";
import { makePlan, planTable, variableOfFactor } from "../../analysis/experiment/plan.ts";
import { DIE_TEMPLATE, type PlanFactor, type PlanRequest, STAR_KINDS } from "../../analysis/experiment/plan-options.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { parseTyped } from "../../analysis/quantities/numbers.ts";
import { type Column, type Table, textAt } from "../../analysis/quantities/table.ts";
import { readUserFile } from "../../daq/import/read-file.ts";
import { readTable } from "../../daq/import/read-table.ts";
import { encodeTable } from "../../daq/samples/encode-table.ts";
import { positiveNumber, wholeNumber } from "./flags.ts";
import { addExample, printResult } from "./print.ts";

interface PlanFlags extends Omit<PlanRequest, "factors"> {
  factor?: PlanFactor[];
  die?: boolean;
  scatter?: number;
  response?: string;
  out?: string;
}

export function define(command: Command): void {
  command
    .description("make a two-level factorial plan, in random order")
    .option(
      "--factor <NAME=LOW:HIGH[:CENTRE]>",
      "a factor and its levels, numbers or words; give two to seven",
      addFactor,
    )
    .addOption(
      new Option("--die", "the published die experiment: lands, chamfer and rake, with 3 centre runs").conflicts(
        "factor",
      ),
    )
    .option("--centre-runs <n>", "runs at the centre, in all (default: 0)", wholeNumber)
    .option("--replicates <n>", "how often each corner is run (default: 1)", wholeNumber)
    .option("--fraction <P>", "make the 2^(k−P) plan", wholeNumber)
    .option("--blocks <n>", "share the runs among blocks, such as days or batches", wholeNumber)
    .addOption(
      new Option(
        "--star <kind>",
        "add star points after the other runs, which the same seed keeps as they were",
      ).choices(STAR_KINDS),
    )
    .option("--seed <n>", "repeat an earlier random order (default: a new one)", wholeNumber)
    .option(
      "--scatter <sd>",
      "the expected standard deviation of a measurement, to size the detectable effect",
      positiveNumber,
    )
    .option("--response <name>", "the heading of the empty column in --out (default: kc for a die, else response)")
    .option("--out <file>", "write the plan as .csv or .xlsx, to fill in and fit")
    .action((flags: PlanFlags) => run(command, flags));
  addExample(
    command,
    "plan --die --scatter 50 --out plan.csv",
    "plan --factor rpm=20:60 --factor rake_deg=0:20:12 --factor fluid=dry:oil --replicates 2 --seed 7",
  );
}

function addFactor(text: string, earlier: PlanFactor[] = []): PlanFactor[] {
  const [, name, ...parts] = text.match(/^(.+)=([^:=]+):([^:=]+)(?::([^:=]+))?$/) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as NAME=LOW:HIGH or NAME=LOW:HIGH:CENTRE, such as lands=4:8.");
  const [low, high, centre] = parts.map((part) => part && (parseTyped(part) ?? part.trim()));
  if (typeof centre === "string") throw new InvalidArgumentError(`The centre "${centre}" must be a number.`);
  const mistyped = [low, high].find((level) => typeof level === "string" && /^[-−]?\d/.test(level));
  if (mistyped && typeof low !== typeof high)
    throw new InvalidArgumentError(`The level "${mistyped}" is not a number. Write it without a unit.`);
  return [...earlier, { name, low, high, centre }];
}

async function run(command: Command, { factor, die, scatter, response, out, ...rest }: PlanFlags): Promise<void> {
  if (!die && (factor ?? []).length < 2) {
    throw new InputError("A plan needs two to seven factors. Give each as --factor NAME=LOW:HIGH, or use --die.");
  }
  const plan = makePlan({ ...(die ? DIE_TEMPLATE : { factors: factor ?? [] }), seed: randomInt(1, 100_000), ...rest });
  const { options, runs, resolution, aliases, confounded, warnings } = plan;
  if (out !== undefined) {
    const isOfDies = options.factors.some((each) => isDieFactor(variableOfFactor(each).role));
    await writePlan(planTable(plan, response ?? (isOfDies ? "kc" : "response")), out);
    console.error(`Wrote ${out}. Fill in its last column, then run: dietorque fit ${out}`);
  }
  const result = {
    runs: runs.map(({ levels, block }) => (options.blocks > 1 ? { ...levels, block } : levels)),
    resolution,
    aliases,
    confounded,
    seed: options.seed,
    detectableEffect: scatter ? scatter * detectableEffect(plan).deviations : null,
    warnings,
  };
  printResult(command, result, () => planSections(plan, scatter), warnings);
}

async function writePlan({ columns }: Table, file: string): Promise<void> {
  const format = extname(file).toLowerCase();
  if (format !== ".csv" && format !== ".xlsx")
    throw new InputError(`--out "${file}": end the name with .csv or .xlsx.`);
  if (existsSync(file) && !(await isUnfilled(file))) {
    throw new InputError(
      `--out "${file}" exists and holds more than an empty plan. Choose another name, or delete it first.`,
    );
  }
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, format === ".csv" ? encodeTable(columns) : await workbookOf(columns));
}

async function workbookOf(columns: Column[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import("write-excel-file/node");
  const headings = columns.map(({ name }) => ({ type: String, value: name, fontWeight: "bold" }) as const);
  const rows = Array.from(columns[0].values, (_, row) =>
    columns.map(({ values, texts }) =>
      texts[row] ? { type: String, value: texts[row] } : Number.isNaN(values[row]) ? null : values[row],
    ),
  );
  const widths = columns.map(({ name }) => ({ width: Math.max(10, name.length + 2) }));
  return writeWorkbook([{ sheet: "Plan", data: [headings, ...rows], columns: widths, stickyRowsCount: 1 }]).toBuffer();
}

/** Only a plan with no measurements in it may be written over. */
async function isUnfilled(file: string): Promise<boolean> {
  const bytes = await readUserFile(file);
  const table = await readTable(bytes, file).catch(() => null);
  const last = table?.columns.at(-1);
  return last
    ? table?.columns[0].name === "run" && last.values.every((_, row) => textAt(last, row) === "")
    : bytes.length === 0;
}
