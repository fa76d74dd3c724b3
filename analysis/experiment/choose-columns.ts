import { cutSectionOf, kcOf } from "../die/groove.ts";
import { InputError } from "../quantities/input-error.ts";
import {
  type Column,
  cellsOf,
  columnNamed,
  findColumn,
  holdsNumbers,
  listColumns,
  meansNoValue,
  nameWithoutUnit,
  numbersOf,
  type Table,
  textAt,
} from "../quantities/table.ts";
import type { FitOptions } from "./fit-options.ts";
import { parseTerm } from "./terms.ts";
import { type Role, roleOf } from "./variables.ts";

export interface ChosenColumns {
  response: Column;
  factors: Column[];
  block: Column | undefined;
  runNumber: Column | undefined;
  /** The terms that were asked for, each as its columns and their powers. */
  terms: ("curvature" | { column: Column; power: number }[])[] | undefined;
  /** Says what was chosen and what was passed over. */
  notes: string[];
  warnings: string[];
}

const MOST_LEVELS = 7;
const NEVER_A_FACTOR: (Role | undefined)[] = ["kc", "cuttingTorque", "block", "runNumber", "remark"];

/** Two repeated labels make a text factor even if one of them is a number, as with the alloys D16T and 5086. */
export function holdsLabels(column: Column): boolean {
  if (!holdsNumbers(column)) return true;
  const cells = cellsOf(column).filter(Boolean);
  const texts = cells.length - column.values.filter((value) => !Number.isNaN(value)).length;
  return new Set(cells).size === 2 && texts >= Math.max(2, cells.length / 3);
}

function levelCount(column: Column): number {
  return new Set<string | number>(
    holdsLabels(column) ? cellsOf(column).filter(Boolean) : column.values.filter((value) => !Number.isNaN(value)),
  ).size;
}

function countsRows({ values }: Column): boolean {
  return values.toSorted().every((value, index) => value === index + 1);
}

export function withRole({ columns }: Table, role: Role): Column | undefined {
  return columns.find(
    (column) => roleOf(column) === role && cellsOf(column).some((cell) => cell && !meansNoValue(cell)),
  );
}

/** A row's own thread, else that of the conditions. */
export function threadAt(table: Table, { conditions }: FitOptions): (index: number) => string | undefined {
  const column = withRole(table, "thread");
  return (index) => (column && textAt(column, index)) || conditions?.thread;
}

export function chooseColumns(table: Table, options: FitOptions): ChosenColumns {
  const notes: string[] = [];
  const warnings: string[] = [];
  const block = options.block ? columnNamed(table, options.block, "block") : withRole(table, "block");
  const named = options.factors?.length
    ? options.factors.map((name) => columnNamed(table, name, "factors"))
    : undefined;
  const inTerms = (options.terms ?? []).flatMap((text) =>
    partsOf(table, text).map(({ name }) => findColumn(table, name)),
  );
  const taken = [...(named ?? []), ...inTerms];
  const response = chooseResponse(table, options, [block, ...taken], notes);

  const emptyKc = table.columns.find((column) => roleOf(column) === "kc" && levelCount(column) === 0);
  if (emptyKc && !options.response && roleOf(response) !== "kc") {
    warnings.push(`The column "${emptyKc.name}" is empty, so "${response.name}" is fitted in its place.`);
  }

  const candidates = table.columns.filter(
    (column) => column !== response && column !== block && !NEVER_A_FACTOR.includes(roleOf(column)),
  );
  const siblings = siblingsOf(response, candidates).filter((column) => !taken.includes(column));
  const free = candidates.filter((column) => !siblings.includes(column));
  if (siblings.length > 0 && !options.response) {
    const family = table.columns.filter(
      (column) => siblings.includes(column) || (column === response && stemOf(column)),
    );
    warnings.push(
      `Only "${response.name}" is fitted. If ${listColumns(family)} are replicates, give "${family.map(({ name }) => name).join(",")}" as the response.`,
    );
  }
  const most = Math.min(MOST_LEVELS, Math.max(2, Math.ceil(table.rowNumbers.length / 2)));
  const isFactor = (column: Column): boolean =>
    levelCount(column) >= 2 && levelCount(column) <= (holdsLabels(column) ? 2 : most);
  const found = named ?? free.filter(isFactor);
  const terms = options.terms
    ?.filter((text) => text !== "intercept")
    .map((text) =>
      text === "curvature"
        ? text
        : partsOf(table, text).map(({ name, power }) => ({ column: factorNamed(table, name, found), power })),
    );
  const needed = terms?.flatMap((term) => (term === "curvature" ? [] : term.map(({ column }) => column))) ?? [];
  // A factor outside the terms still tells which rows are true repeats, but must not cost a row.
  const isWhole = (column: Column): boolean =>
    holdsLabels(column) ? cellsOf(column).every(Boolean) : !column.values.some(Number.isNaN);
  const factors = named
    ? [...new Set([...named, ...needed])]
    : table.columns.filter(
        (column) => needed.includes(column) || (found.includes(column) && (!terms || isWhole(column))),
      );

  if (factors.length === 0) {
    throw new InputError(
      `No column has the few, repeated levels of a factor. Name the factors or the terms; the columns are ${listColumns(table.columns)}.`,
      { field: "factors" },
    );
  }
  for (const column of factors) {
    const other = column === response ? "the response" : column === block ? "the block" : undefined;
    if (other)
      throw new InputError(`"${column.name}" cannot be both a factor and ${other}. Choose other columns.`, {
        field: "factors",
      });
    if (/^(intercept|curvature)$/.test(column.name))
      throw new InputError(
        `A factor cannot be called "${column.name}", which is the name of a term. Rename the column.`,
        { field: "factors" },
      );
  }
  if (block === response)
    throw new InputError(`"${block.name}" cannot be both the block and the response.`, { field: "block" });
  notes.unshift(
    `The response is "${response.name}". The factors are ${listColumns(factors)}.${block ? ` The blocks are in "${block.name}".` : ""}`,
  );
  for (const column of named || terms ? [] : free.filter((each) => !factors.includes(each) && !countsRows(each))) {
    const count = levelCount(column);
    if (count < 2) continue;
    if (!holdsLabels(column))
      warnings.push(
        `"${column.name}" is not used: it has ${count} different values, too many for a factor's levels. If it is a factor, name the factors.`,
      );
    else if (count <= most)
      warnings.push(
        `"${column.name}" is not used: a text factor has two levels, but it has ${[...new Set(cellsOf(column))].map((cell) => `"${cell}"`).join(", ")}. Check its spelling, or name it as the block.`,
      );
  }
  return { response, factors, block, runNumber: withRole(table, "runNumber"), terms, notes, warnings };
}

