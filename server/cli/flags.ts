import { type Command, InvalidArgumentError } from "commander";
import { parseTyped } from "../../analysis/quantities/numbers.ts";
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
