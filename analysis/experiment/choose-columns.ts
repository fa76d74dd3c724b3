import { columnQuantity, nameWithoutUnit } from "../quantities/headings.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { measureKey } from "../quantities/quantity.ts";
import { columnHolding, inOwnUnit } from "../quantities/row-conditions.ts";
import {
  type Column,
  cellsOf,
  columnNamed,
  findColumn,
  holdsNumbers,
  listColumns,
  numbersOf,
  type Table,
} from "../quantities/table.ts";
import type { FitOptions } from "./fit-options.ts";
import type { ResponseColumn } from "./kc-from-torque.ts";
import { kcFromTorque } from "./kc-from-torque.ts";
import { parseTerm } from "./terms.ts";
import { isBookkeeping, isNeverAFactor } from "./variables.ts";

export interface ChosenColumns {
  response: Column;
  /** Whether the response is a k_c that was computed from M_cut. */
  isDerived: boolean;
  factors: Column[];
  block: Column | undefined;
  runNumber: Column | undefined;
  /** The terms that were asked for, each as its columns and their powers. */
  terms: ("curvature" | { column: Column; power: number }[])[] | undefined;
  /** Says what was chosen and what was passed over. */
  notes: string[];
  warnings: Notice[];
}

const MOST_LEVELS = 7;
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

export function chooseColumns(table: Table, options: FitOptions): ChosenColumns {
  const notes: string[] = [];
  const warnings: Notice[] = [];
  const block = options.block ? columnNamed(table, options.block, "block") : columnHolding(table, "block");
  const named = options.factors?.length
    ? options.factors.map((name) => columnNamed(table, name, "factors"))
    : undefined;
  const inTerms = (options.terms ?? []).flatMap((text) =>
    partsOf(table, text).map(({ name }) => findColumn(table, name)),
  );
  const taken = [...(named ?? []), ...inTerms];
  const found = chooseResponse(table, options, [block, ...taken]);
  const { column: source, used = [] } = found;
  const role = columnQuantity(source);
  const response = role && measureKey(role) ? inOwnUnit(role, source) : source;
  notes.push(...(found.notes ?? []));
  warnings.push(...(found.warnings ?? []));
  if (response !== source) notes.push(`"${source.name}" was converted from ${source.unit} to ${response.unit}.`);

  const emptyKc = table.columns.find((column) => columnQuantity(column) === "kc" && levelCount(column) === 0);
  if (emptyKc && !options.response && columnQuantity(response) !== "kc") {
    warnings.push(
      notice("kc-empty", `The column "${emptyKc.name}" is empty, so "${response.name}" is fitted in its place.`),
    );
  }

  const candidates = table.columns.filter(
    (column) =>
      column !== source &&
      column !== block &&
      !isNeverAFactor(columnQuantity(column)) &&
      columnQuantity(column) !== "areaMm2",
  );
  const siblings = siblingsOf(response, candidates).filter((column) => !taken.includes(column));
  const free = candidates.filter((column) => !siblings.includes(column));
  if (siblings.length > 0 && !options.response) {
    const family = table.columns.filter(
      (column) => siblings.includes(column) || (column === response && stemOf(column)),
    );
    warnings.push(
      notice(
        "replicates-unfitted",
        `Only "${response.name}" is fitted. If ${listColumns(family)} are replicates, give "${family.map(({ name }) => name).join(",")}" as the response.`,
      ),
    );
  }
  const most = Math.min(MOST_LEVELS, Math.max(2, Math.ceil(table.rowNumbers.length / 2)));
  const isFactor = (column: Column): boolean =>
    levelCount(column) >= 2 && levelCount(column) <= (holdsLabels(column) ? 2 : most);
  const likely = named ?? free.filter(isFactor);
  const terms = options.terms
    ?.filter((text) => text !== "intercept")
    .map((text) =>
      text === "curvature"
        ? text
        : partsOf(table, text).map(({ name, power }) => ({ column: factorNamed(table, name, likely), power })),
    );
  const needed = terms?.flatMap((term) => (term === "curvature" ? [] : term.map(({ column }) => column))) ?? [];
  // A factor outside the terms still tells which rows are true repeats, but must not cost a row.
  const isWhole = (column: Column): boolean =>
    holdsLabels(column) ? cellsOf(column).every(Boolean) : !column.values.some(Number.isNaN);
  const factors = named
    ? [...new Set([...named, ...needed])]
    : table.columns.filter(
        (column) => needed.includes(column) || (likely.includes(column) && (!terms || isWhole(column))),
      );

  if (factors.length === 0) {
    throw new InputError(
      `No column has the few, repeated levels of a factor. Name the factors or the terms; the columns are ${listColumns(table.columns)}.`,
      { field: "factors" },
    );
  }
  for (const column of factors) {
    const other = column === source ? "the response" : column === block ? "the block" : undefined;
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
  if (block === source)
    throw new InputError(`"${block.name}" cannot be both the block and the response.`, { field: "block" });
  notes.unshift(
    `The response is "${response.name}". The factors are ${listColumns(factors)}.${block ? ` The blocks are in "${block.name}".` : ""}`,
  );
  for (const column of named || terms ? [] : free.filter((each) => !factors.includes(each) && !countsRows(each))) {
    const count = levelCount(column);
    if (count < 2 || used.includes(column)) continue;
    if (!holdsLabels(column))
      warnings.push(
        notice(
          "too-many-levels",
          `"${column.name}" is not used: it has ${count} different values, too many for a factor's levels. If it is a factor, name the factors.`,
        ),
      );
    else if (count <= most)
      warnings.push(
        notice(
          "too-many-labels",
          `"${column.name}" is not used: a text factor has two levels, but it has ${[...new Set(cellsOf(column))].map((cell) => `"${cell}"`).join(", ")}. Check its spelling, or name it as the block.`,
        ),
      );
  }
  return {
    response,
    isDerived: !table.columns.includes(source),
    factors,
    block,
    runNumber: columnHolding(table, "runNumber"),
    terms,
    notes,
    warnings,
  };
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

function chooseResponse(table: Table, options: FitOptions, taken: (Column | undefined)[]): ResponseColumn {
  const asked = options.response;
  if (asked && (findColumn(table, asked) || columnQuantity({ name: asked, unit: null }) !== "kc"))
    return { column: columnNamed(table, asked, "response") };
  const kc = columnHolding(table, "kc");
  if (kc && !taken.includes(kc)) return { column: kc };
  const derived = kc ? undefined : kcFromTorque(table, options.conditions);
  if (derived) return derived;
  if (asked) {
    throw new InputError(
      `There is no column of k_c, nor one of M_cut with a thread to compute it from. The columns are ${listColumns(table.columns)}.`,
      { field: "response" },
    );
  }
  const candidates = table.columns.filter(
    (column) =>
      !taken.includes(column) && !isBookkeeping(columnQuantity(column)) && columnQuantity(column) !== "thread",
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
  if (response)
    return {
      column: response,
      notes:
        !kc && columnHolding(table, "cuttingTorque") ? ["With a thread, k_c would be computed from the torque."] : [],
    };
  throw new InputError(
    `No column of numbers is left for the response. The columns are ${listColumns(table.columns)}.`,
    { field: "response" },
  );
}
