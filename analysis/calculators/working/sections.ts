import {
  type Block,
  type Cell,
  digitsCell,
  type Fact,
  figure,
  itemTable,
  type Section,
  sectionOf,
  tableBlocks,
} from "../../display/blocks.ts";
import { type Field, fieldsOf } from "../../quantities/inputs.ts";
import { significant, unitText } from "../../quantities/wording.ts";
import { isMessage, joined, msg, type Words } from "../../wording/message.ts";
import { notation } from "./notation.ts";
import type { Calculation, Calculator, Result, ResultTable, Step } from "./working.ts";

/** Diameters are judged to a micrometre, so a length keeps its third decimal. */
function cellOf(value: Result["value"] | Words, isMm: boolean): Cell {
  if (typeof value === "boolean") return value ? msg`Yes` : msg`No`;
  if (typeof value === "string" || isMessage(value)) return notation(value);
  const fine = value !== null && isMm && Math.abs(value) >= 10;
  return fine ? { text: significant(Number(value.toFixed(3)), 9), value } : figure(value);
}

export function factOf({ label, value, unit }: Result): Fact {
  return { label, cell: cellOf(value, unit === "mm"), unit: value === null ? undefined : unit };
}

export function resultTable({ caption, columns, rows }: ResultTable): Block[] {
  const cellsOf = (row: ResultTable["rows"][number]): Cell[] =>
    Object.keys(columns).map((key) => cellOf(row[key], key.endsWith("Mm")));
  return tableBlocks(caption, Object.values(columns), rows.map(cellsOf));
}

export function valuesText(values: Step["values"]): Words {
  return joined(
    Object.entries(values).map(([symbol, value]) => msg`${notation(symbol)}\u00a0=\u00a0${significant(value, 5)}`),
    notation(", "),
  );
}

export function stepsTable(steps: Step[], caption: Words = ""): Block[] {
  return itemTable(caption, steps, [
    [msg`Step @@ of a calculation`, ({ label }) => label],
    [msg`Formula`, ({ formula }) => notation(formula)],
    [msg`Values`, ({ values }) => valuesText(values)],
    [msg`Result`, ({ result, unit }) => cellOf(result, unit === "mm")],
    [msg`Unit`, ({ unit }) => unitText(unit ?? "")],
  ]);
}

function inputFact(field: Field, value: unknown): Fact {
  const { label, unit } = field;
  if (field.kind === "choice") return { label, cell: field.choices[String(value)] };
  if (typeof value === "number") return { label, cell: digitsCell(value, 12), unit };
  if (typeof value === "string") return { label, cell: value };
  return { label, cell: cellOf(Array.isArray(value) ? value.join("; ") : Boolean(value), false), unit };
}

/** The whole calculation, for a report and the terminal. */
export function calculationSections(calculator: Calculator, outcome: Calculation): Section[] {
  const { inputs, results, steps, warnings, tables, charts } = outcome;
  const given = fieldsOf(calculator.inputs).filter(({ key }) => inputs[key] !== undefined);
  const inputFacts = given.map((field) => inputFact(field, inputs[field.key]));
  const mainFirst = Object.values(results).toSorted((a, b) => Number(b.main ?? false) - Number(a.main ?? false));
  const lists = Object.values(tables).flatMap(resultTable);
  return [
    sectionOf(msg`Results`, warnings, mainFirst.map(factOf), charts, lists),
    sectionOf(msg`Inputs`, inputFacts),
    { heading: msg`Steps`, blocks: stepsTable(steps, msg`Each step, with its formula and values`), appendix: true },
  ];
}
