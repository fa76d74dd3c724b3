import type { Command } from "commander";
import { type Conditions, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { checked } from "../../analysis/quantities/input-error.ts";
import { anyNumber, positiveNumber, wholeNumber } from "./flags.ts";

export interface DieFlags {
  thread?: string;
  blank?: number;
  lands?: number;
  chamfer?: number;
  rake?: number;
  rpm?: number;
  material?: string;
}

export function addDieFlags(command: Command): Command {
  return command
    .option("--thread <designation>", "the thread, such as M20x1.5")
    .option("--blank <mm>", "the blank's diameter (default: the thread's nominal diameter)", positiveNumber)
    .option("--lands <z>", "the die's number of lands", wholeNumber)
    .option("--chamfer <deg>", "the chamfer angle κr", positiveNumber)
    .option("--rake <deg>", "the rake angle γp", anyNumber)
    .option("--rpm <rpm>", "the spindle's speed", positiveNumber)
    .option("--material <id>", "the blank's material");
}

/** Only the conditions that were given, so that they can be laid over others. */
export function conditionsOf({ thread, blank, lands, chamfer, rake, rpm, material }: DieFlags): Conditions {
  const all = { thread, blankMm: blank, lands, chamferDeg: chamfer, rakeDeg: rake, rpm, material };
  return checked(conditionsSchema, Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)));
}
