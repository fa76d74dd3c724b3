import { calculationSections } from "../../analysis/calculators/working/sections.ts";
import type { Calculation, Calculator } from "../../analysis/calculators/working/working.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { columnOf } from "../../analysis/quantities/table.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import { worded } from "../../analysis/wording/word.ts";
import { encodeTable } from "../../daq/samples/encode-table.ts";
import type { Report } from "../report/report.ts";

export function calculationReport(calculator: Calculator, outcome: Calculation): Report {
  return {
    title: calculator.title,
    subtitle: joined([calculator.summary, msg`After ${calculator.source}.`]),
    simulated: false,
    sections: calculationSections(calculator, outcome),
  };
}

/** The calculation's first table, headed by its JSON keys. */
export function tableCsv({ title }: Calculator, { tables }: Calculation): string {
  const table = Object.values(tables).at(0);
  if (!table) throw new InputError(msg`${title} gives no table for these inputs. Ask for an XLSX report instead.`);
  const rounded = (value: number | string | null) =>
    typeof value === "number" ? Number(value.toPrecision(10)) : value;
  const cellsOf = (key: string) => table.rows.map((row) => rounded(worded(row[key])));
  return encodeTable(Object.keys(table.columns).map((key) => columnOf(key, cellsOf(key))));
}
