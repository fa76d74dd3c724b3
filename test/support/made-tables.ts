import { expect } from "vitest";
import { fitJson } from "../../analysis/display/experiment/fit-json.ts";
import { conclusionSection } from "../../analysis/display/experiment/sections/conclusion.ts";
import { fitExperiment } from "../../analysis/experiment/fit/fit.ts";
import { everyChoice } from "../../analysis/experiment/model/terms.ts";
import { columnOf, tableOf } from "../../analysis/quantities/table.ts";
import { worded } from "../../analysis/wording/word.ts";

export const table = (headings, rows) =>
  tableOf(
    headings.split(",").map((name, column) =>
      columnOf(
        name,
        rows.map((row) => row[column]),
      ),
    ),
  );
export const fitted = (headings, rows, options?) => worded(fitJson(fitExperiment(table(headings, rows), options)));
export const codes = ({ warnings }) => warnings.map(({ code }) => code);
/** Each setting twice, a little above and below its true value, which is the last of each row. */
export const twice = (rows, gap = 0.1) => [gap, -gap].flatMap((by) => rows.map((row) => row.with(-1, row.at(-1) + by)));
export const grid = (lists, respond) =>
  everyChoice(lists).map((setting) => [...setting, ...[respond(...setting)].flat()]);

export const conclusionOf = (fit) =>
  worded(conclusionSection(fit))
    .blocks.map((block) => block.text)
    .join("\n");

/** The English of the notice with this code; undefined if there is none. */
export const noticeText = ({ warnings }, code) => worded(warnings).find((each) => each.code === code)?.text;

/** An InputError at this field, whose message names the value. */
export const refusalAt = (field, value) =>
  expect.objectContaining({ details: expect.objectContaining({ field }), message: expect.stringMatching(value) });
