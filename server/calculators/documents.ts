import { calculationSections } from "../../analysis/calculators/working/sections.ts";
import type { Calculator, Outcome } from "../../analysis/calculators/working/working.ts";
import { csvText } from "../../analysis/quantities/csv-text.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Report } from "../report/report.ts";

export function calculationReport(calculator: Calculator, outcome: Outcome): Report {
  return {
    title: calculator.title,
    subtitle: `${calculator.summary} After ${calculator.source}.`,
    simulated: false,
    sections: calculationSections(calculator, outcome),
  };
}

/** The calculation's first table, headed by its JSON keys. */
export function tableCsv({ title }: Calculator, { tables = {} }: Outcome): string {
  const table = Object.values(tables).at(0);
  if (!table) throw new InputError(`${title} gives no table for these inputs. Ask for an XLSX report instead.`);
  const keys = Object.keys(table.columns);
  const cell = (value: number | string | null): string =>
    typeof value === "number" ? String(Number(value.toPrecision(10))) : csvText(value ?? "");
  const text = [keys, ...table.rows.map((row) => keys.map((key) => cell(row[key])))].map((row) => `${row}\n`).join("");
  // Excel needs the byte-order mark to read anything but ASCII.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}
