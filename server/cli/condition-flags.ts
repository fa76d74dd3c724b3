import { type Command, InvalidArgumentError, Option } from "commander";
import { conditionIdsFor } from "../../analysis/cut/operations/operations.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { ConditionId, Conditions } from "../../analysis/quantities/quantity.ts";
import { CONDITION_IDS, operationIn, quantity, quantityWords } from "../../analysis/quantities/quantity.ts";
import { asCondition } from "../../analysis/quantities/row-conditions.ts";
import { labelWithUnit, parseTyped, withUnit } from "../../analysis/quantities/wording.ts";
import { joined, listed, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";

function optionOf(id: ConditionId): Option {
  const { letters, choices, dimension, condition } = quantity(id);
  const { label, unit } = quantityWords(id);
  const help = english(
    joined([labelWithUnit(label, unit), choices?.join("|"), condition?.otherwise && msg`(${condition.otherwise})`]),
  );
  return new Option(`--${condition?.flag} <${letters ? "text" : "number"}>`, help)
    .helpGroup("Conditions:")
    .argParser((text) => {
      const [, digits, typedUnit] = (dimension && /^(.*\d)\s*([\p{L}°]\D*2?)$/u.exec(text)) || [text, text, null];
      const value = asCondition(id, { unit: typedUnit }, letters ? text : (parseTyped(digits) ?? text));
      if (value === undefined) throw new InvalidArgumentError(`It must be ${english(possibleValues(id))}.`);
      return value;
    });
}

function possibleValues(id: ConditionId): Words {
  const { letters, choices, range: { min, above, max, below, whole } = {} } = quantity(id);
  if (choices) return `one of ${choices.join(", ")}`;
  if (letters) return `${letters} characters at most`;
  const ends = [
    above === undefined ? `from ${min}` : `above ${above}`,
    below === undefined ? `up to ${max}` : `below ${below}`,
  ];
  return withUnit(`a ${whole ? "whole " : ""}number ${ends.join(" and ")}`, quantityWords(id).unit);
}

/** A flag for each of these conditions. A number may end in any of its units: `--blank 0.62in`. */
export function addConditionFlags(command: Command, ids: readonly ConditionId[] = CONDITION_IDS): Command {
  for (const id of ids) command.addOption(optionOf(id));
  return command;
}

/** Only the conditions that were given, so that they can be laid over others. */
export function givenConditions(command: Command): Conditions {
  const given = CONDITION_IDS.map((id) => [id, command.getOptionValue(optionOf(id).attributeName())]);
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}

/** For flags that the operation has no use for, as a drill's diameter without `--operation drilling`. */
export function unusedFlagWarnings(given: Conditions, conditions: Conditions): Notice[] {
  const used = conditionIdsFor(conditions);
  const flags = CONDITION_IDS.filter((id) => id in given && !used.includes(id)).map(
    (id) => `--${quantity(id).condition?.flag}`,
  );
  const text = msg`The operation is ${operationIn(conditions)}, which does not use ${listed(flags)}. If this was another, give --operation.`;
  return flags.length > 0 ? [notice("condition-unused", text)] : [];
}
