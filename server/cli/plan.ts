import { randomInt } from "node:crypto";
import { type Command, InvalidArgumentError } from "commander";
import { isDieFactor } from "../../analysis/die/materials.ts";
import { planName, planSections } from "../../analysis/display/experiment/plan-sections.ts";
import { detectableEffect, suggestedPlan } from "../../analysis/experiment/plan/advice.ts";
import { hasBlocks, makePlan, planTable } from "../../analysis/experiment/plan/plan.ts";
import { parseLevels, typedLevels, variableOfFactor } from "../../analysis/experiment/plan/plan-factor.ts";
import {
  DESIGNS,
  DIE_TEMPLATE,
  type PlanFactor,
  type PlanRequest,
  STAR_KINDS,
} from "../../analysis/experiment/plan/plan-options.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { cellsOf, type Table } from "../../analysis/quantities/table.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { english } from "../../analysis/wording/word.ts";
import { tableFile } from "../report/table-file.ts";
import { addFlags, type FlagTable, type GivenFlags, oneOf, positiveNumber, wholeNumber } from "./flags.ts";
import { addOutFlags, checkTableOutput, decimalCommaFlag, saveOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

const FLAGS = {
  factor: [
    "<NAME=LEVELS>",
    "once for each factor, in numbers or words: NAME=A,B,C or NAME=LOW:HIGH[:CENTRE]",
    addFactor,
  ],
  design: ["<name>", `${DESIGNS.join(", ")} (default: full)`, designNamed],
  die: ["", "the published die experiment: lands, chamfer and rake, with 3 centre runs", Boolean],
  centreRuns: ["<n>", "centre runs in all (default: 0; in a Box–Behnken plan 3, or 6 from five factors)", wholeNumber],
  replicates: ["<n>", "how often each point is run (default: 1)", wholeNumber],
  fraction: ["<P>", "make the 2^(k−P) plan", wholeNumber],
  blocks: ["<n>", "share the runs among blocks, such as days or batches", wholeNumber],
  star: oneOf(STAR_KINDS, "add star points after the other runs, which the same seed keeps as they were"),
  reference: ["<level>", "compare the other levels with this one, in 2 --blocks of each, of 3 --replicates", String],
  runIn: ["<n>", "with --reference: further cuts at the start of each block, which will not count", wholeNumber],
  seed: ["<n>", "repeat an earlier random order (default: a new one)", wholeNumber],
  scatter: ["<sd>", "a measurement's expected standard deviation, to size the detectable effect", positiveNumber],
  response: ["<name>", "the heading of the empty column in --out (default: kc for a die, else response)", String],
} satisfies FlagTable;

type PlanFlags = GivenFlags<typeof FLAGS> & { out?: string; force?: boolean; decimalComma?: boolean };

export function define(command: Command): void {
  addFlags(command, FLAGS, { conflicts: { die: ["factor"] } });
  addOutFlags(command, "write the plan as .csv or .xlsx, to fill in and fit")
    .addOption(decimalCommaFlag())
    .description("make a plan of cuts, in random order")
    .action(run);
  addExample(
    command,
    "plan --die --scatter 50 --out plan.csv",
    "plan --factor rpm=20:60 --factor rake_deg=0:20:12 --factor fluid=dry:oil --replicates 2 --seed 7",
    "plan --factor fluid=oil,A,B,C --reference oil --run-in 1 --out plan.xlsx",
    "plan --design L9 --factor lands=4,6,8 --factor rake_deg=0,10,20 --factor fluid=dry,oil,emulsion",
  );
}

function designNamed(text: string): PlanRequest["design"] {
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
  const design = DESIGNS.find((name) => plain(name) === plain(text));
  if (design) return design;
  throw new InvalidArgumentError(`Choose one of ${DESIGNS.join(", ")}.`);
}

function addFactor(text: string, earlier: PlanFactor[] = []): PlanFactor[] {
  const [, name, given = ""] = text.match(/^(.+)=([^=]+)$/) ?? [];
  const [, low, high, centre] = given.match(/^([^:]+):([^:]+)(?::([^:]+))?$/) ?? [];
  // Between colons a comma is a decimal one. Beside words it parts levels, such as "dry,emulsion 1:20".
  const isRange =
    low !== undefined && [low, high].every((part) => !/[,;]/.test(part) || parseTyped(part) !== undefined);
  if (!isRange && /[,;]/.test(given) && !/^[-−\d.,;:\s]*:[-−\d.,;:\s]*$/.test(given))
    return [...earlier, { name, levels: parseLevels(given) }];
  if (!isRange) {
    throw new InvalidArgumentError(
      "Write it as NAME=A,B,C, NAME=LOW:HIGH or NAME=LOW:HIGH:CENTRE, such as lands=4,6,8 or lands=4:8.",
    );
  }
  if (centre !== undefined && parseTyped(centre) === undefined)
    throw new InvalidArgumentError(`The centre "${centre}" must be a number. Part three words by commas.`);
  const levels = typedLevels([low.trim(), high.trim()]);
  return [...earlier, { name, low: levels[0], high: levels[1], centre: parseTyped(centre ?? "") }];
}

async function run(flags: PlanFlags, command: Command): Promise<void> {
  const { factor, die, scatter, response, out, force, decimalComma, ...rest } = flags;
  if (!die && !factor) {
    throw new InputError("A plan needs factors. Give each as --factor NAME=A,B,C or NAME=LOW:HIGH, or use --die.");
  }
  const factors = factor ?? DIE_TEMPLATE.factors;
  const template = die && (rest.design ?? "full") === "full" ? DIE_TEMPLATE : { factors };
  const plan = makePlan({ ...template, seed: randomInt(1, 100_000), ...rest });
  const smaller =
    rest.design || rest.reference || rest.fraction !== undefined || plan.options.factors.every(({ levels }) => !levels)
      ? undefined
      : suggestedPlan(factors);
  if (smaller && smaller.options.design !== "full") {
    const text = `A smaller plan would also do: ${english(planName(smaller))}, with ${smaller.runs.length} runs. For it, add --design ${smaller.options.design}.`;
    plan.warnings.push(notice("smaller-plan", text));
  }
  const { options, runs, resolution, aliases, confounded, warnings } = plan;
  if (out !== undefined) {
    const isOfDies = options.factors.some((each) => isDieFactor(variableOfFactor(each).role));
    await writePlan(command, planTable(plan, response ?? (isOfDies ? "kc" : "response")), out);
    const against = options.reference ? ` --reference "${options.reference}"` : "";
    const runIn = options.runIn ? ` --run-in ${options.runIn}` : "";
    console.error(`Wrote ${out}. Fill in its last column, then run: dietorque fit ${out}${against}${runIn}`);
  }
  const power = scatter ? detectableEffect(plan) : null;
  const result = {
    runs: runs.map(({ levels, block }) => (hasBlocks(plan) ? { ...levels, block } : levels)),
    design: options.design,
    resolution,
    aliases,
    confounded,
    seed: options.seed,
    detectableEffect: scatter && power ? scatter * power.deviations : null,
    warnings,
  };
  printResult(command, result, () => planSections(plan, scatter), warnings);
}

async function writePlan(command: Command, { columns }: Table, file: string): Promise<void> {
  const isUnfilled = ({ columns: all }: Table): boolean =>
    all[0].name === "run" && !cellsOf(all[all.length - 1]).some(Boolean);
  const format = await checkTableOutput(command, file, "an empty plan", isUnfilled);
  await saveOutput(command, "--out", file, await tableFile(format, "Plan", columns));
}
