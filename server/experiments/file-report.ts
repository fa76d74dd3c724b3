import { createHash } from "node:crypto";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import { parseThread } from "../../analysis/die/thread.ts";
import type { Fact, Section } from "../../analysis/display/blocks.ts";
import { conditionFacts } from "../../analysis/display/condition-facts.ts";
import { paragraphOf } from "../../analysis/display/experiment/sections/cells.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { SECTION_CONDITIONS } from "../../analysis/experiment/table/choose-response.ts";
import { CONDITION_IDS, type Conditions, quantity, quantityWords } from "../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../analysis/quantities/row-conditions.ts";
import { type Table, textAt } from "../../analysis/quantities/table.ts";
import { joined, listed, msg, numeral, type Words } from "../../analysis/wording/message.ts";
import type { Report } from "../report/report.ts";
import { fittedRows } from "./exchange/export-rows.ts";
import { ROWS_SHEET } from "./exchange/own-rows.ts";
import { type ExperimentReportInput, experimentReport } from "./experiment-report.ts";

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

/** The report of an experiment that came as a file. */
export async function fileReport(input: ExperimentReportInput, fit: Fit, file: SourceFile): Promise<Report> {
  const { table, options } = input;
  const { conditions = {} } = options;
  const checksum = (): Words => msg`SHA-256 of the file: ${createHash("sha256").update(file.bytes).digest("hex")}`;
  const report = await experimentReport(input, fit, {
    conditions: () => [conditionsSection(table, conditions, fit)],
    sources: () => [{ heading: msg`Source of the data`, blocks: paragraphOf(...fit.notes, checksum()) }],
  });
  return {
    ...report,
    subtitle: joined([report.subtitle, msg`From the file ${file.name}`], "\n"),
    data: { name: ROWS_SHEET, columns: fittedRows(input, fit) },
  };
}

/** What the rows themselves state comes before what was given for all. */
function conditionsSection(table: Table, given: Conditions, { rows, factors }: Fit): Section {
  const own = new Map(CONDITION_IDS.map((id) => [id, columnHolding(table, id)]));
  const thread = given.thread && parseThread(given.thread).name;
  const sizes = SECTION_CONDITIONS.some((id) => own.get(id)) ? null : cutSectionOf(given);
  const shared: Conditions = { ...given, thread, ...sizes };
  const facts = CONDITION_IDS.flatMap((id): Fact[] => {
    const column = own.get(id);
    if (!column) return conditionFacts({ [id]: shared[id] });
    if (id === "notes" || factors.some(({ name }) => name === column.name)) return [];
    const texts = [...new Set(rows.map(({ index }) => textAt(column, index)).filter(Boolean))];
    const cells = texts.map((text) => (quantity(id).letters ? text : numeral(text)));
    const { label, unit } = quantityWords(id);
    return [{ label, cell: listed(cells, 8), unit: column.unit ?? unit }];
  });
  return { heading: msg`Conditions`, blocks: [{ kind: "facts", facts }] };
}
