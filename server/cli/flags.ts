import { type Command, InvalidArgumentError, Option } from "commander";
import { parseTyped } from "../../analysis/quantities/numbers.ts";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { sizeIn, unitNamed, unitSymbols } from "../../analysis/quantities/units.ts";
import { loadKindSchema } from "../../analysis/signal/calibration.ts";
import { type Gauge, gaugeSchema } from "../../analysis/signal/channel.ts";
import { type Workspace, workspaceAt } from "../workspace/workspace.ts";

function numberThat(isValid: (value: number) => boolean, kind: string): (text: string) => number {
  return (text) => {
    const value = parseTyped(text);
    if (value === undefined || !isValid(value)) throw new InvalidArgumentError(`It must be ${kind}.`);
    return value;
  };
}

export const anyNumber = numberThat(() => true, "a number");
export const positiveNumber = numberThat((value) => value > 0, "a number above zero");
export const wholeNumber = numberThat((value) => Number.isInteger(value) && value >= 0, "a whole number");

export function workspaceOf(command: Command): Workspace {
  return workspaceAt(command.optsWithGlobals().workspace);
}

export function knownUnit(text: string): string {
  if (unitNamed(text)) return text;
  throw new InvalidArgumentError(
    `It must be a known unit, such as V, N, counts or ${unitSymbols("torque").join(", ")}.`,
  );
}

function unitOfTime(text: string): string {
  if (sizeIn("time", text)) return text;
  throw new InvalidArgumentError(`It must be one of ${unitSymbols("time").join(", ")}.`);
}

function shownUnit(text: string): Gauge["shownIn"] {
  const { data } = gaugeSchema.shape.shownIn.safeParse(unitNamed(text)?.symbol);
  if (data) return data;
  throw new InvalidArgumentError("It must be Ncm or Nm.");
}

export interface ColumnFlags extends Gauge {
  load?: LoadKind;
  column?: string;
  unit?: string;
  rate?: number;
  timeColumn?: string;
  timeUnit?: string;
}

/** How a file's or a port's readings are picked and understood. */
export function addColumnFlags(
  command: Command,
  rateHelp: string = "samples a second, for a file with no time column",
): Command {
  return command
    .option("--column <name>", "the torque's column: its name, or its number as a spreadsheet counts")
    .option("--unit <unit>", "what that column is in, whatever its heading says", knownUnit)
    .option("--rate <hz>", rateHelp, positiveNumber)
    .option("--time-column <name>", "a file's time column, where the wrong one is found")
    .option("--time-unit <unit>", "what the time column is in: s, ms, us or min", unitOfTime);
}

export function addGaugeFlags(command: Command): Command {
  const help = "what readings with no unit measure, in N·m or N, and what --scale gives";
  return command
    .addOption(new Option("--load <kind>", help).choices(loadKindSchema.options))
    .option("--holds-zero", "the gauge reads exactly zero under no load by design, so that is no cause for doubt")
    .addOption(new Option("--shown-in <unit>", "print torques in Ncm or Nm; JSON stays in N·m").argParser(shownUnit));
}
