import * as z from "zod";
import { isMessage, msg, type Words } from "../wording/message.ts";

type Issue = z.core.$ZodRawIssue;

const OF_TYPE: Record<string, Words> = {
  number: msg`Give a number.`,
  int: msg`Give a whole number.`,
  string: msg`Give a text.`,
  boolean: msg`Give true or false.`,
  array: msg`Give a list.`,
  tuple: msg`Give a list.`,
};

function tooSmall({ origin, minimum, inclusive }: Issue & { code: "too_small" }): Words {
  if (origin === "string")
    return minimum === 1 ? msg`This cannot be empty.` : msg`Give ${Number(minimum)} characters or more.`;
  if (origin === "array") return msg`Give ${Number(minimum)} or more.`;
  return inclusive ? msg`Give a number of ${Number(minimum)} or more.` : msg`Give a number above ${Number(minimum)}.`;
}

function tooBig({ origin, maximum, inclusive }: Issue & { code: "too_big" }): Words {
  if (origin === "string") return msg`Give ${Number(maximum)} characters at most.`;
  if (origin === "array") return msg`Give ${Number(maximum)} at most.`;
  return inclusive ? msg`Give a number up to ${Number(maximum)}.` : msg`Give a number below ${Number(maximum)}.`;
}

function issueText(issue: Issue): Words {
  switch (issue.code) {
    case "too_small":
      return tooSmall(issue);
    case "too_big":
      return tooBig(issue);
    case "invalid_type":
      return OF_TYPE[issue.expected] ?? msg`Give a JSON object.`;
    case "invalid_value":
      return msg`Give one of ${issue.values.join(", ")}.`;
    case "unrecognized_keys":
      return msg`There is nothing here called "${issue.keys[0].slice(0, 60)}". Check its spelling.`;
    default:
      return msg`It cannot be ${JSON.stringify(issue.input ?? null).slice(0, 60)}.`;
  }
}

/** To spread into an `addIssue`, or as what its `error` returns. Zod hands the message on untouched. */
export const refusing = (text: Words): { message: string } => ({ message: text as string });

/** As the parameters of a schema or a `refine`, where zod would take anything but a string for a function. */
export const refusedAs = (text: Words): { error: () => { message: string } } => ({ error: () => refusing(text) });

/** What a user is told of a value that a schema refuses, where the schema has no words of its own. */
export const schemaWords = (issue: Issue): { message: string } => refusing(issueText(issue));

/** A stored text: a message, or a string if a user typed it or an earlier version wrote it. */
export const wordsSchema = z.custom<Words>((value) => typeof value === "string" || isMessage(value));
