import { refuseAt } from "../../quantities/input-error.ts";
import { type Column, cellsOf, findColumn, holdsNumbers, listColumns } from "../../quantities/table.ts";
import { parseTyped, quoted } from "../../quantities/wording.ts";
import { eitherOf, listed, msg } from "../../wording/message.ts";
import { holdsLabels, namesThings } from "./column-shape.ts";

/** The level that the others of its column are compared with, as the table spells it. */
export interface Reference {
  column: Column;
  cell: string;
}

function referencesIn(columns: Column[], level: string): Reference[] {
  const tests = [
    (cell: string) => cell === level,
    (cell: string) => cell.toLowerCase() === level.toLowerCase() || cell === String(parseTyped(level)),
  ];
  const found = tests.map((test) =>
    columns.flatMap((column) => [...new Set(cellsOf(column))].filter(test).map((cell) => ({ column, cell }))),
  );
  return found.find(({ length }) => length > 0) ?? [];
}

/** Finds "LEVEL" or "COLUMN=LEVEL" among the factors, else among the `others`. Names come before amounts. */
export function referenceNamed(text: string, factors: Column[], others: Column[]): Reference {
  const [, name = "", level = ""] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  const named = findColumn({ columns: [...new Set([...factors, ...others])] }, name.trim());
  const categories = factors.filter((column) => holdsLabels(column) || namesThings(column));
  const [first, ...rest] =
    [
      ...[categories, factors, others.filter((column) => !holdsNumbers(column))].map((some) =>
        referencesIn(some, text.trim()),
      ),
      referencesIn(named ? [named] : [], level.trim()),
    ].find(({ length }) => length > 0) ?? [];
  if (first && rest.length === 0) return first;
  if (first) {
    const choices = [first, ...rest].map(({ column, cell }) => `${column.name}=${cell}`);
    refuseAt("reference", msg`Which is the reference: ${eitherOf(choices.map(quoted))}? Name it so.`, choices);
  }
  const likely = named ? [named] : categories.length > 0 ? categories : factors;
  const choices = [...new Set(likely.flatMap(cellsOf))].filter(Boolean);
  const fault = msg`No row has the reference "${text}". The levels of ${listColumns(likely)} are ${listed(choices.map(quoted), 12)}.`;
  refuseAt("reference", fault, choices);
}
