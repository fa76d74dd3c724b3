import type { z } from "zod";

type Issue = z.core.$ZodRawIssue;

const OF_TYPE: Record<string, string> = {
  number: "Give a number.",
  int: "Give a whole number.",
  string: "Give a text.",
  boolean: "Give true or false.",
  array: "Give a list.",
  tuple: "Give a list.",
};

function tooSmall({ origin, minimum, inclusive }: Issue & { code: "too_small" }): string {
  if (origin === "string") return minimum === 1 ? "This cannot be empty." : `Give ${minimum} characters or more.`;
  if (origin === "array") return `Give ${minimum} or more.`;
  return inclusive ? `Give a number of ${minimum} or more.` : `Give a number above ${minimum}.`;
}

function tooBig({ origin, maximum, inclusive }: Issue & { code: "too_big" }): string {
  if (origin === "string") return `Give ${maximum} characters at most.`;
  if (origin === "array") return `Give ${maximum} at most.`;
  return inclusive ? `Give a number up to ${maximum}.` : `Give a number below ${maximum}.`;
}

/** What a user is told of a value that a schema refuses, where the schema has no words of its own. */
export function schemaWords(issue: Issue): string {
  switch (issue.code) {
    case "too_small":
      return tooSmall(issue);
    case "too_big":
      return tooBig(issue);
    case "invalid_type":
      return OF_TYPE[issue.expected] ?? "Give a JSON object.";
    case "invalid_value":
      return `Give one of ${issue.values.join(", ")}.`;
    case "unrecognized_keys":
      return `There is nothing here called "${issue.keys[0].slice(0, 60)}". Check its spelling.`;
    default:
      return `It cannot be ${JSON.stringify(issue.input ?? null).slice(0, 60)}.`;
  }
}
