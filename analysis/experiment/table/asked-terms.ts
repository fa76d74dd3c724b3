import { refuseAt } from "../../quantities/input-error.ts";
import { type Column, columnNamed, findColumn, type Table } from "../../quantities/table.ts";
import { msg } from "../../wording/message.ts";
import { type Factor, isCategory } from "../model/factor.ts";
import { distinctTerms, type ModelTerm } from "../model/regressors.ts";
import type { Powers } from "../model/terms.ts";

const HIGHEST_POWER = 20;

/** The columns of a term, each as often as its power. */
export type AskedTerm = Column[] | "curvature";

/** Reads "A", "A*B", "A:B" or "A^2*B" into its factors and their powers. A column's name may hold such signs. */
function partsOf({ columns }: Table, text: string): { name: string; power: number }[] {
  const isName = (name: string): boolean => columns.some((column) => column.name === name);
  if (isName(text)) return [{ name: text, power: 1 }];
  return text
    .replace(/\*\*(?=\d)/g, "^")
    .split(/[*:·×]/)
    .map((part) => {
      const [, name, exponent = "1"] = isName(part.trim())
        ? ["", part]
        : (part.replace(/²\s*$/, "^2").match(/^(.*?)(?:\^(.*))?$/s) ?? []);
      const power = Number(exponent);
      if (!name?.trim() || !Number.isInteger(power) || power < 1 || power > HIGHEST_POWER) {
        const fault = msg`"${text}" is not a term. Write A, A*B or A^2, with a whole power from 1 to ${HIGHEST_POWER}.`;
        refuseAt("terms", fault);
      }
      return { name: name.trim(), power };
    });
}

/** The columns that the terms name outright. */
export const columnsInTerms = (table: Table, texts: string[]): (Column | undefined)[] =>
  texts.flatMap((text) => partsOf(table, text).map(({ name }) => findColumn(table, name)));

/** A part is a column by its name, or one of the `factors` by its place: A or x1 is the first. */
export function readTerms(table: Table, texts: string[], factors: Column[]): AskedTerm[] {
  const columnsOf = ({ name, power }: { name: string; power: number }): Column[] => {
    const place = /^[A-Z]$/.test(name) ? name.charCodeAt(0) - 65 : Number(name.match(/^x(\d+)$/)?.[1]) - 1;
    return Array(power).fill(findColumn(table, name) ?? factors[place] ?? columnNamed(table, name, "terms"));
  };
  const asked = texts.filter((text) => text !== "intercept");
  return asked.map((text) => (text === "curvature" ? text : partsOf(table, text).flatMap(columnsOf)));
}

/** Each once. `columns` are those of the `factors`. */
export function modelTerms(asked: AskedTerm[], columns: Column[], factors: Factor[], isPower: boolean): ModelTerm[] {
  const powersOf = (term: Column[]): Powers => columns.map((column) => term.filter((each) => each === column).length);
  const effects = asked.filter((term) => term !== "curvature").map(powersOf);
  const raised = factors.find((factor, at) => isCategory(factor) && effects.some((powers) => powers[at] > 1));
  const hasProducts = asked.some((term) => term === "curvature" || term.length > 1);
  if (raised)
    refuseAt("terms", msg`"${raised.name}" is a category, so it has no square or higher power. Leave that term out.`);
  if (isPower && hasProducts)
    refuseAt("terms", msg`A power law has one exponent for each factor, and no other terms. List only factors.`);
  return distinctTerms(asked.map((term) => (term === "curvature" ? term : powersOf(term))));
}
