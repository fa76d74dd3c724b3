import type { Command } from "commander";
import {
  type Block,
  isNumeric,
  type Part,
  type Section,
  sectionOf,
  sectionsTold,
  textOf,
} from "../../analysis/display/blocks.ts";
import { type Notice, withTexts } from "../../analysis/quantities/notice.ts";
import { english, type Worded, worded } from "../../analysis/wording/word.ts";

/** Parts outside any section are printed with no heading. */
export type Summary = (Part | Part[] | Section)[];

/** Prints a command's result: as JSON if asked, else as a summary. Warnings go to standard error either way. */
export function printResult(command: Command, result: unknown, summary: () => Summary, warnings: Notice[] = []): void {
  const { json, full = false } = command.optsWithGlobals();
  console.log(json ? JSON.stringify(withTexts(result), null, 2) : summaryAsText(summary(), full));
  printWarnings(warnings);
}

export function printWarnings(warnings: Notice[]): void {
  for (const { text } of warnings) console.error(`Warning: ${english(text)}`);
}

export function addExample(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExample:\n${examples.map((example) => `  dietorque ${example}`).join("\n")}`);
}

function summaryAsText(summary: Summary, full: boolean): string {
  const sections = summary.map((part) =>
    typeof part === "object" && part && "heading" in part ? part : sectionOf("", part),
  );
  return worded(sectionsTold(sections, full))
    .map(({ heading, blocks }) => ({ heading, body: blocks.map(blockAsText).filter(Boolean).join("\n\n") }))
    .filter(({ body }) => body)
    .map(({ heading, body }) => (heading ? `${heading}\n${"─".repeat(heading.length)}\n${body}` : body))
    .join("\n\n");
}

function blockAsText(block: Worded<Block>): string {
  switch (block.kind) {
    case "paragraph":
      return block.text;
    case "equation":
      return `  ${block.text}`;
    case "facts":
      return aligned(block.facts.map(({ label, cell, unit }) => [label, `${textOf(cell)} ${unit ?? ""}`]));
    case "table": {
      const right = block.columns.map((_, column) => block.rows.some((row) => isNumeric(row[column])));
      return `${block.caption}\n${aligned([block.columns, ...block.rows.map((row) => row.map(textOf))], right)}`.trimStart();
    }
    default:
      return "";
  }
}

/** A user's line break or escape would spoil the columns. */
function aligned(cells: string[][], right: boolean[] = []): string {
  const rows = cells.map((row) => row.map((text) => text.replace(/\p{Cc}/gu, " ")));
  const widths = (rows[0] ?? []).map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows
    .map((row) =>
      row.map((text, column) => (right[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]))),
    )
    .map((row) => row.join("  ").trimEnd())
    .join("\n");
}
