import type { Command } from "commander";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Field, rangeText } from "../../analysis/quantities/inputs.ts";
import type { TypedInputs } from "../../analysis/quantities/typed-inputs.ts";
import { english, worded } from "../../analysis/wording/word.ts";
import { flagNamed } from "./flags.ts";

const ARGUMENTS = { number: " <number>", numbers: " <numbers...>", choice: " <name>", text: " <text>", switch: "" };

/** A flag names no unit: `maxTorqueNm` is `--max-torque`. */
export const inputFlag = (key: string): string => flagNamed(key.replace(/(Deg|Mm|Nm|Percent)$/, ""));

/** Adds a flag for each input of a model. The result gives what was typed after them, by the inputs' keys. */
export function addInputFlags(command: Command, fields: Field[], group: string = "Inputs"): () => TypedInputs {
  const named = fields.map((field) => {
    const option = command.createOption(inputFlag(field.key) + ARGUMENTS[field.kind], helpOf(field));
    command.addOption(option.helpGroup(`${english(field.group ?? group)}:`));
    return [field.key, option.attributeName()];
  });
  return () => {
    const given = named.filter(([, name]) => command.getOptionValue(name) !== undefined);
    const typed = given.map(([key, name]) => [key, [command.getOptionValue(name)].flat().join(" ")]);
    const [empty] = typed.find(([, text]) => text.trim() === "") ?? [];
    if (empty) throw new InputError(`${inputFlag(empty)}: The value is empty. Give one, or leave the flag out.`);
    return Object.fromEntries(typed);
  };
}

function helpOf(given: Field): string {
  const field = worded(given);
  const allowed =
    field.kind === "choice" ? Object.keys(field.choices).join(", ") : "min" in field && english(rangeText(field));
  const fallback = field.kind === "switch" ? undefined : (field.fallback ?? field.otherwise);
  const note = field.required ? " (required)" : fallback === undefined ? "" : ` (default: ${fallback})`;
  return `${field.label}${allowed ? `: ${allowed}` : ""}${field.hint ? `. ${field.hint}` : ""}${note}`;
}