/** "y" for a numbered column such as "y2", "y_2" or "y2, mm". */
export function stemOf(column: Column): string | undefined {
  return /^(.*\p{L})[\s_.]?[\d₀-₉]+$/u.exec(nameWithoutUnit(column))?.[1];
}

/** The columns y1 and y2 beside a response y3 or y_mean, which are measurements too. Not where all are V1, V2, V3. */
function siblingsOf(response: Column, columns: Column[]): Column[] {
  const stem = stemOf(response) ?? nameWithoutUnit(response).replace(/[\s_.]?(mean|avg|average|ср)\.?$/i, "");
  const siblings = columns.filter((column) => stemOf(column) === stem && holdsNumbers(column));
  return siblings.length < columns.length && siblings.length >= (stemOf(response) ? 1 : 2) ? siblings : [];
}

function partsOf(table: Table, term: string): ReturnType<typeof parseTerm> {
  return parseTerm(term, (name) => table.columns.some((column) => column.name === name));
}

/** A column by its name, or a factor by its place: A or x1 is the first. */
function factorNamed(table: Table, name: string, factors: Column[]): Column {
  const place = /^[A-Z]$/.test(name) ? name.charCodeAt(0) - 65 : Number(name.match(/^x(\d+)$/)?.[1]) - 1;
  return findColumn(table, name) ?? factors[place] ?? columnNamed(table, name, "terms");
}

function chooseResponse(table: Table, options: FitOptions, taken: (Column | undefined)[], notes: string[]): Column {
  const asked = options.response;
  if (asked && (findColumn(table, asked) || roleOf({ name: asked, unit: null }) !== "kc"))
    return columnNamed(table, asked, "response");
  const kc = withRole(table, "kc") ?? kcFromTorque(table, options, notes);
  if (kc && !taken.includes(kc)) return kc;
  if (asked) {
    throw new InputError(
      `There is no column of k_c, nor one of M_cut with a thread to compute it from. The columns are ${listColumns(table.columns)}.`,
      { field: "response" },
    );
  }
  const candidates = table.columns.filter(
    (column) => !taken.includes(column) && !["runNumber", "remark", "thread"].includes(roleOf(column) ?? ""),
  );
  const numeric = candidates.filter(holdsNumbers);
  const [last, beforeLast] = numeric.toReversed();
  // A column of 1 to n after a measured one is a run number by another name.
  const response =
    last &&
    beforeLast &&
    countsRows(last) &&
    levelCount(beforeLast) > table.rowNumbers.length * 0.75 &&
    !countsRows(beforeLast)
      ? beforeLast
      : last;
  const final = candidates.at(-1);
  // A plan's last column is its response. If that is unusable, the last factor must not take its place.
  if (
    final &&
    !holdsNumbers(final) &&
    (!response || levelCount(response) <= Math.min(MOST_LEVELS, Math.ceil(table.rowNumbers.length / 2)))
  ) {
    if (levelCount(final) > 2) numbersOf(table, final);
    if (levelCount(final) === 0)
      throw new InputError(
        `The column "${final.name}" is empty. Fill in the measured values, or name another response.`,
        { field: "response" },
      );
  }
  if (response) return response;
  throw new InputError(
    `No column of numbers is left for the response. The columns are ${listColumns(table.columns)}.`,
    { field: "response" },
  );
}

function kcFromTorque(table: Table, options: FitOptions, notes: string[]): Column | undefined {
  const torque = withRole(table, "cuttingTorque");
  if (!torque) return undefined;
  const threadOf = threadAt(table, options);
  const values = numbersOf(table, torque).map((torqueNm, index) => {
    const section = cutSectionOf({ ...options.conditions, thread: threadOf(index) });
    return section ? kcOf(torqueNm, section) : Number.NaN;
  });
  if (values.every(Number.isNaN)) {
    notes.push("With a thread, k_c would be computed from the torque.");
    return undefined;
  }
  notes.push(`k_c = 2000·M_cut/(d·f) is computed from "${torque.name}", in N·m, and the thread.`);
  return { name: "kc", unit: null, values, texts: [] };
}
