import {
  type Block,
  type Cell,
  chartBlocks,
  type Fact,
  figure,
  type Section,
  warningBlocks,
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

export function tableBlock({ caption, columns, rows }: ResultTable): Block {
  return {
    kind: "table",
    caption,
    columns: Object.values(columns),
    rows: rows.map((row) => Object.keys(columns).map((key) => cellOf(row[key], key.endsWith("Mm")))),
  };
}

export function valuesText(values: Step["values"]): Words {
  return joined(
    Object.entries(values).map(([symbol, value]) => msg`${notation(symbol)}\u00a0=\u00a0${significant(value, 5)}`),
    notation(", "),
  );
}

export function stepsBlock(steps: Step[], caption: Words = ""): Block {
  return {
    kind: "table",
    caption,
    columns: [msg`Step @@ of a calculation`, msg`Formula`, msg`Values`, msg`Result`, msg`Unit`],
    rows: steps.map(({ label, formula, values, result, unit }) => [
      label,
      notation(formula),
      valuesText(values),
      cellOf(result, unit === "mm"),
      unitText(unit ?? ""),
    ]),
  };
}

function inputFact(field: Field, value: unknown): Fact {
  const { label, unit } = field;
  if (field.kind === "choice") return { label, cell: field.choices[String(value)] };
  if (typeof value === "number") return { label, cell: { text: significant(value, 12), value }, unit };
  if (typeof value === "string") return { label, cell: value };
  return { label, cell: cellOf(Array.isArray(value) ? value.join("; ") : Boolean(value), false), unit };
}

/** The whole calculation, for a report and the terminal. */
export function calculationSections(calculator: Calculator, outcome: Calculation): Section[] {
  const { inputs, results, steps, warnings, tables, charts } = outcome;
  const given = fieldsOf(calculator.inputs).filter(({ key }) => inputs[key] !== undefined);
  const inputFacts = given.map((field) => inputFact(field, inputs[field.key]));
  const mainFirst = Object.values(results).toSorted((a, b) => Number(b.main ?? false) - Number(a.main ?? false));
  return [
    {
      heading: msg`Results`,
      blocks: [
        ...warningBlocks(warnings),
        { kind: "facts", facts: mainFirst.map(factOf) },
        ...chartBlocks(charts),
        ...Object.values(tables).map(tableBlock),
      ],
    },
    { heading: msg`Inputs`, blocks: [{ kind: "facts", facts: inputFacts }] },
    { heading: msg`Steps`, blocks: [stepsBlock(steps, msg`Each step, with its formula and values`)], appendix: true },
  ];
}
